"""What users stored with the release opens whole."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from floor.exchange.venues.loader import load_venue
from floor.teaching.course.progress import Progress
from keymaps.loader import load_keymap
from tests.release import FIXTURES, NEWER_KEYWORDS, VENUES, stored_lines

JOURNALS = FIXTURES / "journals"
SETTINGS = FIXTURES / "settings"
# These come with every change of a quote, and are too many to store.
UNSTORED_KINDS = ("bbo", "quoted")


def released_kinds():
    return {field.partition(".")[0] for field in stored_lines("event-fields.txt")}


def words_by_first(output):
    """The words of each line, by the line's first word."""
    lines = [line.split() for line in output.splitlines() if line.strip()]
    return {words[0]: words[1:] for words in lines}


@pytest.mark.parametrize("name", [*VENUES, "drill"])
def test_a_journal_replays_to_the_events_that_it_gave(name, floor_command):
    stored = [json.loads(line) for line in stored_lines(f"journals/{name}.jsonl")]
    kinds = released_kinds().difference(UNSTORED_KINDS)

    output = floor_command("run", JOURNALS / f"{name}.floor", "--json")

    records = [json.loads(line) for line in output.splitlines()]
    replayed = [record for record in records if record["event"] in kinds]
    for old, new in zip(stored, replayed, strict=True):
        assert old.items() <= new.items()


@pytest.mark.parametrize("venue", VENUES)
def test_a_journal_is_reported_on_to_its_end(venue, floor_command):
    output = floor_command("report", JOURNALS / f"{venue}.floor", "--format", "json")

    (report,) = json.loads(output)["files"]
    figures = report["session"]["figures"]
    assert (figures["trainee"], figures["venue"], figures["until"]) == ("Sam", venue, "09:30:15")


def test_a_drills_journal_keeps_its_score_its_hint_and_its_rewind(floor_command):
    output = floor_command("report", JOURNALS / "drill.floor", "--only", "trainees", "--format", "json")

    (row,) = json.loads(output)["trainees"]["tables"]["trainees"]
    stored = {"name": "Sam", "drill": "Price, then time", "seat": "ACME", "score": 90, "hints": 1, "rewinds": 1}
    assert stored.items() <= row.items()


def test_progress_shows_in_the_course(floor_command):
    folder = Path(os.environ["FLOOR_DATA_DIR"])
    folder.mkdir()
    shutil.copy(FIXTURES / "progress.json", folder)

    lessons = words_by_first(floor_command("demos"))

    assert "✓ best 90" in " ".join(lessons["2"])
    assert "✓ watched" in " ".join(lessons["4"])
    assert "best 55" in " ".join(lessons["12"])


def test_a_venue_file_keeps_its_rules_and_settings(floor_command):
    output = floor_command("run", SETTINGS / "strict.floor", "--json")

    records = [json.loads(line) for line in output.splitlines()]
    violations = [
        (record["rule"], record["at"], record["fine"]) for record in records if record["event"] == "violation"
    ]
    assert violations == [("ise-803-width", "09:30:00.000", None), ("amex-958A", "09:30:15.000", 1000)]


def test_a_keymap_keeps_its_own_keys_and_those_it_inherits():
    keys = load_keymap(str(SETTINGS / "mine.toml")).keys

    stored = {"display": ("f5", "d"), "pause": ("ctrl+b",), "pull-quotes": (), "up": ("k", "up"), "buy": ("b",)}
    assert stored.items() <= keys.items()


@pytest.mark.parametrize("name", ["default", "vim", "ladder"])
def test_a_built_in_keymap_keeps_the_keys_that_users_files_build_on(name):
    stored = tomllib.loads((FIXTURES / "keys.toml").read_text(encoding="utf-8"))[name]

    keys = load_keymap(name).keys

    for action, stored_keys in stored.items():
        assert set(stored_keys) <= set(keys[action]), action


def test_a_config_chooses_the_keymap(floor_command):
    shutil.copytree(SETTINGS, os.environ["FLOOR_CONFIG_DIR"])

    actions = words_by_first(floor_command("keys"))

    assert actions["pause"][0] == "ctrl+b"


def test_a_config_chooses_the_trainee_the_venue_and_the_seat(floor_command, tmp_path):
    shutil.copytree(SETTINGS, os.environ["FLOOR_CONFIG_DIR"])
    journal = tmp_path / "today.floor"
    program = "from screens.cli.main import main; raise SystemExit(main())"
    command = [sys.executable, "-c", program, "console", "--live", "--journal", journal]
    subprocess.run(command, input=b"quit\n", capture_output=True, check=True)

    (report,) = json.loads(floor_command("report", journal, "--format", "json"))["files"]

    figures = report["session"]["figures"]
    assert (figures["trainee"], figures["venue"]) == ("Zoë Müller", "strict")
    assert f"member {figures['seat']} maker" in journal.read_text(encoding="utf-8")


def test_a_journal_of_an_exam_that_has_been_rewritten_is_reported_on_by_its_own_tasks(floor_command):
    output = floor_command("report", JOURNALS / "exam-maker.floor", "--only", "trainees", "--format", "json")

    (row,) = json.loads(output)["trainees"]["tables"]["trainees"]
    assert (row["drill"], row["score"]) == ("Exam: the market maker", 33)


def test_a_venue_file_can_remove_every_rule_that_it_could(tmp_path):
    path = tmp_path / "mine.toml"

    for line in stored_lines("removable-rules.txt"):
        venue, *rules = line.split()
        path.write_text(f'extends = "{venue}"\nremove = {json.dumps(rules)}\n', encoding="utf-8")

        assert set(rules).isdisjoint(load_venue(str(path)).rules), line


def test_a_script_keeps_members_stocks_and_ids_that_are_now_keywords(floor_command, tmp_path):
    lines = ["venue plain", "open"]
    for name in NEWER_KEYWORDS:
        symbol = name.replace("-", "")
        lines += [f"member {name} broker", f"list {symbol}", f"{name} buy 1 {symbol} @ 1 id={name}"]
        lines += [f"{name} cancel {name}", f"expect cancelled member={name} order={name}"]
    path = tmp_path / "day.floor"
    path.write_text("\n".join(lines), encoding="utf-8")

    assert floor_command("run", path).count("cancelled") == len(NEWER_KEYWORDS)


def test_saving_progress_keeps_every_stored_result():
    folder = Path(os.environ["FLOOR_DATA_DIR"])
    folder.mkdir()
    path = Path(shutil.copy(FIXTURES / "progress.json", folder))
    stored = json.loads(path.read_bytes())["lessons"]

    Progress().record("delta-hedging", 80)

    assert json.loads(path.read_bytes())["lessons"] == {**stored, "delta-hedging": {"finished": 1, "best": 80}}
