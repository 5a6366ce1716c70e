"""Phlx Rule 1080(g): the Wheel hands automatic trades round the members who have signed on."""

from typing import Final

from floor.basics.clauses import PHLX_BOOK_SWEEP, Clause
from floor.basics.commands import SignOn, Suggestion
from floor.basics.settings import COUNT, Setting
from floor.basics.why import Phrase, say
from floor.exchange.engine.allocation import ceiling
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Rule

WHEEL_LOT: Final = Setting("wheel-lot", COUNT, 10, "house", "The contracts in one turn of the Wheel.", least=1)

WHEEL: Final = Clause(
    "phlx-1080-wheel",
    "The Wheel",
    PHLX_BOOK_SWEEP.describing("Rule 1080(g)"),
    says="The Wheel allocates the other side of automatic trades among the specialist and the registered traders "
    "signed on to it.",
    house="Trades against the specialist's quote go round at its price, in lots: to the specialist, and then to "
    "each maker in the order of joining. A short last lot uses up a turn, and the turn carries over from trade to "
    "trade.",
    settings=(WHEEL_LOT,),
)


class Wheel(Rule):
    name = "phlx-1080-wheel"
    clauses = (WHEEL,)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._last_served: dict[str, Member] = {}  # by class
        exchange.facilities.signs_on += ("maker",)

    def suggestions(self, member: Member, book: Book | None) -> list[Suggestion]:
        if member.role != "maker":
            return []
        return [
            Suggestion("sign-on", "sign on to the Wheel", SignOn(member.name, True)),
            Suggestion("sign-off", "sign off the Wheel", SignOn(member.name, False)),
        ]

    def assign(self, quote: Order, qty: int) -> list[tuple[Member, int, Phrase]] | None:
        if quote.member is not self.exchange.specialist:
            return None
        symbol, lot = quote.own.book.underlying, self.exchange.settings[WHEEL_LOT]
        turns = self._in_turn(quote.member, self._last_served.get(symbol))
        lots = ceiling(qty, lot)
        self._last_served[symbol] = turns[(lots - 1) % len(turns)]
        if len(turns) == 1:
            return None
        rounds, rest = divmod(qty, lot * len(turns))
        names = ", ".join(member.name for member in turns)
        story = "The Wheel (Rule 1080(g)) dealt {qty} in lots of {wheel-lot}, in the order {names}: {name} gets {gets}."
        shares = []
        for member in turns:
            in_last_round = min(lot, rest)
            rest -= in_last_round
            if gets := rounds * lot + in_last_round:
                shares.append((member, gets, say(story, qty=qty, names=names, name=member.name, gets=gets)))
        return shares

    def _in_turn(self, specialist: Member, last: Member | None) -> list[Member]:
        seats = [specialist, *(member for member in self.exchange.members.values() if member.role == "maker")]
        first = seats.index(last) + 1 if last else 0
        return [member for member in seats[first:] + seats[:first] if member is specialist or member.signed_on]
