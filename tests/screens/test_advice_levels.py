"""The three levels of help: what each shows, what the journal keeps, and who may change it."""

import io
from pathlib import Path

import pytest
from msgspec import structs

from floor.basics.commands import Wait
from floor.basics.errors import InputError
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import read_script
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.course.progress import Progress
from floor.teaching.playback.starting import resume
from screens.cli.terminal import Colourer
from screens.console.console import Console
from tests.host.classes import arrive, new_class, resumed, run_for, send
from tests.reports.sitting import reported
from tests.screens.driver import Screen, lesson_state, live_state

MAKER = ("--seat", "maker", "--venue", "ise", "--minutes", "1")
FIXTURES = Path(__file__).parents[1] / "release" / "fixtures"


def without_quotes(level):
    return Screen(live_state(*MAKER, "--advice", level)).run_for(2).keys("P", "escape")


def advice_reported(path):
    return [row["advice"] for row in reported(path, "--only", "trainees")["trainees"]["tables"]["trainees"]]


def finished(*options):
    screen = Screen(live_state(*MAKER, *options)).run_for(2)
    return screen.command("close")


def test_each_level_says_less():
    coach, alerts, off = (without_quotes(level).panel("coach") for level in ("coach", "alerts", "off"))
    assert "▸" in coach
    assert alerts.strip() == "! You have no quotes."
    assert off.strip() == ""


def test_the_coach_says_why(monkeypatch):
    from floor.simulation.roles.maker import advice

    advise = advice.advise
    monkeypatch.setattr(advice, "advise", lambda *given: [structs.replace(one, why="So.") for one in advise(*given)])
    assert "So." in without_quotes("coach").panel("coach")


def test_the_autopilot_reads_advice_at_any_level():
    view = without_quotes("off").state.view
    assert view.all_advice
    assert (view.coaching, view.advice) == ((), None)


@pytest.mark.parametrize(("level", "is_marked"), [("coach", True), ("alerts", False)])
def test_only_the_coach_marks_a_stale_volatility(level, is_marked):
    screen = Screen(live_state(*MAKER, "--advice", level)).run_for(2).command("volatility 99")
    spans = [span for line in screen.panels.by_name["gauges"].lines(120, 2) for span in line]
    assert (("99.0", "badge") in spans) == is_marked


def test_the_key_steps_down_and_more_help_must_be_chosen():
    screen = Screen(live_state(*MAKER)).keys("H").run_for(2).keys("H")
    view = screen.state.view
    assert (view.advice_level, view.most_advice_used) == ("off", "alerts")

    screen.keys("H", "enter")
    assert (view.advice_level, view.most_advice_used) == ("alerts", "alerts")

    screen.keys("H", "H", "up", "enter", "H", "H", "H")
    assert (view.advice_level, view.most_advice_used) == ("coach", "coach")


def test_a_look_at_the_coach_counts_even_in_a_pause(tmp_path):
    screen = Screen(live_state(*MAKER, "--advice", "off", "--journal", str(tmp_path / "day.floor"))).run_for(2)
    screen.keys("p").command("advice coach").command("advice off").state.seat.close_market()
    assert advice_reported(tmp_path / "day.floor") == ["coach"]


def test_rewind_and_resume_keep_the_level_and_the_most_used():
    seat = live_state(*MAKER, "--advice", "off").seat
    seat.submit(Wait(3000))
    seat.set_advice("coach")
    seat.set_advice("alerts")

    seat.rewind(seat.view.history.start)
    seat.close_market()
    again = Seat.solo(resume(read_script(seat.journal_path), Journal()).market)

    assert {(one.view.advice_level, one.view.most_advice_used) for one in (seat, again)} == {("alerts", "coach")}


def test_editing_the_level_in_a_journal_costs_its_score(tmp_path):
    path = tmp_path / "day.floor"
    finished("--journal", str(path)).state.seat.close_market()
    path.write_text(path.read_text().replace("advice coach", "advice off"))
    assert "edited" in str(reported(path, "--only", "trainees")["trainees"])


