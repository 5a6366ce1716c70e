"""Making markets: who changes which quote when, and when they hedge."""

import heapq
import math
from itertools import cycle
from typing import Final, NamedTuple

from msgspec import structs

from floor.analysis.valuation.curves import Shifts
from floor.analysis.valuation.exposure import exposures
from floor.basics.commands import NewOrder, Quote
from floor.basics.house import DELTA_LIMIT
from floor.basics.orders import NO_MARKET, Side, Top
from floor.basics.prices import round_up
from floor.basics.roles import ROLES
from floor.basics.series import ROUND_LOT
from floor.basics.times import SECOND
from floor.basics.volatility import POINT, Volatility
from floor.exchange.engine.book import Book
from floor.exchange.engine.facilities import QuoteRevision
from floor.exchange.engine.quoting import may_quote
from floor.exchange.engine.register import Member
from floor.exchange.language.statements import AutoQuote
from floor.simulation.crowd import quotes
from floor.simulation.crowd.players import player_of
from floor.simulation.crowd.wake_up import Statements, WakeUp

AWAY: Final = ""
"""The name under which the other exchanges take their turn, like one more maker."""
REACTIONS: Final = (150, 700, 1_600)
"""The makers' reaction times, dealt out in the order in which they joined."""
QUICK: Final = 300
LOOK_EVERY: Final = 700
HOT_TOLERANCE: Final = 0.7
"""How many increments a value may drift before its quotes follow."""
TOLERANCE: Final = 1.2
LEAST_DELTA: Final = 0.1
"""The least delta by which an option is followed, since a jump may bring a distant one near the money."""
MOST_ALLOWANCE: Final = 150
"""How many quotes may be sent in a rush, beyond the pace's steady rate."""
MORE_WHEN_TIMED: Final = 2
"""How many times the pace's rate of quotes is allowed in a timed world, where the stock can move much faster."""
CHORES_EVERY: Final = 3 * SECOND
OUTLYING_VISITS: Final = 6
RETRY_OBSTRUCTED: Final = 3 * SECOND
REFILL_AFTER: Final = 2 * SECOND
REVISES_WITHIN: Final = 2 * SECOND
TOO_WIDE_FOR: Final = 5 * SECOND
AWAY_IS_BETTER: Final = 0.15
AWAY_IS_BETTER_FOR: Final = 12 * SECOND
MOST_FOLLOWED: Final = 24


class Watch(NamedTuple):
    """How a series stood when its quotes last followed the market."""

    spot: float
    level: int
    delta: float
    vega: float
    tolerance: float
    """How far the series' value may drift before its quotes follow again."""
    sides: int

    def has_drifted(self, spot: float, level: int) -> bool:
        by_the_stock = (spot - self.spot) * self.delta
        by_volatility = (level - self.level) / POINT * self.vega
        return abs(by_the_stock) > self.tolerance or abs(by_the_stock + by_volatility) > self.tolerance


