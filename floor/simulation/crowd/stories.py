"""The day's news: which stories break when, and what each does to the stock and its volatility."""

import random
from typing import Final, NamedTuple

from floor.basics.times import SECOND
from floor.exchange.language.statements import News
from floor.simulation.crowd import headlines
from floor.simulation.crowd.headlines import Direction
from floor.simulation.crowd.pace import Pace

JUMP: Final = (40, 65)
"""The least and most typical steps in a jump: enough to carry an option at the money past a stale quote."""
LEVEL_CHANGE: Final = (3.5, 5.5)
"""The least and most change of volatility, in units that each move an option at the money by one increment."""
SKEW_CHANGE: Final = 0.6
NOTICE_GIVEN: Final = 40 * SECOND
SCHEDULED_SHARE: Final = 0.35
MOVES_THE_STOCK: Final = 0.7


class Story(NamedTuple):
    """One piece of news that matters. Only the world and its informed traders see it before it happens."""

    symbol: str
    moves_at: int
    jump: float
    """The stock's jump, in its typical steps."""
    level_change: float
    """The change of level, in units of volatility, as `skew_change` is too."""
    skew_change: float
    headlines: tuple[tuple[int, News], ...]
    """The story's headlines, each with the time at which it comes out."""


class Strayed(NamedTuple):
    """How far the stock and the volatility are from their opening, where 1 or -1 is as far as news takes them."""

    stock: float
    level: float


def direction(dice: random.Random, strayed: float) -> Direction:
    """Choose up or down: evenly at first, and more surely back towards the opening the further it has strayed."""
    return 1 if dice.uniform(-1, 1) > strayed**3 else -1


def make_story(
    dice: random.Random, pace: Pace, symbol: str, moves_at: int, strayed: Strayed, *, has_options: bool
) -> Story:
    stock, level = direction(dice, strayed.stock), direction(dice, strayed.level)
    if dice.random() < SCHEDULED_SHARE:
        subject = dice.choice(headlines.ANNOUNCEMENTS)
        notice = News(headlines.NOTICE.format(symbol=symbol, subject=subject), moves_at)
        outcome = News(headlines.OUTCOMES[stock, level].format(symbol=symbol, subject=subject))
        lines: tuple[tuple[int, News], ...] = ((moves_at - NOTICE_GIVEN, notice), (moves_at, outcome))
    else:
        if has_options and dice.random() > MOVES_THE_STOCK:
            stock = 0
        wording = dice.choice(headlines.SURPRISES[stock, level])
        lines = ((moves_at - pace.news_warning, News(wording.format(symbol=symbol))),)
    jump = stock * dice.uniform(*JUMP)
    level_change = level * dice.uniform(*LEVEL_CHANGE)
    skew_change = -stock * dice.uniform(0, SKEW_CHANGE)  # a fall makes the low strikes dearer
    return Story(symbol, moves_at, jump, level_change, skew_change, lines)
