"""A rule that no venue has. It uses each kind of declaration, and `test_trial_rule` adds it to a copy of Floor."""

from collections.abc import Callable
from typing import Final

from floor.basics.clauses import Clause
from floor.basics.commands import Command, MemberCommand, Suggestion
from floor.basics.events import Event, PriceField
from floor.basics.flags import ID, Flag
from floor.basics.orders import NO_TERMS, Phase, Side
from floor.basics.prices import Price, format_price
from floor.basics.syntax import Syntax
from floor.basics.why import Why
from floor.exchange.engine import entry
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.custody import KeptSimpleOrder
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import Refusal, refuse
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Handlers, Rule
from floor.exchange.engine.timers import Timer, TimerKind

TRIAL: Final = Clause("trial", "Trial auction", None, says="A broker's order is offered to the makers for a second.")
PATIENT: Final = Flag("trial-patient", "It waits two seconds, or this long.", "DURATION", value_optional=True)
FLEETING: Final = Flag("trial-fleeting", "It never rests, or never if it buys.", "buy", value_optional=True)
AT_MOST: Final = Flag("trial-at-most", "The most that the maker takes in one auction.", "QTY", on=("quote",), least=1)
KIND: Final = "trial"


class Offer(MemberCommand, frozen=True):
    side: Side
    qty: int
    series: str
    price: Price
    trial_patient: bool | int = False
    id: str | None = None


class Take(MemberCommand, frozen=True):
    order: str


class BarQuotes(Command, frozen=True):
    series: str
    price: Price | None


class Offered(Event):
    """An auction has begun."""

    kind = "trial-offered"
    public = True
    order: str
    series: str
    price: PriceField

    def in_words(self, name: Callable[[str], str]) -> str:
        return f"{self.order} in {name(self.series)} at {format_price(self.price)}"


class OfferedOrder(KeptSimpleOrder):
    noun = "an order on offer"


class TrialAuction(Rule):
    name = "trial-auction"
    clauses = (TRIAL,)
    commands = (
        Syntax(Offer, "trial-offer buy|sell QTY SERIES @ PRICE", "Offers it.", ("broker",), options=(PATIENT, ID)),
        Syntax(Take, "trial-take ID", "Takes an order that is on offer.", roles=("maker",)),
        Syntax(BarQuotes, "trial-bar SERIES PRICE|-", "Bars quotes in a series."),
    )
    flags = (FLEETING, AT_MOST)
    events = (Offered,)
    timers = (TimerKind(KIND, "When it ends, the order is cancelled.", public=True),)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._bars: dict[Book, Price | None] = {}

    def handlers(self) -> Handlers:
        return {Offer: self._offer, Take: self._take, BarQuotes: self._bar}

    def suggestions(self, member: Member, book: Book | None) -> list[Suggestion]:
        return [Suggestion("take", "take the order", Take(member.name, order)) for order in self.exchange.kept]

    def admit_quote(self, member: Member, book: Book) -> None:
        if self._bars.get(book):
            raise Refusal(TRIAL.because("Quotes are barred in {series}.", series=book.name))

    def cancels(self, order: Order) -> Why | None:
        if order.terms.value(FLEETING) in (True, order.own.side):
            return TRIAL.because("{order} may not rest.", order=order)
        return None

    def phase_ending(self, next_phase: Phase) -> None:
        if next_phase == "halted":
            for timer in self.exchange.timers.of_kind(KIND):
                self.expired(timer)

    def expired(self, timer: Timer[OfferedOrder]) -> None:
        self.exchange.timers.stop(KIND, timer.subject)
        if self.exchange.is_live(timer.subject.id):
            self.exchange.withdraw(timer.subject, TRIAL.because("Nobody took {order}.", order=timer.subject))

    def _bar(self, command: BarQuotes) -> None:
        self._bars[self.exchange.listing.find(command.series)] = command.price

    def _offer(self, command: Offer) -> None:
        exchange = self.exchange
        member, book = exchange.member(command.member), exchange.listing.find(command.series)
        order_id = entry.claim_id(exchange, member, command.id)
        exchange.seq += 1
        order = OfferedOrder(
            id=order_id, member=member, side=command.side, series=book.name, qty=command.qty, open=command.qty,
            price=command.price, terms=NO_TERMS, received=exchange.now, seq=exchange.seq,
        )  # fmt: skip
        self.keep(order)
        why = TRIAL.because("{order} is on offer.", order=order)
        exchange.emit(Offered(exchange.now, order.id, book.name, command.price), why)
        millis = 2_000 if command.trial_patient is True else command.trial_patient or 1_000
        self.start_timer(KIND, order, why, exchange.now, exchange.now + millis, book=book)

    def _take(self, command: Take) -> None:
        exchange, order = self.exchange, self.exchange.kept.get(command.order)
        if not isinstance(order, OfferedOrder) or order.price is None:
            raise refuse("{id} is not on offer.", id=command.order)
        own = exchange.listing.books[order.series].side(order.side)
        quote = own.opposite.quotes.get(command.member)
        most = quote.terms.value(AT_MOST) if quote else None
        qty = min(order.open, most) if isinstance(most, int) else order.open
        part = Order(order.id, order.member, own, qty, order.price, order.terms, order.received, order.seq)
        taker = exchange.principal_interest(exchange.member(command.member), own.opposite, qty, order.price)
        exchange.trade(part, taker, qty, order.price, TRIAL.because("{order} was taken.", order=order), "auction")
        order.open -= qty
        if not order.open:
            exchange.release(order)
