"""ISE Rule 803(b)(4): how wide a market maker may quote."""

from typing import Final, Self

from floor.basics.clauses import ISE_WIDTH, Clause
from floor.basics.commands import Command
from floor.basics.events import Notice
from floor.basics.orders import NO_MARKET
from floor.basics.prices import DOLLAR, Price, format_price
from floor.basics.settings import PRICE, Setting
from floor.basics.syntax import Syntax
from floor.basics.why import Phrase, say
from floor.exchange.engine.book import Book
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import USUAL
from floor.exchange.engine.refusals import refuse
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Handlers, Rule

MAX_WIDTH: Final = Setting(
    "max-width", PRICE, 5 * DOLLAR, "notice", "The widest quote allowed during trading.", least=1
)
USUAL.trading_width = MAX_WIDTH

WIDTH: Final = Clause(
    "ise-803-width",
    "Quote too wide",
    ISE_WIDTH.at("Rule 803(b)(4)"),
    says="After the opening rotation a quote may be $5 wide. Before it the limit is 0.25 for a bid under 2, 0.375 up "
    "to 5, 0.50 up to 10, 0.75 up to 20, and 1.00 from 20. An in-the-money series may be as wide as its underlying's "
    "quote, and the exchange may set other widths for a series. What the notice proposes is to make the $5, then a "
    "pilot, permanent, to extend it to index options, and to apply it only after the opening.",
    avoid="Keep the offer within {allowed:price} of the bid.",
    house="The quote stands. The narrow limits also apply in a halt, a bid of exactly 20 gets the wider band, and "
    "the underlying's midpoint says what is in the money. A width set for a series holds in every phase, for later "
    "quotes.",
    settings=(MAX_WIDTH,),
)


class SetWidth(Command, frozen=True):
    """Give one series a width limit of its own, or with None take that away."""

    series: str
    width: Price | None


def _before_trading(bid: Price) -> Price:
    if bid < 2 * DOLLAR:
        return DOLLAR // 4
    if bid <= 5 * DOLLAR:
        return DOLLAR * 3 // 8
    if bid <= 10 * DOLLAR:
        return DOLLAR // 2
    if bid < 20 * DOLLAR:
        return DOLLAR * 3 // 4
    return DOLLAR


class QuoteWidth(Rule):
    name = "ise-803-width"
    clauses = (WIDTH,)
    commands = (Syntax(SetWidth, "width SERIES PRICE|-", "Sets another limit for one series, or with - ends it."),)
    feature = "limit on quote width"

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._series_widths: dict[str, Price] = {}
        exchange.facilities.widest_quote = self.allowed

    def handlers(self) -> Handlers:
        return {SetWidth: self._set_width}

    def carry_over(self, yesterday: Self) -> None:
        self._series_widths = yesterday._series_widths

    def quoted(self, member: Member, book: Book) -> None:
        quote = book.quoted_by(member.name)
        if quote.bid is None or quote.spread is None:
            return
        allowed, basis = self.allowed(book, quote.bid)
        if quote.spread > allowed:
            why = WIDTH.because(
                "{member} quoted {quote} in {series}, which is {quote.spread:price} wide. {basis}",
                brief="{member} quoted {quote.spread:price} wide, where the limit is {allowed:price}.",
                member=member.name,
                quote=quote,
                series=book.name,
                allowed=allowed,
                basis=basis,
            )
            self.exchange.violation(why, member.name)

    def allowed(self, book: Book, bid: Price) -> tuple[Price, Phrase]:
        """The widest that a quote with this bid may be now, and why."""
        if book.name in self._series_widths:
            width, basis = (
                self._series_widths[book.name],
                "The exchange had set a limit of {width:price} for this series.",
            )
        elif self.exchange.phase == "trading":
            width, basis = self.exchange.settings[MAX_WIDTH], "During trading the limit is {max-width}."
        else:
            width, basis = _before_trading(bid), "Outside trading a bid of {bid:price} allows {width:price}."
        stock = self.exchange.underlyings.get(book.underlying, NO_MARKET)
        in_the_money = stock.mid and book.series.intrinsic(stock.mid)
        if in_the_money and stock.spread and stock.spread > width:
            width, basis = stock.spread, "It is in the money, so it may be as wide as the stock's quote: {width:price}."
        return width, say(basis, bid=bid, width=width)

    def _set_width(self, command: SetWidth) -> None:
        book, width = self.exchange.listing.find(command.series), command.width
        if width is None:
            self._series_widths.pop(book.name, None)
        elif width > 0:
            self._series_widths[book.name] = width
        else:
            raise refuse("A width must be above zero, not {width:price}.", width=width)
        self.exchange.emit(Notice(self.exchange.now, "width", f"{book.name} {format_price(width)}"))
