"""What every seat is told alike: a script's narration, the news, and each underlying's recent prices."""

from collections import defaultdict, deque
from dataclasses import dataclass, field, replace
from typing import Final

from msgspec import Struct

from floor.basics.prices import Price
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language import statements as s
from floor.simulation.market.realised import RealisedMeter

RECENT_PRICES_KEPT: Final = 600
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


class PriceTrail:
    """One underlying's opening midpoint, its latest midpoints with their times, and its realised volatility."""

    def __init__(self) -> None:
        self.opening: Price | None = None
        self.prices: deque[Price] = deque(maxlen=RECENT_PRICES_KEPT)
        self.times: deque[int] = deque(maxlen=RECENT_PRICES_KEPT)
        self.realised = RealisedMeter()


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
            trail.realised.note_price(quote.mid, exchange)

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
