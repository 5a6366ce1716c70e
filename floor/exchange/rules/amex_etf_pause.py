"""Amex ETF Auto-Ex: the pause, and condition (xiii), the pair-off that follows it."""

from typing import Final

from floor.basics.clauses import AMEX_ETF, Clause
from floor.basics.commands import MemberCommand, Suggestion
from floor.basics.events import Notice
from floor.basics.prices import round_down
from floor.basics.syntax import Syntax
from floor.basics.why import Why
from floor.exchange.engine.auctions import pair_off
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import PairOffs
from floor.exchange.engine.refusals import not_trading, refuse
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Handlers
from floor.exchange.rules.amex_etf_conditions import condition
from floor.exchange.rules.manual_handling import MANUAL
from floor.exchange.rules.outages import Outage

PAUSE: Final = Clause(
    "amex-etf-pause",
    "Book is paused",
    AMEX_ETF,
    says="The notice speaks of the order book coming out of a Pause. Our excerpt does not say what begins one.",
    avoid="Auto-Ex returns when the pause ends.",
    house="The floor official pauses the book, and meanwhile marketable orders go to the specialist.",
)
PAIR_OFF_DUE: Final = Clause(
    "amex-etf-xiii",
    "Pair-off is due",
    condition("xiii"),
    says="Auto-Ex does not occur if there are orders on both sides when the book comes out of a Pause, so that the "
    "specialist can pair them off.",
    avoid="Auto-Ex returns once the specialist has done pair-off.",
    house="They trade with each other, limits allowing, at the published midpoint rounded down.",
)


class PairOff(MemberCommand, frozen=True):
    series: str


class Pause(Outage):
    name = "amex-etf-pause"
    clauses = (PAUSE,)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        exchange.facilities.pauses = True

    def outage(self, book: Book) -> Why | None:
        return PAUSE.because("The book was paused.", brief="paused") if self.exchange.auto_ex == "pause" else None


class PairOffAfterPause(Outage):
    name = "amex-etf-pair-off"
    clauses = (PAIR_OFF_DUE,)
    commands = (
        Syntax(PairOff, "pair-off SYMBOL", "Trades the buys in his inbox with the sells.", roles=("specialist",)),
    )
    feature = "pair-off"

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._paused = False
        self.due: dict[Book, None] = {}
        exchange.facilities.pair_offs = PairOffs(self.due, PairOff)

    def handlers(self) -> Handlers:
        return {PairOff: self._pair_off}

    def suggestions(self, member: Member, book: Book | None) -> list[Suggestion]:
        if member.role != "specialist" or book is None:
            return []
        return [Suggestion("pair-off", f"pair off the inbox in {book.series.label}", PairOff(member.name, book.name))]

    def conditions_changed(self) -> None:
        was_paused, self._paused = self._paused, self.exchange.auto_ex == "pause"
        if was_paused and not self._paused:
            sides = {order.own for order in self.exchange.inbox}
            self.due |= dict.fromkeys(book for book in self.exchange.listing if sides.issuperset(book.sides))

    def outage(self, book: Book) -> Why | None:
        story = "A pause had ended with both buys and sells in the inbox, and they had not been paired off."
        return PAIR_OFF_DUE.because(story, brief="pair-off due") if book in self.due else None

    def _pair_off(self, command: PairOff) -> None:
        exchange = self.exchange
        book = exchange.listing.find(command.series)
        market = book.top()
        if exchange.phase != "trading":
            raise not_trading(exchange.phase)
        if market.mid is None:
            raise refuse("A pair-off trades at the midpoint, and the published quote is {market}.", market=market)
        price = round_down(market.mid, exchange.ticks(book))

        def why(buy: Order, sell: Order) -> Why:
            story = (
                "The specialist paired off {buy} and {sell} at {price:price}, the midpoint of {market} rounded down."
            )
            return MANUAL.because(story, buy=buy, sell=sell, price=price, market=market)

        self.due.pop(book, None)
        exchange.emit(Notice(exchange.now, "pair-off", book.name, command.member))
        buys, sells = (
            [order for order in exchange.inbox if order.own is own and not order.terms.aon] for own in book.sides
        )
        pair_off(exchange, buys, sells, price, why, "auction")
