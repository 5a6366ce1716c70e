"""Orders that take what is on offer now, for someone with a view: the stock, a straddle, or a resting spread.

Each has a limit and is `ioc`, so it can do no worse than the price shown, and leaves nothing behind. None reaches
the member's own quote or order, since that trade would change nothing and still cost fees.
"""

from collections.abc import Sequence

from floor.analysis.ticket.naming import Part
from floor.basics.commands import NewComplex, NewOrder
from floor.basics.errors import InputError
from floor.basics.orders import OPPOSITE, SIGN, Leg, Side, Terms
from floor.basics.prices import Price, format_price
from floor.basics.series import Series
from floor.simulation.seats.snapshots import ComplexOrderView
from floor.simulation.seats.view import SeatView


def _at_once(view: SeatView) -> Terms:
    return Terms(ioc=True, firm=view.rights.has_customers)


def fills_from_others(view: SeatView, series: str, side: Side, qty: int) -> list[tuple[Price, int]]:
    """The displayed prices and sizes that an order can get before it meets the member's own. InputError if none."""
    books, name, facing = view.books, view.books.short_name(series), "offer" if side == "buy" else "bid"
    levels = () if books.can_hedge(series) else books.levels(series, OPPOSITE[side])
    booked = (order for level in levels for order in level.queue if order.place == "booked")
    own = next((order.price for order in booked if order.member == view.member), None)
    fills = [fill for fill in books.sweep(series, side, qty) if own is None or (own - fill[0]) * SIGN[side] > 0]
    if fills:
        return fills
    if own is None:
        raise InputError(f"{name} has no {facing}")
    raise InputError(f"you cannot {side}: it would meet your own {facing} of {format_price(own)} in {name}")


def take_market(view: SeatView, series: str, side: Side, qty: int) -> NewOrder:
    """An order whose limit reaches as far into the others' displayed prices as its size needs."""
    limit, _ = fills_from_others(view, series, side, qty)[-1]
    return NewOrder(view.sender, side, qty, series, limit, None, _at_once(view))


def straddles(view: SeatView, underlying: str) -> list[tuple[Series, Series]]:
    """Each call on a stock that has a put to match, with that put, by expiry and then strike."""
    listed = [series for series in view.books.listed() if series.underlying == underlying]
    puts = {(put.root, put.expiry, put.strike): put for put in listed if put.right == "P"}
    calls = sorted((call for call in listed if call.right == "C"), key=lambda call: (call.expiry, call.strike))
    return [(call, put) for call in calls if (put := puts.get((call.root, call.expiry, call.strike)))]


def take_straddle(view: SeatView, pair: Sequence[Series], side: Side, units: int) -> list[NewOrder | NewComplex]:
    """One complex order, or on a venue that has none, an order for each leg in a size that both can fill."""
    fills = [fills_from_others(view, series.name, side, units) for series in pair]
    if not view.exchange.has_complex_orders:
        units = min(sum(size for _, size in leg) for leg in fills)
        return [take_market(view, series.name, side, units) for series in pair]
    net = SIGN[side] * sum(best for (best, _), *_ in fills)
    return [_complex(view, [Part(series, SIGN[side]) for series in pair], units, net)]


def spreads_on_offer(view: SeatView) -> list[ComplexOrderView]:
    """Other members' resting complex orders. One with a stock leg is left out, since only the leg markets fill it."""
    others = (order for order in view.orders.complex_book() if order.member != view.member)
    return [order for order in others if all(leg.series.right for leg in order.legs)]


def other_side_of(order: ComplexOrderView) -> list[Part]:
    return [Part(leg.series, -leg.qty) for leg in order.legs]


def take_spread(view: SeatView, order: ComplexOrderView, units: int) -> NewComplex:
    """The other side of up to so many units of a resting complex order, at its price."""
    legs, units = other_side_of(order), min(units, order.open)
    from_the_legs = view.ticket.net_market(legs).ask
    if from_the_legs is not None and from_the_legs <= -order.net:  # then the leg markets trade first
        for series, qty in legs:
            fills_from_others(view, series.name, "buy" if qty > 0 else "sell", units)
    return _complex(view, legs, units, -order.net)


def _complex(view: SeatView, unit: Sequence[Part], units: int, net: Price) -> NewComplex:
    legs = tuple(Leg("buy" if qty > 0 else "sell", abs(qty) * units, series.name) for series, qty in unit)
    return NewComplex(view.sender, legs, net, None, _at_once(view))
