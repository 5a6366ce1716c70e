"""A stock's chart as one seat sees it: its price since the first opening, the headlines, and the seat's own trades."""

from bisect import bisect_right
from typing import Final, NamedTuple

from floor.analysis.coaching.glossary import terms_named
from floor.analysis.reports.chart import Chart, Curve, Marker, Point, thinned
from floor.basics.errors import printable
from floor.basics.events import Trade
from floor.basics.prices import PENNY, format_price
from floor.basics.times import format_moment
from floor.simulation.market.bulletin import NewsItem
from floor.simulation.seats.readings import Reading
from floor.simulation.seats.view import SeatView

HEADLINES_TOLD: Final = 5
LEAST_RANGE: Final = 0.004
"""The least share of the price that the chart spans, so that a move of a cent does not look like a crash."""


class OwnTrade(NamedTuple):
    at: int
    is_a_purchase: bool
    is_in_the_stock: bool


MARKS: Final = {
    (True, True): ("▲", "mine", "bought"),
    (False, True): ("▼", "mine", "sold"),
    (True, False): ("△", "mine", "options"),
    (False, False): ("▽", "mine", ""),
}
"""A trade's symbol, colour and label, by whether it was a purchase and whether it was in the stock itself."""


def stock_chart(view: SeatView, symbol: str, columns: int) -> Chart:
    """The chart, for a picture this many characters wide. Each headline and trade is marked on the price's line."""
    path = view.world.price_path(symbol)
    if not path:
        return Chart("time", "price", ())
    path.append((max(view.now, path[-1][0]), path[-1][1]))
    times = [at for at, _ in path]

    def price_at(time: int) -> float:
        return path[max(0, bisect_right(times, time) - 1)][1]

    trades = [trade for trade in own_trades(view, symbol) if trade.at >= times[0]]
    markers = [Marker(item.at, price_at(item.at), "N", "badge", "news") for item in _headlines(view, times[0])]
    for trade in _few_enough(trades, view, columns):
        markers.append(Marker(trade.at, price_at(trade.at), *MARKS[trade.is_a_purchase, trade.is_in_the_stock]))
    points: list[Point] = [*path]
    low, high = (extreme(price for _, price in path) for extreme in (min, max))
    margin = max(0, LEAST_RANGE * low - (high - low)) / 2
    curve = Curve(thinned(points, 4 * columns), "accent")
    return Chart("time", "price", [curve], markers, y_range=(low - margin, high + margin))


def own_trades(view: SeatView, symbol: str) -> list[OwnTrade]:
    """The seat's trades in a stock and in its options, oldest first."""
    trades = [event for event in view.events.own if isinstance(event, Trade)]
    names = {name for name in {trade.series for trade in trades} if view.days.series_named(name).underlying == symbol}
    return [OwnTrade(t.at, t.buyer == view.member, t.series == symbol) for t in trades if t.series in names]


def _few_enough(trades: list[OwnTrade], view: SeatView, columns: int) -> list[OwnTrade]:
    """The trades to mark, with those in the stock first. A market maker's option trades would hide the whole line."""
    in_the_stock = [trade for trade in trades if trade.is_in_the_stock]
    in_options = [trade for trade in trades if not trade.is_in_the_stock]
    latest = list({trade.at: trade for trade in in_options}.values())[-max(1, columns // 8) :]
    return [*reversed(in_the_stock), *reversed(latest if view.rights.quotes else in_options)]


def _headlines(view: SeatView, since: int) -> list[NewsItem]:
    return [item for item in view.world.news if item.at >= since]


def chart_in_words(view: SeatView, symbol: str) -> list[str]:
    """Where the stock began, its range and where it is, the seat's trades, and the latest headlines."""
    path = view.world.price_path(symbol)
    if not path:
        return [f"{symbol} has not been quoted yet."]

    def told(point: tuple[int, int]) -> str:
        return f"{format_price(point[1] // PENNY * PENNY)} at {format_moment(point[0], view.now)}"

    high, low = (extreme(path, key=lambda point: point[1]) for extreme in (max, min))
    trades = own_trades(view, symbol)
    in_the_stock = sum(trade.is_in_the_stock for trade in trades)
    return [
        f"{symbol} began at {told(path[0])}, and was last quoted at {told(path[-1])}.",
        f"Its high was {told(high)}, and its low was {told(low)}.",
        f"Your trades: {in_the_stock:,} in the stock, and {len(trades) - in_the_stock:,} in its options.",
        *(
            f"Headline at {format_moment(item.at, view.now)}: {printable(item.headline)}"
            for item in _headlines(view, path[0][0])[-HEADLINES_TOLD:]
        ),
    ]


def chart_reading(view: SeatView, symbol: str) -> Reading:
    said = [
        "The line is the midpoint of the stock's quote. Time runs from left to right, and the nights are left out: "
        "a dotted line is the start of a new day.",
        "N marks a headline. Look at what the price did after it, because some headlines turn out to mean nothing.",
        "▲ is where you bought the stock, and ▼ where you sold it. △ and ▽ are where you bought and sold its options."
        + (" Only your latest option trades are marked, since a quote makes so many." if view.rights.quotes else ""),
    ]
    return Reading(f"The chart of {symbol}", [*said, *chart_in_words(view, symbol)], terms_named("realised volatility"))
