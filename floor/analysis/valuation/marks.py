"""Marks: what positions are valued at on a day with a crowd. No member's quote or trade has any part in them."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Final

from msgspec import Struct

from floor.analysis.valuation.announcements import announcement_in
from floor.analysis.valuation.model import Model
from floor.basics.commands import CashSettled, Command, Dividend, Forward, Set
from floor.basics.house import DAY_LENGTH, INTEREST_RATE, NIGHT_SHARE
from floor.basics.orders import NO_MARKET
from floor.basics.prices import PENNY, Price
from floor.basics.volatility import Volatility
from floor.exchange.engine.book import Book
from floor.exchange.engine.state import ExchangeState
from floor.exchange.language.statements import News

_PRICING_COMMANDS: Final = (CashSettled, Dividend, Forward)
_PRICING_SETTINGS: Final = (INTEREST_RATE.name, DAY_LENGTH.name, NIGHT_SHARE.name)


class Mark(Struct, frozen=True, gc=False):
    """The marked price, delta and vega of a series or an underlying, for one share."""

    price: Price
    delta: float = 1.0
    vega: float = 0.0
    """The vega, in price units for a point of volatility."""
    increment: Price = PENNY
    level_vega: float = 0.0
    """The change of price for a point of the underlying's level. On a timed market it can be less than the vega."""
    volatility: float = 0.0
    """The option's own volatility as a fraction, or zero if the model has not valued it."""


@dataclass(slots=True)
class UnderlyingMarks:
    """The two public figures from which one underlying's series are marked. Both are in the journal."""

    spot: Price | None = None
    volatility: Volatility | None = None
    """The published volatility, or None until a `marks` line has given one."""


class Marks:
    """The model's value of each series, at the quote and the published volatility of its own underlying."""

    def __init__(self) -> None:
        self.model = Model()
        self.underlyings: defaultdict[str, UnderlyingMarks] = defaultdict(UnderlyingMarks)
        self.volatility: Volatility | None = None
        """The lead underlying's volatility, which screens show. It is None on a floor that has no marks."""
        self.as_of = 0
        """The time at which the marks were last brought up to date."""
        self._worked_out: dict[str, Mark] = {}

    def survey(self, exchange: ExchangeState) -> None:
        """Take in newly listed series. A new underlying starts in step with the lead."""
        self.model.survey(exchange)
        for symbol in self.model.underlyings:
            if self.volatility and not self.underlyings[symbol].volatility:
                self.underlyings[symbol].volatility = self.model.in_step(symbol, self.volatility)

    def publish(self, exchange: ExchangeState, volatility: Volatility, symbol: str | None = None) -> None:
        """Set one underlying's volatility. With no symbol it is the lead's, and the others move in step."""
        model = self.model
        model.survey(exchange)
        if symbol is None or model.underlyings.get(symbol) is model.lead:
            self.volatility = volatility
        self.volatility = self.volatility or model.lead.volatility
        if symbol is None:
            for name in model.underlyings:
                self.underlyings[name].volatility = model.in_step(name, volatility)
        else:
            self.survey(exchange)
            self.underlyings[symbol].volatility = volatility
        self.follow_the_stock(exchange)

    def take_notice(self, exchange: ExchangeState, news: News) -> bool:
        """Take in a headline. Returns whether it moves the marks, as notice of a jump does on a timed market."""
        announcement = announcement_in(news, exchange) if exchange.options_clock.day_length else None
        if announcement:
            self.model.announce(announcement)
            if exchange.phase != "closed":
                self.follow_the_stock(exchange)
        return announcement is not None

    def take_terms(self, exchange: ExchangeState, command: Command) -> bool:
        """Take in a command. Returns whether it moves the marks, as a change of carry or of the options' clock does."""
        is_new_setting = isinstance(command, Set) and command.name in _PRICING_SETTINGS
        if exchange.phase == "closed" or not (is_new_setting or isinstance(command, _PRICING_COMMANDS)):
            return False
        self.follow_the_stock(exchange)
        return True

    def follow_the_stock(self, exchange: ExchangeState) -> None:
        """Take in each underlying's quote. Marks change only here, so they do not depend on when they are asked for."""
        self.as_of = exchange.now
        self._worked_out.clear()
        for symbol, quote in exchange.underlyings.items():
            if price := quote.price:
                self.underlyings[symbol].spot = price

    def spot(self, symbol: str) -> float:
        return self.underlyings[symbol].spot or self.model.underlyings[symbol].spot

    def of(self, exchange: ExchangeState, name: str) -> Mark:
        """The mark of a listed series or an underlying."""
        mark = self._worked_out.get(name)
        if mark is None:
            mark = self._worked_out[name] = self._work_out(exchange, name)
        return mark

    def _work_out(self, exchange: ExchangeState, name: str) -> Mark:
        book = exchange.listing.books.get(name)
        if book is None:
            return Mark(self.underlyings[name].spot or exchange.underlyings.get(name, NO_MARKET).mid or 0)
        volatility = self.underlyings[book.underlying].volatility
        if volatility is None or name not in self.model:
            return Mark(displayed_price(book), delta=0.0 if book.series.right else 1.0)
        worth = self.model.valuation(exchange, book, self.spot(book.underlying), volatility, self.as_of)
        return Mark(round(worth.value), worth.delta, worth.vega, worth.increment, worth.level_vega, worth.volatility)

    def value_at(self, exchange: ExchangeState, name: str, spot: float, volatility: Volatility, now: int) -> float:
        """What a listed series would be worth at any price and volatility of its underlying, at any time today."""
        return self.model.valuation(exchange, exchange.listing.books[name], spot, volatility, now).value


def displayed_price(book: Book) -> Price:
    """The displayed midpoint, or failing that the last trade."""
    return book.shown.mid or book.last or 0
