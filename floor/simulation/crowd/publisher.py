"""What the floor is told of the world: the stock's quote, the news, and the volatility at which it is marked."""

from typing import Final

from floor.basics.commands import Underlying
from floor.basics.house import RANDOM_NEWS
from floor.basics.prices import PENNY
from floor.basics.times import SECOND
from floor.exchange.language.statements import PublishMarks
from floor.simulation.crowd.streams import stream
from floor.simulation.crowd.wake_up import CrowdState, Statements, WakeUp

MARKS_GAP: Final = (SECOND, 3 * SECOND)
"""Seats are looked at when marks are published, so nobody must be able to tell just when that will be."""


class Publisher:
    """Moves the world on with the clock, and sends the lines that make it known. It acts before anyone else."""

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = self._marks_at = wake_up.now
        self._dice = stream(wake_up.state.seed, "marks")
        self._quoted = {symbol: market.mid for symbol, market in wake_up.exchange.underlyings.items()}

    def act(self, wake_up: WakeUp) -> Statements:
        exchange, world = wake_up.exchange, wake_up.state.world
        self._follow_the_script(wake_up)
        world.has_news = exchange.settings[RANDOM_NEWS]
        yield from world.advance_to(wake_up.now)
        if exchange.phase != "halted":
            yield from self._quote_stocks(wake_up.state)
        if wake_up.now >= self._marks_at:
            self._marks_at = wake_up.now + self._dice.randint(*MARKS_GAP)
            yield PublishMarks(world.published_volatility)

    def _follow_the_script(self, wake_up: WakeUp) -> None:
        """An `underlying` line from anyone else moves the stock, and the walk goes on from there."""
        world = wake_up.state.world
        for symbol, stock in world.stocks.items():
            market = wake_up.exchange.underlyings.get(symbol)
            if market and market.mid and market.mid != self._quoted.get(symbol):
                self._quoted[symbol] = market.mid
                world.move_stock(symbol, market.mid - stock.spot)

    def _quote_stocks(self, state: CrowdState) -> Statements:
        for symbol, stock in state.world.stocks.items():
            bid = int(stock.spot) // PENNY * PENNY
            midpoint = bid + PENNY // 2
            if self._quoted.get(symbol) != midpoint:
                self._quoted[symbol] = midpoint
                yield Underlying(symbol, bid, bid + PENNY)
