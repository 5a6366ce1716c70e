"""What the simulated members share: for the whole day, and during one wake-up."""

import math
import random
import re
from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Final, Protocol, TypeAlias

from floor.analysis.valuation.active_series import ActiveSeries
from floor.analysis.valuation.curves import Shifts
from floor.analysis.valuation.model import Valuation
from floor.analysis.valuation.positions import Positions
from floor.basics.house import CROWD_SIZE, RANDOM_NEWS
from floor.basics.prices import PENNY, Price
from floor.basics.times import SECOND, START_OF_DAY, day_number, midnight_before, next_weekday
from floor.basics.volatility import Volatility
from floor.exchange.engine.book import Book, BookSide
from floor.exchange.engine.register import Member
from floor.exchange.engine.state import ExchangeState
from floor.exchange.language.statements import AutoQuote, Instruct, SetCrowd, Slip, Statement
from floor.simulation.crowd.pace import PACES, Arrivals, stream
from floor.simulation.crowd.stepped_world import SteppedWorld
from floor.simulation.crowd.timed_world import TimedWorld
from floor.simulation.crowd.world import Stock, World


class OccupiedSeat(Protocol):
    """A member whom a person plays. The crowd acts for them only through `auto_quote`, or as their `stand_in`."""

    auto_quote: AutoQuote
    instructions: dict[str, Instruct]
    volatility: Volatility | None
    expiry_shifts: Shifts
    stand_in: bool


class MarketAccess(Protocol):
    """What the crowd may read of its market."""

    positions: Positions

    @property
    def exchange(self) -> ExchangeState: ...

    @property
    def occupied(self) -> Mapping[str, OccupiedSeat]: ...


Statements: TypeAlias = Iterator[Statement]

FIRST_SLIP_SECONDS: Final = (5, 20)
SLIP_GAP: Final = 60 * SECOND
OPINIONS_TURN_IN: Final = (200 * SECOND, 600 * SECOND)
"""The least and most time in which a member's opinion of volatility goes from high to low and back."""
FIRST_ID: Final = 101
"""The number in the crowd's first order id. Lower numbers are left for scripts and people."""
SEEDS_IN_A_DAY: Final = 10**10
_ID: Final = re.compile(r"([a-z])([0-9]{1,6})")


