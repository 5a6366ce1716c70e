"""Announcements of which the market has had notice, and the variance that they add to the options that span them."""

import datetime
from typing import NamedTuple

from floor.basics.series import Series
from floor.basics.times import MIDNIGHT, midnight_before, weekdays_after
from floor.basics.volatility import POINT
from floor.exchange.engine.state import ExchangeState
from floor.exchange.language.statements import News


class Announcement(NamedTuple):
    """A jump in a stock's price whose time and typical size are public, though its direction is not."""

    symbol: str | None
    """The underlying, or None for the first to be listed."""
    day: datetime.date
    at: int
    """When it comes, on the floor's clock. One that comes before an opening is at the start of that day."""
    move: float
    """The typical size of the jump, as a fraction of the stock's price."""

    def is_within(self, series: Series) -> bool:
        """Whether it comes before an option's value is fixed."""
        expiry, time = series.expires_at
        return expiry >= self.day and (weekdays_after(self.day, expiry) > 0 or time > self.at % MIDNIGHT)


def announcement_in(news: News, exchange: ExchangeState) -> Announcement | None:
    """The announcement of which a headline gives notice, if it says how large a move to expect."""
    if not news.move:
        return None
    day = news.on or exchange.date
    while day > exchange.date and day.isoweekday() > 5:
        day += datetime.timedelta(days=1)
    days_ahead = weekdays_after(exchange.date, day)
    at = midnight_before(exchange.now) + days_ahead * MIDNIGHT + (news.due or 0) % MIDNIGHT
    return Announcement(news.symbol, day, at, news.move / (100 * POINT))
