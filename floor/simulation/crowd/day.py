"""The set-up of a live day."""

import math
import random
from collections.abc import Iterator
from datetime import date
from typing import Final, NamedTuple, TypeVar, cast

from msgspec import structs

from floor.analysis.valuation.carry import Carry
from floor.analysis.valuation.fitting import smile
from floor.analysis.valuation.pricing import DEFAULT_VOLATILITY
from floor.basics.commands import Bell, Dividend, Join, ListSeries, Quote, Set, SetDate, Underlying, Venue
from floor.basics.house import CROWD_SIZE, DAY_LENGTH, DELTA_LIMIT, LEAST_INCREMENT, NIGHT_SHARE
from floor.basics.prices import DOLLAR, PENNY, WIDER_TICKS_FROM, Price, Ticks, format_price, round_up, tick_at
from floor.basics.roles import ROLES, Role, book_keeping_role, rights_of
from floor.basics.series import Right, Series, option
from floor.basics.settings import Setting, Settings
from floor.basics.times import CLOSING_TIME, DEFAULT_DATE, MINUTE, START_OF_DAY, weekday_after
from floor.exchange.engine.options_clock import OptionsClock
from floor.exchange.engine.refusals import TICK_SIZE
from floor.exchange.language.directives import MOST_TICKS
from floor.exchange.language.statements import (
    AutoQuote,
    ClosesAt,
    Days,
    Difficulty,
    News,
    SetCrowd,
    Statement,
    TakeSeat,
)
from floor.exchange.venues.loader import day_of
from floor.simulation.crowd.chain_scale import ChainScale
from floor.simulation.crowd.nights import last_days_series
from floor.simulation.crowd.pace import PACES
from floor.simulation.crowd.players import player_of
from floor.simulation.crowd.quotes import nearest

T = TypeVar("T")

STRIKES: Final = range(425_000, 575_001, 25_000)
RIGHTS: Final[tuple[Right, ...]] = ("C", "P")
STOCKS: Final = {"XYZ": 50 * DOLLAR, "ABC": 34 * DOLLAR, "KLM": 72 * DOLLAR, "RST": 27 * DOLLAR}
OPTION_SIZE: Final = 20
STOCK_SIZE: Final = 2_000
USUAL_MINUTES: Final = 10
"""The shortest day in which people can keep up with a whole day's movement."""
LEAST_NIGHT_SHARE: Final = 20
LEAST_CALMING: Final = 0.5
DELTA_LIMIT_OF_A_LIVE_DAY: Final = 10_000
"""Room enough for reading the headlines to be worth about as much as judging volatility."""
HAS_A_DIVIDEND: Final = 0.5
DIVIDENDS: Final = (25 * PENNY, 40 * PENNY, 50 * PENNY)
DIVIDEND_NOTICE: Final = "XYZ will pay {amount} a share to those who hold it before {day:%A}, {day.day} {day:%B}"


class OptionsMarket(NamedTuple):
    """How the built-in options open. The two figures go together, so that a quote stays good for some seconds."""

    volatility: float
    width: Price
    """The width of a quote for an option that is worth less than 3.00."""


OPTIONS_MARKETS: Final[dict[Ticks, OptionsMarket]] = {
    "standard": OptionsMarket(0.30, 20 * PENNY),
    "penny": OptionsMarket(0.20, 12 * PENNY),
    "penny-program": OptionsMarket(0.20, 12 * PENNY),
}
WIDTH_IN_NICKELS: Final = 40 * PENNY
"""The width from 3.00 in the penny program, where a tick becomes five times as large."""


