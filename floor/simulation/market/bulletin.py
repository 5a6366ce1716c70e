"""What every seat is told alike: a script's narration, the news, and each underlying's recent prices."""

from collections import defaultdict, deque
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Final

from msgspec import Struct

from floor.analysis.reports.pictures import Sample
from floor.analysis.valuation.marks import Marks
from floor.basics.prices import Price
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language import statements as s
from floor.simulation.market.realised import RealisedMeter
from floor.simulation.market.volatility_history import VolatilityHistory

RECENT_PRICES_KEPT: Final = 600
STRETCHES_KEPT: Final = 500
NEWS_KEPT: Final = 100


@dataclass(frozen=True)
class Narration:
    """What a script has last said and pointed at."""

    title: str = ""
    text: str = ""
    compared_with: str = ""
    """The venue whose outcome is shown beside this one's, under the text."""
    pointer: s.Point = field(default_factory=lambda: s.Point("off"))
    pointed_in_book: s.Point | None = None
    """The last order or series pointed at. Its ladder stays in view when the pointer moves on to a panel."""


class NewsItem(Struct, frozen=True):
    """A headline, as every seat sees it. Nothing here says whether it matters."""

    at: int
    headline: str
    due: int | None
    """When the announcement comes, if this is notice of one."""
    number: int = 0
    """Counted from the day's first, which is 1."""


class PricePath:
    """Prices from the very first, in a bounded space: the highest and the lowest of each stretch of time.

    The stretches are all of one length, which doubles whenever there are too many of them.
    """

    def __init__(self) -> None:
        self._stretch = 1
        self._first: list[tuple[int, Price]] = []
        self._last: list[tuple[int, Price]] = []
        self._extremes: dict[int, tuple[tuple[int, Price], tuple[int, Price]]] = {}

    def note(self, at: int, price: Price) -> None:
        self._last = [(at, price)]
        self._first = self._first or self._last
        self._widen((at, price))
        while len(self._extremes) > STRETCHES_KEPT:
            kept, self._extremes = self._extremes.values(), {}
            self._stretch *= 2
            for point in chain.from_iterable(kept):
                self._widen(point)

    def _widen(self, point: tuple[int, Price]) -> None:
        number = point[0] // self._stretch
        low, high = self._extremes.get(number, (point, point))
        self._extremes[number] = point if point[1] < low[1] else low, point if point[1] > high[1] else high

    def points(self) -> list[tuple[int, Price]]:
        """The times and prices that are kept, oldest first. The first and the latest always are."""
        between = {*chain.from_iterable(self._extremes.values())} - {*self._first, *self._last}
        return self._first + sorted(between) + (self._last if self._last is not self._first else [])


class PriceTrail:
    """One underlying's opening midpoint, its latest midpoints, its whole path thinned, and its realised volatility."""

    def __init__(self) -> None:
        self.opening: Price | None = None
        self.prices: deque[Price] = deque(maxlen=RECENT_PRICES_KEPT)
        self.times: deque[int] = deque(maxlen=RECENT_PRICES_KEPT)
        self.path = PricePath()
        self.realised = RealisedMeter()
        self.volatilities = VolatilityHistory()


class Bulletin:
    """Keeps the narration, the news and the price trails up to date."""

    def __init__(self) -> None:
        self.narration = Narration()
        self.news: tuple[NewsItem, ...] = ()
        """The latest headlines, oldest first."""
        self.trails: defaultdict[str, PriceTrail] = defaultdict(PriceTrail)

    def note_price(self, symbol: str, exchange: Exchange) -> None:
        quote = exchange.underlyings.get(symbol)
        if quote and quote.mid:
            trail = self.trails[symbol]
            trail.opening = trail.opening or quote.mid
            trail.prices.append(quote.mid)
            trail.times.append(exchange.now)
            trail.path.note(exchange.now, quote.mid)
            trail.realised.note_price(quote.mid, exchange)

    def note_marks(self, marks: Marks, exchange: Exchange) -> None:
        """Add to each underlying's history of volatility. Only a timed market has a realised one."""
        for symbol, published in marks.underlyings.items():
            trail = self.trails[symbol]
            if published.volatility and trail.volatilities.is_due(exchange.now):
                realised = trail.realised.figures if exchange.options_clock.day_length else None
                trail.volatilities.add(
                    Sample(exchange.now, published.volatility.level, realised.lately if realised else 0)
                )

    def note_bell(self, exchange: Exchange) -> None:
        for trail in self.trails.values():
            trail.realised.note_bell(exchange)

    def start_day(self) -> None:
        """Measure each stock's change from last night's close."""
        for trail in self.trails.values():
            trail.opening = trail.prices[-1] if trail.prices else None

    def direct(self, directive: s.Directive, now: int) -> None:
        match directive:
            case s.News(headline, due):
                number = self.news[-1].number + 1 if self.news else 1
                self.news = (*self.news, NewsItem(now, headline, due, number))[-NEWS_KEPT:]
            case s.Title(text):
                self.narration = replace(self.narration, title=text)
            case s.Say(text, venue):
                self.narration = replace(self.narration, text=text, compared_with=venue)
            case s.Point(name=""):
                self.narration = replace(self.narration, pointer=directive)
            case s.Point():
                self.narration = replace(self.narration, pointer=directive, pointed_in_book=directive)
            case s.Begin():
                self.narration = replace(self.narration, text="", compared_with="")
