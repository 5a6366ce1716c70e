"""Amex ETF Auto-Ex, conditions (v)–(xii): when an eligible order is not executed automatically."""

from dataclasses import replace
from typing import Final

from floor.basics.clauses import AMEX_ETF, Citation, Clause
from floor.basics.commands import MemberCommand, Suggestion
from floor.basics.events import Notice
from floor.basics.flags import INSTITUTIONAL
from floor.basics.syntax import Syntax
from floor.basics.why import Why
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import BusyFlag
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Handlers
from floor.exchange.rules.best_price import size_at_best
from floor.exchange.rules.outages import Outage, switched_off


def condition(label: str) -> Citation:
    return AMEX_ETF.at(f"ETF Auto-Ex ({label})")


CROWD: Final = Clause(
    "amex-etf-v", "Interest in the crowd", condition("v"),
    says="Auto-Ex is off while a registered trader bids or offers inside the published quote, or a broker is on parity "
    "with it.",
    avoid="Auto-Ex returns when that bid or offer is withdrawn, or the published quote overtakes it.",
    house="A broker inside the quote counts too, and either side stops both.",
)  # fmt: skip
THIN: Final = Clause(
    "amex-etf-vi", "Under 200 shares", condition("vi"),
    says="Auto-Ex does not occur on a side of the published quote that is for less than 200 shares.",
    avoid="Publish at least 200 shares on that side.",
)  # fmt: skip
LOCKED: Final = Clause(
    "amex-etf-vii", "Book locks the quote", condition("vii"),
    says="Auto-Ex does not occur when the order book is locked or crossed with the published quote.",
    avoid="Execute the booked order, or move the quote.",
)  # fmt: skip
ONE_PRICE: Final = Clause(
    "amex-etf-viii", "One price cannot fill it", condition("viii"),
    says="An all-or-none or institutional order is not executed automatically unless one price can fill it.",
    avoid="An ordinary order would have taken what was there.",
)  # fmt: skip
STOP: Final = Clause(
    "amex-etf-ix", "Would elect a stop", condition("ix"),
    says="Auto-Ex does not occur if the execution would elect a stop order on the book.",
    avoid="With no stop at that price, it would have traded automatically.",
)  # fmt: skip
BUSY: Final = Clause(
    "amex-etf-x", "Specialist is busy", condition("x"),
    says="Auto-Ex does not occur while the specialist is executing an order in the security.",
    avoid="Auto-Ex returns with busy off.",
    house="He says so himself, with busy. If he names no security, it stands for all of them.",
)  # fmt: skip
OFF: Final = Clause(
    "amex-etf-xi", "Auto-Ex is off", condition("xi"),
    says="The specialist, with a Floor Governor or two Floor Officials, may stop Auto-Ex for unreliable quotes, "
    "system problems or unusual markets.",
    avoid="Once Auto-Ex is on again and the market is not fast, such an order trades automatically.",
)  # fmt: skip
THROUGH_AON: Final = Clause(
    "amex-etf-xii", "Through an all-or-none", condition("xii"),
    says="Auto-Ex does not occur if it would trade through the price of an all-or-none order on the book.",
    avoid="Execute the all-or-none order first.",
)  # fmt: skip
LEAST_PUBLISHED: Final = 200


class Busy(MemberCommand, frozen=True):
    on: bool
    series: str | None = None
    """The security that the specialist is busy in, or None for all of them."""


BUSY_COMMAND: Final = Syntax(
    Busy,
    "busy on|off [SYMBOL]",
    "Says whether he is working an order in that security, or in all.",
    roles=("specialist",),
    under=BUSY.id,
)


def _interest_in_the_crowd(order: Order) -> Why | None:
    for own in order.own.book.sides:
        for quote in own.quotes.values():
            inside = own.better(quote.price, own.best_price)
            on_parity = quote.member.role == "broker" and quote.price == own.best_price
            if quote.place == "crowd" and (inside or on_parity):
                story = "When {order} arrived, {quote} stood in the crowd, {where} the published {market}."
                return CROWD.because(
                    story, order=order, quote=quote, where="inside" if inside else "level with", market=own.book.top()
                )
    return None


