"""What a trainee is told of a wrong move, and what it costs him to try again."""

import json

import pytest

from floor.analysis.coaching.glossary import find_term, glossary, terms_in
from floor.basics.commands import Wait
from floor.basics.errors import InputError
from floor.basics.prices import parse_price
from floor.exchange.language.script import parse_script
from floor.simulation.market.journal import Journal
from floor.simulation.seats import readings
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.starting import start_script
from screens.cli.main import main
from tests.seating import market_of
from tests.training.post import TWO_TASKS, at_task, enter, let_pass, live_day, outcomes, replayed, to_next_task
from tests.training.test_course import LESSONS, TASKS, finish, reach

BROKER = """
venue plain
list XYZ041015C50 XYZ041015C55
member SPEC specialist
member ACME broker
seat ACME
SPEC quote 50C 20 @ 2.00 / 20 @ 2.20
SPEC quote 55C 20 @ 0.40 / 20 @ 0.60
open
task "Do it."
within 20s
"""
BID = "goal accepted member=ACME series=50C side=buy qty=10 price=2.05"


def broker_at(lines):
    return to_next_task(Seat.solo(start_script(parse_script(BROKER + lines), Journal())))


@pytest.mark.parametrize(
    ("goals", "typed", "fault"),
    [
        (BID, "buy 10 55C @ 0.45", "Wrong series"),
        (BID, "sell 10 50C @ 2.05", "Wrong side"),
        (BID, "buy 5 50C @ 2.05", "Wrong size"),
        (BID, "buy 10 50C @ 2.10", "Wrong price"),
        (f"{BID} at>=09:30:10", "buy 10 50C @ 2.05", "Too early"),
        (f"{BID} customer=false", "buy 10 50C @ 2.05", "Missing flag"),
        ("goal trade buyer=ACME qty=10", "buy 10 50C @ 2.10", "Wrong price"),
        ("goal trade buyer=ACME\ngoal cancelled member=ACME", "buy 30 50C @ 2.20", "Missing flag"),
    ],
)
def test_a_move_that_only_misses_the_goal_is_coached_at_once(goals, typed, fault):
    seat = broker_at(goals)
    enter(seat, typed)
    assert seat.view.playback.open_task
    assert seat.view.playback.coaching(1).fault == fault


def test_it_says_what_was_done_what_that_caused_and_what_was_needed():
    seat = broker_at(f"{BID}\ngoal no trade member=ACME")
    enter(seat, "buy 10 50C @ 2.20")
    assert str(seat.view.playback.coaching(1)) == (
        "Wrong price. You sent an order to buy 10 50C at 2.20. 10 traded at 2.20. "
        "The task needed an order to buy 10 50C at 2.05."
    )


def test_handling_another_order_is_the_wrong_order():
    seat = at_task('ACME buy 5 50C @ 2.05 id=c1\nACME sell 5 50C @ 2.15 id=c2\ntask "c1."\ngoal displayed order=c1')
    enter(seat, "display c2")
    assert seat.view.playback.coaching(1).fault == "Wrong order"


def test_doing_nothing_is_too_late_and_names_the_fine():
    seat = at_task(TWO_TASKS)
    let_pass(seat, 41)
    coaching = seat.view.playback.coaching(1)
    assert (coaching.fault, coaching.needed) == ("Too late", "The task needed c1 displayed.")
    assert "$500" in coaching.caused


def test_a_drills_own_line_is_added_only_for_the_mistake_that_it_foresaw():
    seat = broker_at(f'{BID}\nmistake trade buyer=ACME "You paid the spread."')
    enter(seat, "buy 10 50C @ 2.10")
    assert seat.view.playback.coaching(1).advice == ""
    enter(seat, "buy 10 50C @ 2.20")
    assert seat.view.playback.coaching(1).advice == "You paid the spread."


@pytest.mark.parametrize(("name", "number"), TASKS)
def test_no_step_of_a_model_answer_is_faulted_even_in_a_handout(name, number):
    seat = reach(name, number)
    market = market_of(seat)
    market.playback.script = parse_script("")  # so the coach cannot know the solution
    for step in LESSONS[name].tasks[number - 1].solution:
        market.submit(step.command)
        assert seat.view.playback.coaching(number) is None