class CrowdState:
    """What the simulated members remember from one wake-up to the next. It is plain data."""

    def __init__(self, config: SetCrowd, market: MarketAccess, started: int) -> None:
        exchange, lead = market.exchange, market.positions.marks.model.lead
        self.seed = config.seed + (day_number(exchange.now) - 1) * SEEDS_IN_A_DAY
        """The seed of today's customers and members. The world has one seed for all its days."""
        self.started = started
        self.dice = random.Random(self.seed)
        """The dice for members' own choices, which depend on what people do. The world never draws from them."""
        self.pace = PACES[config.difficulty or "normal"]
        origin = config.seed, self.pace, started, lead.volatility, lead.volatility_unit
        self.timed_world = TimedWorld(*origin, exchange.options_clock) if exchange.options_clock.day_length else None
        self.world: World = self.timed_world or SteppedWorld(*origin)
        self.stale: dict[str, None] = {}
        """The series whose quotes must follow the market at once, since the value has gone through one of them."""
        self.followed: list[str] = []
        """The series outside the active ones in which a person has an order or a position."""
        self._opinions: dict[str, tuple[float, float]] = {}
        self.rank_series(market)
        self._catch_up(market)
        self.slips_due = {slip: exchange.now + self.dice.randint(*FIRST_SLIP_SECONDS) * SECOND for slip in config.slips}
        self.burst_until = 0
        self.last_ids: dict[str, int] = {}
        instructed = [order_id for seat in market.occupied.values() for order_id in seat.instructions]
        for order_id in (*exchange.orders, *exchange.strategies.orders, *instructed):
            if match := _ID.fullmatch(order_id):
                self.last_ids[match[1]] = max(self.last_ids.get(match[1], 0), int(match[2]))

    def rank_series(self, market: MarketAccess) -> None:
        """Find the busiest series afresh, and bring any stock that is new among them into the world."""
        exchange, model, stocks = market.exchange, market.positions.marks.model, self.world.stocks

        def spot_of(symbol: str) -> float:
            return stocks[symbol].spot if symbol in stocks else model.underlyings[symbol].spot

        self.series = ActiveSeries(exchange, spot_of)
        self.series_known = len(exchange.listing)
        for name in self.series.active:
            book = exchange.listing.books[name]
            if book.underlying not in stocks:
                spot = spot_of(book.underlying)
                volatility = model.underlyings[book.underlying].volatility
                increment = model.valuation(exchange, book, spot, volatility, self.started).increment
                has_options = book.series.right is not None
                step = _typical_step(spot, increment, has_options)
                above = volatility.level - model.lead.volatility.level
                stocks[book.underlying] = Stock(spot, spot, step, has_options, above)

    def _catch_up(self, market: MarketAccess) -> None:
        """Bring the world from the `crowd` line to the present, and to what has been published of it."""
        marks, world = market.positions.marks, self.world
        world.has_news = market.exchange.settings[RANDOM_NEWS]
        is_before_dawn = marks.volatility is not None and marks.as_of < midnight_before(market.exchange.now)
        if is_before_dawn:  # the night has yet to be published
            world.advance_to(marks.as_of)
            world.finish_the_day()
        else:
            world.advance_to(market.exchange.now)
        for symbol, stock in world.stocks.items():
            quote = market.exchange.underlyings.get(symbol)
            if quote and quote.mid and abs(quote.mid - stock.spot) > PENNY / 2:
                world.move_stock(symbol, quote.mid - stock.spot)
            if is_before_dawn:
                world.move_stock(symbol, -_dividends_paid_last_night(market.exchange, symbol))
        if marks.volatility:
            world.carry_on_from(marks.volatility)
        self.rank_series(market)

    def opinion(self, member: str, now: int) -> float:
        """How far a member's own estimate of volatility is from the crowd's, between -1 and 1. It changes slowly."""
        if self.timed_world is None:
            return 0.0
        if member not in self._opinions:
            dice = stream(self.seed, f"opinion:{member}")
            self._opinions[member] = dice.uniform(0, math.tau), math.tau / dice.uniform(*OPINIONS_TURN_IN)
        phase, speed = self._opinions[member]
        return math.sin(phase + speed * now)

    def arrivals(self, name: str, gap: float, now: int, *, first_after: int = 500, evenly: bool = False) -> Arrivals:
        """One stream of customers, from now on."""
        start = max(self.started, midnight_before(now) + START_OF_DAY)
        arrivals = Arrivals(self.seed, name, start + first_after, gap, evenly=evenly)
        arrivals.skip_to(now)
        return arrivals


def _dividends_paid_last_night(exchange: ExchangeState, symbol: str) -> Price:
    today, declared = exchange.date, exchange.register.dividends.get(symbol, ())
    return sum(amount for ex_date, amount in declared if next_weekday(ex_date - timedelta(days=1)) == today)


def _typical_step(spot: float, increment: Price, has_options: bool) -> float:
    """A stock's step in one second. It goes by the busiest series' increment, so any listing is easy to follow."""
    step = increment * (0.2 if has_options else 0.5)
    return min(max(step, spot / 100_000), spot / 4_000)


