"""The set-up of a live day."""

import random
from collections.abc import Iterator
from typing import Final, cast

from msgspec import structs

from floor.analysis.valuation.fitting import model_value, smile
from floor.analysis.valuation.pricing import years_until
from floor.basics.commands import Bell, Join, ListSeries, Quote, Set, SetDate, Underlying, Venue
from floor.basics.prices import DOLLAR, PENNY, Price, Ticks, round_up, tick_at
from floor.basics.roles import ROLES, Role, book_keeping_role, rights_of
from floor.basics.series import Right, Series, option
from floor.basics.times import CLOSING_TIME, DEFAULT_DATE, MINUTE, START_OF_DAY
from floor.exchange.engine.refusals import TICK_SIZE
from floor.exchange.language.directives import MOST_TICKS
from floor.exchange.language.statements import AutoQuote, ClosesAt, Difficulty, News, SetCrowd, Statement, TakeSeat
from floor.exchange.venues.loader import day_of
from floor.simulation.crowd.players import player_of
from floor.simulation.crowd.quotes import nearest

STRIKES: Final = range(425_000, 575_001, 25_000)
RIGHTS: Final[tuple[Right, ...]] = ("C", "P")
STOCKS: Final = {"XYZ": 50 * DOLLAR, "ABC": 34 * DOLLAR, "KLM": 72 * DOLLAR, "RST": 27 * DOLLAR}
OPTION_WIDTHS: Final[dict[Ticks, Price]] = {"standard": 20 * PENNY, "penny": 8 * PENNY}
PENNY_PROGRAM_WIDTH: Final = 4
"""The opening width in the penny program. It is in ticks, since a tick there is five times as large from 3.00."""
OPTION_SIZE: Final = 20
STOCK_SIZE: Final = 2_000


def opening_statements(
    venue: Venue,
    role: Role,
    difficulty: Difficulty,
    seed: int,
    *,
    minutes: int | None = None,
    chain: list[Statement] | None = None,
) -> list[Statement]:
    """The statements that set up a live day. A `chain` takes the place of the built-in series and their opening."""
    dice = random.Random(seed)
    stocks = venue.trades == "stocks"
    if chain:
        market = _at_the_venues_ticks(venue, chain)
    else:
        market = _stock_market(dice) if stocks else _option_market(dice, venue)
    joined = {statement.name for statement in market if isinstance(statement, Join)}
    statements = [structs.replace(venue, day=None), *_suited_to_people(venue, role), *market]
    seat = _first_member(role)
    members = {name: one for one in ROLES for name in player_of(one).names} | {seat: role}
    statements += [Join(name, one) for name, one in members.items() if name not in joined]
    size = STOCK_SIZE if stocks else OPTION_SIZE
    auto_quote = AutoQuote(rights_of(role).quotes, _usual_width(venue, market), 0, size)
    closes = CLOSING_TIME if minutes is None else START_OF_DAY + minutes * MINUTE
    return [*statements, TakeSeat(seat), auto_quote, ClosesAt(closes), SetCrowd(difficulty, seed)]


def _first_member(role: Role) -> str:
    """The member whom a person in this role plays. A role with no simulated members gets one, named after it."""
    return next(iter(player_of(role).names), role.upper())


def _suited_to_people(venue: Venue, role: Role) -> Iterator[Statement]:
    """The lines that change the settings which would not suit a person in this role."""
    for change in day_of(venue).settings:
        if rights_of(role).has_customers if change.with_customers else change.setting not in dict(venue.settings):
            yield Set(change.setting, change.value)
            if change.news:
                yield News(change.news)


def _at_the_venues_ticks(venue: Venue, chain: list[Statement]) -> list[Statement]:
    """A chain's statements, without its request for pennies throughout if every quote fits the penny program."""
    quotes = (line for line in chain if isinstance(line, Quote))
    prices = {price for quote in quotes for price in (quote.bid, quote.ask) if price}
    if _ticks(venue, []) != "penny-program" or any(price % tick_at(price, "penny-program") for price in prices):
        return chain
    return [line for line in chain if not (isinstance(line, Set) and line.name == TICK_SIZE.name)]


def _option_market(dice: random.Random, venue: Venue) -> list[Statement]:
    day = day_of(venue)
    today, expiries = day.date or DEFAULT_DATE, day.expiries
    ticks = _ticks(venue, [])
    spot = STOCKS["XYZ"] + dice.randint(5, 45) * PENNY
    listed = [option("XYZ", expiry, right, strike) for expiry in expiries for strike in STRIKES for right in RIGHTS]
    quotes = []
    for series in listed:
        years = years_until(series.expiry or today, today, START_OF_DAY)
        value = model_value(series, spot, years, smile(spot, series.strike))
        width = OPTION_WIDTHS.get(ticks) or PENNY_PROGRAM_WIDTH * tick_at(int(value), ticks)
        quotes.append(_quote(series, value, width, OPTION_SIZE, ticks))
    dated = [SetDate(today)] if today != DEFAULT_DATE else []
    return [*dated, *_market(listed, {"XYZ": spot}, quotes)]


def _stock_market(dice: random.Random) -> list[Statement]:
    spots = {symbol: price + dice.randint(-50, 50) * PENNY for symbol, price in STOCKS.items()}
    listed = [Series(symbol, symbol) for symbol in spots]
    quotes = [_quote(stock, spots[stock.name], 4 * PENNY, STOCK_SIZE, "penny") for stock in listed]
    return _market(listed, spots, quotes)


def _market(listed: list[Series], spots: dict[str, Price], quotes: list[Quote]) -> list[Statement]:
    underlyings = [Underlying(symbol, spot, spot + PENNY) for symbol, spot in spots.items()]
    role = book_keeping_role()
    return [ListSeries(tuple(listed)), Join(_first_member(role), role), *underlyings, *quotes, Bell("open")]


def _quote(series: Series, value: float, width: Price, size: int, ticks: Ticks) -> Quote:
    bid = nearest(value - width / 2, ticks)
    ask = round_up(bid + width, ticks)
    specialist = _first_member(book_keeping_role())
    return Quote(specialist, series.name, bid if bid > 0 else None, size if bid > 0 else 0, ask, size)


def _ticks(venue: Venue, market: list[Statement]) -> Ticks:
    settings = dict(venue.settings) | {line.name: line.value for line in market if isinstance(line, Set)}
    return "penny" if venue.trades == "stocks" else cast("Ticks", settings.get(TICK_SIZE.name, TICK_SIZE.default))


def _usual_width(venue: Venue, market: list[Statement]) -> int:
    """The width in ticks at which the seat's quotes start out like those around them."""
    ticks = _ticks(venue, market)
    quotes = (line for line in market if isinstance(line, Quote))
    widths = [(quote.ask - quote.bid) // tick_at(quote.bid, ticks) for quote in quotes if quote.bid and quote.ask]
    narrow = sorted(widths)[len(widths) // 10] if widths else 0
    return min(max(AutoQuote(True).width, narrow), MOST_TICKS)
