"""Members' accounts: what each holds and has made. Amounts are exact, in price units."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from floor.analysis.valuation.marks import Marks, displayed_price
from floor.basics.events import (
    Assigned,
    ClearingEvent,
    DayBegun,
    Delivered,
    Event,
    Exercised,
    Expired,
    Paid,
    Trade,
    Violation,
)
from floor.basics.house import MAKE_REBATE, TAKE_FEE
from floor.basics.orders import NO_MARKET
from floor.basics.prices import DOLLAR, Price
from floor.basics.series import CONTRACT_SIZE, Series
from floor.exchange.engine.state import ExchangeState


@dataclass(slots=True)
class Position:
    """One member's position in one series. Amounts are for a multiplier of one."""

    qty: int = 0
    cash: int = 0
    cost: int = 0
    """What the open quantity cost, at average price. It is negative for a short position."""
    settled: int = 0
    """What a cash-settled option has paid. Unlike the others, this amount is for the whole contract."""

    def trade(self, qty: int, price: Price) -> None:
        """Buy `qty`, or sell if it is negative."""
        after = self.qty + qty
        self.cash -= qty * price
        if self.qty * qty >= 0:
            self.cost += qty * price
        elif self.qty * after > 0:
            self.cost = self.cost * after // self.qty
        else:
            self.cost = after * price
        self.qty = after


@dataclass(frozen=True)
class Holding:
    series: Series
    qty: int
    average: Price | None
    mark: Price
    realised: int
    open: int


@dataclass(frozen=True)
class Account:
    member: str
    holdings: list[Holding]
    fines: int
    fees: int = 0
    """The fees paid, less rebates."""
    carry: int = 0
    """The dividends and interest received, less those paid."""

    @property
    def realised(self) -> int:
        return sum(holding.realised for holding in self.holdings)

    @property
    def open(self) -> int:
        return sum(holding.open for holding in self.holdings)

    @property
    def net(self) -> int:
        return self.realised + self.open + self.carry - self.fines - self.fees


class Positions:
    """Every member's positions, fees and fines, kept up from the events. It outlives any one day's exchange."""

    def __init__(self) -> None:
        self._held: dict[str, dict[str, Position]] = {}
        self.marks = Marks()
        self.fines: Counter[str] = Counter()
        self.fees: Counter[str] = Counter()
        self.carry: Counter[str] = Counter()
        self._last: dict[str, Price] = {}  # the price of each thing's latest trade
        self._closing_marks: dict[str, Price] = {}
        self._earlier_marks: dict[str, Price] = {}  # from the closes of earlier days

    def record(self, events: Iterable[Event]) -> None:
        for event in events:
            if isinstance(event, Trade):
                self._last[event.series] = event.price
                for member, qty in ((event.buyer, event.qty), (event.seller, -event.qty)):
                    self._position(member, event.series).trade(qty, event.price)
            elif isinstance(event, Violation) and event.fine:
                self.fines[event.member] += event.fine * DOLLAR
            elif isinstance(event, ClearingEvent):
                self._clear(event)
            elif isinstance(event, DayBegun):
                self._earlier_marks |= self._closing_marks
                self._closing_marks = {}

    def _clear(self, event: ClearingEvent) -> None:
        """An option leaves the account at nothing, however it ends, and its shares come in at the strike."""
        match event:
            case Exercised() | Expired():
                self._position(event.member, event.series).trade(-event.qty, 0)
            case Assigned():
                self._position(event.member, event.series).trade(event.qty, 0)
            case Delivered():
                self._position(event.member, event.series).trade(event.qty, event.price)
                self._last.setdefault(event.series, event.price)
            case Paid(series=str(series), is_settlement=True):
                self._position(event.member, series).settled += event.amount
            case Paid():
                self.carry[event.member] += event.amount

    def _position(self, member: str, series: str) -> Position:
        return self._held.setdefault(member, {}).setdefault(series, Position())

    def charge_fees(self, trade: Trade, exchange: ExchangeState) -> None:
        if trade.taker is None:
            return
        book = exchange.listing.books.get(trade.series)
        shares = trade.qty * (book.series.multiplier if book else 1)
        taker, maker = (trade.buyer, trade.seller) if trade.taker == "buy" else (trade.seller, trade.buyer)
        self.fees[taker] += shares * exchange.settings[TAKE_FEE] // CONTRACT_SIZE
        self.fees[maker] -= shares * exchange.settings[MAKE_REBATE] // CONTRACT_SIZE

    def fix_marks(self, exchange: ExchangeState) -> None:
        """Keep today's marks, which the close is about to take off the board."""
        if not self._closing_marks:
            names = [*exchange.listing.books, *exchange.underlyings]
            self._closing_marks = {name: self._mark(name, exchange) for name in names}

    def _mark(self, name: str, exchange: ExchangeState) -> Price:
        if self.marks.volatility is not None:
            return self.marks.of(exchange, name).price
        if book := exchange.listing.books.get(name):
            return displayed_price(book) or self._earlier_marks.get(name, 0)
        return exchange.underlyings.get(name, NO_MARKET).mid or self._last.get(name, 0)

    def held(self, member: str, series: str) -> int:
        position = self._held.get(member, {}).get(series)
        return position.qty if position else 0

    def open_positions(self, member: str) -> dict[str, int]:
        return {name: position.qty for name, position in self._held.get(member, {}).items() if position.qty}

    def account(self, member: str, exchange: ExchangeState) -> Account:
        holdings = []
        for name, position in sorted(self._held.get(member, {}).items()):
            series = exchange.register.series_named(name)
            has_expired = series.right is not None and name not in exchange.listing.books
            price = 0 if has_expired else self._closing_marks.get(name) or self._mark(name, exchange)
            size = series.multiplier
            average = position.cost // position.qty if position.qty else None
            realised = (position.cash + position.cost) * size + position.settled
            still_open = (position.qty * price - position.cost) * size
            holdings.append(Holding(series, position.qty, average, price, realised, still_open))
        return Account(member, holdings, self.fines[member], self.fees[member], self.carry[member])
