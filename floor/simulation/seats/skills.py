"""The three levels of skill at which a seat can be played. The coach gives the advice of the competent one."""

from typing import Final, NamedTuple

from floor.basics.volatility import POINT
from floor.exchange.language.statements import SkillName


class Skill(NamedTuple):
    """How well a player judges. All three players act at the same pace."""

    name: SkillName
    weighs_headlines: bool
    """Whether they allow for the source and for what is already in the price, or just believe a company's own word."""
    clear_news: float
    """The share of a headline's claim that must be still to come, or to be undone, before they trade on it."""
    news_size: float
    """The share of the delta limit that they put behind a headline."""
    volatility_size: float
    """The share of the vega limit that they put behind a clear view of volatility."""
    clear_view: int
    """The difference from the market's volatility that they call a clear view, in hundredths of a point."""
    hedges_at: float
    """The share of the delta limit by which delta may stray before they hedge."""
    works_orders: bool
    """Whether they offer a price just past the mark, instead of crossing the spread."""


NOVICE: Final = Skill("novice", False, 0.0, 0.7, 0.2, 5 * POINT, 0.6, False)
COMPETENT: Final = Skill("competent", True, 0.4, 0.65, 0.55, 3 * POINT, 0.3, False)
EXPERT: Final = Skill("expert", True, 0.2, 0.9, 0.8, 2 * POINT, 0.2, True)
SKILLS: Final = {skill.name: skill for skill in (NOVICE, COMPETENT, EXPERT)}
