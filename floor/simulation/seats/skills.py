"""The three levels of skill at which a seat can be played. The coach gives the advice of the competent one."""

from typing import Final, NamedTuple

from floor.basics.volatility import POINT
from floor.exchange.language.statements import SkillName


class Skill(NamedTuple):
    """How well a player judges. All three players act at the same pace."""

    name: SkillName
    fades_headlines: bool
    """Whether they bet against a headline that the market has believed too readily, as well as following one."""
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
    varies_width: bool = False
    """Whether they quote narrower than usual while all is quiet, and wider while a headline is open."""


NOVICE: Final = Skill("novice", False, 0.4, 0.35, 0.25, 4 * POINT, 0.25, False)
COMPETENT: Final = Skill("competent", True, 0.4, 0.6, 0.62, 3 * POINT, 0.12, False)
EXPERT: Final = Skill("expert", True, 0.2, 0.9, 0.82, 3 * POINT, 0.1, True, varies_width=True)
SKILLS: Final = {skill.name: skill for skill in (NOVICE, COMPETENT, EXPERT)}
