"""Amex Rule 933, Commentary .04: the specialist must be signed on to Auto-Match."""

from typing import Final

from floor.basics.clauses import AMEX_AUTO_MATCH, Clause
from floor.basics.commands import SignOn, Suggestion
from floor.basics.why import Why
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Rule
from floor.exchange.rules.best_price import booked_at_best

SIGN_ON: Final = Clause(
    "amex-933-sign-on",
    "Signed off Auto-Match",
    AMEX_AUTO_MATCH.at("Rule 933, Commentary .04, and Rule 590(g)"),
    says="A specialist must use Auto-Match in all his classes. Failing to sign on is a violation, fined under Rule "
    "590(g).",
    avoid="Stay signed on whenever the market is open.",
    house="Signing off during trading, or being off at an opening, is one violation. Meanwhile orders that would "
    "have been matched are routed.",
)


class AutoMatchSignOn(Rule):
    name = "amex-933-sign-on"
    clauses = (SIGN_ON,)
    needs = ("manual-handling",)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        exchange.facilities.signs_on += ("specialist",)

    def suggestions(self, member: Member, book: Book | None) -> list[Suggestion]:
        if member.role != "specialist":
            return []
        return [
            Suggestion("sign-on", "sign on to Auto-Match", SignOn(member.name, True)),
            Suggestion("sign-off", "sign off Auto-Match", SignOn(member.name, False)),
        ]

    def signed(self, member: Member) -> None:
        if member is self._signed_off_specialist() and self.exchange.phase == "trading":
            self._breach(member, "{member} signed off Auto-Match during trading.")

    def opened(self) -> None:
        if specialist := self._signed_off_specialist():
            self._breach(specialist, "{member} was not signed on to Auto-Match at the opening.")

    def route(self, order: Order) -> Why | None:
        if self._signed_off_specialist() and (booked := booked_at_best(order)):
            story = "{order} would have been matched with {booked}, but the specialist was signed off Auto-Match."
            return SIGN_ON.because(story, order=order, booked=booked)
        return None

    def _signed_off_specialist(self) -> Member | None:
        specialist = self.exchange.specialist
        return specialist if specialist and not specialist.signed_on else None

    def _breach(self, specialist: Member, story: str) -> None:
        self.exchange.violation(SIGN_ON.because(story, member=specialist.name), specialist.name)
