"""The Risk and Volatility panels, the ticket's risk, and the same in the console."""

import re

import pytest

from floor.analysis.reports.chart import Chart, Curve, Marker, TimeAxis
from floor.analysis.reports.pictures import Sample
from floor.analysis.valuation.scenarios import worst
from floor.basics.errors import InputError
from floor.basics.prices import format_whole_dollars
from floor.basics.times import MIDNIGHT, SECOND
from floor.simulation.market.volatility_history import MOST_SAMPLES, VolatilityHistory
from floor.simulation.seats.pictures_view import PicturesView
from screens.text import plain, width_of
from screens.workspace.widgets.plot import plot
from tests.console.support import empty_console, type_in
from tests.screens.driver import POST, Screen, live_state, staged_state

LONG_CALLS = "ACME sell 10 OCT 50C @ 2.00"
STOCKS = "venue nasdaq\nlist ABC\nmember MM1 maker\nmember ACME broker\nMM1 quote ABC 500 @ 9.99 / 500 @ 10.01\nopen"
SIZES = [(width, height) for width in (14, 30, 47, 74, 92, 200) for height in (3, 4, 6, 9, 13, 17, 22, 48)]


def staged(more=LONG_CALLS, *options, **where):
    return Screen(staged_state(more, *options, **({"post": f"venue ise\n{POST}"} | where)))


def zoomed(screen, action):
    screen.keys(*(screen.state.keymap.keys[name][0] for name in (action, "zoom")))
    return screen.panel(action)


@pytest.mark.parametrize("keymap", ["default", "vim", "ladder"])
@pytest.mark.parametrize(("action", "words"), [("risk", "Worst"), ("volatility", "15 Oct")])
def test_each_has_a_plain_key_and_is_explained(keymap, action, words):
    screen = staged(LONG_CALLS, "--keymap", keymap)
    assert len(screen.state.keymap.keys[action][0]) == 1
    assert words in zoomed(screen, action)
    assert action in screen.keys(screen.state.keymap.keys["why"][0]).panel("dialog").splitlines()[0].lower()


@pytest.mark.parametrize(
    "start",
    [
        staged,
        lambda: staged(f"{LONG_CALLS}\nmarks 30\nwait 5s\nmarks 31\nvolatility 45 expiry=NOV\nclose"),
        lambda: staged(seat="ACME"),
        lambda: staged(post="venue ise\n" + re.sub("underlying .*", "", POST)),
        lambda: staged("ACME sell 300 ABC", post=STOCKS, seat="MM1"),
        lambda: staged("", post="member MM1 maker", seat="MM1"),
    ],
    ids=["no marks", "closed", "broker", "no price", "stocks", "nothing listed"],
)
def test_they_fit_any_size_on_any_floor(start):
    screen = start()
    for panel in (screen.panels.risk, screen.panels.volatility):
        assert panel.reading().paragraphs
        for width, height in SIZES:
            lines = panel.lines(width - 2, height - 2)
            if width >= 30 and height >= 6:
                assert lines
                assert len(lines) <= height - 2
                assert max(map(width_of, lines)) <= width - 2


def test_the_worst_case_is_marked_wherever_there_is_a_grid():
    risk = staged("ACME sell 10 OCT 50C @ 2.00\nSPEC sell 400 XYZ").panels.risk
    for width, height in ((30, 13), (47, 13), (74, 6), (120, 30)):
        text = "\n".join(map(plain, risk.draw(width, height)))
        assert re.search(r"Worst\D*\$(\d+)", text)[1] == re.search(r"▸-(\d+)", text)[1]


def test_shares_on_a_stock_venue_lose_a_tenth_at_worst():
    assert "Worst case -$300  ABC -10%" in zoomed(staged("ACME sell 300 ABC", post=STOCKS, seat="MM1"), "risk")


def test_a_key_steps_risk_forward_as_far_as_the_expiry():
    screen = staged()
    now = zoomed(screen, "risk")
    assert "at the close on 2 Sep" in screen.keys("right", "right").panel("risk")
    assert "Worst case -$2,100" in screen.keys(*["pagedown"] * 9).panel("risk")  # all that the calls are marked at
    assert "at the close on 14 Oct" in screen.keys("left").panel("risk")
    assert screen.keys("space").panel("risk") == now


def test_risk_shows_one_underlying_at_a_time():
    screen = staged(f"{LONG_CALLS}\nlist ABC041015C20\nunderlying ABC 20.00 / 20.02\nSPEC buy 100 ABC")
    assert "Risk XYZ" in zoomed(screen, "risk")
    assert "Worst case -$200  ABC -10%" in screen.keys("enter").panel("risk")


