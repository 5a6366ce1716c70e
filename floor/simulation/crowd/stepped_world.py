"""The world of a script that does not set `day-length`, which is made for drills on the rules.

The stock takes steps of a fixed size, every headline is true, and the makers know the volatility.
"""

from collections import deque
from typing import Final

from floor.basics.times import SECOND
from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL, MOST_SKEW, Volatility
from floor.exchange.language.statements import News
from floor.simulation.crowd import stories
from floor.simulation.crowd.pace import Arrivals, Pace
from floor.simulation.crowd.stories import Story, Strayed
from floor.simulation.crowd.world import SKEW_DECAY, SKEW_STEP, World

LEVEL_RANGE: Final = 12
"""The units from its opening at which volatility's next move is sure to be back towards there."""
LEVEL_STEP: Final = 0.04
REPRICING_SPEED: Final = 0.2
"""The units a second at which volatility goes to its new level after news."""
PUBLISHED_LAG: Final = 3
"""The seconds by which the published volatility lags the makers'."""
SECONDS_REMEMBERED: Final = 8
"""How many seconds of volatility are kept: enough to hold whichever was last published."""
FIRST_STORY: Final = (50 * SECOND, 80 * SECOND)


class SteppedWorld(World):
    """A world whose moves are sized to the quotes, whatever volatility the options are priced at."""

    def __init__(self, seed: int, pace: Pace, start: int, opening: Volatility, unit: int) -> None:
        super().__init__(seed, pace, start, opening, unit)
        self.story: Story | None = None
        """The next story that will move the market."""
        self._level = self._skew = self._level_to_come = 0.0  # in units, from the opening
        self._past = deque([opening] * SECONDS_REMEMBERED, maxlen=SECONDS_REMEMBERED)
        self._plan_the_news()

    def _plan_the_news(self) -> None:
        gap, self.story = self._pace.news_gap, None
        self._next_story_at = self.clock + int(self._news_dice.uniform(*FIRST_STORY))
        self._noise = Arrivals(self._seed, "noise", self.clock + gap // 5, gap, evenly=True)

    @property
    def published_volatility(self) -> Volatility:
        return self._past[-1 - PUBLISHED_LAG]

    def move_volatility(self, level: int, skew: int) -> None:
        self._level += level / self._unit
        self._skew += skew / self._unit
        self._settle_volatility()

    def carry_on_from(self, published: Volatility) -> None:
        if published not in self._past:
            self.move_volatility(published.level - self.volatility.level, published.skew - self.volatility.skew)
            self._past.extend([published] * SECONDS_REMEMBERED)

    def _live_a_night(self) -> list[News]:
        self._plan_the_news()
        return []

    def _live_a_second(self) -> list[News]:
        for symbol in self._next_to_step():
            deviation = self.stocks[symbol].typical_step * self._pace.move_scale
            self.move_stock(symbol, self._stock_dice.gauss(0, deviation))
        news = self._break_news()
        self._walk_volatility()
        return news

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
        return news

    def _next_story(self) -> Story:
        dice = self._news_dice
        wait = max(self._next_story_at - self.clock, stories.NOTICE_GIVEN)
        moves_at = self.clock + wait // SECOND * SECOND
        self._next_story_at = moves_at + int(self._pace.news_gap * dice.uniform(0.6, 1.4))
        symbol = dice.choice(list(self.stocks))
        stock = self.stocks[symbol]
        strayed = Strayed(stock.strayed, (self._level + self._level_to_come) / LEVEL_RANGE)
        return stories.make_story(dice, self._pace, symbol, moves_at, strayed, has_options=stock.has_options)

    def _feel(self, story: Story) -> None:
        if story.jump:
            self.jump(story.symbol, story.jump)
        self._level_to_come += story.level_change
        self._skew += story.skew_change
