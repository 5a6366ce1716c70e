"""The built-in course, as its checker and its trainees meet it."""

import pytest

from floor.analysis.scoring.drill import figures_named
from floor.basics.errors import InputError
from floor.basics.prices import PENNY
from floor.exchange.language import statements as s
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import read_script
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.course.check import examine
from floor.teaching.course.lessons import course_files, find_script, lesson_name
from floor.teaching.playback.runner import Run
from floor.teaching.playback.starting import start_script
from keymaps.actions import ACTIONS
from tests.seating import market_of
from tests.training.post import enter, to_next_task

LESSONS = {lesson_name(path): read_script(path) for path in course_files()}
TASKS = [(name, number) for name, script in LESSONS.items() for number in range(1, len(script.tasks) + 1)]
SET_PIECES = [(name, number) for name, number in TASKS if not figures_named(LESSONS[name].tasks[number - 1])]
"""A goal for the seat's delta or score depends on all that he has done before."""
TAUGHT = [(name, number) for name, number in TASKS if not name.startswith("exam-")]
TIMED = ["time-decay-and-gamma", "implied-and-realised", "earnings", "expiry-and-pin-risk", "early-exercise"]
LONGEST = {s.Title: 35, s.About: 74, s.Say: 199}


def reach(name, number, *, solving=True):
    """Sit at a task, having solved the ones before it or left them alone."""
    seat = to_next_task(Seat.solo(start_script(LESSONS[name], Journal())))
    for task in LESSONS[name].tasks[: number - 1]:
        for step in task.solution if solving else ():
            market_of(seat).submit(step.command or s.GiveUp())
        finish(seat)
        to_next_task(seat)
    return seat


def finish(seat):
    attempt = market_of(seat).state.seating.first.drill.attempts[-1]
    while attempt.deadline and attempt.passed is None:
        seat.step()
    seat.give_up()
    return attempt


@pytest.mark.parametrize("name", LESSONS)
def test_it_passes_floor_check(name):
    assert examine(LESSONS[name], ACTIONS) == ([], [])


@pytest.mark.parametrize("name", LESSONS)
def test_its_words_fit_the_smallest_screen_and_end_with_what_to_remember(name):
    script = LESSONS[name]
    assert script.text_of(s.Title)
    assert script.text_of(s.About)
    assert [line for line in script.directives if type(line) in LONGEST and len(line.text) > LONGEST[type(line)]] == []
    asked = [text for task in script.tasks for text in (task.instruction, *(hint.text for hint in task.hints))]
    assert [text for text in asked if len(text) > LONGEST[s.Say]] == []
    assert script.directives[-1].text.startswith("Remember:")


def test_most_lessons_are_drills():
    assert sum(bool(script.tasks) for script in LESSONS.values()) > len(LESSONS) / 2


@pytest.mark.parametrize(("name", "number"), SET_PIECES)
def test_a_task_can_be_passed_after_missing_all_before_it(name, number):
    seat = reach(name, number, solving=False)
    for step in LESSONS[name].tasks[number - 1].solution:
        market_of(seat).submit(step.command)
    assert finish(seat).passed


@pytest.mark.parametrize(("name", "number"), TAUGHT)
def test_the_last_hint_gives_a_command_of_the_solution(name, number):
    task = LESSONS[name].tasks[number - 1]
    typed = parse_line(
        task.hints[-1].text.partition("type: ")[2], seat=market_of(reach(name, 1)).state.seating.first.member
    )
    assert any(to_line(step.command).startswith(to_line(typed)) for step in task.solution)


