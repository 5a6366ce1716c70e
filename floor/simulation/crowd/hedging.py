"""The simulated makers and specialist hedge their delta in the stock."""

from typing import Final

from floor.analysis.valuation.exposure import exposures
from floor.basics.commands import NewOrder
from floor.basics.house import DELTA_LIMIT
from floor.basics.orders import NO_MARKET, Side
from floor.basics.series import ROUND_LOT
from floor.basics.times import SECOND
from floor.exchange.engine.register import Member
from floor.simulation.crowd.wake_up import Statements, WakeUp

LOOK_EVERY: Final = 10 * SECOND
HEDGES_AT: Final = 0.5
"""The share of the delta limit at which a simulated member hedges."""


class Hedgers:
    """Every so often each simulated maker adds up their delta in each stock, and flattens it if it is large."""

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = wake_up.after(LOOK_EVERY)

    def act(self, wake_up: WakeUp) -> Statements:
        exchange = wake_up.exchange
        self.wake = wake_up.after(LOOK_EVERY)
        if exchange.phase != "trading" or not exchange.facilities.stock_market:
            return
        for member in list(exchange.members.values()):
            if member.role != "broker" and wake_up.plays(member):
                yield from _hedge(wake_up, member)


def _hedge(wake_up: WakeUp, member: Member) -> Statements:
    exchange = wake_up.exchange
    for symbol, exposure in exposures(exchange, wake_up.positions, member.name).items():
        side: Side = "sell" if exposure.delta > 0 else "buy"
        shares = round(abs(exposure.delta) / ROUND_LOT) * ROUND_LOT
        is_large = shares >= HEDGES_AT * exchange.settings[DELTA_LIMIT]
        if is_large and exchange.is_underlying(symbol) and exchange.underlyings.get(symbol, NO_MARKET).facing(side):
            yield NewOrder(member.name, side, shares, symbol, None, wake_up.new_id("h"))