class WakeUp:
    """What one simulated member may read during a single wake-up. Do not store it."""

    __slots__ = ("_market", "dice", "exchange", "now", "pace", "positions", "seats", "series", "state")

    def __init__(self, state: CrowdState, market: MarketAccess, dice: random.Random | None = None) -> None:
        self._market = market
        self.state = state
        self.positions = market.positions
        self.seats = market.occupied
        self.exchange = market.exchange
        self.now = market.exchange.now
        self.dice = dice or state.dice
        self.pace = state.pace
        self.series = state.series

    def with_dice(self, dice: random.Random) -> "WakeUp":
        """The same wake-up, for someone whose choices must come from their own stream."""
        return WakeUp(self.state, self._market, dice)

    def who_has_come(self, arrivals: Arrivals) -> list["WakeUp"]:
        """A wake-up for each customer who has come by now, with that customer's own dice."""
        if arrivals.next_at > self.now:
            return []
        arrivals.skip_to(self.now - SECOND)  # no backlog from before anything was listed
        return [self.with_dice(dice) for dice in arrivals.until(self.now)]

    # Who is simulated

    def plays(self, member: Member) -> bool:
        seat = self.seats.get(member.name)
        return seat is None or seat.stand_in

    def auto_quotes(self, name: str) -> bool:
        """Whether this member is a person who has auto-quoting on."""
        seat = self.seats.get(name)
        return seat is not None and seat.auto_quote.on and not seat.stand_in

    def unseated(self) -> list[Member]:
        """The members who are not people."""
        return [member for member in self.exchange.members.values() if member.name not in self.seats]

    def seated(self) -> list[Member]:
        """The members who are people, in the order in which they sat down."""
        return [self.exchange.members[name] for name in self.seats if name in self.exchange.members]

    def slips(self, slip: Slip, member: Member) -> bool:
        """Whether a member who has the chance to break this rule takes it. A seat never does."""
        due = self.state.slips_due
        if slip not in due or self.now < due[slip] or member.name in self.seats:
            return False
        due[slip] = self.after(SLIP_GAP)
        return True

    # Chance

    def chance(self, probability: float) -> bool:
        return self.dice.random() < probability

    def after(self, gap: float) -> int:
        """A time that is `gap` from now, give or take half."""
        return self.now + int(gap * (0.5 + self.dice.random()))

    def some_sender(self) -> str | None:
        """The member who sends a customer's order: a simulated broker, or if there is none a maker."""
        members, draw = self.unseated(), self.dice.random()
        senders = [member for member in members if member.rights.has_customers]
        senders = senders or [member for member in members if member.rights.quotes and not member.rights.keeps_the_book]
        return senders[int(draw * len(senders))].name if senders else None

    def some_book(self) -> Book:
        return self.exchange.listing.books[self.series.pick(self.dice)]

    def some_side(self) -> BookSide:
        return self.dice.choice(self.some_book().sides)

    def hot_books(self) -> list[Book]:
        return [self.exchange.listing.books[name] for name in self.series.hot]

    # Prices and names

    def valuation(self, book: Book) -> Valuation:
        """A series' valuation by the crowd as a whole, at the stock's latest price."""
        world = self.state.world
        valuation = world.valuations.get(book.name)
        if valuation is None:
            model = self.positions.marks.model
            volatility = model.in_step(book.underlying, world.volatility)
            valuation = model.valuation(self.exchange, book, self.spot(book), volatility, world.clock)
            world.valuations[book.name] = valuation
        return valuation

    def spot(self, book: Book) -> float:
        stock = self.state.world.stocks.get(book.underlying)
        return stock.spot if stock else self.positions.marks.spot(book.underlying)

    def worth(self, book: Book) -> tuple[float, Price]:
        """A series' value to the crowd, and its increment."""
        valuation = self.valuation(book)
        return valuation.value, valuation.increment

    def sized(self, book: Book, lots: int) -> int:
        """The contracts or shares that the crowd trades where it would usually trade so many lots."""
        return max(1, round(lots * self.exchange.settings[CROWD_SIZE] / 100)) * book.series.lot

    def new_id(self, letter: str) -> str:
        exchange, last_ids = self.exchange, self.state.last_ids
        while True:
            last_ids[letter] = max(FIRST_ID, last_ids.get(letter, 0) + 1)
            name = f"{letter}{last_ids[letter]}"
            instructed = any(name in seat.instructions for seat in self.seats.values())
            if not (name in exchange.orders or name in exchange.strategies.orders or instructed):
                return name


class Actor(Protocol):
    """One part of the crowd, which takes a turn at each wake-up when it is due."""

    wake: int
    """The time from which the actor is due. It acts at the crowd's first wake-up after that."""

    def act(self, wake_up: WakeUp) -> Statements: ...
