"""The world outside the exchange: the price of each stock, volatility, and the news.

It is drawn from its seed and the clock. The only thing that a member can do to it is to push a stock by trading it.
There are two kinds: a `TimedWorld` where `day-length` is set, and a `SteppedWorld` where it is not.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Final

from floor.analysis.valuation.model import Valuation
from floor.basics.prices import PENNY
from floor.basics.times import MIDNIGHT, SECOND, START_OF_DAY, midnight_before
from floor.basics.volatility import Volatility
from floor.exchange.language.statements import News
from floor.simulation.crowd.pace import Pace, stream

LEAST_SPOT: Final = 5.0 * PENNY
STOCKS_A_SECOND: Final = 2
"""How many stocks step in one second. If there are more, they take turns."""
STOCK_RANGE: Final = 250
"""The typical steps from its opening at which a stock's next jump is sure to be back towards there."""
LISTED_STOCK_JUMP: Final = 0.4
"""The share of a jump that a stock listed here makes, since its steps are larger."""
SKEW_STEP: Final = 0.015
SKEW_DECAY: Final = 0.998


@dataclass(slots=True)
class Stock:
    """One underlying, as the world knows it."""

    opening: float
    spot: float
    typical_step: float
    has_options: bool
    above_the_lead: int = 0
    """How far its volatility is above that of the first underlying, in hundredths of a point."""
    fading_impact: float = 0.0
    """The part of its price that comes from recent trades, and will not last."""

    @property
    def strayed(self) -> float:
        """How far it is from its opening, where 1 or -1 is as far as jumps take it."""
        return (self.spot - self.opening) / self.typical_step / STOCK_RANGE


class World(ABC):
    """What is going on outside. The crowd trades on it, and seats learn of it only by what the crowd sends."""

    def __init__(self, seed: int, pace: Pace, start: int, opening: Volatility, unit: int) -> None:
        self.stocks: dict[str, Stock] = {}
        """Each underlying by its symbol, with the busiest first."""
        self.volatility = opening
        """The volatility at which the crowd values the lead underlying's options. The others move in step with it."""
        self.jumped_at = 0
        self.has_news = True
        self.valuations: dict[str, Valuation] = {}
        """The values that the crowd has worked out since anything last moved."""
        self.clock = start
        self._seed = seed
        self._pace = pace
        self._opening = opening
        self._unit = unit
        self._turn = 0
        self._take_dice("")

    def _take_dice(self, day: str) -> None:
        """Each day has its own dice, so it makes no difference to one day how long the last one ran."""
        self._stock_dice = stream(self._seed, f"stock{day}")
        self._volatility_dice = stream(self._seed, f"volatility{day}")
        self._news_dice = stream(self._seed, f"news{day}")

    def advance_to(self, now: int) -> list[News]:
        """Live through each night and each whole second up to now, and return the headlines that came out."""
        news: list[News] = []
        while midnight_before(self.clock) < midnight_before(now):
            self.finish_the_day()
            self.clock = midnight_before(self.clock) + MIDNIGHT + START_OF_DAY
            self._take_dice(f":{self.clock // MIDNIGHT}")
            news = self._live_a_night()
        while self.clock + SECOND <= now:
            self.clock += SECOND
            if self.stocks:
                news += self._live_a_second()
        return news if self.has_news else []

    def finish_the_day(self) -> None:  # noqa: B027
        """Live through whatever is left of today's session."""

    @abstractmethod
    def _live_a_second(self) -> list[News]: ...

    @abstractmethod
    def _live_a_night(self) -> list[News]: ...

    def _next_to_step(self) -> list[str]:
        """The stocks whose turn it is to move this second."""
        symbols = list(self.stocks)
        turns = range(self._turn, self._turn + min(len(symbols), STOCKS_A_SECOND))
        self._turn = turns.stop
        return [symbols[turn % len(symbols)] for turn in turns]

    @property
    @abstractmethod
    def published_volatility(self) -> Volatility:
        """The volatility at which positions are marked."""

    # Moves from outside: a trainer's, the floor official's, or a journal's

    def move_stock(self, symbol: str, by: float) -> None:
        stock = self.stocks[symbol]
        stock.spot = max(LEAST_SPOT, stock.spot + by)
        self.valuations.clear()

    def jump(self, symbol: str, steps: float) -> None:
        stock = self.stocks[symbol]
        self.move_stock(symbol, steps * stock.typical_step * (1 if stock.has_options else LISTED_STOCK_JUMP))
        self.jumped_at = self.clock

    @abstractmethod
    def move_volatility(self, level: int, skew: int) -> None:
        """Change volatility at once, by so many hundredths of a point."""

    @abstractmethod
    def carry_on_from(self, published: Volatility) -> None:
        """Join a market whose published volatility may not be the one that this world has come to."""
