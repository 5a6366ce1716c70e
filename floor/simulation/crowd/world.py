"""The world outside the exchange: the true price of each stock, the true volatility, and the news.

It is given its seed and the clock, and reads nothing else. So nothing that a member does can change it.
"""

from collections import deque
from dataclasses import dataclass
from typing import Final

from floor.analysis.valuation.model import Valuation
from floor.basics.prices import PENNY
from floor.basics.times import SECOND
from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL, MOST_SKEW, Volatility
from floor.exchange.language.statements import News
from floor.simulation.crowd import stories
from floor.simulation.crowd.pace import Arrivals, Pace, stream
from floor.simulation.crowd.stories import Story, Strayed

LEAST_SPOT: Final = 5.0 * PENNY
STOCKS_A_SECOND: Final = 2
"""How many stocks step in one second. If there are more, they take turns."""
STOCK_RANGE: Final = 250
"""The typical steps from its opening at which a stock's next jump is sure to be back towards there."""
LISTED_STOCK_JUMP: Final = 0.4
"""The share of a jump that a stock listed here makes, since its steps are larger."""
LEVEL_RANGE: Final = 12
"""The units from its opening at which volatility's next move is sure to be back towards there."""
LEVEL_STEP: Final = 0.04
SKEW_STEP: Final = 0.015
SKEW_DECAY: Final = 0.998
REPRICING_SPEED: Final = 0.2
"""The units a second at which volatility goes to its new level after news."""
PUBLISHED_LAG: Final = 3
"""The seconds by which the published volatility lags the true one."""
SECONDS_REMEMBERED: Final = 8
"""How many seconds of volatility are kept: enough to hold whichever was last published."""
FIRST_STORY: Final = (50 * SECOND, 80 * SECOND)


@dataclass(slots=True)
class Stock:
    """One underlying, as the world knows it."""

    opening: float
    spot: float
    typical_step: float
    has_options: bool


class World:
    """What is really going on. The crowd trades on it, and seats learn of it only by what the crowd sends."""

    def __init__(self, seed: int, pace: Pace, start: int, opening: Volatility, unit: int) -> None:
        self.stocks: dict[str, Stock] = {}
        """Each underlying by its symbol, with the busiest first."""
        self.volatility = opening
        """The true volatility of the lead underlying. The others move in step with it."""
        self.story: Story | None = None
        """The next story that will move the market."""
        self.jumped_at = 0
        self.has_news = True
        self.valuations: dict[str, Valuation] = {}
        """The true values that the crowd has worked out since anything last moved."""
        self._pace = pace
        self.clock = start
        self._opening = opening
        self._unit = unit
        self._level = self._skew = self._level_to_come = 0.0  # in units, from the opening
        self._past = deque([opening] * SECONDS_REMEMBERED, maxlen=SECONDS_REMEMBERED)
        self._turn = 0
        self._stock_dice = stream(seed, "stock")
        self._volatility_dice = stream(seed, "volatility")
        self._news_dice = stream(seed, "news")
        self._next_story_at = start + int(self._news_dice.uniform(*FIRST_STORY))
        self._noise = Arrivals(seed, "noise", start + pace.news_gap // 5, pace.news_gap, evenly=True)

    @property
    def published_volatility(self) -> Volatility:
        return self._past[-1 - PUBLISHED_LAG]

    def advance_to(self, now: int) -> list[News]:
        """Live through each whole second up to now, and return the headlines that came out."""
        news: list[News] = []
        while self.clock + SECOND <= now:
            self.clock += SECOND
            if self.stocks:
                self._walk_stocks()
                news += self._break_news()
                self._walk_volatility()
        return news

    # Moves from outside: a trainer's, the floor official's, or a journal's

    def move_stock(self, symbol: str, by: float) -> None:
        stock = self.stocks[symbol]
        stock.spot = max(LEAST_SPOT, stock.spot + by)
        self.valuations.clear()

    def jump(self, symbol: str, steps: float) -> None:
        stock = self.stocks[symbol]
        self.move_stock(symbol, steps * stock.typical_step * (1 if stock.has_options else LISTED_STOCK_JUMP))
        self.jumped_at = self.clock

    def move_volatility(self, level: int, skew: int) -> None:
        """Change the true volatility at once. The change is published after the usual lag."""
        self._level += level / self._unit
        self._skew += skew / self._unit
        self._settle_volatility()

    def carry_on_from(self, published: Volatility) -> None:
        """Join a market whose published volatility may not be the one that this world has come to."""
        if published not in self._past:
            self.move_volatility(published.level - self.volatility.level, published.skew - self.volatility.skew)
            self._past.extend([published] * SECONDS_REMEMBERED)

    def strayed(self, symbol: str) -> Strayed:
        stock = self.stocks[symbol]
        steps = (stock.spot - stock.opening) / stock.typical_step
        return Strayed(steps / STOCK_RANGE, (self._level + self._level_to_come) / LEVEL_RANGE)

    # One second

    def _walk_stocks(self) -> None:
        symbols = list(self.stocks)
        for _ in range(min(len(symbols), STOCKS_A_SECOND)):
            symbol = symbols[self._turn % len(symbols)]
            self._turn += 1
            deviation = self.stocks[symbol].typical_step * self._pace.move_scale
            self.move_stock(symbol, self._stock_dice.gauss(0, deviation))

    def _walk_volatility(self) -> None:
        dice, scale = self._volatility_dice, self._pace.move_scale
        speed = REPRICING_SPEED * scale
        repriced = max(-speed, min(speed, self._level_to_come))
        self._level_to_come -= repriced
        self._level += repriced + dice.gauss(0, LEVEL_STEP * scale)
        self._skew = self._skew * SKEW_DECAY + dice.gauss(0, SKEW_STEP * scale)
        self._settle_volatility()
        self._past.append(self.volatility)

    def _settle_volatility(self) -> None:
        opening, unit = self._opening.level, self._unit
        self._level = max((LEAST_LEVEL - opening) / unit, min((MOST_LEVEL - opening) / unit, self._level))
        self._skew = max(-MOST_SKEW / unit, min(MOST_SKEW / unit, self._skew))
        self.volatility = Volatility(opening + round(self._level * unit), round(self._skew * unit))
        self.valuations.clear()

    def _break_news(self) -> list[News]:
        news = []
        for dice in self._noise.until(self.clock):
            wording = dice.choice(stories.NOISE)
            news.append(News(wording.format(symbol=dice.choice(list(self.stocks)))))
        story = self.story = self.story or self._next_story()
        news += [headline for time, headline in story.headlines if time == self.clock]
        if self.clock >= story.moves_at:
            self.story = None
            if self.has_news:
                self._feel(story)
        return news if self.has_news else []

    def _next_story(self) -> Story:
        dice = self._news_dice
        wait = max(self._next_story_at - self.clock, stories.NOTICE_GIVEN)
        moves_at = self.clock + wait // SECOND * SECOND
        self._next_story_at = moves_at + int(self._pace.news_gap * dice.uniform(0.6, 1.4))
        symbol = dice.choice(list(self.stocks))
        has_options = self.stocks[symbol].has_options
        return stories.make_story(dice, self._pace, symbol, moves_at, self.strayed(symbol), has_options=has_options)

    def _feel(self, story: Story) -> None:
        if story.jump:
            self.jump(story.symbol, story.jump)
        self._level_to_come += story.level_change
        self._skew += story.skew_change
