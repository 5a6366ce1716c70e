"""Where one member's profit and loss came from. Every amount is an exact integer, so the parts add up."""

from collections import defaultdict, deque
from dataclasses import dataclass
from typing import Final

from msgspec import Struct

from floor.analysis.scoring.attribution import Attribution
from floor.analysis.scoring.moments import TIME_TO_HEDGE, CostlyMoments, DeltaLoss, OptionsLoss, PickedOff, VegaLoss
from floor.analysis.valuation.marks import Mark
from floor.analysis.valuation.positions import Account, Positions
from floor.basics.events import Trade
from floor.basics.house import DELTA_LIMIT
from floor.basics.orders import SIGN, Side
from floor.basics.prices import DOLLAR
from floor.basics.series import Series, stock
from floor.exchange.engine.exchange import Exchange

MOST_EDGE_CREDITED: Final = 3
"""The most edge that a trade is credited with, in increments. Anything more would be a friend's gift."""
HEDGED_WITHIN: Final = 0.1
"""A position is well hedged if its delta is within this share of the limit, and of all the delta that it is made of."""


class ProfitSplit(Struct, frozen=True):
    """A seat's P&L by its cause, in price units. A cost is negative."""

    spread: int
    """What each trade made against the mark of its moment. Hedges and other crossings of a spread count against it."""
    adverse_selection: int
    """What was lost when a quote or a resting order was taken at a price that the mark had passed."""
    delta: int
    """What the stock's moves made on the delta of the whole position, hedges included."""
    gamma: int
    """What the stock's moves made beyond that, because the delta changed as it moved."""
    theta: int
    """What the passing of time made, with any time value that was left at an exercise, an assignment or expiry."""
    vega: int
    """What changes in implied volatility made, including its rise before an announcement and its fall afterwards."""
    carry: int
    """Dividends and interest."""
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
            ("Gamma", self.gamma),
            ("Theta", self.theta),
            ("Vega", self.vega),
            ("Dividends and interest", self.carry),
            ("Fees", self.fees),
            ("Fines", self.fines),
        )

    @property
    def rows_in_brief(self) -> tuple[tuple[str, int], ...]:
        """The rows that are not zero, for a screen with little room. They add up to `total` too."""
        return tuple(row for row in self.rows if row[1])

    @property
    def total(self) -> int:
        return sum(amount for _, amount in self.rows)


@dataclass(slots=True)
class _Held:
    """One open position, and the mark at which the ledger last valued it."""

    series: Series
    shares: int
    mark: Mark