def test_a_journal_with_no_level_was_coached_and_a_drill_has_none():
    texts = {path: path.read_text() for path in FIXTURES.glob("0.2/**/*.floor")}
    days = [path for path, text in texts.items() if "\nmarks " in text and "\ntask " not in text]
    assert set(advice_reported(min(days, key=lambda path: path.stat().st_size))) == {"coach"}

    drill = lesson_state("exam-maker").seat
    with pytest.raises(InputError, match="only a live day"):
        drill.set_advice("off")
    drill.close_market()
    assert advice_reported(drill.journal_path) == [None]


def test_bests_are_kept_by_level_and_practice_is_called_so():
    assert finished().state.best_score.words.startswith("Practice, with the coach. Your first score")
    assert "played seed 7 before" in finished("--advice", "alerts").state.best_score.words
    assert Progress().best_day("day: maker, normal, alerts") is None

    words = finished("--advice", "alerts", "--seed", "8").state.best_score.words
    assert words == "Your first score as maker on normal with advice alerts."
    assert Progress().best_day("day: maker, normal, alerts") is not None


def test_after_a_good_day_a_key_starts_the_next_level(monkeypatch):
    assert "less help" not in finished().text()
    monkeypatch.setattr("floor.analysis.scoring.day_score.DayScore.passed", True)
    screen = finished()
    assert "H starts a day with advice alerts" in screen.text()
    view = screen.keys("H").state.view
    assert (view.phase, view.most_advice_used) == ("trading", "alerts")


def test_the_score_is_provisional_until_the_close():
    screen = Screen(live_state(*MAKER)).run_for(2)
    assert screen.state.view.own.score.provisional
    assert "provisional" in screen.keys("$").panel("score")
    assert not screen.command("close").state.view.own.score.provisional


def test_the_console_follows_the_level():
    console = Console(live_state(*MAKER).seat, Colourer(io.StringIO()), live=True, attended=False)

    def typed(line):
        return "\n".join(reply.text for reply in console.enter(line.encode()))

    typed("wait 2s")
    typed("pull")
    assert "Type: " in typed("advice")
    assert "still counts as played with coach" in typed("advice alerts")
    assert "You have no quotes." in typed("wait 1s")
    assert typed("advice") == "You have no quotes."
    typed("advice off")
    assert typed("advice").startswith("Advice is off.")


@pytest.mark.parametrize(
    ("options", "line", "allowed"),
    [((), "", "alerts"), ((), "advice off", "off"), (("--advice", "alerts"), "advice coach", "alerts")],
)
def test_a_student_cannot_have_more_help_than_the_round_allows(tmp_path, options, line, allowed):
    script = tmp_path / "round.floor"
    script.write_text(f"venue ise\nlist XYZ041015C50\nunderlying XYZ 50 / 50.01\n{line}\nopen\ncrowd calm\n")
    classroom = new_class(tmp_path / "class", str(script), *options, roster="name,seat\nAnn,trader\n")
    (ann,) = arrive(classroom, "Ann")
    classroom.open()
    run_for(classroom, 3)
    send(classroom, ann, "advice off")

    for one in (classroom, resumed(classroom)[0]):
        seat = one.floors.seat_of(one.people[0])
        assert (seat.view.advice_level, seat.view.most_advice_used) == ("off", allowed)
        with pytest.raises(InputError, match="the trainer allows only"):
            seat.submit(parse_line("advice coach"))


def test_a_best_from_the_first_scoring_method_stays_visible_and_is_not_compared():
    path = Progress().path
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text('{"version": 1, "lessons": {}, "days": {"day: maker, normal": {"finished": 3, "best": 97}}}')

    words = finished("--advice", "off").state.best_score.words

    assert words.startswith("Your first score")
    assert words.endswith("By the earlier scoring method, your best was 97.")
