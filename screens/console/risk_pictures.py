"""The risk graph and the smiles as the console prints them."""

from collections.abc import Iterator
from typing import Final

from floor.analysis.reports.chart import Chart
from floor.analysis.reports.pictures import risk_chart, volatility_chart
from floor.analysis.valuation.scenarios import worst
from floor.analysis.valuation.smiles import Smile
from floor.basics.errors import InputError, quoted
from floor.basics.prices import PENNY, format_price, format_whole_dollars
from floor.basics.series import format_strike
from floor.simulation.seats import picture_words
from floor.simulation.seats.picture_words import percent
from floor.simulation.seats.view import SeatView
from screens import day_words
from screens.text import plain
from screens.workspace.panels.risk import grid_lines
from screens.workspace.widgets.plot import legend, plot

_WIDTH: Final = 78
_HEIGHT: Final = 12
_MOST_EXPIRIES: Final = 8
_MOST_DIGITS: Final = 4


def scenarios(view: SeatView, typed: str, usual: str) -> Iterator[str]:
    """The risk graph, the P&L that it shows at each of the grid's prices, and the grid."""
    words = typed.split()
    days = words.pop().removeprefix("+") if words and not words[-1][0].isalpha() else None
    if len(words) > 1 or not (days is None or (days.isdecimal() and len(days) <= _MOST_DIGITS)):
        raise InputError(f"{quoted(typed)} is not a stock and a number of days", "Write: scenarios [STOCK] [DAYS]")
    held = view.pictures.held_underlyings
    symbol = view.pictures.underlying(words[0]) if words else usual if usual in held or not held else held[0]
    position = view.pictures.scenarios(symbol)
    if view.rights.has_customers or not position:
        yield picture_words.why_no_risk(view, symbol)
        return
    horizon = position.horizon(0 if days is None else int(days) + 1)
    chart, grid = risk_chart(position, horizon), position.grid(horizon)
    yield f"Your P&L in {symbol}, against its price:"
    yield from _drawn(chart)
    if not (grid and position.spot):
        yield f"{symbol} has no price, so only your P&L at expiry can be worked out."
        return
    spots = [position.spot * (1 + case.move / 100) for case in grid[0]]
    yield _row(f" {symbol} at", [format_price(round(spot) // PENNY * PENNY) for spot in spots])
    for name, time in ((" then" if horizon.day else " today", horizon), (" expiry", position.expiry)):
        if time is not None:
            yield _row(name, [format_whole_dollars(pnl, signed=True) for pnl in position.pnl(spots, time)])
    yield f"What you would gain or lose {picture_words.when(horizon)}, in dollars:"
    yield from map(plain, grid_lines(grid, _WIDTH, len(grid) + 1))
    yield picture_words.worst_case(position, worst(grid))
    if others := [other for other in held if other != symbol]:
        yield f"You also have a position in {', '.join(others)}. To see one, type: scenarios {others[0]}"


def smiles(view: SeatView, typed: str, usual: str) -> Iterator[str]:
    """Each expiry's smile as a table, and then volatility through the day."""
    symbol = view.pictures.underlying(typed) if typed else usual
    expiries = view.pictures.expiries(symbol)
    if not expiries:
        raise InputError(f"no options on {symbol} are listed")
    for day in expiries[:_MOST_EXPIRIES]:
        smile = view.pictures.smile(symbol, day)
        if smile is None:
            raise InputError(f"{symbol} has no price yet", f"Quote it first: underlying {symbol} 50 / 50.05")
        yield from picture_words.smile_in_words(smile)
        yield from _strikes(smile)
    if later := expiries[_MOST_EXPIRIES:]:
        yield f"The expiries from {later[0]} on are left out."
    if (chart := volatility_chart(view.pictures.history(symbol))).points:
        yield "Volatility through the day:"
        yield from _drawn(chart)
    if view.world.is_timed and (realised := view.world.realised(symbol)):
        yield day_words.realised(realised)
    if not view.rights.has_customers:
        named = f" symbol={symbol}" if len(view.pictures.underlyings) > 1 else ""
        yield f"To set your own for one expiry, type a line such as: volatility 31.5 expiry={expiries[0]}{named}"


def _strikes(smile: Smile) -> Iterator[str]:
    yield _row("  strike", ["bid", "market", "offer", "yours", "position"])
    for one in smile.strikes:
        figures = (percent(figure) if figure else "-" for figure in (one.bid, one.market, one.offer, one.own))
        yield _row(f"  {format_strike(one.price)}", [*figures, f"{one.position:+,}" if one.position else ""])


def _row(name: str, cells: list[str]) -> str:
    return f"{name:<8}{''.join(f' {cell:>9}' for cell in cells)}".rstrip()


def _drawn(chart: Chart) -> Iterator[str]:
    yield from (plain(line).rstrip() for line in plot(chart, _WIDTH, _HEIGHT))
    yield f"  {plain(legend(chart, _WIDTH))}"