@pytest.mark.parametrize(
    ("name", "number", "commands", "passes"),
    [
        ("reading-a-ladder", 1, "buy 10 50C", True),
        ("reading-a-ladder", 1, "sell 10 50C", False),
        ("reading-a-ladder", 2, "buy 10 50C @ 2.20", False),
        ("price-and-time", 1, "buy 10 50C @ 2.10", True),
        ("price-and-time", 1, "buy 10 50C @ 2.00", False),
        ("price-and-time", 2, "cancel a1; buy 10 55C @ 0.45", False),
        ("price-and-time", 2, "replace a1 10 @ 0.50", False),
        ("order-types", 1, "sell 25 50C @ 2.00", False),
        ("order-types", 1, "sell 25 50C @ 2.00 fok", False),
        ("order-types", 2, "buy 30 55C @ 0.60", False),
        ("order-types", 2, "buy 30 55C @ 0.60 fok", False),
        ("working-the-clock", 1, "execute c1 @ 2.05", True),
        ("working-the-clock", 2, "display c2", False),
        ("working-the-clock", 3, "execute c3 @ 2.00", True),
        ("working-the-clock", 4, "ship c6; display c4; execute c5 @ 0.45", True),
        ("exemptions", 1, "display c3", False),
        ("exemptions", 2, "display c4; display c5; display c6; announce c7", True),
        ("exemptions", 2, "display c4; announce c7", False),
        ("quote-assist", 1, "display c5; display c6; display c7", False),
        ("the-inbox", 3, "ship c2", True),
        ("the-inbox", 3, "execute c2 @ 0.60", False),
        ("trading-ahead", 1, "execute f2 @ 0.50", True),
        ("trading-ahead", 1, "execute f2 @ 0.45", False),
        ("trading-ahead", 2, "execute f3 @ 2.00", True),
        ("trading-ahead", 2, "execute f3 @ 2.05", False),
        ("exposure", 2, "sell 10 55C @ 0.50 firm", False),
        ("exposure", 2, "sell 10 55C @ 0.50", False),
        ("quote-width", 1, "quote 55C 5 @ 0.45 / 5 @ 0.70", True),
        ("quote-width", 2, "quote 50C 5 @ 2.00 / 5 @ 2.40", False),
        ("firm-quotes", 1, "quote 50C 10 @ 2.00 / 10 @ 2.20", False),
        ("firm-quotes", 1, "quote 50C 10 @ 2.00 / -", False),
        ("ise-allocation", 1, "ship c4", True),
        ("manual-exceptions", 3, "execute c6; execute c7", True),
        ("ratios", 1, "buy 10 50C", False),
        ("ratios", 2, "sell 15 55C and buy 5 50C @ 0.90 debit", True),
        ("ratios", 2, "buy 5 50C and sell 10 55C @ 1.30 debit", False),
        ("complex-priority", 1, "buy 5 50C and sell 5 55C @ 1.40 debit", False),
        ("nasdaq-aiq", 1, "buy 200 WXYZ @ 31.10 aiq=y", True),
        ("nasdaq-aiq", 1, "buy 200 WXYZ @ 31.10", False),
        ("nasdaq-aiq", 2, "buy 200 QRST @ 12.40 aiq=i", False),
        ("etf-auto-ex", 1, "execute c2", False),
        ("etf-auto-ex", 2, "execute c4; execute c5", False),
        ("exam-broker", 1, "buy 20 50C @ 2.15", True),
        ("exam-broker", 1, "buy 20 50C @ 2.20", False),
        ("exam-broker", 2, "buy 10 50P; buy 50 50P @ 2.10 firm", False),
        ("exam-broker", 3, "sell 40 45C @ 5.50 ioc", True),
        ("exam-broker", 3, "sell 40 45C", False),
        ("exam-broker", 5, "buy 25 45P @ 0.40", False),
        ("exam-broker", 6, "buy 10 55P and sell 10 50P @ 3.70 debit", False),
        ("exam-maker", 2, "quote XYZ 50C 10 @ 2.25 / 10 @ 2.55", True),
        ("exam-maker", 3, "quote XYZ 50P 20 @ 2.20 / 20 @ 2.40", False),
        ("exam-maker", 6, "quote ABC 35C - / -; quote XYZ 55C - / -", False),
        ("exam-specialist", 1, "execute c1 @ 2.05", False),
        ("exam-specialist", 2, "execute c2 @ 1.95", False),
        ("exam-specialist", 5, "display c6; display c5", False),
        ("exam-specialist", 6, "execute c8 @ 2.10; ship c7", True),
        ("who-goes-first", 1, "buy 10 50P @ 1.59", False),
        ("who-goes-first", 2, "buy 10 55C @ 0.31", False),
        ("away-markets", 1, "buy 25 50P @ 1.65", False),
        ("away-markets", 2, "buy 10 55C @ 0.33", True),
        ("away-markets", 3, "sell 10 45P @ 0.22 post-only", False),
        ("starting-an-auction", 1, "buy 10 50P @ 1.66", False),
        ("answering-an-auction", 2, "respond pim-2 20 @ 1.58", False),
        ("answering-an-auction", 3, "respond pim-3 10 @ 0.32; respond pim-4 10 @ 1.78", False),
        ("the-risk-limit", 1, "quote 50C 20 @ 2.10 / 20 @ 2.16", False),
        ("exam-2024", 2, "buy 5 52.5P @ 3.05", False),
        ("exam-2024", 4, "buy 25 55C @ 0.35", False),
        ("exam-2024", 7, "respond pim-3 10 @ 0.25", False),
        ("exam-2024", 8, "sell 10 45C @ 5.40 firm", False),
        ("delta-hedging", 2, "sell 1400 XYZ", False),
        ("picked-off", 2, "quote 50P 20 @ 1.30 / 20 @ 1.50", False),
        ("time-decay-and-gamma", 1, "buy 10 50C and buy 10 50P @ 1.80 debit", True),
        ("time-decay-and-gamma", 1, "buy 10 50C; sell 10 50P", False),
        ("time-decay-and-gamma", 2, "buy 750 XYZ", False),
        ("implied-and-realised", 1, "sell 10 ABC 50C", False),
        ("implied-and-realised", 3, "sell 400 XYZ", False),
        ("implied-and-realised", 4, "buy 10 ABC 50C", False),
        ("earnings", 1, "sell 10 NOV 50C", False),
        ("earnings", 2, "buy 10 55C", False),
        ("expiry-and-pin-risk", 1, "buy 1000 XYZ", False),
        ("expiry-and-pin-risk", 2, "exercise 10 50P", False),
        ("expiry-and-pin-risk", 2, "exercise 10 50P; exercise 0 50P", True),
        ("early-exercise", 1, "exercise 5 45C", False),
        ("early-exercise", 2, "exercise 10 50C", False),
        ("early-exercise", 3, "exercise 10 50C", False),
    ],
)
def test_other_right_ways_pass_and_wrong_ways_fail(name, number, commands, passes):
    seat = reach(name, number)
    for command in commands.split("; "):
        if market_of(seat).playback.in_task:
            enter(seat, command)
    assert finish(seat).passed is passes