class Ledger:
    """Follows one member's trades and the marks, for their score and their debrief."""

    def __init__(self, member: str, exchange: Exchange, positions: Positions, moments: CostlyMoments) -> None:
        self._member = member
        self._moments = moments
        self.spread = self.adverse_selection = self.delta = self.gamma = self.theta = self.vega = 0
        self.gifts = 0
        """The part of `spread` that came from prices too good to be a stranger's."""
        self._opening = positions.account(member, exchange)
        self._held = _held_in(self._opening, exchange, positions)
        self._fills: defaultdict[str, deque[tuple[int, float]]] = defaultdict(deque)  # times and deltas, by underlying

    def split(self, positions: Positions) -> ProfitSplit:
        opening, member = self._opening, self._member
        return ProfitSplit(
            self.spread,
            self.adverse_selection,
            self.delta,
            self.gamma,
            self.theta,
            self.vega,
            carry=positions.carry[member] - opening.carry,
            fees=opening.fees - positions.fees[member],
            fines=opening.fines - positions.fines[member],
            brought_forward=opening.net,
        )

    def trade(self, trade: Trade, side: Side, exchange: Exchange, positions: Positions) -> None:
        name, book = trade.series, exchange.listing.books.get(trade.series)
        series = book.series if book else stock(name)
        in_the_underlying = self._held[series.underlying]
        held = in_the_underlying.setdefault(name, _Held(series, 0, positions.marks.of(exchange, name)))
        shares = SIGN[side] * trade.qty * series.multiplier
        edge = shares * (held.mark.price - trade.price)
        was_taken = trade.taker not in (side, None)
        if was_taken:
            self._latest_fills(series.underlying, trade.at).append((trade.at, shares * held.mark.delta))
        if was_taken and edge < 0:
            self.adverse_selection += edge
            loss = PickedOff(exchange.listing.short_name(name), side, trade.qty, trade.price, held.mark.price)
            self._moments.add("picked off", trade.at, -edge, loss, series.underlying)
        else:
            self.spread += edge
            self.gifts += max(0, edge - abs(shares) * MOST_EDGE_CREDITED * held.mark.increment)
        held.shares += shares
        if not held.shares:
            del in_the_underlying[name]

    def _latest_fills(self, symbol: str, now: int) -> deque[tuple[int, float]]:
        """The fills of quotes and resting orders that there has been no time to hedge."""
        fills = self._fills[symbol]
        while fills and now - fills[0][0] >= TIME_TO_HEDGE:
            fills.popleft()
        return fills

    def revalue(self, attribution: Attribution, exchange: Exchange, positions: Positions) -> None:
        """Take in new marks. Each underlying's options and shares are judged together, as one position."""
        for symbol, holdings in self._held.items():
            if holdings:
                self._revalue(symbol, list(holdings.values()), attribution, exchange, positions)

    def _revalue(
        self, symbol: str, holdings: list[_Held], attribution: Attribution, exchange: Exchange, positions: Positions
    ) -> None:
        marks = positions.marks
        total = theta = vega = 0
        on_delta = net_delta = gross_delta = net_vega = 0.0
        for held in holdings:
            name, shares, old = held.series.name, held.shares, held.mark
            change, held.mark = attribution.change(name, old, exchange, marks), marks.of(exchange, name)
            total += shares * (held.mark.price - old.price)
            on_delta += shares * change.delta
            theta += shares * change.theta
            vega += shares * change.vega
            net_delta += shares * old.delta
            gross_delta += abs(shares * old.delta)
            net_vega += shares * old.vega
        delta = round(on_delta)
        gamma = total - delta - theta - vega
        self.delta += delta
        self.gamma += gamma
        self.theta += theta
        self.vega += vega

        now, add = exchange.now, self._moments.add
        if delta and abs(net_delta) > HEDGED_WITHIN * min(gross_delta, exchange.settings[DELTA_LIMIT]):
            has_options = any(held.series.right for held in holdings)
            just_filled = round(sum(filled for _, filled in self._latest_fills(symbol, now)))
            add("delta", now, -delta, DeltaLoss(symbol, round(net_delta), has_options, just_filled), symbol)
        if vega:
            series, qty = _largest_option(holdings, exchange, is_long=net_vega > 0)
            add("vega", now, -vega, VegaLoss(symbol, series, qty, round(net_vega / DOLLAR)), symbol)
        if gamma + theta:
            series, qty = _largest_option(holdings, exchange, is_long=theta < gamma)
            add("gamma", now, -gamma - theta, OptionsLoss(symbol, series, qty, is_decay=theta < gamma), symbol)

    def clear(self, exchange: Exchange, positions: Positions) -> None:
        """Take in a clearing. The difference between an option's last mark and what it delivers is theta."""
        account = positions.account(self._member, exchange)
        self.theta += account.net - self.split(positions).total
        self._held = _held_in(account, exchange, positions)


def _held_in(account: Account, exchange: Exchange, positions: Positions) -> defaultdict[str, dict[str, _Held]]:
    """An account's open positions, by underlying and then by name."""
    held: defaultdict[str, dict[str, _Held]] = defaultdict(dict)
    for holding in account.holdings:
        if holding.qty:
            series = holding.series
            mark = positions.marks.of(exchange, series.name)
            held[series.underlying][series.name] = _Held(series, holding.qty * series.multiplier, mark)
    return held


def _largest_option(holdings: list[_Held], exchange: Exchange, *, is_long: bool) -> tuple[str, int]:
    """The short name and the size of the long position, or the short one, that has the most vega."""
    sign = 1 if is_long else -1
    held = max(holdings, key=lambda held: (held.series.right is not None, sign * held.shares * held.mark.vega))
    return exchange.listing.short_name(held.series.name), held.shares // held.series.multiplier
