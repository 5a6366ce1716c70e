"""No stored score changes in silence, whatever becomes of the scoring method, the crowd and the rules."""

import re
import shutil

import pytest

from floor.analysis.scoring import day_score, method, scale
from floor.basics.commands import Wait
from floor.exchange.language.script import parse_script, read_script
from floor.exchange.language.statements import Release, Scored
from floor.simulation.crowd import crowd
from floor.simulation.market import journal
from floor.simulation.market.journal import Journal
from floor.simulation.roles.broker import score as broker_score
from floor.teaching.course.progress import Progress
from floor.teaching.grading import against_drill
from floor.teaching.grading.against_drill import CROWD_UNCHECKED, EARLIER_LESSON
from floor.teaching.playback import stored_score
from floor.teaching.playback.runner import replay
from floor.teaching.playback.starting import resume
from screens.day_words import keep_best_score
from tests.release import FIXTURES
from tests.reports.sitting import CROWDED, Trainee, class_rows, printed, reported
from tests.screens.driver import live_state

STORED = FIXTURES / "0.2"
NEW_METHOD = "presence is now harder to earn"
PROVISIONAL = "The score is provisional, because the player left before it was final."


@pytest.fixture
def later_release(monkeypatch):
    """Call it to become a release with a much harsher score, or with another crowd."""

    def become(*, scoring=False, new_crowd=False):
        now = journal.THIS_RELEASE
        release = Release("9.0.0", now.scoring + scoring, now.crowd + new_crowd)
        monkeypatch.setattr(journal, "THIS_RELEASE", release)
        monkeypatch.setattr(against_drill, "THIS_RELEASE", release)
        if new_crowd:
            monkeypatch.setattr(crowd, "WAKE_UP_GAP", (150, 350))
        if scoring:
            monkeypatch.setattr(method, "CHANGES", [*method.CHANGES, method.MethodChange(release.scoring, NEW_METHOD)])
            monkeypatch.setattr(stored_score, "SCORING_METHOD", release.scoring)
            monkeypatch.setattr(day_score, "FULL_PRESENCE", 50)
            monkeypatch.setattr(scale, "USUAL_SPACING", (50, 100, 145))
            monkeypatch.setattr(broker_score, "COMPLETION_RANGE", (5, 6))

    return become


def session(path, *options):
    return reported(path, *options)["files"][0]["session"]


def graded(path, drill):
    (row,) = class_rows(path, drill).values()
    return row["score"], row["flags"]


def played_day(tmp_path, seconds):
    venue = tmp_path / "short.toml"
    venue.write_text('extends = "ise"\n[settings]\nfull-score-after = "30s"\n')
    state = live_state(
        "--seat", "maker", "--venue", str(venue), "--minutes", "1", "--journal", str(tmp_path / "day.floor")
    )
    state.seat.submit(Wait(seconds * 1_000))
    return state.seat


# Journals of this release


@pytest.mark.parametrize(("seconds", "findings"), [(40, [PROVISIONAL]), (60, [])], ids=["quit", "closed"])
def test_a_journal_records_the_release_and_the_score_that_was_shown(seconds, findings, tmp_path):
    seat = played_day(tmp_path, seconds)
    shown = seat.view.own.score
    seat.close_market()

    text = seat.journal_path.read_text()

    assert re.match(r"journal 3\nrelease 0\.3\.0 scoring=\d+ crowd=\d+\n", text)
    assert re.findall(r"(?m)^scored (\d+)", text) == [str(shown.points)]
    assert re.findall(r'(?m)^scored-for (\d+) of=(\d+) "(.*?):', text) == [
        (str(part.points), str(part.maximum), part.name) for part in shown.parts
    ]
    assert session(seat.journal_path)["findings"] == findings


def test_a_report_gives_the_recorded_score_and_says_why_todays_differs(tmp_path, later_release):
    seat = played_day(tmp_path, 60)  # its journal is never closed, as after kill -9
    shown = seat.view.own.score
    later_release(scoring=True)
    today = seat.view.own.score.points

    report = session(seat.journal_path)
    (row,) = reported(seat.journal_path, "--only", "trainees")["trainees"]["tables"]["trainees"]

    assert today < shown.points
    assert (report["figures"]["score"], report["figures"]["score_today"]) == (shown.points, today)
    assert (row["score"], row["score_today"], [row["score_note"]]) == (shown.points, today, report["findings"])
    assert NEW_METHOD in row["score_note"]
    assert [part["points"] for part in report["tables"]["score"]] == [part.points for part in shown.parts]
    assert sum(part["points"] for part in report["tables"]["score_today"]) == today