def finished_after_a_retry(*, reads_the_answer):
    seat = at_task(TWO_TASKS)
    seat.give_up()
    if reads_the_answer:
        assert seat.model_answer(1) == ["display c1"]
    seat.retry(1)
    assert seat.view.playback.open_task.number == 1
    enter(seat, "display c1")
    enter(to_next_task(seat), "display c2")
    assert outcomes(market_of(seat)) == [True, True]
    return seat


@pytest.mark.parametrize(("reads_the_answer", "points"), [(False, 95), (True, 70)])
def test_a_retry_costs_a_rewind_and_after_the_answer_half_the_task(reads_the_answer, points):
    seat = finished_after_a_retry(reads_the_answer=reads_the_answer)
    assert seat.view.playback.drill_points == points
    assert replayed(seat).state.seating.first.drill.score().points == points


def test_the_answer_is_free_to_one_who_goes_on_and_is_in_no_journal():
    seat = at_task(TWO_TASKS)
    seat.give_up()
    seat.model_answer(1)
    enter(to_next_task(seat), "display c2")
    assert seat.view.playback.drill_points == 50
    assert "solution" not in seat.journal_text()


def test_there_is_no_answer_before_a_failure_nor_for_a_classmate():
    seat = at_task(TWO_TASKS)
    with pytest.raises(InputError, match="no model answer"):
        seat.model_answer(1)
    seat.give_up()
    with pytest.raises(InputError, match="no model answer"):
        Seat.in_class(market_of(seat), "SPEC").model_answer(1)


def test_a_classmate_learns_what_was_needed_only_once_the_task_is_over():
    seat = Seat.in_class(market_of(broker_at(BID)), "ACME")
    enter(seat, "buy 10 50C @ 2.10")
    assert seat.view.playback.coaching(1).fault == "Wrong price"
    assert "2.05" not in str(seat.view.playback.coaching(1))
    seat.give_up()
    assert "2.05" in seat.view.playback.coaching(1).needed


def test_a_goal_for_the_seat_follows_its_delta():
    seat = at_task('ACME buy 10 50C\ntask "Hedge."\ngoal seat delta>=-50 delta<=50\ngoal no seat delta<-900')
    enter(seat, "buy 100 XYZ")
    assert seat.view.playback.coaching(1).fault == "Not there yet"
    enter(seat, "buy 430 XYZ")
    assert outcomes(market_of(seat)) == [True]


def test_a_goal_for_the_score_is_not_met_on_a_day_that_has_none():
    seat = at_task('task "Score."\ngoal seat score>=0\nfor 1s')
    let_pass(seat, 2)
    assert outcomes(market_of(seat)) == [False]


def test_no_spelling_in_the_glossary_is_claimed_twice():
    assert [term.name for term in glossary() if any(find_term(one) != term for one in (term.name, *term.also))] == []


def test_terms_are_found_in_a_text_by_their_longest_spelling():
    found = terms_in("Quote assist displays Limit Orders, and a forbidden word is no bid.")
    assert [term.name for term in found] == ["quote assist", "display", "limit order", "bid"]


def test_a_ladder_row_and_a_position_are_read_out():
    view = live_day("ACME buy 10 50C\nACME buy 5 50C @ 2.00 id=c2").view
    row = " ".join(readings.ladder_row(view, "XYZ041015C50", parse_price("2.00")).paragraphs)
    assert "your quote for 20" in row
    assert "ACME's order c2 for 5 (held)" in row
    held = readings.position(view, "XYZ041015C50").paragraphs
    assert held[0].startswith("You are short 10")
    assert "if the stock rises a dollar, you lose about $523" in held[1]


@pytest.mark.parametrize(("name", "points"), [("exam-broker", 88), ("exam-maker", 88), ("exam-specialist", 89)])
def test_the_class_report_charges_for_an_answer_as_the_screen_did(name, points, tmp_path, capsys):
    seat = to_next_task(
        Seat.solo(start_script(LESSONS[name], Journal("Ada").keep_at(tmp_path / "class" / "ada.floor")))
    )
    seat.give_up()
    seat.model_answer(1)
    seat.retry(1)
    for task in LESSONS[name].tasks:
        for step in task.solution:
            if isinstance(step.command, Wait):
                let_pass(seat, step.command.millis // 1000)
            else:
                seat.submit(step.command)
        finish(seat)
        to_next_task(seat)
    seat.close_market()

    main(["report", str(tmp_path / "class"), "--drill", name, "--only", "class", "--format", "json"])

    (row,) = json.loads(capsys.readouterr().out)["class"]["tables"]["class"]
    assert row["score"] == seat.view.playback.drill_points == points
