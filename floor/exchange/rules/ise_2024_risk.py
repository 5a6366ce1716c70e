"""The quote risk limit, a house rule: a market maker who trades too much too fast is taken out of the class."""

from collections.abc import Callable
from typing import Final

from floor.basics.clauses import Clause
from floor.basics.commands import Alert, MemberCommand, Suggestion
from floor.basics.events import Event
from floor.basics.prices import Price
from floor.basics.settings import COUNT, DURATION, Setting
from floor.basics.syntax import Syntax
from floor.basics.times import SECOND
from floor.basics.why import Why
from floor.exchange.engine.book import Book, BookSide, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import TradeKind
from floor.exchange.engine.refusals import Refusal, market_closed
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Handlers, Rule
from floor.exchange.rules.outages import RecentVolume

RISK_VOLUME: Final = Setting(
    "risk-volume", COUNT, 300, "house", "The most that a member's quotes may trade in one class within the window."
)
RISK_WINDOW: Final = Setting("risk-window", DURATION, 5 * SECOND, "house", "How long a trade counts to risk-volume.")

RISK: Final = Clause(
    "ise-2024-risk",
    "Quote risk limit",
    None,
    says="Once a member's quotes have traded more than a set number of contracts in one class within a short window, "
    "the incoming order finishes, and then all his quotes in the class are removed. His quotes there are rejected "
    "until he re-enters, which starts the count afresh. The limit protects him, and passing it is no violation.",
    avoid="Check your prices and your position, then send re-enter and quote again. Smaller quotes make a purge rarer.",
    settings=(RISK_VOLUME, RISK_WINDOW),
)


class ReEnter(MemberCommand, frozen=True):
    """Ask to quote again after a purge."""


class Purged(Event):
    """A member's quotes in a class have been removed."""

    kind = "purged"
    on_tape = True
    is_outcome = True
    member: str
    underlying: str

    def in_words(self, name: Callable[[str], str]) -> str:
        return f"{self.member}: every quote in {self.underlying} removed"


class ReEntered(Event):
    """A member may quote again, and his count starts afresh."""

    kind = "re-entered"
    is_outcome = True
    on_tape = True
    member: str

    def in_words(self, name: Callable[[str], str]) -> str:
        return f"{self.member} may quote again"


class QuoteRiskLimit(Rule):
    name = "ise-2024-risk"
    clauses = (RISK,)
    commands = (Syntax(ReEnter, "re-enter", "Lets you quote again after a purge.", ("specialist", "maker")),)
    events = (Purged, ReEntered)
    feature = "quote risk limit"

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._latest_quotes: dict[tuple[Member, BookSide], Order] = {}
        # By member, then by underlying.
        self._volumes: dict[Member, dict[str, RecentVolume]] = {}
        self._purged: dict[Member, dict[str, Why]] = {}
        self._to_purge: dict[tuple[Member, str], RecentVolume] = {}

    def handlers(self) -> Handlers:
        return {ReEnter: self._re_enter}

    def admit_quote(self, member: Member, book: Book) -> None:
        if book.underlying in self._purged.get(member, {}):
            story = "{member}'s quotes in {underlying} were purged, and none is taken there until he sends re-enter."
            raise Refusal(RISK.because(story, member=member.name, underlying=book.underlying))

    def quoted(self, member: Member, book: Book) -> None:
        """Remember the member's quote, to tell it from other interest that has no id, such as a response."""
        for own in book.sides:
            if quote := own.quotes.get(member.name):
                self._latest_quotes[member, own] = quote

    def traded(self, taker: Order, resting: Order, qty: int, price: Price, kind: TradeKind) -> None:
        for party in (taker, resting):
            if self._latest_quotes.get((party.member, party.own)) is party:
                self._count(party.member, party.own.book.underlying, qty)

    def book_changed(self, book: Book) -> None:
        """Make any purge that is due, now that the incoming order has finished and before anything follows."""
        if not self._to_purge:
            return
        due, self._to_purge = self._to_purge, {}
        if self.exchange.phase != "closed":
            for (member, underlying), volume in due.items():
                self._purge(member, underlying, volume)

    def alerts(self, member: Member) -> list[Alert]:
        if self.exchange.phase == "closed":
            return []
        return [Alert(why, _re_entry(member), is_warning=True) for why in self._purged.get(member, {}).values()]

    def suggestions(self, member: Member, book: Book | None) -> list[Suggestion]:
        return [_re_entry(member)] if self.alerts(member) else []

    def _count(self, member: Member, underlying: str, qty: int) -> None:
        settings = self.exchange.settings
        volume = self._volumes.setdefault(member, {}).setdefault(underlying, RecentVolume())
        volume.add(self.exchange.now, qty, settings[RISK_WINDOW])
        if volume.contracts > settings[RISK_VOLUME]:
            self._to_purge[member, underlying] = volume

    def _purge(self, member: Member, underlying: str, volume: RecentVolume) -> None:
        exchange = self.exchange
        why = RISK.because(
            "{member}'s quotes traded {contracts} contracts in {underlying} within {risk-window}, which is more than "
            "{risk-volume}. All of them there were removed.",
            brief="Your quotes in {underlying} were purged: {contracts} traded within {risk-window}.",
            member=member.name,
            contracts=volume.contracts,
            underlying=underlying,
        )
        self._purged.setdefault(member, {})[underlying] = why
        exchange.emit(Purged(exchange.now, member.name, underlying), why)
        sides = [own for book in exchange.listing if book.underlying == underlying for own in book.sides]
        for own in sides:
            if quote := own.quotes.get(member.name):
                exchange.finish(quote, "cancelled")

    def _re_enter(self, command: ReEnter) -> None:
        exchange = self.exchange
        if exchange.phase == "closed":
            raise market_closed()
        member = exchange.member(command.member)
        self._purged.pop(member, None)
        self._volumes.pop(member, None)
        exchange.emit(ReEntered(exchange.now, member.name))


def _re_entry(member: Member) -> Suggestion:
    return Suggestion("re-enter", "have your quotes taken again", ReEnter(member.name))