@pytest.mark.parametrize("name", TIMED)
def test_the_prices_that_a_timed_lesson_shows_are_the_models(name):
    run, gaps = Run(LESSONS[name]), []
    for _, statement, _ in run:
        if isinstance(statement, s.Say):
            view = Seat.solo(run.market).view
            midpoints = {series.name: view.books.market(series.name).shown.mid for series in view.books.listed()}
            gaps += [abs(mid - view.world.mark(series).price) for series, mid in midpoints.items() if mid]
    assert max(gaps) <= 2 * PENNY


def test_the_lesson_on_realised_volatility_shows_the_figures_that_it_speaks_of():
    world = reach("implied-and-realised", 1).view.world
    assert [round(world.realised(symbol).so_far / 100) for symbol in ("XYZ", "ABC")] == [16, 48]


def test_a_wrong_exercise_notice_is_explained():
    seat = reach("early-exercise", 1)
    enter(seat, "exercise 5 45C")
    assert str(seat.view.playback.coaching(1)).startswith(
        "Wrong size. You gave notice to exercise 5 45C. The task needed a notice to exercise 10 45C. Each call"
    )


@pytest.mark.parametrize("name", ["display-in-time", "5", "05-display-in-time.floor", "In-Time"])
def test_a_lesson_is_found_by_name_number_or_part(name):
    assert lesson_name(find_script(name)) == "display-in-time"


@pytest.mark.parametrize(("name", "cause"), [("exam", "fits several"), ("exposrue", "Did you mean exposure")])
def test_a_name_that_is_no_one_lesson_gets_suggestions(name, cause):
    with pytest.raises(InputError, match=cause):
        find_script(name)
