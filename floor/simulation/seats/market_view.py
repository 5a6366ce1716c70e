"""The parts of a seat's view that describe the market itself: the exchange, and the world outside it."""

import datetime
from collections.abc import Iterable, Sequence

from floor.analysis.ticket.naming import Part, lots
from floor.analysis.valuation.marks import Mark
from floor.basics.commands import Execute, NewComplex
from floor.basics.events import Event
from floor.basics.orders import AutoEx
from floor.basics.prices import PENNY, Price
from floor.basics.roles import Role
from floor.basics.series import Series
from floor.basics.settings import Settings
from floor.exchange.language.completion import Completions, complete, complete_series, venue_has_command, venue_has_flag
from floor.exchange.language.patterns import failure
from floor.exchange.language.statements import Difficulty, Expect
from floor.simulation.crowd.headlines import read_headline
from floor.simulation.crowd.pace import PACES
from floor.simulation.market.bulletin import NewsItem, PriceTrail
from floor.simulation.market.realised import Realised
from floor.simulation.seats.snapshots import AutomaticExecution
from floor.simulation.seats.viewpoint import ViewPart


class ExchangeView(ViewPart):
    """What the venue offers, the state that it is in, and what may be typed on it."""

    @property
    def has_manual_handling(self) -> bool:
        return self._at.exchange.offers(Execute)

    @property
    def has_complex_orders(self) -> bool:
        return self._at.exchange.offers(NewComplex)

    def has_command(self, keyword: str) -> bool:
        return venue_has_command(self._at.exchange, keyword)

    def has_flag(self, name: str) -> bool:
        return venue_has_flag(self._at.exchange, name)

    @property
    def date(self) -> datetime.date:
        return self._at.exchange.date

    def years_left(self, option: Series) -> float:
        return self._at.exchange.years_left(option)

    @property
    def closes_at(self) -> int:
        return self._at.market.state.closes_at

    @property
    def settings(self) -> Settings:
        return self._at.exchange.settings

    @property
    def day_length(self) -> int | None:
        """How much of the floor's time stands for one trading day, or None if options age by the calendar."""
        return self._at.exchange.options_clock.day_length

    @property
    def fast(self) -> bool:
        return self._at.exchange.fast

    @property
    def auto_ex(self) -> AutoEx:
        return self._at.exchange.auto_ex

    def automatic_execution(self, series: str) -> AutomaticExecution | None:
        """Whether a series is trading automatically, or None on a venue where nothing can stop that."""
        exchange = self._at.exchange
        if not exchange.hooks.outage or series not in exchange.listing.books:
            return None
        outage = exchange.outage(exchange.listing.books[series])
        return AutomaticExecution(exchange.matcher.trades_under.title, outage.sentence if outage else None)

    @property
    def members(self) -> dict[str, Role]:
        return {name: member.role for name, member in self._at.exchange.members.items()}

    def complete(self, text: str, member: str | None, extra: Iterable[str] = ()) -> Completions:
        """What may come next in a typed line, where `member` is the name that may be left out."""
        return complete(text, self._at.exchange, seat=member, extra=extra, sees=self._at.visibility.sees_order)

    def complete_series(self, typed: str) -> list[str]:
        return complete_series(typed, self._at.exchange)

    def failure_of(self, expect: Expect, events: Sequence[Event]) -> str | None:
        """Why these events do not meet an expectation, or None if they do."""
        return failure(expect, events, self._at.exchange)


class WorldView(ViewPart):
    """The crowd, the news, the stocks' prices and the marks."""

    @property
    def difficulty(self) -> Difficulty | None:
        """The crowd's difficulty, or None if the day has no crowd."""
        return self._at.market.state.crowd.config.difficulty

    @property
    def crowd_is_live(self) -> bool:
        """Whether the crowd is acting for itself, rather than being replayed from a journal."""
        return self._at.market.state.crowd.running is not None

    @property
    def seed(self) -> int | None:
        """The crowd's seed, if there is a crowd and this seat may know it."""
        config = self._at.market.state.crowd.config
        return config.seed if config.difficulty and self._at.visibility.sees_behind_the_scenes else None

    @property
    def news(self) -> tuple[NewsItem, ...]:
        """The latest headlines, oldest first."""
        return self._at.market.state.bulletin.news

    @property
    def news_warning(self) -> int:
        """How long the market takes to react to a headline, at this difficulty."""
        return PACES[self.difficulty or "normal"].news_warning

    @property
    def is_timed(self) -> bool:
        """Whether `day-length` is set, so that the stock moves by its volatility and headlines may be wrong."""
        return self._at.exchange.options_clock.day_length is not None

    @property
    def headline_settles(self) -> int:
        """How long the market takes to find out whether a headline is true, at this difficulty."""
        return PACES[self.difficulty or "normal"].headline_settles

    def open_for(self, item: NewsItem) -> int | None:
        """How much longer a headline on a stock stays open: 0 once it is settled, and None for any other headline."""
        reading = read_headline(item.headline) if self.is_timed else None
        if not (reading and reading.claim):
            return None
        exchange = self._at.exchange
        return 0 if exchange.phase == "closed" else max(0, item.at + self.headline_settles - exchange.now)

    @property
    def open_news(self) -> NewsItem | None:
        """The latest headline on a stock that the market has not yet found to be true or false."""
        since = self._at.exchange.now - self.headline_settles
        return next((item for item in reversed(self.news) if item.at > since and self.open_for(item)), None)

    @property
    def busiest_series(self) -> list[str]:
        """The series that get the most business, once there are marks."""
        return self._at.market.state.judge.busiest_series

    def implied(self, underlying: str) -> int:
        """An underlying's published volatility, in hundredths of a point, or 0 if it has none."""
        marks = self._at.market.state.positions.marks.underlyings.get(underlying)
        return marks.volatility.level if marks and marks.volatility else 0

    def _trail(self, underlying: str) -> PriceTrail:
        return self._at.market.state.bulletin.trails.get(underlying) or PriceTrail()

    def recent_prices(self, underlying: str) -> list[Price]:
        """A stock's latest prices, oldest first."""
        return list(self._trail(underlying).prices)

    def recent_price_times(self, underlying: str) -> list[int]:
        """When each of `recent_prices` was quoted."""
        return list(self._trail(underlying).times)

    def price_path(self, underlying: str) -> list[tuple[int, Price]]:
        """A stock's prices with their times, from the first day on. A long path is thinned, and keeps its extremes."""
        return self._trail(underlying).path.points()

    def opening_price(self, underlying: str) -> Price | None:
        return self._trail(underlying).opening

    def realised(self, underlying: str) -> Realised | None:
        """A stock's realised volatility, or None until it has been quoted for about 20 seconds of trading."""
        return self._trail(underlying).realised.figures

    def value_at_the_marks(self, legs: Sequence[Part]) -> Price | None:
        """What one unit of these legs is worth, to the nearest cent, or None on a floor that has no marks."""
        if self._at.market.state.positions.marks.volatility is None:
            return None
        return round(sum(lots(leg) * self.mark(leg.series.name).price for leg in legs) / PENNY) * PENNY

    def mark(self, series: str) -> Mark:
        """What a series or an underlying is valued at. A mark comes from public figures alone."""
        return self._at.market.state.positions.marks.of(self._at.exchange, series)
