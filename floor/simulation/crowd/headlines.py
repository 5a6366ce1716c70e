"""The headlines of a timed world, all of them made up: how each is worded, and what a practised trader reads in one."""

import random
import re
from typing import Final, NamedTuple

from floor.basics.prices import PENNY, Price, format_price, parse_price

SOURCES: Final = {"Company statement": 0.9, "Newswire": 0.65, "Rumour": 0.25}
"""Each source, with how often it turns out to be right."""

PLACES: Final = ("Brazil", "Canada", "Germany", "India", "Japan", "Mexico", "Ohio", "Texas")
GOOD_NEWS: Final = (
    "{symbol} wins a large contract in {place}",
    "{symbol} wins a patent case in {place}",
    "{symbol} sells a loss-making plant in {place}",
    "{symbol} gets a tax refund in {place}",
    "{symbol}'s main rival pulls out of {place}",
    "{symbol}'s new product is approved in {place}",
    "{symbol} settles a strike in {place}",
    "{symbol} raises its prices in {place}",
)
BAD_NEWS: Final = (
    "{symbol} loses its largest customer in {place}",
    "{symbol} recalls a product in {place}",
    "{symbol} is fined in {place}",
    "A fire closes {symbol}'s plant in {place}",
    "{symbol} loses a patent case in {place}",
    "{symbol} writes off its stock in {place}",
    "A rival starts a price war with {symbol} in {place}",
    "{symbol}'s launch in {place} is delayed",
)
MORE_DOUBT: Final = (
    "Regulators in {place} open an inquiry into {symbol}",
    "A bidder from {place} is studying {symbol}",
    "{symbol}'s board is split over a sale in {place}",
    "{symbol} withdraws its forecast for {place}",
)
LESS_DOUBT: Final = (
    "{symbol} ends a long dispute in {place}",
    "{symbol} fixes its prices in {place} for five years",
    "An inquiry into {symbol} in {place} is closed",
    "{symbol} drops its plan for a merger in {place}",
)
NO_NEWS: Final = (
    "{symbol} names a new head of staff in {place}",
    "{symbol} will sponsor a golf tournament in {place}",
    "{symbol} moves its office in {place}",
    "{symbol} unveils a new logo in {place}",
    "{symbol} will hold its annual meeting in {place}",
)
EARNINGS_NOTICE: Final = "{symbol} will report its earnings {when}"
EARNINGS: Final = {True: "{symbol}'s earnings beat estimates", False: "{symbol}'s earnings miss estimates"}

_SWINGS: Final = {1: "Expect larger swings", -1: "Expect smaller swings"}
_ON_THE_STOCK: Final = re.compile(
    r"(?P<source>[^:]+): .*, (?P<way>worth|costing) about (?P<size>[0-9.]+) a share\. "
    r"(?P<symbol>\S+) (?:has not moved|is (?:up|down) (?P<moved>[0-9.]+)) on it\."
)


class Newsroom:
    """Writes one day's headlines. It uses every subject before it comes back to one, and then in another place."""

    def __init__(self, dice: random.Random) -> None:
        self._dice = dice
        self._unused: dict[tuple[str, ...], list[str]] = {}

    def on_the_stock(self, source: str, symbol: str, claim: Price, moved: Price) -> str:
        """A headline that claims to be worth so much a share, and on which the stock has already moved."""
        subject = self._subject(GOOD_NEWS if claim > 0 else BAD_NEWS, symbol)
        worth = f"{'worth' if claim > 0 else 'costing'} about {format_price(abs(claim))} a share"
        reaction = f"is {'up' if moved > 0 else 'down'} {format_price(abs(moved))}" if moved else "has not moved"
        return f"{source}: {subject}, {worth}. {symbol} {reaction} on it."

    def on_volatility(self, source: str, symbol: str, direction: int) -> str:
        return f"{source}: {self._subject(MORE_DOUBT if direction > 0 else LESS_DOUBT, symbol)}. {_SWINGS[direction]}."

    def on_nothing(self, source: str, symbol: str) -> str:
        return f"{source}: {self._subject(NO_NEWS, symbol)}."

    def _subject(self, subjects: tuple[str, ...], symbol: str) -> str:
        if not self._unused.get(subjects):
            order, places = self._dice.sample(subjects, len(subjects)), self._dice.sample(PLACES, len(PLACES))
            self._unused[subjects] = [
                subject.replace("{place}", places[(turn + number) % len(places)])
                for turn in range(len(places))
                for number, subject in enumerate(order)
            ]
        return self._unused[subjects].pop().format(symbol=symbol)


class HeadlineReading(NamedTuple):
    """What a headline says, to someone who knows how often its source is right."""

    source: str
    symbol: str = ""
    claim: Price = 0
    """What the headline says that it is worth to a share."""
    moved: Price = 0
    """How far the stock moved when it came out."""
    swings: int = 0
    """1 if it promises larger swings, and -1 if it promises smaller ones."""

    @property
    def reliability(self) -> float:
        return SOURCES[self.source]

    @property
    def still_to_come(self) -> float:
        """How much further the stock can be expected to move. It is against the claim if the market overreacted."""
        return self.reliability * self.claim - self.moved


def read_headline(headline: str) -> HeadlineReading | None:
    """Read a headline by its words alone. One with no known source, such as a trainer's own, gives None."""
    source = headline.partition(":")[0]
    if source not in SOURCES:
        return None
    if found := _ON_THE_STOCK.fullmatch(headline):
        sign = 1 if found["way"] == "worth" else -1
        claim, moved = (sign * _price_in(found[name]) for name in ("size", "moved"))
        return HeadlineReading(source, found["symbol"], claim, moved)
    return HeadlineReading(source, swings=next((way for way, words in _SWINGS.items() if words in headline), 0))


def _price_in(text: str | None) -> Price:
    return parse_price(text) if text and re.fullmatch(r"[0-9]{1,6}\.[0-9]{2}", text) else 0


def to_cents(price: float) -> Price:
    return round(price / PENNY) * PENNY
