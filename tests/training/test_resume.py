from pathlib import Path

import pytest

from floor.basics.errors import InputError
from floor.basics.times import SECOND, START_OF_DAY
from floor.exchange.language.script import read_script
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.playback import starting
from floor.teaching.playback.runner import replay
from floor.teaching.playback.starting import start_script
from tests.seating import market_of
from tests.training.post import (
    POST,
    TWO_TASKS,
    enter,
    let_pass,
    live_day,
    logged,
    outcomes,
    replayed,
    story,
    to_next_task,
)

STORED = Path(__file__).parent / "fixtures" / "format-1.floor"


def resume(path):
    return Seat.solo(starting.resume(read_script(path), Journal("Ada").keep_at()).market)


@pytest.fixture
def drill_file(tmp_path):
    path = tmp_path / "drill.floor"
    path.write_text(POST + TWO_TASKS)
    return path


@pytest.fixture
def drill(drill_file):
    return Seat.solo(start_script(read_script(drill_file), Journal("Ada").keep_at(), str(drill_file)))


def test_a_day_that_was_never_closed_resumes_with_its_clocks_running():
    first = live_day()
    enter(first, "ACME buy 10 50C @ 2.05 id=c1", "wait 20s")
    again = resume(market_of(first).journal.path)
    assert story(market_of(again)) == story(market_of(first))
    let_pass(again, 11)
    assert [event.at for event in logged(market_of(again), "violation")] == [START_OF_DAY + 30 * SECOND]
    assert story(replayed(again)) == story(market_of(again))


def test_the_crowd_is_replayed_from_the_journal_and_then_starts_afresh():
    first = live_day("crowd fast seed=3\nauto-quote on")
    enter(first, "wait 30s")
    again = resume(market_of(first).journal.path)
    assert story(market_of(again)) == story(market_of(first))
    enter(again, "wait 1m")
    assert len(logged(market_of(again), "accepted")) > len(logged(market_of(first), "accepted"))
    assert logged(market_of(again), "rejected") == logged(market_of(first), "rejected")


def test_a_torn_last_line_is_dropped_and_reported():
    first = live_day()
    enter(first, "ACME buy 10 50C @ 1.95 id=c1", "ACME buy 10 50C @ 1.90 id=c2")
    path = market_of(first).journal.path
    path.write_text(path.read_text().partition(" @ 1.90 id=c2\n")[0])  # what is left reads as a market order

    assert "cut short" in read_script(path).notices[0]
    assert [event.order for event in logged(resume(path)._market, "accepted")] == ["c1"]


def test_a_journal_cut_anywhere_still_opens(tmp_path):
    whole, path = STORED.read_bytes(), tmp_path / "cut.floor"
    full = story(replay(read_script(STORED)))
    for length in range(len("journal 1\n"), len(whole), 13):
        path.write_bytes(whole[:length])
        told = story(replay(read_script(path)))
        assert told == full[: len(told)]


def test_a_drill_resumes_in_the_middle_of_its_task(drill):
    let_pass(to_next_task(drill), 10)
    drill.hint()
    again = resume(market_of(drill).journal.path)
    assert (again.view.playback.graded, market_of(again).state.seating.first.drill.current.deadline) == (
        True,
        START_OF_DAY + 40 * SECOND,
    )

    enter(again, "display c1")
    enter(to_next_task(again), "display c2")
    assert replayed(again).state.seating.first.drill.score().points == 95


@pytest.mark.parametrize("beats", range(4))
def test_a_drill_resumes_in_the_narration_between_tasks(drill, beats):
    enter(to_next_task(drill), "display c1")
    let_pass(drill, beats)
    again = resume(market_of(drill).journal.path)
    enter(to_next_task(again), "display c2")
    assert outcomes(market_of(again)) == [True, True]
    assert [event.order for event in logged(market_of(again), "accepted")] == ["c1", "c2"]
    assert logged(market_of(again), "rejected") == []
    assert market_of(again).exchange.now == START_OF_DAY + 2 * SECOND


def test_a_drill_resumes_part_way_through_a_wait(drill):
    enter(to_next_task(drill), "display c1")
    while market_of(drill).exchange.now == START_OF_DAY:
        drill.tick(500)
    market_of(drill).close()
    again = to_next_task(resume(market_of(drill).journal.path))
    assert market_of(again).exchange.now == START_OF_DAY + 2 * SECOND


def test_a_drill_resumes_before_its_first_task(drill):
    again = to_next_task(resume(market_of(drill).journal.path))
    assert story(market_of(again)) == story(to_next_task(drill)._market)
    assert outcomes(market_of(again)) == [None]


@pytest.mark.parametrize("spoil", [Path.unlink, lambda path: path.write_text(POST)])
def test_a_drill_whose_script_has_gone_or_changed_becomes_a_free_floor(drill, drill_file, spoil):
    to_next_task(drill)
    spoil(drill_file)
    again, notices = starting.resume(read_script(market_of(drill).journal.path), Journal())
    assert (outcomes(again), Seat.solo(again).view.playback.graded) == ([False, False], False)
    assert "has moved or changed" in notices[0]


def test_the_stored_format_1_journal_still_opens_and_grades_the_same():
    market = replay(read_script(STORED))
    assert outcomes(market) == [True, True]
    assert [(event.order, event.fine) for event in logged(market, "violation")] == [("c2", 500)]
    assert market.state.seating.first.drill.score().points == 100 - 10 - 5 - 5
    assert story(resume(STORED)._market) == story(market)


def test_a_journal_from_a_newer_floor_is_refused(tmp_path):
    path = tmp_path / "new.floor"
    path.write_text("journal 4\n")
    with pytest.raises(InputError, match="newer Floor"):
        read_script(path)
