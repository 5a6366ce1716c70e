"""The debrief of a day with rivals: its words, its chart, its pages, and watching the expert."""

import html
import json
import re
from types import SimpleNamespace

import pytest

from floor.analysis.scoring.edge import Edge, ViewTaken
from floor.analysis.scoring.seat_record import ChartPoint
from floor.basics.commands import Wait
from floor.basics.prices import DOLLAR, PENNY
from floor.basics.times import MIDNIGHT, MINUTE, SECOND, START_OF_DAY
from floor.basics.volatility import POINT
from floor.exchange.language.statements import Rival, Truth
from floor.simulation.market.bulletin import NewsItem
from floor.simulation.rivals import cache
from floor.simulation.rivals.decisions import decisions_in, where_outdone
from floor.teaching.course.progress import Progress
from screens.cli.main import main
from screens.day_words import last_words
from tests.rivals.days import hold_the_rivals, options
from tests.scoring.floors import ScoredFloor
from tests.screens.driver import Screen, live_state

HEADLINE_AT = START_OF_DAY + 20 * SECOND
NEWS = [
    NewsItem(HEADLINE_AT, "Company statement: XYZ wins, worth about 0.26 a share. XYZ is up 0.03 on it.", None),
]
TRUTHS = [
    Truth(START_OF_DAY, 2 * POINT),
    Truth(HEADLINE_AT, 2 * POINT, 20 * PENNY, "XYZ"),
    Truth(HEADLINE_AT + 10 * SECOND, 2 * POINT),
]


def record_of(*trades, earned=0, truths=TRUTHS, vega_held=0):
    """A minute's record. Each trade is its second, its delta in shares, and its vega in dollars."""
    edge = Edge()
    for second, delta, vega in trades:
        held, vega_held = (vega_held * DOLLAR, (vega_held + vega) * DOLLAR), vega_held + vega
        edge._views.append(ViewTaken(START_OF_DAY + second * SECOND, "XYZ", delta, vega * DOLLAR, held))
    return SimpleNamespace(
        edge=edge,
        truths=truths,
        views_judged=list(edge.judged(truths)),
        chart=[ChartPoint(START_OF_DAY, 0, 0), ChartPoint(START_OF_DAY + MINUTE, 0, 0, earned * DOLLAR)],
        rights=SimpleNamespace(has_customers=False),
        seat=SimpleNamespace(autopilot_has_played=False),
    )


def test_each_decision_is_told_from_what_both_did():
    experts = decisions_in(record_of((22, 2_800, 0), (40, 0, 400), earned=90), NEWS, {})
    assert where_outdone(record_of((45, 0, -100), earned=-30), experts) == [
        (
            START_OF_DAY + 40 * SECOND,
            "From 09:30:00 to 09:31:00 options were cheap: the true volatility was 2.0 points above the market's. "
            "The expert bought $400 of vega, going from flat to long $400, and gained $800. "
            "You sold $100 of vega, going from flat to short $100, and lost $200.",
        ),
        (
            HEADLINE_AT,
            "At 09:30:20 a company statement said that news would add 0.26 a share, and XYZ had risen 0.03. "
            "The expert bought 2,800 shares and gained $560. You did not trade.",
        ),
        (
            START_OF_DAY + 22 * SECOND,
            "From 09:30:00 to 09:31:00, counting only spreads, fees and risk, the expert made 2 trades and gained $90. "
            "You made 1 trade and lost $30.",
        ),
    ]


def test_a_decision_on_volatility_is_one_stretch_and_tells_the_position():
    truths = [Truth(START_OF_DAY + at * SECOND, error * POINT) for at, error in ((0, 6), (10, 5), (20, 1), (40, -2))]
    expert = record_of((5, 0, 700), (15, 0, -100), (25, 0, -500), truths=truths, vega_held=-900)
    told = [
        (one.occasion.end - START_OF_DAY, one.response.words)
        for one in decisions_in(expert, [], {})
        if one.occasion.kind == "volatility"
    ]
    assert told == [
        (20 * SECOND, "bought $700 of vega and sold $100, going from short $900 to short $300, and gained $3,700"),
        (40 * SECOND, "sold $500 of vega, going from short $300 to short $800, and lost $500"),
        (60 * SECOND, "took no new view"),
    ]