def opening_statements(
    venue: Venue,
    role: Role,
    difficulty: Difficulty,
    seed: int,
    *,
    minutes: int | None = None,
    days: int | None = None,
    chain: list[Statement] | None = None,
) -> list[Statement]:
    """The statements that set up a live day. A `chain` takes the place of the built-in series and their opening.

    With `days`, the series include some that expire on the last of them.
    """
    dice = random.Random(seed)
    minutes = minutes or (USUAL_MINUTES if days else None)
    session = CLOSING_TIME - START_OF_DAY if minutes is None else minutes * MINUTE
    clock = _clock_settings(session, days)
    stocks = venue.trades == "stocks"
    if chain:
        market = _at_the_crowds_size(venue, _at_the_venues_ticks(venue, chain), clock)
        market += last_days_series(chain, days) if days else []
    else:
        market = _stock_market(dice) if stocks else _option_market(dice, venue, clock, difficulty, days)
    joined = {statement.name for statement in market if isinstance(statement, Join)}
    statements = [structs.replace(venue, day=None), *_suited_to_people(venue, role), *clock, *market]
    seat = _first_member(role)
    members = {name: one for one in ROLES for name in player_of(one).names} | {seat: role}
    statements += [Join(name, one) for name, one in members.items() if name not in joined]
    size = STOCK_SIZE if stocks else _scaled(OPTION_SIZE, _setting(CROWD_SIZE, venue, market))
    auto_quote = AutoQuote(rights_of(role).quotes, _usual_width(venue, market), 0, size)
    timetable = [ClosesAt(START_OF_DAY + session), *([Days(days)] if days else [])]
    return [*statements, TakeSeat(seat), auto_quote, *timetable, SetCrowd(difficulty, seed)]


def _clock_settings(session: int, days: int | None) -> list[Set]:
    """The settings by which a session stands for a trading day. The nights take what a short one has no room for."""
    settings = [Set(DAY_LENGTH.name, session)]
    if days and days > 1:
        night_share = 100 - 100 * session // (USUAL_MINUTES * MINUTE)
        settings.append(Set(NIGHT_SHARE.name, max(LEAST_NIGHT_SHARE, night_share)))
    return settings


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


def _at_the_crowds_size(venue: Venue, chain: list[Statement], clock_settings: list[Set]) -> list[Statement]:
    """A chain's statements, after the settings that suit it, and with its quotes at the size that the crowd trades."""
    settings = ChainScale(chain, clock_settings).statements(venue)

    percent = _setting(CROWD_SIZE, venue, settings)

    def resized(line: Quote) -> Quote:
        bid_size, ask_size = (_scaled(size, percent) for size in (line.bid_size, line.ask_size))
        return structs.replace(line, bid_size=bid_size, ask_size=ask_size)

    return [*settings, *(resized(line) if isinstance(line, Quote) else line for line in chain)]


def _scaled(size: int, percent: int) -> int:
    return math.ceil(size * percent / 100)


def _setting(setting: Setting[T], venue: Venue, market: list[Statement]) -> T:
    return Settings(dict(venue.settings) | {line.name: line.value for line in market if isinstance(line, Set)})[setting]