def test_a_finished_day_keeps_its_score_when_it_is_resumed(tmp_path, later_release):
    seat = played_day(tmp_path, 60)
    shown = seat.view.own.score.points
    later_release(scoring=True)

    market, (notice,) = resume(read_script(seat.journal_path), Journal().keep_at(tmp_path / "again.floor"))
    market.close()

    assert notice.startswith(f"{shown} is the score that the player was shown.")
    assert [line.points for line in read_script(tmp_path / "again.floor").directives if isinstance(line, Scored)] == [
        shown
    ]


def test_the_score_on_quitting_lapses_once_play_goes_on(tmp_path):
    seat = played_day(tmp_path, 4)
    seat.close_market()
    market, _ = resume(read_script(seat.journal_path), Journal().keep_at(tmp_path / "again.floor"))

    market.submit(Wait(36_000))  # and then it is killed

    points = market.state.judge.record_of("MM1").score(market.exchange).points
    assert points > seat.view.own.score.points
    assert (session(tmp_path / "again.floor")["figures"]["score"], session(tmp_path / "again.floor")["findings"]) == (
        points,
        [],
    )


@pytest.mark.parametrize("resumed", [False, True])
def test_a_drill_keeps_its_score_under_a_later_crowd(resumed, tmp_path, later_release):
    drill = tmp_path / "drill.floor"
    drill.write_text(CROWDED)
    trainee = Trainee(drill, tmp_path / "ann.floor", "Ann").to_next_task().wait(8_200).to_next_task().wait(5_200)
    path = trainee.to_next_task().type("buy 1 50C @ 0.10").quit()
    points, flags = graded(path, drill)
    assert (points > 60, flags) == (True, None)

    later_release(new_crowd=True)

    assert graded(trainee.resume(path).quit() if resumed else path, drill) == (points, CROWD_UNCHECKED)


# Journals of release 0.2, which recorded no score


@pytest.mark.parametrize(
    ("day", "points"), [("specialist", 100), ("maker", 98), ("broker", 74), ("careless-maker", 18)]
)
def test_a_stored_day_has_todays_score_with_a_note(day, points):
    report = session(STORED / "days" / f"{day}.floor")

    assert (report["figures"]["score"], report["figures"]["release"]) == (points, "0.2")
    assert re.match("The journal records no score.* The scoring method has changed", *report["findings"])


@pytest.mark.parametrize(("stored", "points"), [("trading-through-news", 100), ("trading-through-news-half", 50)])
def test_a_stored_drill_with_a_crowd_keeps_its_score(stored, points):
    assert graded(STORED / "drills" / f"{stored}.floor", "trading-through-news") == (points, CROWD_UNCHECKED)


def test_so_does_one_in_format_1():
    path, drill = FIXTURES / "journals" / "exam-maker.floor", "demo_sessions/first_release/25-exam-maker.floor"
    (by_itself,) = reported(path, "--only", "trainees")["trainees"]["tables"]["trainees"]

    assert graded(path, FIXTURES.parents[2] / drill) == (by_itself["score"], CROWD_UNCHECKED)
    assert graded(path, "exam-maker") == (by_itself["score"], f"{EARLIER_LESSON}; {CROWD_UNCHECKED}")


@pytest.mark.parametrize(
    ("written", "edited"),
    [
        ("seed=29", "seed=30"),
        ("move stock=-1.20", "move stock=-0.20"),
        ("begin 2\n", "set max-width 9.00\nbegin 2\n"),
        ("begin 2\n", "MM1 buy 1 50C @ 0.05\nbegin 2\n"),
        ('news "XYZ opens a new staff car park"\n', ""),
    ],
)
def test_an_earlier_crowd_does_not_excuse_another_drill(written, edited, tmp_path):
    text = (STORED / "drills" / "trading-through-news.floor").read_text()
    assert written in text
    (tmp_path / "ann.floor").write_text(text.replace(written, edited))

    points, flags = graded(tmp_path / "ann.floor", "trading-through-news")

    assert points is None
    assert "does not follow from the drill" in flags


