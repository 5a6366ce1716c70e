"""The rivals' days: which days have them, how they are kept, and how they reach the score and the journal."""

import sys
from pathlib import Path

import pytest

from floor.api import LiveFloor
from floor.basics.commands import Wait
from floor.basics.errors import InputError
from floor.basics.files.folders import data_folder
from floor.basics.times import MINUTE, SECOND
from floor.exchange.language import statements as s
from floor.exchange.language.script import parse_script, read_script
from floor.simulation.rivals import background, cache
from floor.simulation.rivals.cache import rival_day
from floor.simulation.rivals.opening import as_text, opening_of
from floor.teaching.course.progress import Progress
from floor.teaching.playback.differences import first_broken_seal
from screens.cli.arguments import parse_arguments
from screens.day_words import last_words
from tests.console.support import launcher, live_console, type_in
from tests.rivals.days import hold_the_rivals, lines_of, opening, options
from tests.screens.driver import Screen, live_state
from tests.seating import market_of


@pytest.mark.parametrize(
    ("argv", "skill", "handler"),
    [
        ("--seed 3", None, "live"),
        ("--autopilot", "competent", "live"),
        ("--autopilot --seat maker", "competent", "live"),
        ("--autopilot Expert", "expert", "live"),
        ("--autopilot=novice", "novice", "live"),
        ("--autopilot console --live", "competent", "run_console"),
        ("--a console", "competent", "run_console"),
        ("--auto resume", "competent", "resume"),
        ("--autopilot novice console", "novice", "run_console"),
        ("console --autopilot expert --live", "expert", "run_console"),
    ],
)
def test_the_autopilots_flag(argv, skill, handler):
    arguments = parse_arguments(argv.split())
    assert (arguments.autopilot, arguments.handler.split(":")[1]) == (skill, handler)


def test_a_misspelt_skill():
    with pytest.raises(InputError, match="Did you mean 'expert'"):
        parse_arguments(["--autopilot", "exprt"])


@pytest.mark.parametrize(("role", "skill", "frame"), [("trader", "expert", 67.3), ("maker", "novice", 240)])
def test_the_autopilot_on_the_screen_does_just_what_its_rival_does(role, skill, frame, monkeypatch):
    monkeypatch.setenv("FLOOR_RIVALS", "off")
    screen = Screen(live_state(*options(role), "--autopilot", skill))
    assert f"AUTOPILOT │ {skill}" in screen.panel("status")
    while not screen.state.playback.over:
        screen.tick(frame)
        if screen.state.view.now % 7 == 0:
            screen.text()
    record = screen.market.state.judge.record_of(screen.state.view.member)
    assert record.result_rows() == rival_day(opening(role), skill).rows
    assert record.edge.taken


def test_a_day_is_played_once(monkeypatch):
    day = rival_day(opening(), "novice")
    monkeypatch.setattr(cache, "play", None)
    monkeypatch.setattr(cache, "_in_memory", {})
    assert rival_day([*opening(), s.SetAdvice("off"), s.AutoQuote(False)], "novice") == day


def test_a_damaged_file_or_changed_code_is_played_again_and_old_files_go(monkeypatch):
    day = rival_day(opening(), "novice")
    (file,) = (data_folder() / "rivals").iterdir()
    file.write_bytes(b'{"skill": \xff')
    monkeypatch.setattr(cache, "_in_memory", {})
    assert rival_day(opening(), "novice") == day
    monkeypatch.setattr(cache, "source_fingerprint", lambda: "changed")
    monkeypatch.setattr(cache, "MOST_ON_DISK", 1)
    rival_day(opening(), "novice")
    (only_file,) = (data_folder() / "rivals").iterdir()
    assert only_file != file


def test_a_journal_opens_the_same_day_as_the_statements_that_began_it(monkeypatch):
    held = hold_the_rivals(monkeypatch)
    seat = live_state(*options("maker")).seat
    journal = parse_script(seat.journal_text())
    assert [as_text(opening_of(line for _, line in journal.lines))] == held.openings


