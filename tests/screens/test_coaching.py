"""Coaching, `why` on anything, the first run and an exam's keys, from the keys."""

import pytest

from screens.workspace.dialogs.course import Welcome
from tests.screens.driver import POST, Screen, lesson_state, live_state, staged_state
from tests.screens.test_time import in_task, play_until


def at_first_task(name, *options):
    return in_task(Screen(lesson_state(name, *options)))


def test_a_move_that_misses_is_explained_under_the_task_and_can_be_taken_back():
    screen = at_first_task("reading-a-ladder").keys("b")
    assert "Wrong price. You sent an order to buy 10" in screen.panel("narration")
    screen.keys("T")
    assert "Wrong price" not in screen.panel("narration")
    assert screen.state.view.orders.own() == []
    assert screen.state.playback.open_task.number == 1


def test_a_failure_stops_the_clock_and_offers_the_answer_and_the_task_again():
    screen = at_first_task("exam-specialist").keys("x")
    assert "You shipped c1." in screen.panel("dialog")
    assert "display c1" not in screen.panel("dialog")
    assert "You shipped c1." in screen.run_for(30).panel("dialog")
    assert "display c1" in screen.keys("h").panel("dialog")
    assert "Done" in screen.keys("T", "d").panel("narration")


def test_the_debrief_coaches_each_failed_task_and_has_its_answer():
    screen = at_first_task("quote-assist").keys("G", "enter")
    play_until(screen, lambda: screen.state.playback.over)
    assert "You gave the task up." in screen.panel("dialog")
    assert "display c5" in screen.keys("h").panel("dialog")


def in_an_exam():
    return at_first_task("working-the-clock", "demo", "--exam")


def test_an_exam_offers_nothing_that_it_refuses():
    screen = in_an_exam()
    for keys in ([], ["?"], ["escape", "m"]):
        shown = screen.keys(*keys).text()
        assert [word for word in ("hint", "pause", "rewind", "faster", "task again") if word in shown] == []
    assert "this is an exam" in screen.keys("escape", "T").text().lower()


def test_no_dialog_stops_an_exams_clock_and_a_failure_offers_no_answer():
    screen = in_an_exam()
    started = screen.state.view.now
    assert screen.keys("?").run_for(15).state.view.now > started
    too_small = Screen(screen.state, (40, 10))
    assert too_small.running
    assert "You gave the task up." in screen.keys("escape", "G").text()
    assert not screen.state.seat.has_model_answer(1)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (["up", "up"], "20 are offered at 2.20"),
        (["6"], "Its price implies a volatility"),
        (["8"], "You are short 5 Oct 50 Call"),
        (["8"], "if volatility rises a point, you lose"),
        (["8", "w", "tab"], "The amex venue is trading"),
    ],
)
def test_why_explains_whatever_he_has_moved_to(keys, words):
    screen = Screen(
        staged_state("ACME buy 5 OCT 50C\nSPEC quote OCT 50C 20 @ 2.00 / 20 @ 2.20", post=f"venue amex{POST}")
    )
    screen.keys(*keys, *([] if "w" in keys else ["w"]))
    assert words in screen.panel("dialog")


def test_why_explains_the_status_line_and_the_narration_when_clicked():
    screen = at_first_task("working-the-clock")
    assert "You are SPEC, a specialist" in screen.click_on("status", "amex").keys("w").panel("dialog")
    screen.keys("escape").click_on("narration", "held")
    assert "held: In the specialist's hands" in screen.keys("w").panel("dialog")


def test_a_number_goes_straight_to_a_page_of_why():
    screen = Screen(at_first_task("working-the-clock").state, (72, 20)).keys("w")
    assert "5 status  6 terms" in screen.panel("dialog")
    assert "You are SPEC, a specialist" in screen.keys("5").panel("dialog")
    assert "The terms in the narration" in screen.keys("6", "9").panel("dialog")


@pytest.mark.parametrize(
    ("lesson", "typed", "needed"),
    [
        ("order-types", "sell 25 50C @ 2.00", "the unfilled 10 cancelled"),
        ("ratios", "buy 10 50C @ 2.10", "10 units of the spread traded as one order"),
        ("delta-hedging", "buy 500 XYZ", "your delta to be -100 to 100"),
    ],
)
def test_a_natural_mistake_is_told_what_was_really_needed(lesson, typed, needed):
    screen = at_first_task(lesson).command(typed)
    assert f"The task needed {needed}" in str(screen.state.playback.coaching(1))


def test_a_broker_with_no_instructions_is_not_offered_a_key_to_send_one():
    assert "send" not in at_first_task("reading-a-ladder").panel("footer")


def test_the_glossary_narrows_as_he_types():
    assert "The dollars that a position gains" in Screen(staged_state()).keys("ctrl+g").type("vega").panel("dialog")


@pytest.mark.parametrize(("key", "difficulty"), [("1", None), ("2", "calm"), ("d", "normal")])
def test_the_welcome_holds_the_clock_until_any_key(key, difficulty):
    screen = Screen(live_state())
    screen.state.open(Welcome(screen.state))
    started = screen.state.view.now
    assert screen.run_for(5).state.view.now == started
    screen.keys(key)
    assert (screen.state.dialogs, screen.state.view.world.difficulty) == ([], difficulty)
