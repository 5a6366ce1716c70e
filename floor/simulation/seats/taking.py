"""Orders that take what is on offer now, for someone with a view: the stock, a straddle, or a resting spread.

Each has a limit and is `ioc`, so it can do no worse than the price shown, and leaves nothing behind.
"""

from collections.abc import Sequence

from floor.analysis.ticket.naming import Part
from floor.basics.commands import NewComplex, NewOrder
from floor.basics.errors import InputError
from floor.basics.orders import SIGN, Leg, Side, Terms
from floor.basics.prices import Price
from floor.basics.series import Series
from floor.simulation.seats.snapshots import ComplexOrderView
from floor.simulation.seats.view import SeatView


def _at_once(view: SeatView) -> Terms:
    return Terms(ioc=True, firm=view.rights.has_customers)


def take_market(view: SeatView, series: str, side: Side, qty: int) -> NewOrder:
    """An order whose limit reaches as far into the displayed market as its size needs."""
    fills = view.books.sweep(series, side, qty)
    if not fills:
        raise InputError(f"{view.books.short_name(series)} has no {'offer' if side == 'buy' else 'bid'}")
    return NewOrder(view.sender, side, qty, series, fills[-1][0], None, _at_once(view))


def straddles(view: SeatView, underlying: str) -> list[tuple[Series, Series]]:
    """Each call on a stock that has a put to match, with that put, by expiry and then strike."""
    listed = [series for series in view.books.listed() if series.underlying == underlying]
    puts = {(put.root, put.expiry, put.strike): put for put in listed if put.right == "P"}
    calls = sorted((call for call in listed if call.right == "C"), key=lambda call: (call.expiry, call.strike))
    return [(call, put) for call in calls if (put := puts.get((call.root, call.expiry, call.strike)))]


def take_straddle(view: SeatView, pair: Sequence[Series], side: Side, units: int) -> list[NewOrder | NewComplex]:
    """One complex order, or on a venue that has none, an order for each leg."""
    if not view.exchange.has_complex_orders:
        return [take_market(view, series.name, side, units) for series in pair]
    legs = [Part(series, SIGN[side]) for series in pair]
    net = view.ticket.net_market(legs).ask
    if net is None:
        raise InputError(f"a leg of this straddle has no {'offer' if side == 'buy' else 'bid'}")
    return [_complex(view, legs, units, net)]


def spreads_on_offer(view: SeatView) -> list[ComplexOrderView]:
    """Other members' resting complex orders. One with a stock leg is left out, since only the leg markets fill it."""
    others = (order for order in view.orders.complex_book() if order.member != view.member)
    return [order for order in others if all(leg.series.right for leg in order.legs)]


def other_side_of(order: ComplexOrderView) -> list[Part]:
    return [Part(leg.series, -leg.qty) for leg in order.legs]


def take_spread(view: SeatView, order: ComplexOrderView, units: int) -> NewComplex:
    """The other side of up to so many units of a resting complex order, at its price."""
    return _complex(view, other_side_of(order), min(units, order.open), -order.net)


def _complex(view: SeatView, unit: Sequence[Part], units: int, net: Price) -> NewComplex:
    legs = tuple(Leg("buy" if qty > 0 else "sell", abs(qty) * units, series.name) for series, qty in unit)
    return NewComplex(view.sender, legs, net, None, _at_once(view))
