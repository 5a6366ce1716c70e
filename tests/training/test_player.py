from floor.basics.times import SECOND, START_OF_DAY
from floor.exchange.language.script import read_script
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.player import LONGEST_WAIT, reading_time
from floor.teaching.playback.runner import replay
from floor.teaching.playback.starting import start_script
from tests.seating import market_of
from tests.training.post import (
    TWO_TASKS,
    at_task,
    enter,
    let_pass,
    live_day,
    logged,
    outcomes,
    playing,
    script,
    story,
    to_next_task,
)

DEMO = """
say "A bid is coming."
ACME buy 10 50C @ 2.05 id=c1
point timers
wait 1m
say "That was late."
"""


def elapsed(seat):
    return market_of(seat).exchange.now - START_OF_DAY


def play_out(seat, tick):
    """Play to the end, and return how long that took on the wall."""
    ticks = 0
    while seat.view.playback.scripted:
        seat.tick(tick)
        ticks += 1
    return ticks * tick


def test_it_starts_with_the_set_up_done_and_the_first_words_on_show():
    state = playing(DEMO)._market.state
    assert (state.exchange.phase, state.bulletin.narration.text) == ("trading", "A bid is coming.")


def test_the_market_stands_still_while_there_is_reading_to_do():
    seat = playing(DEMO)
    seat.change_speed(1)
    seat.tick(reading_time("A bid is coming.") / 2 - 1)
    assert (elapsed(seat), logged(market_of(seat), "held")) == (0, [])
    seat.tick(2)
    assert len(logged(market_of(seat), "held")) == 1


def test_the_story_is_the_same_however_the_ticks_fall():
    for tick in (33, 1_999):
        seat = playing(DEMO)
        play_out(seat, tick)
        assert story(market_of(seat)) == story(replay(script(DEMO)))
        assert elapsed(seat) == 60 * SECOND


def test_a_long_wait_is_played_fast_however_it_is_written():
    assert play_out(playing("wait 1h"), 100) == LONGEST_WAIT
    assert play_out(playing("at 10:30:00"), 100) == LONGEST_WAIT


def test_a_step_is_one_beat():
    seat = playing(DEMO)
    assert [event.kind for event in seat.step()] == ["accepted", "held"]
    assert "violation" in [event.kind for event in seat.step()]
    seat.step()
    assert (market_of(seat).state.bulletin.narration.text, market_of(seat).state.bulletin.narration.pointer.target) == (
        "That was late.",
        "timers",
    )


def test_a_finished_demo_stands_still_until_the_controls_are_taken():
    seat = playing(DEMO)
    play_out(seat, 500)
    seat.tick(500)
    assert elapsed(seat) == 60 * SECOND
    seat.take_controls()
    seat.tick(500)
    assert elapsed(seat) == 60 * SECOND + 500


def test_a_command_in_a_demo_leaves_the_rest_unplayed():
    seat = playing(DEMO)
    seat.step()
    enter(seat, "display c1")
    let_pass(seat, 70)
    assert (market_of(seat).state.bulletin.narration.text, logged(market_of(seat), "violation")) == (
        "A bid is coming.",
        [],
    )


def test_a_task_runs_in_real_time_once_it_has_been_read():
    seat = at_task(TWO_TASKS)
    seat.tick(1_000)
    seat.tick(reading_time("Display c1.") - 1_000)
    assert elapsed(seat) == 0
    seat.tick(1_500)
    assert elapsed(seat) == 1_500


def test_a_drill_left_alone_fails_each_task_and_ends():
    seat = playing(TWO_TASKS)
    play_out(seat, 1_000)
    assert (outcomes(market_of(seat)), seat.view.playback.over) == ([False, False], True)


def test_a_journal_plays_back_as_it_happened():
    first = at_task(TWO_TASKS)
    let_pass(first, 3)
    enter(first, "display c1")
    let_pass(to_next_task(first), 41)
    market_of(first).close()

    again = Seat.solo(start_script(read_script(market_of(first).journal.path), Journal()))
    play_out(again, 1_000)
    assert story(market_of(again)) == story(market_of(first))
    assert outcomes(market_of(again)) == [True, False]


def test_pause_and_a_sleeping_machine_stop_the_clock():
    seat = live_day()
    seat.tick(60 * SECOND)
    assert seat.view.playback.paused
    seat.tick(100)
    assert elapsed(seat) == 0


def test_slow_motion_loses_no_fractions():
    seat = live_day()
    seat.change_speed(-9)
    for _ in range(8):
        seat.tick(1)
    assert elapsed(seat) == 2


def test_a_live_day_closes_on_time():
    seat = live_day("closes-at 09:31:00")
    enter(seat, "wait 5m")
    assert (seat.view.playback.over, logged(market_of(seat), "phase")[-1].at) == (True, START_OF_DAY + 60 * SECOND)
