"""Whatever a person presses or types, nothing that is hidden from him reaches his terminal."""

import random
import re
import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from keymaps.loader import load_keymap
from screens.host.seat_canvas import FRAMES_BETWEEN_THE_REST
from screens.keyboard.gestures import KeyPressed, PastedText
from tests.host.classes import arrive, connect, host_of, new_class, run_for, send
from tests.host.hidden import (
    LINES,
    LIVE_DAYS,
    OPTIONS,
    SEED,
    STOCKS,
    UNDISPLAYED,
    a_few,
    any_role,
    live_roster,
    secrets_in,
)

KEYS = sorted({keys[0] for action, keys in load_keymap("default").keys.items() if keys and action != "quit"})
STEPS = [
    *([KeyPressed(key)] for key in KEYS),
    *([KeyPressed("escape"), KeyPressed(key), KeyPressed("w")] for key in "123456789"),
    *([KeyPressed("escape"), KeyPressed("v"), *[KeyPressed("right")] * turns] for turns in range(6)),
    *([KeyPressed("escape"), PastedText(line), KeyPressed(key)] for line in LINES for key in ("tab", "enter")),
]


def frames(classroom, person, steps, between=lambda: None):
    """All that his screen holds after each gesture, and every character that was sent to it."""
    screen, link = connect(host_of(classroom), person, (160, 45))
    shown = []
    for step in steps:
        between()
        for gesture in step:
            screen.canvas.handle(gesture)
            for _ in range(FRAMES_BETWEEN_THE_REST):
                screen.refresh()
            shown.append(screen.canvas.last_drawn)
    classroom.end_round()
    screen.refresh()
    shown.append(screen.canvas.last_drawn)
    screen.close(screen.farewell(""))
    classroom.close()
    return shown, "".join(link.sent) + link.farewell


def seen_by_ann(market, role, eves_lines, steps):
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "round.floor")
        script.write_text(market)
        classroom = new_class(Path(folder, "class"), script, roster=f"name,seat\nAnn,{role}\nEve,broker\n")
        ann, eve = arrive(classroom, "Ann", "Eve")
        classroom.open()
        for line in eves_lines:
            send(classroom, eve, line)
        return frames(classroom, ann, steps)[0]


any_steps = st.lists(st.sampled_from(STEPS), min_size=4, max_size=10)


@a_few
@given(st.sampled_from(["amex", "composite"]), any_role, st.sets(st.sampled_from(UNDISPLAYED), min_size=2), any_steps)
def test_hidden_orders_and_future_news_change_nothing_that_he_is_sent(venue, role, hidden, steps):
    market = f"venue {venue}\n{OPTIONS}"
    with_news = f'{market}at 09:40:00\nnews "XYZ is bought"\n'
    orders = [order.format(size=37) for order in sorted(hidden)]
    assert seen_by_ann(with_news, role, orders, steps) == seen_by_ann(market, role, [], steps)


@a_few
@given(any_role, st.integers(300, 5_000), any_steps)
def test_nor_does_the_size_of_a_reserve_or_who_holds_a_position(role, size, steps):
    market = f"venue nasdaq\n{STOCKS}"
    hers = seen_by_ann(market, role, ["buy 500 XYZ", f"buy {size} XYZ @ 9.99 show=200"], steps)
    anothers = seen_by_ann(f"{market}CORE buy 500 XYZ\n", role, ["buy 200 XYZ @ 9.99"], steps)
    assert hers == anothers


def test_the_comparison_notices_an_order_that_is_displayed():
    market = f"venue amex\n{OPTIONS}"
    assert seen_by_ann(market, "maker", ["buy 37 50C @ 1.90"], STEPS[:1]) != seen_by_ann(market, "maker", [], STEPS[:1])


@pytest.mark.parametrize(("venue", "role"), LIVE_DAYS)
def test_a_live_day_names_no_other_member_order_seed_key_or_file(tmp_path, venue, role):
    roster = live_roster(role)
    classroom = new_class(tmp_path / "class", "--venue", venue, "--difficulty", "fast", "--seed", SEED, roster=roster)
    ann, zelda, yorick = arrive(classroom, "Ann", "Zelda", "Yorick")
    classroom.open()
    send(classroom, zelda, "auto-quote on")
    for line in ("buy 3", "sell 2", "buy 37 @ 0.05 aon"):
        send(classroom, yorick, line)
    steps = random.Random(venue).sample(STEPS, 50)
    shown, sent = frames(classroom, ann, steps, between=lambda: run_for(classroom, 1))

    market = classroom.floors[1].market
    lines = {"".join(text for text, _ in line) for frame in shown for one in frame.values() for line in one.lines}
    text = " ".join([*lines, re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]", " ", sent)])
    assert secrets_in(text, market, tmp_path) <= {"c101"}  # which she types


@pytest.mark.parametrize(
    "line",
    [
        "halt", "close", "wait 1m", "set display-limit 5m", "crowd off", "closes-at 15:00:00", "move stock=+5",
        'news "Sell"', "member ALLY maker", "SPEC quote - / -", "BOB buy 1", "remove-seat BOB", "seat BOB",
        "underlying XYZ 1 / 2", "rewind", "pause", "faster", "new-day", "demos", "restart",
    ],
)  # fmt: skip
def test_a_seat_acts_only_as_its_member(tmp_path, line):
    classroom = new_class(tmp_path / "class")
    ann, _ = arrive(classroom, "Ann", "Bob")
    classroom.open()
    market = classroom.floors[1].market
    before = market.journal.text
    screen, _ = connect(host_of(classroom), ann)
    for gesture in (PastedText(line), KeyPressed("enter"), KeyPressed("enter")):
        screen.canvas.handle(gesture)
    assert (market.journal.text, market.clock.paused, market.clock.speed) == (before, False, 1)


def test_a_seat_neither_reads_nor_writes_the_hosts_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    classroom = new_class(tmp_path / "class", "--minutes", 1)
    (ann,) = arrive(classroom, "Ann")
    classroom.open()
    Path("here.toml").write_text("confidential = 1\n")
    Path("data").mkdir(exist_ok=True)
    Path("data/history.txt").write_text("buy confidential\n")
    files = set(tmp_path.rglob("*"))

    def answer_to(line):
        screen, _ = connect(host_of(classroom), ann)
        for gesture in (PastedText(line), KeyPressed("enter")):
            screen.canvas.handle(gesture)
        return screen.canvas.workspace.text()

    for line in ("venue here.toml", 'venue "here.toml"', "venue here", "venue gone.toml"):
        assert "A seat in a class opens no files" in answer_to(line)
    recall = [KeyPressed(key) for key in ("escape", ":", "up")]
    _, sent = frames(classroom, ann, [recall, [KeyPressed("escape"), PastedText("buy 1"), KeyPressed("enter")]])
    assert "confidential" not in sent
    assert set(tmp_path.rglob("*")) == files
    assert Path("data/history.txt").read_text() == "buy confidential\n"