class Makers:
    """Keeps up the simulated members' quotes, the auto-quotes of seats, and the away markets.

    Each member reacts at their own speed, so a jump leaves the slow ones behind.
    """

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = self._last_woke = self._look_at = self._requote_at = self._chores_at = wake_up.now
        self._queue: list[tuple[int, str, str]] = []  # a heap of time, series and member
        self._unrationed: list[tuple[int, str, str]] = []  # the same for what is never rationed, such as auto-quotes
        self._due: dict[tuple[str, str], int] = {}
        self._watches: dict[str, Watch] = {}
        self._neglected: dict[tuple[str, str], int] = {}
        self._unvisited: list[str] = []
        self._asked: dict[str, tuple[AutoQuote, Volatility | None, Shifts, bool]] = {}  # by seated member
        self._allowance = float(MOST_ALLOWANCE)

    def act(self, wake_up: WakeUp) -> Statements:
        quotes_a_second = wake_up.pace.quotes_a_second * (MORE_WHEN_TIMED if wake_up.state.timed_world else 1)
        earned = quotes_a_second * (wake_up.now - self._last_woke) / SECOND
        self._allowance, self._last_woke = min(MOST_ALLOWANCE, max(0, self._allowance) + earned), wake_up.now
        self._follow_the_seats(wake_up)
        if wake_up.exchange.hooks.alerts:
            yield from _answer_warnings(wake_up)
        if wake_up.now >= self._chores_at:
            yield from self._do_slow_chores(wake_up)
        if wake_up.now >= self._look_at:
            self._check_for_drift(wake_up)
        self._refresh_what_is_stale(wake_up)
        if wake_up.now >= self._requote_at:
            self._requote_one(wake_up)
        if revision := wake_up.exchange.facilities.revision:
            yield from self._revise(wake_up, revision)
        while self._unrationed and self._unrationed[0][0] <= wake_up.now:
            yield from self._send_next(wake_up, self._unrationed)
        while self._queue and self._queue[0][0] <= wake_up.now and self._allowance >= 1:
            yield from self._send_next(wake_up, self._queue)

    def _send_next(self, wake_up: WakeUp, queue: list[tuple[int, str, str]]) -> Statements:
        time, series, name = heapq.heappop(queue)
        if self._due.get((series, name)) == time:
            del self._due[series, name]
            yield from self._send(wake_up, wake_up.exchange.listing.books[series], name)

    # Deciding that a quote needs another look

    def _follow_the_seats(self, wake_up: WakeUp) -> None:
        for name, seat in wake_up.seats.items():
            asked = seat.auto_quote, seat.volatility, seat.expiry_shifts, seat.stand_in
            if asked != self._asked.get(name):
                self._asked[name] = asked
                for series in (*wake_up.series.active, *wake_up.state.followed):
                    self._plan(wake_up, series, name, wake_up.now)

    def _do_slow_chores(self, wake_up: WakeUp) -> Statements:
        """Do each role's chores, and look at the seats' outlying series and the next few of all the rest."""
        exchange = wake_up.exchange
        self._chores_at = wake_up.after(CHORES_EVERY)
        for style in (player_of(role).quoting for role in ROLES):
            if style and style.chores:
                yield from style.chores(wake_up)
        if len(exchange.listing) > len(wake_up.series.active):
            wake_up.state.followed = _seats_series(wake_up)
        self._unvisited = self._unvisited or list(reversed(exchange.listing.books))
        visits = 1 if len(exchange.listing) == len(wake_up.series.active) else OUTLYING_VISITS
        for _ in range(min(len(self._unvisited), visits)):
            book = exchange.listing.books[self._unvisited.pop()]
            self._plan_every_quote(wake_up, book, delay=wake_up.dice.randrange(CHORES_EVERY))

    def _check_for_drift(self, wake_up: WakeUp) -> None:
        self._look_at = wake_up.now + LOOK_EVERY
        books, level = wake_up.exchange.listing.books, wake_up.state.world.volatility.level
        for series in (*wake_up.series.active, *wake_up.state.followed):
            book, watch = books[series], self._watches.get(series)
            sides = len(book.bids.quotes) + len(book.asks.quotes)
            if watch is None or watch.has_drifted(wake_up.spot(book), level):
                self._watches[series] = _watch(wake_up, book, sides)
                self._plan_every_quote(wake_up, book, at_once=watch is None)
            elif sides != watch.sides:
                self._watches[series] = watch._replace(sides=sides)
                if sides < watch.sides:
                    self._refill(wake_up, book)

    def _refresh_what_is_stale(self, wake_up: WakeUp) -> None:
        stale, wake_up.state.stale = wake_up.state.stale, {}
        for series in stale:
            book = wake_up.exchange.listing.books[series]
            self._watches[series] = _watch(wake_up, book, len(book.bids.quotes) + len(book.asks.quotes))
            for name, _ in _quoters(wake_up, book):
                self._due[series, name] = wake_up.now
                heapq.heappush(self._unrationed, (wake_up.now, series, name))

    def _plan_every_quote(self, wake_up: WakeUp, book: Book, delay: int = 0, *, at_once: bool = False) -> None:
        for name, reaction in _quoters(wake_up, book):
            self._plan(wake_up, book.name, name, wake_up.now if at_once else wake_up.after(reaction) + delay)

    def _refill(self, wake_up: WakeUp, book: Book) -> None:
        for name, reaction in _quoters(wake_up, book):
            if name != AWAY and not (name in book.bids.quotes and name in book.asks.quotes):
                self._plan(wake_up, book.name, name, wake_up.after(reaction))

    def _requote_one(self, wake_up: WakeUp) -> None:
        self._requote_at = wake_up.after(wake_up.pace.requote_gap)
        book = wake_up.some_book()
        if quoters := _quoters(wake_up, book):
            self._plan(wake_up, book.name, wake_up.dice.choice(quoters)[0], wake_up.now)

    def _plan(self, wake_up: WakeUp, series: str, name: str, time: int) -> None:
        if time < self._due.get((series, name), time + 1):
            self._due[series, name] = time
            queue = self._unrationed if wake_up.auto_quotes(name) else self._queue
            heapq.heappush(queue, (time, series, name))

    def _revise(self, wake_up: WakeUp, revision: QuoteRevision) -> Statements:
        """Send the quotes that must be revised, ahead of any queue."""
        for timer in revision.running():
            member, own = timer.subject
            if wake_up.slips("revise", member):
                self._neglected[own.book.name, member.name] = timer.deadline
            if wake_up.now >= min(timer.started + REVISES_WITHIN, timer.deadline - REVISES_WITHIN):
                yield from self._send(wake_up, own.book, member.name)

    # Sending it

    def _send(self, wake_up: WakeUp, book: Book, name: str) -> Statements:
        if name == AWAY:
            yield from self._send_away(wake_up, book)
            return
        member = wake_up.exchange.members.get(name)
        is_neglected = wake_up.now <= self._neglected.get((book.name, name), 0)
        if member is None or is_neglected or not _quotes_in(wake_up, member, book):
            return
        if not may_quote(wake_up.exchange, member, book):
            self._plan(wake_up, book.name, name, wake_up.after(SECOND))
            return
        as_asked, style = wake_up.auto_quotes(name), player_of(member.role).quoting
        if style and not as_asked:
            target = quotes.crowd_target(wake_up, member, book, style)
        else:
            target = quotes.auto_quote_target(wake_up, member, book)
        quote = quotes.lawful_quote(wake_up, member, book, quotes.without_locking(wake_up, member, book, target))
        standing = book.quoted_by(name)
        if (quote.bid or 0, quote.ask) != (max(0, target.bid), target.ask):
            self._plan(wake_up, book.name, name, wake_up.after(RETRY_OBSTRUCTED))
            if not as_asked and (quote.bid, quote.ask) == (standing.bid, standing.ask):
                return
        if standing != Top(quote.bid, quote.bid_size, quote.ask, quote.ask_size):
            if not as_asked:
                self._allowance -= 1
            yield self._perhaps_too_wide(wake_up, member, book, quote)
            if not (name in book.asks.quotes and (quote.bid is None or name in book.bids.quotes)):
                self._plan(wake_up, book.name, name, wake_up.after(REFILL_AFTER))  # it traded as it arrived

    def _perhaps_too_wide(self, wake_up: WakeUp, member: Member, book: Book, quote: Quote) -> Quote:
        if "width" in wake_up.state.slips_due and quote.bid and quote.ask:
            widest = quotes.widest_allowed(wake_up, book, quote.bid)
            if widest and wake_up.slips("width", member):
                self._plan(wake_up, book.name, member.name, wake_up.after(TOO_WIDE_FOR))
                return structs.replace(quote, ask=round_up(quote.bid + widest + 1, wake_up.exchange.ticks(book)))
        return quote

    def _send_away(self, wake_up: WakeUp, book: Book) -> Statements:
        better_on = None
        if wake_up.chance(AWAY_IS_BETTER):
            better_on = wake_up.dice.choice(book.sides).side
            self._plan(wake_up, book.name, AWAY, wake_up.after(AWAY_IS_BETTER_FOR))
        away = quotes.away_market(wake_up, book, better_on=better_on)
        if (away.bid, away.ask) != (book.away.bid, book.away.ask):
            self._allowance -= 1
            yield away