def with_rivals(novice, competent, expert):
    """The review of a day whose result is $200."""
    floor = ScoredFloor("MM1", "set take-fee 0\n").run_for(1).then("MM1 buy 1000 XYZ\nclose")
    floor.then("truth 09:30:00 volatility=0 stock=0.21 symbol=XYZ")
    for skill, result in (("novice", novice), ("competent", competent), ("expert", expert)):
        floor.market.submit(Rival(skill, result * DOLLAR, SECOND, (0, result)))
    return floor.day


def test_rivals_who_finish_out_of_order_are_explained():
    day = with_rivals(1_000, 2_725, 2_225)
    assert day.score.parts[0].note.endswith("$2,225 scores 78 and $2,725 scores 92.")
    assert day.result.caveats == (
        "The competent player beat the expert today, so the scale takes the three results in order of size.",
    )
    assert with_rivals(1_000, 2_225, 2_725).result.caveats == ()


def test_the_heading_admits_that_the_expert_was_beaten():
    assert with_rivals(50, 100, 150).result.outdone_heading.startswith("You beat the expert overall")
    assert with_rivals(50, 100, 250).result.outdone_heading == "Where the expert did better"


def test_nothing_is_told_of_a_decision_that_was_as_good():
    experts = decisions_in(record_of((22, 2_800, 0)), NEWS, {})
    assert where_outdone(record_of((24, 2_750, 0)), experts) == []


def test_a_day_that_ended_early_is_compared_only_on_what_it_saw_through():
    experts, own = decisions_in(record_of((22, 2_800, 0), (25, 0, 400), earned=90), NEWS, {}), record_of()
    own.chart[-1] = ChartPoint(START_OF_DAY + 40 * SECOND, 0, 0)
    assert [at for at, _ in where_outdone(own, experts)] == [HEADLINE_AT]


@pytest.fixture
def closed(monkeypatch):
    """The screen at the close of a day in which the person did nothing."""

    def screen_of(role="trader", *more, size=(80, 24)):
        hold_the_rivals(monkeypatch).have_finished = True
        return Screen(live_state(*options(role, minutes=2), *more), size).command("wait 2m")

    return screen_of


def words_of(text):
    return " ".join(re.sub("[┃▸]", " ", text).split())


@pytest.mark.parametrize("role", ["trader", "maker", "specialist", "broker"])
def test_every_page_is_whole_at_every_size(role, closed):
    screen = closed(role)
    day = screen.state.seat.debrief().day
    assert day.result.outdone
    for size in ((80, 24), (120, 36), (200, 50)):
        screen.screen = screen.screen._replace(width=size[0], height=size[1])
        pages = int(re.search(r"page 1 of (\d)", screen.text())[1])
        shown = words_of(" ".join(screen.keys("right").panel("dialog") for _ in range(pages)))
        assert "…" not in shown
        for words in (
            *(row.name for row in day.result.rows),
            *(f" {player.name} " for player in (day.result.own, *day.result.rivals)),
            *(decision.text for decision in day.result.outdone),
            *(moment.better for moment in day.moments),
            day.result.volatility,
        ):
            assert words in shown


