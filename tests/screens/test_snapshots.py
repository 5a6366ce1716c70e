"""Pictures of the real app, driven by key presses. `make snapshots` accepts new ones."""

import re
from pathlib import Path

import pytest

from floor.teaching.course.lessons import course_files, lesson_name
from screens.app.app import FloorApp
from screens.app.svg import on_the_grid
from screens.cli import commands
from screens.cli.main import main
from screens.workspace import themes
from tests.screens.driver import lesson_state, live_state, staged_state

SMALL, USUAL, LARGE = (80, 24), (120, 36), (200, 50)
both_sizes = pytest.mark.parametrize("size", [SMALL, USUAL], ids=["80x24", "120x36"])

BUSY_POST = """
ACME buy 10 55C @ 0.50 id=c9
wait 31s
BOLT buy 5 OCT 50C
ACME buy 10 OCT 50C @ 2.10 id=c17
wait 22s
away 50P 1.90 / 2.05
BOLT buy 3 50P id=c18
MM1 quote 45P 5 @ 0.50 / 5 @ 0.70
"""
LATE = Path(__file__).parents[1] / "cases" / "display" / "late-and-fined.floor"


def still(state):
    return FloorApp(state, still=True)


@pytest.mark.parametrize("size", [SMALL, USUAL, LARGE], ids=["80x24", "120x36", "200x50"])
def test_live_floor(snap_compare, size):
    assert snap_compare(still(live_state()), press=[*"." * 12, "d"], terminal_size=size)


@both_sizes
def test_timers_and_violations(snap_compare, size):
    assert snap_compare(still(staged_state(BUSY_POST)), press=["2", "down"], terminal_size=size)


@both_sizes
def test_why(snap_compare, size):
    assert snap_compare(still(staged_state(BUSY_POST)), press=["3", "w"], terminal_size=size)


@both_sizes
@pytest.mark.parametrize(
    "keys", [[], ["down", "down", *"40"], ["down", "down", *"40", "!"]], ids=["valid", "invalid", "repaired"]
)
def test_ticket(snap_compare, size, keys):
    assert snap_compare(still(staged_state(seat="ACME")), press=["c", "r", *keys], terminal_size=size)


def test_mistyped_command(snap_compare):
    assert snap_compare(still(staged_state()), press=[":", *"byu", "space", *"10", "enter"], terminal_size=SMALL)


def test_task_with_a_hint(snap_compare):
    assert snap_compare(still(lesson_state("working-the-clock")), press=["enter", "enter", "h"], terminal_size=SMALL)


@pytest.mark.parametrize("theme", ["light", "colour-blind"])
def test_theme(snap_compare, theme):
    assert snap_compare(still(staged_state(BUSY_POST, "--theme", theme)), terminal_size=SMALL)


def test_the_command_line_offers_every_theme():
    assert tuple(themes.THEMES) == commands.THEMES


def printed(capsys, *arguments):
    assert main(["snapshot", *map(str, arguments)]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("lesson", list(map(lesson_name, course_files())))
def test_lesson(capsys, snapshot, lesson):
    assert printed(capsys, lesson, "--size", "80x24") == snapshot


@pytest.mark.parametrize(("size", "more"), [("80x24", []), ("120x36", ["Complex order"])])
def test_floor_snapshot_shows_the_panels(capsys, size, more):
    screen = printed(capsys, LATE, "--size", size)
    assert all(words in screen for words in ["Oct 50 Call", "Timers", "Violations", "Rule 958A", *more])
    assert len(screen.splitlines()) == int(size.partition("x")[2])


def test_the_same_script_gives_the_same_picture(capsys, tmp_path):
    for name in ("one.svg", "two.svg"):
        printed(capsys, LATE, "--svg", tmp_path / name)
    assert (tmp_path / "one.svg").read_bytes() == (tmp_path / "two.svg").read_bytes()
    assert "Violations" in (tmp_path / "one.svg").read_text(encoding="utf-8")


def test_a_picture_leans_on_no_leading_space_and_places_each_dot():
    text = '<text class="a" x="12.2" y="20" textLength="122" clip-path="b">&#160;a&#160;&lt;&#160;&#160;c⠉⠉</text>'
    pieces = re.findall(r'x="([\d.]+)".*?>(.*?)</text>', on_the_grid(text))
    assert pieces == [("24.4", "a&#160;&lt;"), ("85.4", "c"), ("97.6", "⠉"), ("109.8", "⠉")]