def _answer_warnings(wake_up: WakeUp) -> Statements:
    """Answer each simulated member's warnings, such as a purge of their quotes. People answer their own."""
    for member in filter(wake_up.plays, wake_up.exchange.members.values()):
        for alert in wake_up.exchange.alerts(member):
            if alert.is_warning and alert.answer:
                yield alert.answer.command


def _watch(wake_up: WakeUp, book: Book, sides: int) -> Watch:
    worth = wake_up.valuation(book)
    is_a_persons = wake_up.state.timed_world and any(name in book.asks.quotes for name in wake_up.seats)
    increments = HOT_TOLERANCE if is_a_persons or book.name in wake_up.series.hot else TOLERANCE
    delta = math.copysign(max(LEAST_DELTA, abs(worth.delta)), worth.delta)
    level = wake_up.state.world.volatility.level
    return Watch(wake_up.spot(book), level, delta, worth.vega, increments * worth.increment, sides)


def _quotes_in(wake_up: WakeUp, member: Member, book: Book) -> bool:
    """Whether the crowd keeps up this member's quote in a series."""
    exchange, name, style = wake_up.exchange, member.name, player_of(member.role).quoting
    if not (member.rights.quotes and ((style and wake_up.plays(member)) or wake_up.auto_quotes(name))):
        return False
    return (
        (style is not None and style.every_series)
        or book.name in wake_up.series.hot
        or name in book.asks.quotes
        or name in book.bids.quotes
        or (exchange.specialist is None and book.name in wake_up.series.active)
        or bool(quotes.prices_to_leave(wake_up, member, book))
    )


