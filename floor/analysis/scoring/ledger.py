"""Where one member's profit and loss came from. Every amount is an exact integer, so the parts add up."""

from collections import Counter, deque
from typing import Final, Literal, NamedTuple

from msgspec import Struct

from floor.analysis.scoring.moments import CostlyMoments
from floor.analysis.valuation.exposure import underlyings_of
from floor.analysis.valuation.positions import Positions
from floor.basics.events import Trade
from floor.basics.orders import SIGN, Side
from floor.basics.prices import Price
from floor.basics.times import SECOND
from floor.exchange.engine.exchange import Exchange

FRESH_FOR: Final = 15 * SECOND
"""What a price does within this time of a trade is put down to the trade, and after it to the position."""
MOST_EDGE_CREDITED: Final = 3
"""The most edge that a trade is credited with, in increments. Anything more would be a friend's gift."""


class ProfitSplit(Struct, frozen=True):
    """A seat's P&L by its cause, in price units. A cost is negative."""

    spread: int
    """What each trade made against the mark of its moment. Hedges and other crossings of a spread count against it."""
    adverse_selection: int
    """Quotes taken through the mark, and what the mark did just after each trade."""
    delta: int
    vega: int
    """What changes in volatility made, with the little that time took."""
    fees: int
    fines: int
    brought_forward: int = 0
    """What the member had made before the person sat down."""

    @property
    def rows(self) -> tuple[tuple[str, int], ...]:
        """Each part with its name. They add up to `total`."""
        earlier = (("Brought forward", self.brought_forward),) if self.brought_forward else ()
        return (
            *earlier,
            ("Spread earned", self.spread),
            ("Adverse selection", self.adverse_selection),
            ("Delta", self.delta),
            ("Vega", self.vega),
            ("Fees", self.fees),
            ("Fines", self.fines),
        )

    @property
    def total(self) -> int:
        return sum(amount for _, amount in self.rows)


class FreshTrade(NamedTuple):
    at: int
    series: str
    shares: int


class Ledger:
    """Follows one member's trades and the marks, for their score and their debrief."""

    def __init__(self, member: str, exchange: Exchange, positions: Positions, moments: CostlyMoments) -> None:
        self._member = member
        self._moments = moments
        self.spread = self.adverse_selection = self.delta = self.vega = 0
        self.gifts = 0
        """The part of `spread` that came from prices too good to be a stranger's."""
        account = positions.account(member, exchange)
        self._opening = account.net, account.fees, account.fines
        self._shares = {held.series.name: held.qty * held.series.multiplier for held in account.holdings}
        self._marks: dict[str, Price] = {held.series.name: held.mark for held in account.holdings}
        self._fresh: deque[FreshTrade] = deque()
        self._fresh_shares: Counter[str] = Counter()

    def split(self, positions: Positions) -> ProfitSplit:
        net, fees, fines = self._opening
        fees -= positions.fees[self._member]
        fines -= positions.fines[self._member]
        return ProfitSplit(self.spread, self.adverse_selection, self.delta, self.vega, fees, fines, net)

    def trade(self, trade: Trade, side: Side, exchange: Exchange, positions: Positions) -> None:
        name, book = trade.series, exchange.listing.books.get(trade.series)
        mark = positions.marks.of(exchange, name)
        if not (self._shares.get(name) or self._fresh_shares.get(name)):
            self._marks[name] = mark.price
        shares = SIGN[side] * trade.qty * (book.series.multiplier if book else 1)
        edge = shares * (self._marks[name] - trade.price)
        was_taken = trade.taker not in (side, None)
        if was_taken and edge < 0:
            self.adverse_selection += edge
            self._moments.add("picked off", trade.at, -edge, f", most of all in {exchange.listing.short_name(name)}")
        else:
            self.spread += edge
            self.gifts += max(0, edge - abs(shares) * MOST_EDGE_CREDITED * mark.increment)
        self._shares[name] = self._shares.get(name, 0) + shares
        if book and trade.taker != side:  # a taker chooses the moment, so nobody has selected against them
            self._fresh.append(FreshTrade(trade.at, name, shares))
            self._fresh_shares[name] += shares

    def revalue(self, cause: Literal["delta", "vega"], exchange: Exchange, positions: Positions) -> None:
        """Take in new marks, after the stock or the volatility has moved."""
        now, marks, fresh_shares = exchange.now, positions.marks, self._fresh_shares
        while self._fresh and now - self._fresh[0].at > FRESH_FOR:
            _, series, shares = self._fresh.popleft()
            fresh_shares[series] -= shares
        on_fresh_trades = 0
        on_positions: Counter[str] = Counter()  # by underlying
        for name, shares in self._shares.items():
            fresh = fresh_shares.get(name, 0)
            if not (shares or fresh):
                continue
            price = marks.of(exchange, name).price
            change, self._marks[name] = price - self._marks[name], price
            book = exchange.listing.books.get(name)
            on_positions[book.underlying if book else name] += (shares - fresh) * change
            on_fresh_trades += fresh * change
        on_the_position = on_positions.total()
        self.adverse_selection += on_fresh_trades
        if cause == "delta":
            self.delta += on_the_position
        else:
            self.vega += on_the_position
        self._moments.add("picked off", now, -on_fresh_trades)
        names_the_stock = on_the_position < 0 and len(underlyings_of(exchange)) > 1
        where = f" in {min(on_positions, key=on_positions.__getitem__)}" if names_the_stock else ""
        self._moments.add(cause, now, -on_the_position, where)
