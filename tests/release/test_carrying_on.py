"""A journal that the release wrote can be resumed, played on and rewound."""

import pytest

from floor.basics.commands import Wait
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import read_script
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.course.lessons import earlier_versions, find_script
from floor.teaching.playback.starting import resume, start_script
from tests.release import FIXTURES, VENUES, stored_lines


def stored_journal(name):
    return read_script(FIXTURES / "journals" / f"{name}.floor")


def goals_in(path):
    return [to_line(goal) for task in read_script(path).tasks for goal in task.goals]


@pytest.mark.parametrize("venue", VENUES)
def test_a_day_is_resumed_and_rewound_into_its_stored_part(venue):
    market, notices = resume(stored_journal(venue), Journal("Sam"))
    seat = Seat.solo(market)
    stopped_at = seat.view.now

    seat.submit(Wait(5_000))
    assert (notices, seat.view.now) == ([], stopped_at + 5_000)

    seat.rewind(seat.view.history.moment_at(stopped_at - 5_000))
    assert seat.view.now == stopped_at - 5_000


def test_a_playback_is_rewound_and_plays_the_same_again():
    seat = Seat.solo(start_script(stored_journal("amex"), Journal("Sam")))
    start = seat.view.history.moment
    first_time = [seat.step() for _ in range(20)]

    seat.rewind(start)

    assert any(first_time)
    assert [len(seat.step()) for _ in range(20)] == list(map(len, first_time))


def test_an_exam_that_has_been_rewritten_carries_on_with_its_own_tasks():
    market, notices = resume(stored_journal("exam-maker"), Journal("Sam"))

    assert notices == []
    assert not market.state.seating.first.drill.finished


def test_every_drill_can_still_be_found_with_the_goals_that_a_journal_holds():
    """When a lesson's goals change, put the released file in `demo_sessions/first_release/`."""
    stored = {}
    for line in stored_lines("lesson-goals.txt"):
        lesson, _, goal = line.partition(" ")
        stored.setdefault(lesson, []).append(goal)

    for lesson, goals in stored.items():
        assert goals in map(goals_in, [find_script(lesson), *earlier_versions(lesson)]), lesson