def _option_market(
    dice: random.Random, venue: Venue, clock_settings: list[Set], difficulty: Difficulty, days: int | None
) -> list[Statement]:
    day, ticks = day_of(venue), _ticks(venue, [])
    today = day.date or DEFAULT_DATE
    clock = OptionsClock(today, START_OF_DAY, Settings({line.name: line.value for line in clock_settings}))
    usual = OPTIONS_MARKETS[ticks]
    at_the_money = usual.volatility * PACES[difficulty].volatility_scale * _calming(clock)
    spot = STOCKS["XYZ"] + dice.randint(5, 45) * PENNY
    expiries = sorted({*day.expiries, weekday_after(today, days - 1)}) if days else day.expiries
    listed = [option("XYZ", expiry, right, strike) for expiry in expiries for strike in STRIKES for right in RIGHTS]
    dividends = _dividends(dice, today, days or 1)
    carry = Carry(
        dividends=tuple((clock.years_until(one.ex_date, START_OF_DAY, START_OF_DAY), one.amount) for one in dividends)
    )
    quotes = []
    for series in listed:
        volatility = smile(spot, series.strike) * at_the_money / DEFAULT_VOLATILITY
        years = clock.years_left(series, START_OF_DAY)
        value = carry.value(series.right or "C", spot, series.strike, years, volatility)
        is_in_nickels = ticks == "penny-program" and value >= WIDER_TICKS_FROM
        quotes.append(_quote(series, value, WIDTH_IN_NICKELS if is_in_nickels else usual.width, OPTION_SIZE, ticks))
    dated = [SetDate(today)] if today != DEFAULT_DATE else []
    notices = [News(DIVIDEND_NOTICE.format(amount=format_price(one.amount), day=one.ex_date)) for one in dividends]
    limit = [] if DELTA_LIMIT.name in dict(venue.settings) else [Set(DELTA_LIMIT.name, DELTA_LIMIT_OF_A_LIVE_DAY)]
    # A quote in nickels is wider than the rules allow before the opening.
    opening = [Bell("open"), *quotes] if ticks == "penny-program" else [*quotes, Bell("open")]
    return [*dated, *limit, *dividends, *notices, *_market(listed, {"XYZ": spot}), *opening]


def _dividends(dice: random.Random, today: date, days: int) -> list[Dividend]:
    """The dividend, if there is one, whose ex-date is one of the mornings to be played."""
    if days == 1 or dice.random() > HAS_A_DIVIDEND:
        return []
    return [Dividend("XYZ", dice.choice(DIVIDENDS), weekday_after(today, dice.randint(1, days - 1)))]


def _calming(clock: OptionsClock) -> float:
    """What the volatility is multiplied by, so that a day of a few minutes is not too fast to follow."""
    whole_day = (clock.day_length or CLOSING_TIME) / clock.session_share
    return max(LEAST_CALMING, min(1.0, math.sqrt(whole_day / (USUAL_MINUTES * MINUTE))))


def _stock_market(dice: random.Random) -> list[Statement]:
    spots = {symbol: price + dice.randint(-50, 50) * PENNY for symbol, price in STOCKS.items()}
    listed = [Series(symbol, symbol) for symbol in spots]
    quotes = [_quote(stock, spots[stock.name], 4 * PENNY, STOCK_SIZE, "penny") for stock in listed]
    return [*_market(listed, spots), *quotes, Bell("open")]


def _market(listed: list[Series], spots: dict[str, Price]) -> list[Statement]:
    underlyings = [Underlying(symbol, spot, spot + PENNY) for symbol, spot in spots.items()]
    role = book_keeping_role()
    return [ListSeries(tuple(listed)), Join(_first_member(role), role), *underlyings]


def _quote(series: Series, value: float, width: Price, size: int, ticks: Ticks) -> Quote:
    bid = nearest(value - width / 2, ticks)
    ask = round_up(bid + width, ticks)
    specialist = _first_member(book_keeping_role())
    return Quote(specialist, series.name, bid if bid > 0 else None, size if bid > 0 else 0, ask, size)


def _ticks(venue: Venue, market: list[Statement]) -> Ticks:
    return "penny" if venue.trades == "stocks" else cast("Ticks", _setting(TICK_SIZE, venue, market))


def _usual_width(venue: Venue, market: list[Statement]) -> int:
    """The width in ticks at which the seat's quotes start out like those around them."""
    if _setting(LEAST_INCREMENT, venue, market):
        return AutoQuote(True).width
    ticks = _ticks(venue, market)
    markets = [(line.bid, line.ask) for line in market if isinstance(line, Quote) and line.bid and line.ask]
    in_pennies = [(bid, ask) for bid, ask in markets if ticks == "penny-program" and ask < WIDER_TICKS_FROM]
    widths = [(ask - bid) // tick_at(bid, ticks) for bid, ask in in_pennies or markets]
    narrow = sorted(widths)[len(widths) // 10] if widths else 0
    return min(max(AutoQuote(True).width, narrow), MOST_TICKS)