EXAMS = [
    ("exam-broker", "exam-broker", 100),
    ("exam-maker", "exam-maker", 100),
    ("exam-specialist", "exam-specialist", 100),
    ("exam-maker-unfinished-quote", "exam-maker", 85),
]


@pytest.mark.parametrize(("stored", "drill", "points"), EXAMS)
def test_a_stored_exam_is_graded_as_it_was(stored, drill, points):
    assert graded(STORED / "drills" / f"{stored}.floor", drill) == (points, None)


@pytest.mark.parametrize("has_verdicts", [False, True])
@pytest.mark.parametrize(("stored", "drill", "points"), EXAMS)
def test_a_task_whose_goal_is_a_score_stays_passed(stored, drill, points, has_verdicts, tmp_path, later_release):
    path = STORED / "drills" / f"{stored}.floor"
    if has_verdicts:
        market, _ = resume(read_script(path), Journal("Bob" if points < 100 else "Ann").keep_at(tmp_path / "new.floor"))
        market.close()
        path = tmp_path / "new.floor"
    later_release(scoring=True)

    score, flags = graded(path, drill)

    assert (score, session(path)["figures"]["score"]) == (points, points)
    if points == 100:
        assert NEW_METHOD in flags
        assert session(path)["figures"]["score_today"] < 100


def test_the_text_report_says_so_too(later_release):
    later_release(scoring=True)
    assert NEW_METHOD in " ".join(printed("report", STORED / "days" / "maker.floor").split())


def test_an_old_best_stays_and_is_marked_as_from_the_earlier_method(tmp_path):
    Progress().path.parent.mkdir()
    shutil.copy(STORED / "progress.json", Progress().path)
    seat = live_state("--seat", "maker", "--difficulty", "calm", "--minutes", "1").seat
    seat.submit(Wait(60_000))

    best = keep_best_score(seat.view, seat.debrief().day)

    assert best.words == (
        "Practice, with the coach. Your first score as maker on calm. By the earlier scoring method, your best was 100."
    )
    progress = Progress()
    assert progress.best_day("day: maker, calm") == seat.view.own.score.points
    assert progress.best_day_by_an_earlier_method("day: broker, calm") == 100
    assert [progress.standing(lesson) for lesson in ("exam-maker", "reading-a-ladder")] == ["✓ best 85", "best 60"]


def test_a_class_report_says_once_that_no_scores_were_recorded():
    report = printed("report", STORED / "drills" / "exam-maker.floor", "--drill", "exam-maker", "--only", "class")
    assert " ".join(report.split()).count("The journal records no score") == 1


def test_a_resume_names_the_first_line_that_differs_before_anything_else(tmp_path):
    lines = (STORED / "days" / "maker.floor").read_text().replace('"Bob"', '"Eve"').splitlines(keepends=True)
    number = next(number for number, line in enumerate(lines, 1) if line.startswith("SPEC quote"))
    lines[number - 1] = lines[number - 1].replace(" @ ", "0 @ ")
    (tmp_path / "day.floor").write_text("".join(lines))

    _, notices = resume(read_script(tmp_path / "day.floor"), Journal("Eve"))

    assert f"day.floor:{number}: from this line the replay differs" in notices[0]
    assert "has been edited" in notices[1]


def test_a_task_that_passed_by_netting_two_stocks_stays_passed():
    path, drill = STORED / "two-stocks" / "ann.floor", STORED / "two-stocks" / "drill.floor"

    points, flags = graded(path, drill)

    assert (points, session(path)["figures"]["score_today"]) == (100, 50)
    assert "for each stock by itself" in flags


@pytest.mark.parametrize(("stored", "points"), [("day", 20), ("drill", 45)])
def test_a_stored_journal_in_format_3_keeps_its_seals_and_its_score(stored, points, later_release):
    later_release(scoring=True, new_crowd=True)
    path = FIXTURES / "0.3" / f"{stored}.floor"

    assert session(path)["figures"]["score"] == points
    if stored == "drill":
        assert graded(path, "trading-through-news") == (points, CROWD_UNCHECKED)


@pytest.mark.parametrize(
    ("second", "affected"), [("", False), ("list ABC041015C35", True), ("underlying ABC 35 / 36", True)]
)
def test_risk_by_stock_affects_any_floor_with_a_second_stock(second, affected):
    market = replay(parse_script(f"list XYZ041015C50\nunderlying XYZ 50 / 51\n{second}\n"))
    assert method.CHANGES[0].affects(market.exchange) == affected
