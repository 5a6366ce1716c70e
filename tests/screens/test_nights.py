"""The closing screen and the morning's, in the app, in a class and in the console."""

import pytest

from floor.basics.times import MIDNIGHT, SECOND, START_OF_DAY
from floor.exchange.language.script import parse_script
from floor.exchange.language.timetable import TIME_FOR_NOTICES
from screens.cli.main import main
from tests.console.support import empty_console, type_in
from tests.screens.driver import Screen, class_state, live_state, script_state, staged_state

EVE = """
venue plain
date 2004-10-15
list XYZ041015C50 XYZ041015P50 XYZ041015C55 XYZ041119C40 XYZ041119C55
member A maker
member T trader
underlying XYZ 50.04 / 50.06
dividend XYZ 0.50 2004-10-18
closes-at 09:30:05
days 2
open
A sell 10 OCT 50C @ 0.10
T buy 10 OCT 50C
A buy 4 50P @ 0.05
T sell 4 50P
A sell 2 OCT 55C @ 0.05
T buy 2 OCT 55C
A sell 3 40C @ 10.10
T buy 3 40C
A sell 1 NOV 55C @ 0.50
T buy 1 NOV 55C
"""


def at_the_close(size=(120, 36)):
    return Screen(staged_state(seat="T", post=EVE), size).run_for(6)


def rows(screen):
    return [" ".join(line.strip("┃▸ ").split()) for line in screen.panel("dialog").splitlines()]


@pytest.mark.parametrize("size", [(80, 24), (120, 36), (200, 50)])
def test_the_close_shows_what_expires_and_what_could_be_assigned(size):
    screen = at_the_close(size)
    assert [row for row in rows(screen) if (row[:1].isdigit() and "Oct" in row) or "Nov" in row] == [
        "15Oct 50C +10 0.05 in tonight exercised automatically",
        "15Oct 55C +2 4.95 out tonight lapses",
        "15Oct 50P -4 0.05 out tonight pinned: could go either way",
        "19Nov 40C +3 10.05 in 19 Nov kept, but exercising pays",
    ]
    assert "Expect to buy 1,000 shares" in screen.text()
    assert "O go on to Monday" in screen.text()
    assert "…" not in screen.panel("dialog")
    assert screen.run_for(30).market.exchange.now == START_OF_DAY + 5 * SECOND


def test_notices_are_given_by_key_and_by_typing_and_the_morning_tells_of_them():
    screen = at_the_close().keys("enter", "right", "right")
    assert "15Oct 50C +10 0.05 in tonight notice: exercise 2, lapse 8" in rows(screen)
    assert "Only a holder" in screen.keys("down", "down", "enter").text()
    screen.command("exercise 3 40C").keys("O")
    assert [row for row in rows(screen)[1:-1] if row][1:-2] == [
        "You exercised 2 × 15Oct 50C, and bought 200 XYZ at 50.00.",
        "You exercised 3 × 19Nov 40C, and bought 300 XYZ at 40.00.",
        "Expired: +8 × 15Oct 50C, -4 × 15Oct 50P, +2 × 15Oct 55C.",
        "You received $250 in dividends on XYZ.",
    ]
    assert "Your delta in XYZ went from" in screen.text()
    assert screen.run_for(3).market.exchange.now == MIDNIGHT + START_OF_DAY
    assert screen.keys("enter").run_for(1).market.exchange.now == MIDNIGHT + START_OF_DAY + SECOND
    assert set(screen.state.ladders.series) == {"XYZ041119C40", "XYZ041119C55"}


def test_the_debrief_follows_the_last_clearing():
    screen = at_the_close().keys("O", "enter").run_for(6)
    assert "O clear, and see the debrief" in screen.text()
    assert not screen.state.playback.over
    assert "Debrief" in screen.keys("O").text()


