"""Who changes which quote when. Each reacts at his own speed, so a jump leaves the slow ones behind."""

import heapq
from itertools import cycle
from typing import Final, NamedTuple

from msgspec import structs

from floor.crowd import quotes
from floor.crowd.turn import Moves, Turn
from floor.engine.book import Book
from floor.engine.order import Member
from floor.language.statements import AutoQuote
from floor.market.commands import Execute, Quote, SignOn
from floor.market.orders import NO_MARKET, Top
from floor.market.prices import round_up
from floor.market.times import SECOND
from floor.rules import ise_804_revise
from floor.rules.phlx_1080_wheel import Wheel

AWAY: Final = ""
"""The other exchanges, which take their turn like one more maker."""
REACTIONS: Final = (150, 700, 1_600)
"""The makers' reaction times, dealt out in the order in which they joined."""
QUICK: Final = 300
LOOK_EVERY: Final = 700
HOT_TOLERANCE: Final = 0.7
"""How many notches a value may drift before its quotes follow."""
TOLERANCE: Final = 1.2
MOST_IN_HAND: Final = 150
"""How many quotes may be sent in a rush, beyond the pace's steady rate."""
MOST_FOLLOWED: Final = 24


class Watch(NamedTuple):
    """How a series stood when its quotes last followed the stock."""

    low: float
    high: float
    sides: int


class Makers:
    """The specialist's quotes, the makers', the seat's when he asks, and the away markets."""

    def __init__(self, turn: Turn) -> None:
        self.wake = self._last_woke = self._look_at = self._flicker_at = self._round_at = turn.now
        self._queue: list[tuple[int, str, str]] = []  # a heap of time, series and member
        self._due: dict[tuple[str, str], int] = {}
        self._watches: dict[str, Watch] = {}
        self._followed: list[str] = []
        self._neglected: dict[tuple[str, str], int] = {}
        self._rotation: list[str] = []
        self._asked: tuple[str | None, AutoQuote, bool] | None = None
        self._in_hand = float(MOST_IN_HAND)

    def act(self, turn: Turn) -> Moves:
        earned = turn.pace.quotes_a_second * (turn.now - self._last_woke) / SECOND
        self._in_hand, self._last_woke = min(MOST_IN_HAND, self._in_hand + earned), turn.now
        self._heed_the_seat(turn)
        if turn.now >= self._round_at:
            yield from self._make_the_round(turn)
        if turn.now >= self._look_at:
            self._look(turn)
        if turn.now >= self._flicker_at:
            self._flicker(turn)
        if turn.floor.timers.running:
            yield from self._revise(turn)
        while self._queue and self._queue[0][0] <= turn.now and self._in_hand >= 1:
            time, series, name = heapq.heappop(self._queue)
            if self._due.get((series, name)) == time:
                del self._due[series, name]
                yield from self._send(turn, turn.floor.listing.books[series], name)

    # Deciding that a quote needs another look

    def _heed_the_seat(self, turn: Turn) -> None:
        scene = turn.scene
        asked = scene.seat, scene.auto_quote, scene.autopilot
        if asked != self._asked and scene.seat:
            self._asked = asked
            self._in_hand = MOST_IN_HAND
            for series in (*turn.focus.active, *self._followed):
                self._plan(series, scene.seat, turn.now)

    def _make_the_round(self, turn: Turn) -> Moves:
        """The slow chores: the Wheel, the seat's outlying series, and the next few of all the rest."""
        floor = turn.floor
        self._round_at = turn.after(3 * SECOND)
        if floor.rule(Wheel):
            yield from (SignOn(maker.name, True) for maker in turn.others("maker") if not maker.signed_on)
        if len(floor.listing) > len(turn.focus.active):
            self._followed = _seats_series(turn)
        self._rotation = self._rotation or list(reversed(floor.listing.books))
        for _ in range(min(len(self._rotation), 1 if len(floor.listing) == len(turn.focus.active) else 6)):
            self._stir(turn, floor.listing.books[self._rotation.pop()], delay=turn.dice.randrange(3 * SECOND))

    def _look(self, turn: Turn) -> None:
        self._look_at = turn.now + LOOK_EVERY
        books, stocks = turn.floor.listing.books, turn.common.model.stocks
        for series in (*turn.focus.active, *self._followed):
            book, watch = books[series], self._watches.get(series)
            sides = len(book.bids.quotes) + len(book.asks.quotes)
            if watch is None or not watch.low <= stocks[book.underlying].spot <= watch.high:
                self._watches[series] = _watch(turn, book, sides)
                self._stir(turn, book, at_once=watch is None)
            elif sides != watch.sides:
                self._watches[series] = Watch(watch.low, watch.high, sides)
                if sides < watch.sides:
                    self._refill(turn, book)

    def _stir(self, turn: Turn, book: Book, delay: int = 0, *, at_once: bool = False) -> None:
        for name, reaction in _quoters(turn, book):
            self._plan(book.name, name, turn.now if at_once else turn.after(reaction) + delay)

    def _refill(self, turn: Turn, book: Book) -> None:
        for name, reaction in _quoters(turn, book):
            if name != AWAY and not (name in book.bids.quotes and name in book.asks.quotes):
                self._plan(book.name, name, turn.after(reaction))

    def _flicker(self, turn: Turn) -> None:
        self._flicker_at = turn.after(turn.pace.flicker_gap)
        book = turn.some_book()
        if quoters := _quoters(turn, book):
            self._plan(book.name, turn.dice.choice(quoters)[0], turn.now)

    def _plan(self, series: str, name: str, time: int) -> None:
        if time < self._due.get((series, name), time + 1):
            self._due[series, name] = time
            heapq.heappush(self._queue, (time, series, name))

    def _revise(self, turn: Turn) -> Moves:
        """A duty to revise waits for no queue."""
        for timer in turn.floor.timers.of_kind(ise_804_revise.KIND):
            member, own = timer.subject
            if turn.slips("revise", member):
                self._neglected[own.book.name, member.name] = timer.deadline
            if turn.now >= min(timer.started + 2 * SECOND, timer.deadline - 2 * SECOND):
                yield from self._send(turn, own.book, member.name)

    # Sending it

    def _send(self, turn: Turn, book: Book, name: str) -> Moves:
        if name == AWAY:
            yield from self._send_away(turn, book)
            return
        member = turn.floor.members.get(name)
        if not (member and _quotes_in(turn, member, book)) or turn.now <= self._neglected.get((book.name, name), 0):
            return
        as_asked = name == turn.scene.seat and turn.scene.auto_quote.on
        wish = quotes.seat_wish(turn, book) if as_asked else quotes.own_wish(turn, member, book)
        quote = quotes.lawful_quote(turn, member, book, quotes.without_locking(turn, member, book, wish))
        if (quote.bid or 0, quote.ask) != (max(0, wish.bid), wish.ask):
            self._plan(book.name, name, turn.after(3 * SECOND))  # whatever stood in the way may have gone by then
            if not as_asked and _same_prices(quote, book.quoted_by(name)):
                return
        if book.quoted_by(name) != Top(quote.bid, quote.bid_size, quote.ask, quote.ask_size):
            self._in_hand -= 1
            yield self._perhaps_too_wide(turn, member, book, quote)
            if not (name in book.asks.quotes and (quote.bid is None or name in book.bids.quotes)):
                self._plan(book.name, name, turn.after(2 * SECOND))  # it traded as it arrived

    def _perhaps_too_wide(self, turn: Turn, member: Member, book: Book, quote: Quote) -> Quote:
        if "width" in turn.common.slips_due and quote.bid and quote.ask:
            widest = quotes.widest_allowed(turn, book, quote.bid)
            if widest and turn.slips("width", member):
                self._plan(book.name, member.name, turn.after(5 * SECOND))
                return structs.replace(quote, ask=round_up(quote.bid + widest + 1, turn.floor.ticks(book)))
        return quote

    def _send_away(self, turn: Turn, book: Book) -> Moves:
        keen = turn.chance(0.15)
        if keen:
            self._plan(book.name, AWAY, turn.after(12 * SECOND))
        away = quotes.away_market(turn, book, keen=keen)
        if (away.bid, away.ask) != (book.away.bid, book.away.ask):
            self._in_hand -= 1
            yield away