def _too_few_published(order: Order) -> Why | None:
    if (size := size_at_best(order)) < LEAST_PUBLISHED:
        return THIN.because(
            "The published {order.facing} facing {order} was for {size} shares.", order=order, size=size
        )
    return None


def _book_locks_the_quote(order: Order) -> Why | None:
    for own in order.own.book.sides:
        quote = own.best_quote()
        if quote and quote.reaches(own.opposite.best_price):
            return LOCKED.because(
                "When {order} arrived, a booked order locked or crossed {quote}.", order=order, quote=quote
            )
    return None


def _one_price_cannot_fill(order: Order) -> Why | None:
    if (order.terms.aon or order.terms.has(INSTITUTIONAL)) and (size := size_at_best(order)) < order.open:
        kind = "all-or-none" if order.terms.aon else "institutional"
        return ONE_PRICE.because(
            "{order} is {kind}, and the best price had only {size}.", order=order, kind=kind, size=size
        )
    return None


def _would_elect_a_stop(order: Order) -> Why | None:
    book, price = order.own.book, order.own.opposite.best_price
    if stops := book.stops_reached(price, *book.sides):
        story = "{order} would have traded at {price:price} and elected the stop order {stop.id}."
        return STOP.because(story, order=order, price=price, stop=stops[0])
    return None


def _through_an_aon(order: Order) -> Why | None:
    price = order.own.opposite.best_price
    if aon := next((aon for aon in order.own.book.aons if aon.own.better(aon.price, price)), None):
        story = "{order} would have traded at {price:price}, through the all-or-none order {aon}."
        return THROUGH_AON.because(story, order=order, price=price, aon=aon)
    return None


class EtfConditions(Outage):
    name = "amex-etf-conditions"
    clauses = (CROWD, THIN, LOCKED, ONE_PRICE, STOP, BUSY, OFF, THROUGH_AON)
    commands = (BUSY_COMMAND,)
    flags = (replace(INSTITUTIONAL, under=ONE_PRICE.id),)
    feature = "busy flag"

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._busy_in_all = False
        self._busy_in: dict[Book, bool] = {}  # what the specialist has said of single securities since
        exchange.facilities.busy_flag = BusyFlag(self.is_busy, Busy)

    def handlers(self) -> Handlers:
        return {Busy: self._set_busy}

    def suggestions(self, member: Member, book: Book | None) -> list[Suggestion]:
        if member.role != "specialist":
            return []
        return [
            Suggestion("busy on", "you are working an order", Busy(member.name, True)),
            Suggestion("busy off", "you have finished with it", Busy(member.name, False)),
        ]

    def is_busy(self, book: Book) -> bool:
        return self._busy_in.get(book, self._busy_in_all)

    def outage(self, book: Book) -> Why | None:
        if self.is_busy(book):
            story = "The specialist was working an order in {symbol}."
            return BUSY.because(story, brief="specialist busy", symbol=book.name)
        return switched_off(self.exchange, OFF)

    def route(self, order: Order) -> Why | None:
        return (
            _interest_in_the_crowd(order)  # (v)
            or _too_few_published(order)  # (vi)
            or _book_locks_the_quote(order)  # (vii)
            or _one_price_cannot_fill(order)  # (viii)
            or _would_elect_a_stop(order)  # (ix)
            or super().route(order)  # (x) and (xi), which `outage` tests
            or _through_an_aon(order)  # (xii)
        )

    def _set_busy(self, command: Busy) -> None:
        said = "on" if command.on else "off"
        if command.series is None:
            self._busy_in_all, self._busy_in = command.on, {}
        else:
            book = self.exchange.listing.find(command.series)
            self._busy_in[book] = command.on
            said += f" {book.name}"
        self.exchange.emit(Notice(self.exchange.now, "busy", said, command.member))