def test_the_closing_screen_can_be_left_and_opened_again_and_seen_before_the_close():
    screen = Screen(staged_state(seat="T", post=EVE)).keys("E")
    assert "If the day closed now" in screen.text()
    screen.keys("E").run_for(6).keys("escape")
    assert "E shows tonight's clearing, and O goes on" in screen.text()
    assert "The close" in screen.keys("E").text()


def test_a_rewind_goes_back_across_the_night_to_the_closing_screen():
    screen = at_the_close().keys("O", "enter").run_for(2)
    screen.keys("r").type("last night").keys("enter")
    assert "15Oct 50C +10 0.05 in tonight exercised automatically" in rows(screen)
    screen.keys("O", "enter").run_for(1).keys("r").type("day 1 09:30:02").keys("enter")
    assert screen.market.exchange.now == START_OF_DAY + 2 * SECOND
    assert not screen.state.dialogs


@pytest.mark.parametrize("venue", ["plain", "ise"])
@pytest.mark.parametrize("key", [*"0123456789", "v", "c", "w", "F", "m", "?", "o", "V", "E"])
def test_every_panel_survives_the_expiry_of_all_that_is_listed(venue, key):
    only_today = "\n".join(line for line in EVE.splitlines() if "40C" not in line and "NOV" not in line)
    post = only_today.replace(" XYZ041119C40 XYZ041119C55", "").replace("plain", venue)
    screen = Screen(staged_state(seat="T", post=post)).keys("B", "escape").run_for(6).keys("O", "enter")
    screen.keys(key, "down", "right", "escape", key, "enter", "escape")
    assert (len(screen.state.view.books), len(screen.events("exercised"))) == (0, 1)
    assert screen.state.ladders.series == (["XYZ"] if screen.state.view.books.can_hedge("XYZ") else [])


def test_a_class_seat_is_told_how_long_it_has_and_is_not_waited_for():
    market = Screen(staged_state(seat="A", post=EVE)).market
    screen = Screen(class_state("T", market))
    market.advance_to(START_OF_DAY + 8 * SECOND)
    assert "clears in 17s" in screen.run_for(0.1).text()
    assert "go on" not in screen.text()
    assert screen.running  # or the app would stop drawing frames, and never show the morning
    screen.keys("enter")
    market.advance_to(market.exchange.now + TIME_FOR_NOTICES)
    assert "Expired: +10 × 15Oct 50C" in screen.run_for(0.1).text()
    assert not screen.run_for(11).state.dialogs


def test_a_live_day_can_be_made_the_last():
    screen = Screen(live_state("--days", "3", "--minutes", "1", "--difficulty", "calm")).run_for(1)
    screen.keys("O", "down", "enter", "O")
    assert (screen.state.playback.over, screen.state.view.days.number) == (True, 1)
    assert not screen.market.state.seating.first.intervened


def test_the_console_prints_both():
    console = empty_console()
    type_in(console, EVE + "seat T")
    closing = type_in(console, "wait 6s")
    assert "The close: Day 1 of 2, Friday 15 October" in closing
    assert "  15Oct 50P -4, 0.05 out: pinned: could go either way." in closing
    assert "15Oct 50C +10, 0.05 in: notice: exercise 0, lapse 10." in type_in(console, "exercise 0 15Oct 50C\ntonight")
    morning = type_in(console, "next-day")
    assert "Overnight: Day 2 of 2, Monday 18 October" in morning
    assert [f"  {line}" for line in type_in(console, "overnight")] == morning[-4:]


@pytest.mark.parametrize("days", ["0", "21", "two"])
def test_a_wrong_number_of_days_is_refused_with_the_range(days, capfd):
    assert main(["console", "--live", "--days", days]) == 2
    assert "from 1 to 20" in capfd.readouterr().err


def test_a_journal_of_two_days_is_played_back_without_stopping_at_its_close():
    played = at_the_close().keys("enter", "O", "enter").run_for(2)
    watching = Screen(script_state(parse_script(played.state.seat.journal_text()))).run_for(30)
    assert watching.state.view.now == played.state.view.now
    assert watching.state.view.own.account == played.state.view.own.account
    assert not watching.state.dialogs