def _same_prices(quote: Quote, standing: Top) -> bool:
    return (quote.bid, quote.ask) == (standing.bid, standing.ask)


def _watch(turn: Turn, book: Book, sides: int) -> Watch:
    model = turn.common.model
    spot, (_, notch) = model.stocks[book.underlying].spot, turn.worth(book)
    tolerance = HOT_TOLERANCE if book.name in turn.focus.hot else TOLERANCE
    slack = tolerance * notch / max(0.1, abs(model.delta(turn.floor, book)))
    return Watch(spot - slack, spot + slack, sides)


def _quotes_in(turn: Turn, member: Member, book: Book) -> bool:
    """A specialist quotes everything. Makers quote the hot series, and keep up any quote that they have."""
    floor, name = turn.floor, member.name
    if member.role == "broker" or not (turn.plays(member) or turn.scene.auto_quote.on):
        return False
    return (
        member.role == "specialist"
        or book.name in turn.focus.hot
        or name in book.asks.quotes
        or name in book.bids.quotes
        or (floor.specialist is None and book.name in turn.focus.active)
        or any(floor.timers.get(ise_804_revise.KIND, (member, own)) for own in book.sides)
    )


def _quoters(turn: Turn, book: Book) -> list[tuple[str, int]]:
    """Who quotes a series, each with his reaction time."""
    found, reactions = [], cycle(REACTIONS)
    for member in turn.floor.members.values():
        if member.role != "broker" and _quotes_in(turn, member, book):
            own_speed = member.role == "maker" and member.name != turn.scene.seat
            found.append((member.name, next(reactions) if own_speed else QUICK))
    if book.away != NO_MARKET or (book.name in turn.focus.hot and turn.floor.offers(Execute)):
        found.append((AWAY, QUICK))
    return found


def _seats_series(turn: Turn) -> list[str]:
    """The series outside the crowd's focus in which the seat has shown an interest."""
    floor, seat = turn.floor, turn.scene.seat
    if seat is None:
        return []
    ordered = [order.own.book.name for order in floor.orders.values() if order.member.name == seat]
    held = [holding.series.name for holding in turn.scene.positions.account(seat, floor).holdings if holding.qty]
    return [name for name in dict.fromkeys(ordered + held) if name not in turn.focus.active][:MOST_FOLLOWED]
