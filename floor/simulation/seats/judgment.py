"""The views that a simulated player takes on news and on volatility, from what the seat shows."""

from typing import Final, NamedTuple

from floor.basics.times import SECOND, START_OF_DAY
from floor.basics.volatility import POINT
from floor.simulation.crowd.headlines import HeadlineReading, read_headline
from floor.simulation.seats.skills import Skill
from floor.simulation.seats.view import SeatView

LATEST_NEWS_READ: Final = 3
HALF_TRUSTED_AFTER: Final = 50 * SECOND
"""How long the stock must be watched before realised volatility deserves as much trust as the market's estimate."""
MOST_TRUST: Final = 0.85


class NewsView(NamedTuple):
    """A player's bet on a headline that is still open."""

    reading: HeadlineReading
    expected: float
    """How much further they expect the stock to move."""


def open_headline(view: SeatView) -> HeadlineReading | None:
    """The headline on a stock that the market has not yet found to be true or false, if there is one."""
    recent = (item for item in view.world.news[-LATEST_NEWS_READ:] if view.now < item.at + view.world.headline_settles)
    readings = (read_headline(item.headline) for item in recent)
    return next((reading for reading in readings if reading and reading.claim), None)


def news_view(view: SeatView, skill: Skill) -> NewsView | None:
    reading = open_headline(view)
    if reading is None:
        return None
    share_to_come = reading.still_to_come / reading.claim
    is_clear = (abs(share_to_come) if skill.fades_headlines else share_to_come) >= skill.clear_news
    return NewsView(reading, reading.still_to_come) if is_clear else None


class VolatilityJudgment(NamedTuple):
    """What a player makes of volatility. Levels are in hundredths of a point."""

    implied: int
    realised: int | None
    cheap_by: float
    """How far they believe the market's volatility is below the truth. It is negative if options are dear."""
    vega_wanted: float
    """The vega that they would like to hold, as a share of the limit."""

    @property
    def in_words(self) -> str:
        realised, implied = (self.realised or 0) / POINT, self.implied / POINT
        looks = "cheap" if self.cheap_by > 0 else "dear"
        return f"Realised volatility is {realised:.0f}% and implied is {implied:.0f}%, so options look {looks}."


def volatility_view(view: SeatView, skill: Skill, symbol: str) -> VolatilityJudgment:
    """Set realised volatility against implied, and trust it more the longer the stock has been watched."""
    implied = view.world.implied(symbol)
    realised = view.world.realised(symbol) if view.world.is_timed else None
    if realised is None:
        return VolatilityJudgment(implied, None, 0, 0)
    watched = view.now - START_OF_DAY
    cheap_by = (realised.lately - implied) * min(MOST_TRUST, watched / (watched + HALF_TRUSTED_AFTER))
    wanted = skill.volatility_size * max(-1.0, min(1.0, cheap_by / skill.clear_view))
    return VolatilityJudgment(implied, realised.lately, cheap_by, wanted)