def test_another_process_plays_them_and_they_are_sealed_into_the_journal_only_after_the_close():
    seat = live_state(*options()).seat
    market_of(seat).rivals._background.days(wait=True)
    seat.submit(Wait(59 * SECOND))
    assert "rival" not in seat.journal_text()
    assert seat.rivals_opening is None
    seat.submit(Wait(SECOND))
    text = seat.journal_text()
    results = [rival.result for rival in lines_of(s.Rival, text)]
    assert results == [cache.play(seat.rivals_opening, skill).result for skill in s.SKILL_NAMES]
    assert [(one.points, one.provisional) for one in lines_of(s.Scored, text)] == [(seat.view.own.score.points, False)]
    assert first_broken_seal(parse_script(text)) is None
    assert first_broken_seal(parse_script(text.replace("rival expert result=", "rival novice result=")))


def test_a_process_that_fails_leaves_the_fixed_par(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    seat = live_state(*options()).seat
    seat.submit(Wait(MINUTE))
    seat.collect_rivals(wait=True)
    assert not seat.view.own.score.provisional
    assert "fixed par" in seat.view.own.score.parts[0].note
    assert len(lines_of(s.Scored, seat.journal_text())) == 1


def test_stopping_ends_the_process():
    days = background.BackgroundDays(opening(minutes=30))
    while days._process is None and days.days(wait=False) is None:
        days._thread.join(0.01)
    days.stop()
    assert days._process.returncode
    assert days.days(wait=True) == ()


def test_the_score_and_the_best_wait_for_them(monkeypatch):
    held = hold_the_rivals(monkeypatch)
    screen = Screen(live_state(*options())).command("wait 1m")
    seat = screen.state.seat
    assert seat.view.own.score.provisional
    assert screen.needs_frames
    assert (lines_of(s.Scored, seat.journal_text()), Progress().best_day("day: trader, normal")) == ([], None)
    held.have_finished = True
    screen.run_for(0.1)
    assert (seat.view.own.score.provisional, screen.needs_frames) == (False, False)
    assert Progress().best_day("day: trader, normal") == seat.view.own.score.points
    assert len(lines_of(s.Scored, seat.journal_text())) == 1


@pytest.mark.parametrize("played", [30 * SECOND, MINUTE])
def test_leaving_too_soon_records_a_provisional_score_which_a_resume_makes_final(played, monkeypatch):
    hold_the_rivals(monkeypatch)
    seat = live_state(*options()).seat
    seat.submit(Wait(played))
    seat.close_market()
    assert "A provisional score does not count for your best." in last_words(seat)
    assert [one.provisional for one in lines_of(s.Scored, seat.journal_text())] == [True]
    resumed, _ = launcher().resumed(read_script(seat.journal_path), Path(seat.journal_path))
    resumed.submit(Wait(MINUTE))
    resumed.collect_rivals(wait=True)
    assert [one.provisional for one in lines_of(s.Scored, resumed.journal_text())] == [True, False]
    assert len(lines_of(s.Rival, resumed.journal_text())) == 3


def test_a_piped_console_waits_for_the_final_score(monkeypatch):
    hold_the_rivals(monkeypatch)
    console = live_console(*options())
    assert "until the three simulated players have finished" in " ".join(type_in(console, "wait 1m\nscore"))
    console.attended = False
    assert "provisional" not in " ".join(type_in(console, "score"))


def test_a_program_plays_them_only_for_the_final_score(monkeypatch):
    played = []
    monkeypatch.setattr(cache, "play", lambda text, skill, play=cache.play: played.append(skill) or play(text, skill))
    monkeypatch.setattr(background.subprocess, "Popen", None)
    floor = LiveFloor("ise", seat="maker", seed=7, minutes=1)
    floor.send("wait 59s")
    assert floor.score < 70
    floor.send("wait 1s")
    assert (floor.closed, floor.pnl, played) == (True, 0, [])
    assert floor.score == floor.score
    rival_day(opening("maker"), "expert")  # which auto-quotes, though the program did not
    assert played == list(s.SKILL_NAMES)


@pytest.mark.parametrize(("length", "has_them"), [("--minutes 30", True), ("--minutes 8 --days 4", False), ("", False)])
def test_a_long_market_has_none(length, has_them, monkeypatch):
    hold_the_rivals(monkeypatch)
    assert (market_of(live_state(*length.split()).seat).rivals is not None) == has_them