@pytest.mark.parametrize("role", ["trader", "broker"])
def test_an_autopilots_line_is_its_rivals(role, monkeypatch):
    hold_the_rivals(monkeypatch).have_finished = True
    seat = live_state(*options(role), "--days", "2", "--autopilot", "expert").seat
    while not seat.view.playback.over:
        seat.tick(1_700)
    result = seat.debrief().day.result
    assert [round(amount / DOLLAR) * DOLLAR for amount in result.own.curve] == list(result.rivals[2].curve)
    assert (result.own.curve[-1], result.outdone) == (result.rivals[2].result, ())
    assert "differs" not in " ".join(result.caveats)
    times = [time for time, _ in result.chart.curves[0].points]
    assert (times[0], times[30], times[-1]) == (START_OF_DAY, START_OF_DAY + MINUTE, MIDNIGHT + START_OF_DAY + MINUTE)
    assert "The expert autopilot's score" in seat.debrief().summary()[1]


def test_watching_the_expert_touches_nothing_and_comes_back(closed):
    screen = closed()
    seat, page = screen.state.seat, screen.keys("right").text()
    journal, progress = seat.journal_text(), Progress().path.read_bytes()
    moment = seat.debrief().day.result.outdone[0].at
    assert "Playing the expert's day" in screen.keys("w").text()
    assert screen.needs_frames
    watched = screen.state.dialogs[-1]._played.seat.view
    screen.run_for(0.5)
    assert moment - 6 * SECOND <= watched.now < moment
    assert "takes over" not in screen.text()
    assert "AUTOPILOT" in screen.keys("t", "b", "r", "R", ">", ">", ">", ">", ">", ">").run_for(4).text()
    assert (watched.operator, watched.playback.over) == ("autopilot", True)
    assert screen.keys("escape").text() == page
    assert (seat.journal_text(), Progress().path.read_bytes(), seat.debrief().rewinds) == (journal, progress, 0)


def report_on(path, capsys):
    assert main(["report", str(path), "--format", "json"]) == 0
    return json.dumps(json.loads(capsys.readouterr().out), ensure_ascii=False)


def test_a_report_tells_the_same_without_playing_anything(closed, monkeypatch, capsys):
    seat = closed().state.seat
    seat.close_market()
    monkeypatch.setattr(cache, "kept_or_played", None)
    report, result = report_on(seat.journal_path, capsys), seat.debrief().day.result
    for words in (result.volatility, *(decision.text for decision in result.outdone)):
        assert words in report
        assert words in last_words(seat)
    assert "fixed par" not in report
    assert "Today's Floor would give" not in report
    assert main(["report", str(seat.journal_path), "--format", "html"]) == 0
    page = html.unescape(capsys.readouterr().out)
    assert 'aria-label="The result, beside the simulated players' in page
    assert all(curve.label in page for curve in result.chart.curves)


def test_the_smallest_screen_says_what_the_provisional_score_cannot_count(monkeypatch):
    hold_the_rivals(monkeypatch)
    screen = Screen(live_state(*options("maker")), (80, 24)).command("wait 5s").keys("$")
    assert screen.state.view.own.score_caveat
    assert screen.state.view.own.score_caveat in words_of(screen.panel("score"))


def test_the_debrief_says_that_it_is_waiting_and_then_shows_them(monkeypatch):
    held = hold_the_rivals(monkeypatch)
    screen = Screen(live_state(*options())).command("wait 1m")
    assert "PROVISIONAL" in screen.panel("dialog")
    assert "until the three simulated players have finished" in screen.panel("dialog")
    held.have_finished = True
    assert re.search(r"expert [-+$]", screen.run_for(0.1).panel("dialog"))
    assert (len(screen.state.dialogs), "PROVISIONAL" in screen.text()) == (1, False)


@pytest.mark.parametrize(
    ("played", "said"),
    [(MINUTE, "scored against a fixed par"), (30 * SECOND, "provisional, because the player left before it was final")],
)
def test_a_report_says_what_stood_in(played, said, monkeypatch, capsys):
    monkeypatch.setenv("FLOOR_RIVALS", "off")
    seat = live_state(*options()).seat
    seat.submit(Wait(played))
    seat.close_market()
    assert said in report_on(seat.journal_path, capsys)