def test_a_running_market_is_followed_once_a_second(monkeypatch):
    screen = Screen(live_state("--seat", "trader", "--venue", "ise")).run_for(1).command("buy 100 XYZ")
    zoomed(screen, "risk")
    asked, scenarios = [], PicturesView.scenarios
    monkeypatch.setattr(PicturesView, "scenarios", lambda *given: asked.append(given) or scenarios(*given))
    for _ in range(50):
        screen.run_for(0.1).text()
    assert 3 <= len(asked) <= 5


def test_keys_set_one_expirys_volatility_and_the_journal_keeps_it():
    screen = staged("marks 30")
    own, before = screen.state.view.own, {}
    for name in ("XYZ041015C50", "XYZ041119C50"):
        before[name] = own.theoretical(name)
    zoomed(screen, "volatility")
    screen.keys("right", "+", "+")
    assert own.theoretical("XYZ041015C50") == before["XYZ041015C50"]
    assert own.theoretical("XYZ041119C50") > before["XYZ041119C50"]
    assert re.search(r"^volatility \S+ skew=0.0 expiry=2004-11-19", screen.market.journal.path.read_text(), re.M)
    screen.keys("space")
    assert own.theoretical("XYZ041119C50") == pytest.approx(before["XYZ041119C50"], abs=20)


def test_a_broker_is_told_why_the_keys_set_nothing():
    screen = staged("marks 30", seat="ACME")
    zoomed(screen, "volatility")
    assert "no volatility to set" in screen.keys("+").text()


def test_the_ticket_shows_the_worst_case_that_the_order_then_brings():
    screen = staged("MM1 sell 5 45P\nmarks 35", seat="MM1").keys("c", "escape", "c").type("1.75")
    now, promised = re.search(r"XYZ: (\S+) now, (\S+) with this order", screen.panel("dialog")).groups()
    assert "with it" in screen.panel("dialog")
    before = screen.state.view.pictures.scenarios("XYZ")
    assert now == format_whole_dollars(worst(before.grid()).change)
    screen.keys("enter")
    after = screen.state.view.pictures.scenarios("XYZ")
    assert len(after) > len(before)
    assert promised == format_whole_dollars(worst(after.grid()).change + after.made - before.made)


def test_the_console_has_both_as_text():
    console = empty_console()
    type_in(console, f"venue ise\n{POST}\nseat SPEC\n{LONG_CALLS}\nvolatility 20\nvolatility 45 expiry=nov")
    risk = "\n".join(type_in(console, "scenarios"))
    assert re.search(r"expiry +-\$2,000 +-\$2,000 +-\$2,000 +-\$1,975", risk)
    assert "if XYZ falls 10% and volatility falls 5 points" in risk
    assert "at the close on 3 Sep" in "\n".join(type_in(console, "scenarios xyz 2"))
    assert re.search(
        r"(?s)15 Oct.*Yours is 20.0%.* \+10\n.*19 Nov.*Yours is 45.0%", "\n".join(type_in(console, "smile"))
    )
    for line in ("scenarios ABC", "scenarios -1", "scenarios 1.5", "scenarios XYZ XYZ", "smile ABC"):
        with pytest.raises(InputError):
            type_in(console, line)


def test_a_plot_has_its_zero_its_labels_and_its_markers():
    chart = Chart("price", "money", [Curve([(400_000, -1e6), (600_000, 1e6)])], [Marker(500_000, 0, "◆")])
    top, _, middle, _, bottom, under = map(plain, plot(chart, 40, 6))
    assert (top[:6], middle[:7], bottom[:6]) == ("+$100┤", "   $0┤┄", "-$100┤")
    assert abs(middle.index("◆") - under.index("50")) <= 1


def test_a_time_axis_leaves_out_the_night():
    axis = TimeAxis([0, 60 * SECOND, MIDNIGHT, MIDNIGHT + 180 * SECOND])
    assert [axis.share(time) for time in (60 * SECOND, MIDNIGHT, MIDNIGHT + 60 * SECOND)] == [0.25, 0.25, 0.5]
    assert [upright.label for upright in axis.breaks()] == ["day 2"]


def test_the_history_of_volatility_is_bounded_and_keeps_its_start():
    history = VolatilityHistory()
    for now in range(0, 20_000 * SECOND, SECOND):
        if history.is_due(now):
            history.add(Sample(now, 3_000, 0))
    assert MOST_SAMPLES // 2 <= len(history.samples) <= MOST_SAMPLES
    assert history.samples[0].at == 0
    assert history.samples[-1].at > 19_800 * SECOND
