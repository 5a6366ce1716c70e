import time

import pytest

from floor.basics.times import SECOND, START_OF_DAY
from screens.console.console import STRIDE
from screens.day_words import last_words
from tests.console.support import floor_run, live_console, type_in
from tests.seating import market_of


@pytest.fixture
def clocks(monkeypatch):
    """The steady clock and the calendar, in seconds, which stand still until a test moves them."""
    clocks = {"monotonic": 0.0, "time": 0.0}
    for name in clocks:
        monkeypatch.setattr(time, name, lambda name=name: clocks[name])
    return clocks


def tick(console, clocks, seconds, only=("monotonic", "time")):
    for name in only:
        clocks[name] += seconds
    return "\n".join(reply.text for reply in console.tick())


def kinds(lines):
    return {line.split()[1] for line in lines}


def test_the_day_runs_in_real_time_unless_it_is_paused(clocks):
    console = live_console()
    tick(console, clocks, 1.5)
    assert type_in(console, "pause") == ["The day is paused at 09:30:01: type pause to go on."]
    tick(console, clocks, 1.5)
    assert "paused" in console.status()
    assert type_in(console, "pause") == ["Running from 09:30:01."]
    tick(console, clocks, 0.5)
    assert market_of(console.seat).exchange.now == START_OF_DAY + 2 * SECOND


@pytest.mark.parametrize("noticed_by", [("monotonic", "time"), ("time",)])
def test_a_long_gap_pauses_the_day_and_says_so_once(clocks, noticed_by):
    console = live_console()
    clocks["monotonic"] += 0.5
    assert "Floor was suspended. The day is paused at 09:30:00" in tick(console, clocks, 600, noticed_by)
    assert tick(console, clocks, 600) == ""
    assert market_of(console.seat).exchange.now == START_OF_DAY


def test_a_slow_command_is_not_taken_for_a_gap(clocks):
    console = live_console()
    for _ in console.enter(b"wait 20s"):
        clocks.update({name: seconds + 10 for name, seconds in clocks.items()})
    tick(console, clocks, 1)
    assert market_of(console.seat).exchange.now == START_OF_DAY + 21 * SECOND


def test_the_crowds_flicker_is_left_out_but_not_the_specialists_work(capfd):
    console = live_console()
    told = type_in(console, "wait 2m")
    everything = floor_run(capfd, market_of(console.seat).journal.path)
    assert {"bbo", "quoted"} <= kinds(everything) - kinds(told)
    events_told = {line for line in told if line.split()[1] not in ("news", "limit")}
    assert events_told <= set(everything)
    work = [line for line in everything if kinds([line]) <= {"held", "routed", "violation"}]
    assert "held" in kinds(work)
    assert set(work) <= set(told)
    trades = [line for line in everything if kinds([line]) == {"trade"}]
    assert [line for line in trades if line in told] == [line for line in trades if "SPEC" in line] != trades
    handed_over = {line.split()[3] for line in told if kinds([line]) <= {"held", "routed"}}
    assert {line.split()[3] for line in told if kinds([line]) == {"accepted"}} == handed_over


def test_a_broker_is_told_each_instruction_once_with_a_line_that_sends_it():
    console = live_console("--seat", "broker")
    asked = []
    while not asked:
        asked = [line for line in type_in(console, "wait 1s") if kinds([line]) == {"instruct"}]
    line = asked[0].rpartition(": ")[2]
    assert line in "".join(type_in(console, "inbox"))
    assert line not in "".join(type_in(console, "wait 1ms"))
    assert f"accepted   {market_of(console.seat).state.seating.first.member}" in type_in(console, line)[0]
    assert line not in "".join(type_in(console, "inbox"))


def test_undo_pauses_and_the_crowd_does_the_same_again():
    console = live_console()
    first = type_in(console, "wait 1m")
    assert "paused at 09:30:00" in type_in(console, "undo")[1]
    assert type_in(console, "wait 1m") == first != []


def test_a_wait_that_is_cut_short_counts_as_far_as_it_went():
    console = live_console()
    waiting = console.enter(b"wait 1h")
    next(waiting)
    waiting.close()
    assert market_of(console.seat).exchange.now == START_OF_DAY + STRIDE
    assert type_in(console, "undo")[0] == "Undone: at 09:30:05.000"


def test_with_a_crowd_save_writes_the_journal(tmp_path):
    console = live_console()
    type_in(console, f"wait 10.1s\nsave {tmp_path / 'day.floor'}")
    market_of(console.seat).close()
    assert (tmp_path / "day.floor").read_text() == market_of(console.seat).journal.path.read_text().partition(
        "scored "
    )[0]


def said(console, lines):
    return "\n".join(type_in(console, lines))


def test_news_and_limits_are_told_as_they_come_and_can_be_asked_for():
    console = live_console("--seat", "maker", "--difficulty", "calm")
    type_in(console, "wait 2s\npull")
    assert console.view.books.quoted_series() == []
    assert "news       Earnings, due at 09:31:00" in said(console, 'news due=09:31:00 "Earnings"')
    assert "09:30:02 Earnings" in said(console, "headlines")
    assert "against a limit of 10,000: near it." in said(console, "buy 8000 XYZ")
    assert "near it" not in said(console, "buy 1 XYZ")
    assert "Your volatility is 44.0" in said(console, "volatility 44\nrisk")
    assert "Presence" in said(console, "score")
    assert "It counts in full from 5 minutes." in said(console, "score")
    assert "/10,000" in console.status()


@pytest.mark.parametrize("seat", ["specialist", "maker", "broker"])
def test_typing_what_advice_says_passes_a_calm_day(seat):
    console = live_console("--seat", seat, "--difficulty", "calm", "--minutes", "10")
    while console.view.phase != "closed":
        type_in(console, "wait 2s")
        advice = said(console, "advice") if console.view.phase != "closed" else ""
        assert "{" not in advice
        for line in advice.split("Type: ")[1:]:
            type_in(console, line.strip())
    words = "\n".join(last_words(console.seat))
    assert "(a pass)" in words
    assert f"Your first score as {seat} on calm." in words


def test_the_autopilot_can_be_watched_and_taken_over():
    console = live_console("--seat", "maker", "--autopilot")
    assert "autopilot" in console.status()
    assert said(console, "take-over") == "You have the controls."
    assert "autopilot" not in console.status()
