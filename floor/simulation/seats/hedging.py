"""The stock order that would flatten a seat's delta in one underlying, worked out from its view alone."""

from typing import NamedTuple

from floor.analysis.valuation.greeks import greeks_by_underlying
from floor.basics.commands import NewOrder
from floor.basics.errors import InputError
from floor.basics.orders import SIGN, Side, Terms
from floor.basics.prices import Price, format_money, format_price
from floor.simulation.seats.taking import fills_from_others
from floor.simulation.seats.view import SeatView


class HedgeProposal(NamedTuple):
    """An order and its cost, which the app and the console show before anything is sent."""

    order: NewOrder
    delta: int
    """The delta before the order, in shares."""
    best: Price
    worst: Price
    amount: int
    """The money paid or received for the shares."""
    cost: int
    """How much worse the amount is than a trade at the stock's midpoint."""

    @property
    def delta_after(self) -> int:
        return self.delta + SIGN[self.order.side] * self.order.qty

    def terms_in_words(self) -> str:
        order = self.order
        prices = format_price(self.best)
        if self.worst != self.best:
            prices += f" to {format_price(self.worst)}"
        return f"{order.side.capitalize()} {order.qty:,} {order.series} at {prices}"

    def cost_in_words(self) -> str:
        way = "pay" if self.order.side == "buy" else "receive"
        return f"It costs {format_money(self.cost)} against the midpoint: you {way} {format_money(self.amount)}."


def open_deltas(view: SeatView) -> dict[str, int]:
    """The seat's delta in shares, for each underlying in which it is not flat. The largest comes first."""
    totals = greeks_by_underlying(view.own.account, view.own.greeks())
    deltas = ((symbol, round(greeks.delta)) for symbol, greeks in totals.items() if greeks)
    return {symbol: delta for symbol, delta in sorted(deltas, key=lambda pair: -abs(pair[1])) if delta}


def stocks_to_hedge(view: SeatView, in_view: str) -> list[str]:
    """The underlyings for which a hedge can be proposed, or just `in_view` if there are none.

    The first is the one that the advice says to hedge, or else the one in view, or else that with the largest delta.
    """
    advised = [
        order.series
        for advice in view.coaching
        for order in advice.commands
        if advice.topic == "hedge" and isinstance(order, NewOrder)
    ]
    tradable = [symbol for symbol in open_deltas(view) if symbol in view.books]
    return sorted(tradable, key=lambda symbol: (symbol not in advised, symbol != in_view)) or [in_view]


def propose_hedge(view: SeatView, symbol: str) -> HedgeProposal:
    """The order that flattens the delta, as far as the stock's market has shares. Raises InputError if none can."""
    books, member = view.books, view.member
    if member is None or symbol not in books:
        raise InputError(f"{symbol} cannot be traded on the {view.venue.name} venue")
    if view.work.takes_instructions:
        raise InputError("a broker has nothing to hedge", "A broker's trades are their customers'.")
    midpoint = books.market(symbol).spot
    if midpoint is None:
        raise InputError(f"{symbol} has no price")
    delta = open_deltas(view).get(symbol, 0)
    if delta == 0:
        raise InputError(f"your delta in {symbol} is flat")
    side: Side = "sell" if delta > 0 else "buy"
    fills = fills_from_others(view, symbol, side, abs(delta))
    shares = sum(size for _, size in fills)
    amount = sum(price * size for price, size in fills)
    cost = SIGN[side] * (amount - midpoint * shares)
    (best, _), (worst, _) = fills[0], fills[-1]
    # With a limit and ioc it can do no worse than what was shown, and leaves nothing behind.
    terms = Terms(ioc=True, firm=view.rights.has_customers)
    return HedgeProposal(NewOrder(member, side, shares, symbol, worst, None, terms), delta, best, worst, amount, cost)
