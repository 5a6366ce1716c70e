"""The pictures on a report's page: how the day went, and the position with which it ended."""

from collections.abc import Iterator, Sequence
from typing import Final

from floor.analysis.reports.chart import Axis, Chart, Curve, Marker, Upright
from floor.analysis.reports.model import Picture, Table, profit, text
from floor.analysis.reports.pictures import day_and_month, risk_chart, smile_chart, volatility_chart
from floor.analysis.valuation.curves import between
from floor.analysis.valuation.scenarios import Case, worst
from floor.basics.errors import printable
from floor.basics.prices import DOLLAR
from floor.basics.times import format_moment
from floor.simulation.seats.picture_words import smile_in_words, worst_case
from floor.simulation.seats.seat import Seat
from floor.simulation.seats.stock_chart import MARKS, own_trades
from floor.simulation.seats.view import SeatView

MOST_UNDERLYINGS: Final = 4
MOST_HEADLINES: Final = 30
MOST_SMILES: Final = 2


def pictures_of(seats: Sequence[Seat]) -> list[Picture]:
    """The pictures for the seats of one floor. Where there are several, the market is drawn once.

    A seat goes by its member, as in the floor's tables, so a class's page does not name someone who was removed.
    """
    if len(seats) == 1:
        seat = seats[0]
        pictures = [
            *_result(seat, ""),
            *_market(seat.view, with_trades=True),
            *_risk(seat.view, ""),
            *_smiles(seat.view),
        ]
    else:
        pictures = [picture for seat in seats[:1] for picture in _market(seat.view, with_trades=False)]
        for seat in seats:
            whose = f"{printable(seat.view.sender)}: "
            pictures += [*_result(seat, whose), *_risk(seat.view, whose)]
    return [picture for picture in pictures if len({x for x, _ in picture.chart.points}) > 1]


def _result(seat: Seat, whose: str) -> Iterator[Picture]:
    if day := seat.debrief().day:
        is_a_broker = seat.view.rights.has_customers
        points = [(point.at, point.result if is_a_broker else point.profit) for point in day.chart]
        what = "Money saved for customers" if is_a_broker else "P&L"
        title = f"{whose}{what} through the day{'s' if day.evenings else ''}"
        yield Picture(title, Chart("time", "money", [Curve(points)]))
        if day.result.rivals:
            yield Picture(f"{whose}The result, beside the simulated players'", day.result.chart)


def _underlyings(view: SeatView) -> list[str]:
    """Those in which the member has traded come first."""
    traded = [held.series.underlying for held in view.own.account.holdings]
    return list(dict.fromkeys([*traded, *view.pictures.underlyings]))[:MOST_UNDERLYINGS]


def _market(view: SeatView, *, with_trades: bool) -> Iterator[Picture]:
    for number, symbol in enumerate(_underlyings(view)):
        if path := view.world.price_path(symbol):
            news = list(enumerate(view.world.news[-MOST_HEADLINES:], 1))
            top = Axis.around("price", *(end(price for _, price in path) for end in (min, max))).high
            markers = [Marker(item.at, top, str(count), "badge") for count, item in news]
            for at, bought, in_the_stock in own_trades(view, symbol) if with_trades else ():
                label = f"{'bought' if bought else 'sold'} {'stock' if in_the_stock else 'options'}"
                markers.append(Marker(at, between(path, at), MARKS[bought, in_the_stock][0], "mine", label))
            notes = [f"{n}. {format_moment(item.at, view.now)} {printable(item.headline)}" for n, item in news]
            chart = Chart("time", "price", [Curve(path)], markers, [Upright(item.at, role="warn") for _, item in news])
            yield Picture(f"The price of {symbol}", chart, [] if number else notes)
        if view.pictures.expiries(symbol):
            chart = volatility_chart(view.pictures.history(symbol))
            yield Picture(f"{symbol}'s implied{' and realised' if chart.curves[1].points else ''} volatility", chart)


def _risk(view: SeatView, whose: str) -> Iterator[Picture]:
    for symbol in [] if view.rights.has_customers else view.pictures.held_underlyings[:MOST_UNDERLYINGS]:
        position = view.pictures.scenarios(symbol)
        title, grid = f"{whose}P&L of the closing position, against the price of {symbol}", position.grid()
        notes = [worst_case(position, worst(grid))] if grid else []
        if grid and not whose:
            notes.append("The grid gives the gain or loss for each move of the stock, and each change of volatility.")
        yield Picture(title, risk_chart(position), notes, _table(grid) if grid and not whose else None)


def _table(grid: list[list[Case]]) -> Table:
    headings = "Vol", *(f"{case.move:+g}%" if case.move else "0%" for case in grid[0])
    rows = [
        [
            text(f"{row[0].points:+}" if row[0].points else "0"),
            *(profit(round(case.change / DOLLAR) * DOLLAR) for case in row),
        ]
        for row in grid
    ]
    return Table("Gain or loss if the stock moves", headings, rows)


def _smiles(view: SeatView) -> Iterator[Picture]:
    """The smiles of the expiries in which most is held, or else of the first."""
    for symbol in _underlyings(view)[:1]:
        held = dict.fromkeys(view.pictures.expiries(symbol), 0)
        for holding in view.own.account.holdings:
            if holding.series.underlying == symbol and (expiry := holding.series.expiry) and expiry in held:
                held[expiry] += abs(holding.qty)
        largest = sorted((day for day in held if held[day]), key=lambda day: -held[day])[:MOST_SMILES]
        for day in sorted(largest) or list(held)[:1]:
            if smile := view.pictures.smile(symbol, day):
                title = f"The closing smile of {symbol}, for {day_and_month(day)}"
                yield Picture(title, smile_chart(smile), list(smile_in_words(smile)))
