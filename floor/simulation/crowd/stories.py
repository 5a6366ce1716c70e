"""The news of a stepped world, all of it made up: the headlines, when each story breaks, and what it does."""

import random
from typing import Final, Literal, NamedTuple, TypeAlias

from floor.basics.times import SECOND
from floor.exchange.language.statements import News
from floor.exchange.venues.loader import built_in_changes
from floor.simulation.crowd.pace import Pace

Direction: TypeAlias = Literal[-1, 0, 1]

SURPRISES: Final[dict[tuple[Direction, Direction], tuple[str, ...]]] = {
    (1, 1): ("{symbol} is said to be in takeover talks", "An activist fund discloses a large stake in {symbol}"),
    (1, -1): ("{symbol} wins its patent case, ending years of doubt", "{symbol} signs a ten-year supply contract"),
    (-1, 1): ("Regulators open an inquiry into {symbol}'s accounts", "{symbol}'s finance chief quits without notice"),
    (-1, -1): ("{symbol}'s suitor walks away for good", "{symbol} settles its lawsuit, at a high price"),
    (0, 1): ("{symbol} calls a press conference for next week", "Funds are buying {symbol} options of every strike"),
    (0, -1): ("{symbol} says it has no news to give this quarter", "A large fund is selling {symbol} straddles"),
}
"""Unscheduled headlines, by which way the stock goes and which way its volatility goes."""

ANNOUNCEMENTS: Final = ("quarterly earnings", "monthly sales", "full-year forecasts")
NOTICE: Final = "{symbol} is about to publish its {subject}"
OUTCOMES: Final[dict[tuple[Direction, Direction], str]] = {
    (1, 1): "{symbol}'s {subject} beat estimates, but the outlook is withdrawn",
    (1, -1): "{symbol}'s {subject} beat estimates, with no surprises to come",
    (-1, 1): "{symbol}'s {subject} miss estimates, and worse may follow",
    (-1, -1): "{symbol}'s {subject} miss estimates, but the bad news is all out",
}

NOISE: Final = (
    "{symbol} names a new head of human resources",
    "An analyst repeats his hold rating on {symbol}",
    "{symbol} declares its usual dividend",
    "{symbol} will sponsor a golf tournament",
    "{symbol} confirms the date of its annual meeting",
    "A newsletter recalls {symbol}'s record year of 1999",
    "{symbol} unveils a new logo",
)


_LEAVE_THE_STOCK_ALONE: Final = (*NOISE, *SURPRISES[0, 1], *SURPRISES[0, -1], *OUTCOMES.values())


def warns_of_a_jump(headline: str) -> bool:
    """Whether a practised trader would expect a jump after a headline. They take an unfamiliar one seriously."""
    notices = (change.news for change in built_in_changes() if change.news)
    wordings = (wording.replace("{subject}", "{symbol}") for wording in (*_LEAVE_THE_STOCK_ALONE, *notices))
    return not any(all(part in headline for part in wording.split("{symbol}")) for wording in wordings)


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
        subject = dice.choice(ANNOUNCEMENTS)
        notice = News(NOTICE.format(symbol=symbol, subject=subject), moves_at)
        outcome = News(OUTCOMES[stock, level].format(symbol=symbol, subject=subject))
        lines: tuple[tuple[int, News], ...] = ((moves_at - NOTICE_GIVEN, notice), (moves_at, outcome))
    else:
        if has_options and dice.random() > MOVES_THE_STOCK:
            stock = 0
        wording = dice.choice(SURPRISES[stock, level])
        lines = ((moves_at - pace.news_warning, News(wording.format(symbol=symbol))),)
    jump = stock * dice.uniform(*JUMP)
    level_change = level * dice.uniform(*LEVEL_CHANGE)
    skew_change = -stock * dice.uniform(0, SKEW_CHANGE)  # a fall makes the low strikes dearer
    return Story(symbol, moves_at, jump, level_change, skew_change, lines)
