"""The stock's chart and the chain's own figures: on the screen, in `why` and in the console."""

import random
import re

import pytest

from floor.basics.orders import Top
from floor.basics.prices import DOLLAR, PENNY, format_price
from floor.basics.times import MIDNIGHT, SECOND
from floor.simulation.market.bulletin import STRETCHES_KEPT, PricePath
from floor.simulation.seats.chain_figures import EdgeOnOffer, chain_figures, edge_against
from floor.simulation.seats.stock_chart import stock_chart
from screens.console.console import Console
from tests.screens.driver import Screen, live_state, staged_state

CALL = "XYZ041015C50"
A_MORNING = """
wait 60s
underlying XYZ 51.00 / 51.10
news "XYZ wins a contract"
wait 60s
underlying XYZ 49.00 / 49.10
MM1 buy 3 OCT 50C @ 2.20
wait 60s
underlying XYZ 50.50 / 50.60
"""


def typed(state, line):
    console = Console(state.seat, lambda text, _: text, live=False, attended=False)
    return "\n".join(reply.text for reply in console.enter(line.encode()))


def test_a_long_path_is_thinned_evenly_and_keeps_its_ends_and_extremes():
    chance, path = random.Random(1), PricePath()
    quotes = [(day * MIDNIGHT + n * SECOND, chance.randrange(10**9)) for day in range(3) for n in range(5_000)]
    for quote in quotes:
        path.note(*quote)
    kept = path.points()
    assert STRETCHES_KEPT // 2 < len(kept) <= 2 * STRETCHES_KEPT + 2
    assert kept == sorted(set(kept) & set(quotes))
    assert {quotes[0], quotes[-1], *(pick(quotes, key=lambda quote: quote[1]) for pick in (min, max))} <= set(kept)
    each_day = [sum(at // MIDNIGHT == day for at, _ in kept) for day in range(3)]
    assert max(each_day) - min(each_day) < 10


def test_the_chart_marks_a_headline_and_only_the_seats_own_trades_on_the_line():
    def marks(seat):
        chart = stock_chart(staged_state(A_MORNING, seat=seat).view, "XYZ", 60)
        return [(marker.symbol, format_price(marker.y)) for marker in chart.markers]

    assert marks("MM1") == [("N", "51.05"), ("△", "49.05")]
    assert marks("SPEC") == [("N", "51.05"), ("▽", "49.05")]
    assert marks("BOLT") == [("N", "51.05")]


def test_the_chart_has_a_key_a_time_axis_an_explanation_and_a_word_in_the_console():
    screen = Screen(staged_state(A_MORNING, seat="MM1")).keys("g")
    for drawn in (screen.panel("chart"), typed(screen.state, "chart")):
        assert re.search(r"09:31.*09:32", drawn)
        assert drawn.count("△") == 2  # on the line and in the legend
    assert "Its high was 51.05 at 09:31:00, and its low was 49.05 at 09:32:00." in typed(screen.state, "chart XYZ")
    assert "Headline at 09:31:00: XYZ wins a contract" in screen.keys("w").panel("dialog")


def test_the_chart_goes_on_through_a_night_and_the_volume_starts_again():
    state = staged_state(A_MORNING, seat="MM1")
    assert chain_figures(state.view, CALL)[2:] == (3, 3)
    for line in ("close", "next-day", "underlying XYZ 52.00 / 52.10", "open", "wait 180s"):
        typed(state, line)
    assert re.search(r"day 1.*day 2", typed(state, "chart"))
    assert chain_figures(state.view, CALL)[2:] == (3, 0)


def test_a_rewind_takes_back_the_volume_and_the_path():
    state = staged_state(A_MORNING, seat="MM1")
    moment, path = state.view.history.moment, state.view.world.price_path("XYZ")
    for line in ("wait 5s", "underlying XYZ 60.00 / 60.10", "MM1 buy 4 OCT 50C @ 2.20"):
        typed(state, line)
    assert chain_figures(state.view, CALL).volume == 7
    state.rewind(moment)
    assert (chain_figures(state.view, CALL).volume, state.view.world.price_path("XYZ")) == (3, path)


@pytest.mark.parametrize(
    ("cents", "edge"),
    [
        (225, EdgeOnOffer("buy", 5 * PENNY)),
        (220, None),
        (210, None),
        (200, None),
        (190, EdgeOnOffer("sell", 10 * PENNY)),
    ],
)
def test_an_edge_is_what_trading_at_once_would_gain(cents, edge):
    assert edge_against(cents * PENNY, Top(2 * DOLLAR, 10, 220 * PENNY, 10)) == edge
    assert edge_against(cents * PENNY, Top(None, 0, None, 0)) is None


def test_the_chain_follows_your_own_volatility_on_the_screen_in_why_and_in_the_console():
    screen = Screen(live_state("--seat", "maker"), (200, 50)).run_for(3).keys("p", "P")
    series = screen.state.active_series
    before = chain_figures(screen.state.view, series)
    after = chain_figures(screen.keys(*")" * 20).state.view, series)
    assert after.theoretical > before.theoretical
    assert after.edge.side == "buy"
    theo, edge = format_price(after.theoretical), format_price(after.edge.amount)
    assert re.search(r"theo +edge +pos +volume", screen.panel("chain"))
    for text in (screen.panel("chain"), typed(screen.state, "chain")):
        assert re.search(rf"{theo} +B{edge}", text)
    assert f"has an edge of {edge}" in screen.keys("6", "w").panel("dialog")


def test_a_broker_has_no_value_of_their_own_and_so_no_edge():
    screen = Screen(live_state("--seat", "broker"), (200, 50)).keys("6", "z")
    for text in (screen.panel("chain"), typed(screen.state, "chain")):
        assert "volume" in text
        assert not re.search("theo|edge", text)