def _quoters(wake_up: WakeUp, book: Book) -> list[tuple[str, int]]:
    """The members who quote a series, each with their reaction time."""
    found, reactions = [], cycle(REACTIONS)
    for member in wake_up.exchange.members.values():
        if member.rights.quotes and _quotes_in(wake_up, member, book):
            style = player_of(member.role).quoting
            own_speed = style and style.own_speed and member.name not in wake_up.seats
            found.append((member.name, next(reactions) if own_speed else QUICK))
    if book.away != NO_MARKET or (book.name in wake_up.series.hot and wake_up.exchange.facilities.heeds_away_markets):
        found.append((AWAY, QUICK))
    return found


def _seats_series(wake_up: WakeUp) -> list[str]:
    """The series outside the active ones in which a person has shown an interest."""
    exchange, seats = wake_up.exchange, wake_up.seats
    wanted = [order.own.book.name for order in exchange.orders.values() if order.member.name in seats]
    for member in seats:
        wanted += [name for name in wake_up.positions.open_positions(member) if name in exchange.listing.books]
    return [name for name in dict.fromkeys(wanted) if name not in wake_up.series.active][:MOST_FOLLOWED]


HEDGE_EVERY: Final = 10 * SECOND
HEDGES_AT: Final = 0.5
"""The share of the delta limit at which a simulated member hedges."""


class Hedgers:
    """Every so often, adds up each simulated quoter's delta in each stock, and flattens it if it is large."""

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = wake_up.after(HEDGE_EVERY)

    def act(self, wake_up: WakeUp) -> Statements:
        exchange = wake_up.exchange
        self.wake = wake_up.after(HEDGE_EVERY)
        if exchange.phase != "trading" or not exchange.facilities.stock_market:
            return
        for member in list(exchange.members.values()):
            if member.rights.quotes and wake_up.plays(member):
                yield from _hedge(wake_up, member)


def _hedge(wake_up: WakeUp, member: Member) -> Statements:
    exchange = wake_up.exchange
    for symbol, exposure in exposures(exchange, wake_up.positions, member.name).items():
        side: Side = "sell" if exposure.delta > 0 else "buy"
        shares = round(abs(exposure.delta) / ROUND_LOT) * ROUND_LOT
        is_large = shares >= HEDGES_AT * exchange.settings[DELTA_LIMIT]
        if is_large and exchange.is_underlying(symbol) and exchange.underlyings.get(symbol, NO_MARKET).facing(side):
            yield NewOrder(member.name, side, shares, symbol, None, wake_up.new_id("h"))
