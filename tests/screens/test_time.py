"""Pause, speed, demos, drills and rewind, from the keys."""

import pytest

from floor.basics.times import START_OF_DAY
from floor.teaching.course.progress import Progress
from tests.screens.driver import Screen, lesson_state, live_state, staged_state


def play_until(screen, condition):
    for _ in range(500):
        if condition():
            return screen
        screen.keys("enter") if screen.state.playback.watching else screen.run_for(1)
    pytest.fail(screen.text())


def in_task(screen):
    return play_until(screen, lambda: screen.market.state.seating.first.drill.current)


def test_pause_stops_the_clock_and_step_moves_it_a_second():
    screen = Screen(live_state()).keys("p").run_for(5)
    assert screen.market.exchange.now == START_OF_DAY
    assert screen.keys(".").market.exchange.now == START_OF_DAY + 1_000


def test_reading_stops_the_clock_but_the_ticket_does_not():
    screen = Screen(live_state()).keys("?").run_for(2).keys("escape", "c").run_for(1)
    assert screen.market.exchange.now == START_OF_DAY + 1_000


def test_a_sleeping_laptop_pauses_the_day():
    screen = Screen(staged_state("ACME buy 1 55C @ 0.50"))
    screen.tick(3_600_000)
    assert screen.state.view.playback.paused
    assert screen.events("violation") == []


def test_speed_does_not_change_what_a_seed_produces():
    slow, fast = Screen(live_state()).run_for(60), Screen(live_state()).keys(*">" * 5).run_for(1)
    assert slow.market.exchange.now == fast.market.exchange.now
    assert slow.events("trade") == fast.events("trade") != []


def test_rewinding_to_before_a_violation_gives_another_try_in_a_new_journal():
    screen = Screen(staged_state("ACME buy 1 55C @ 0.50 id=c1")).run_for(35)
    first = screen.market.journal.path
    screen.keys("r", "enter")
    assert "None so far" in screen.panel("violations")
    assert "10.0s" in screen.panel("timers")
    assert screen.keys("d", "p").run_for(20).events("violation") == []
    assert f'parent "{first.name}"' in screen.market.journal.path.read_text()
    assert "at 09:30:35" in first.read_text()


def test_a_time_can_be_typed_to_rewind_to():
    screen = Screen(live_state()).run_for(40).keys("r").type("09:30:12").keys("enter")
    assert screen.market.exchange.now == START_OF_DAY + 12_000
    assert screen.state.view.events.tape[-1].at <= START_OF_DAY + 12_000


def test_a_demo_plays_to_its_end_and_is_marked_as_watched():
    screen = Screen(lesson_state("display-in-time"), (80, 24)).run_for(240)
    assert "$500" in screen.panel("violations")
    assert "The end" in screen.panel("coach")
    assert Progress().standing("display-in-time") == "✓ watched"


def test_acting_in_a_demo_takes_the_controls():
    screen = Screen(lesson_state("display-in-time"))
    play_until(screen, lambda: screen.market.exchange.inbox).keys("d").run_for(120)
    assert screen.events("violation") == []
    assert "narration" not in screen.placed()


def test_a_drill_done_by_its_keys_scores_full_marks():
    screen = Screen(lesson_state("working-the-clock"), (80, 24))
    for keys in ("d", "e", "x", "dddb"):  # one key too many must not cost the score
        in_task(screen).keys(*keys)
    play_until(screen, lambda: screen.state.dialogs)
    assert "Score 100 of 100" in screen.panel("dialog")
    assert Progress().standing("working-the-clock") == "✓ best 100"


def test_the_debrief_explains_each_mistake_and_rewinds_to_it():
    screen = in_task(Screen(lesson_state("working-the-clock"))).keys("h")
    assert "Hint:" in screen.panel("narration")
    play_until(screen, lambda: screen.state.playback.over)
    assert "1 hint" in screen.panel("dialog")
    assert "c1 bid 2.05 for 10, better than the displayed 2.00" in screen.panel("dialog")
    assert "Task 1 of 4" in screen.keys("r").panel("narration")
    assert "Done" in screen.keys("d").panel("narration")


def test_a_graded_drill_takes_only_the_seats_own_commands():
    screen = in_task(Screen(lesson_state("working-the-clock"))).command("fast on")
    assert "graded" in screen.text()
    assert not screen.market.exchange.fast


def test_a_day_ends_in_a_debrief():
    screen = Screen(live_state("--minutes", "1")).keys(*">" * 5).run_for(2)
    assert (screen.market.exchange.phase, screen.market.exchange.now) == ("closed", START_OF_DAY + 60_000)
    assert "P&L net of fines" in screen.keys("left").panel("dialog")


def test_another_venue_and_seat_can_be_chosen_inside_the_app():
    screen = Screen(live_state()).keys("N", "i", "down", "m", "enter")
    assert (screen.market.exchange.venue.name, screen.state.view.role) == ("ise", "maker")


def test_the_course_can_be_opened_from_the_floor():
    screen = Screen(live_state()).keys("D").type("wheel").keys("enter")
    assert screen.state.view.playback.source == "the-wheel"


def test_below_the_smallest_size_it_says_what_it_needs_and_waits():
    screen = Screen(live_state(), (40, 10)).run_for(3)
    assert "needs 72×20" in screen.text()
    assert screen.market.exchange.now == START_OF_DAY


def test_starting_a_drill_again_names_the_earlier_attempt():
    screen = in_task(Screen(lesson_state("working-the-clock")))
    first = screen.market.journal.path
    assert f'parent "{first.name}"' in screen.keys("R", "enter").market.journal.text
