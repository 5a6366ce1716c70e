"""ISE Rule 804(d)(3): a market maker whose quote is taken must revise its price within thirty seconds."""

from typing import Final, TypeAlias

from floor.basics.clauses import ISE_TIMER, Clause
from floor.basics.orders import Side
from floor.basics.prices import Price
from floor.basics.settings import DURATION, Setting
from floor.basics.times import SECOND
from floor.basics.why import Phrase, say
from floor.exchange.engine.book import Book, BookSide, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import TradeKind
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.timers import Timer, TimerKind
from floor.exchange.rules.ise_804_timer import QUOTE_TIMER

REVISE_LIMIT: Final = Setting(
    "revise-limit", DURATION, 30 * SECOND, "notice", "How long a maker has to revise a quote that was used up."
)

REVISE: Final = Clause(
    "ise-804-revise",
    "Quote not revised",
    ISE_TIMER.describing("Rule 804(d)(3)"),
    says="Within thirty seconds of an order larger than a market maker's quote, or of another maker's quote that can "
    "trade with it, the quoted size will be executed and the price will be revised.",
    avoid="Quote that side again within {revise-limit}, at a price other than {price:price}.",
    house="The notice does not say who revises the price: Floor makes that the maker's duty. It arises only when the "
    "side is used up, and after a timer trade only for the older quote. Withdrawing the side is no revision. If an "
    "order has waited longer than the limit before it is executed by hand, the time runs from the execution.",
    settings=(REVISE_LIMIT,),
)
KIND: Final = "revise"

Duty: TypeAlias = tuple[Member, BookSide]


class DutyToRevise(Rule):
    name = "ise-804-revise"
    clauses = (REVISE,)
    timers = (TimerKind(KIND, "A maker's time to quote a new price on a side that was used up.", inclusive=True),)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self.owed: dict[Duty, tuple[Price, Phrase]] = {}  # the old price, and how the quote was taken
        exchange.facilities.revision = self

    def running(self) -> list[Timer[Duty]]:
        """The timer of each side that has still to be revised."""
        return self.exchange.timers.of_kind(KIND)

    def prices_to_leave(self, member: Member, book: Book) -> dict[Side, Price]:
        """The sides that a member must revise, with the price at which each was used up."""
        owed = (own for own in book.sides if self.exchange.timers.get(KIND, (member, own)))
        return {own.side: self.owed[member, own][0] for own in owed}

    def traded(self, taker: Order, resting: Order, qty: int, price: Price, kind: TradeKind) -> None:
        exchange, duty = self.exchange, (resting.member, resting.own)
        used_up = resting.is_quote and not resting.open and kind in ("automatic", "manual")
        if not (used_up and (taker.is_quote or taker.qty > qty)) or duty in self.owed:
            return
        since = self._arrival(taker, kind)
        deadline = since + exchange.settings[REVISE_LIMIT]
        story = (
            "{taker.name}, for {taker.qty}, took the last {qty} of {quote.name} at {price:price}. The time to revise "
            "ran from {since:time}."
        )
        taken = say(story, taker=taker, since=since, qty=qty, quote=resting, price=price)
        self.owed[duty] = price, taken
        why = REVISE.because(
            "{taken} A new price is due by {deadline:time}.",
            brief="{quote.name} {price:price}",
            taken=taken,
            deadline=deadline,
            quote=resting,
            price=price,
        )
        self.start_timer(KIND, duty, why, since, deadline, member=resting.member, book=resting.own.book)

    def _arrival(self, taker: Order, kind: TradeKind) -> int:
        """The moment from which a maker's time to revise a quote is counted."""
        now, settings = self.exchange.now, self.exchange.settings
        if taker.is_quote:  # it arrived when it locked the market, one timer ago at most
            return max(taker.received, now - settings[QUOTE_TIMER])
        in_time = now <= taker.received + settings[REVISE_LIMIT]
        return taker.received if kind == "manual" and in_time else now

    def quoted(self, member: Member, book: Book) -> None:
        for own in book.sides:
            duty, quote = (member, own), own.quotes.get(member.name)
            if quote and duty in self.owed and quote.price != self.owed[duty][0]:
                del self.owed[duty]
                self.exchange.timers.stop(KIND, duty)

    def expired(self, timer: Timer[Duty]) -> None:
        member, own = timer.subject
        price, taken = self.owed.pop(timer.subject)
        why = REVISE.because(
            "{taken} By {deadline:time} {member} had not quoted that side at a different price.",
            brief="{member} did not revise his {noun} within {revise-limit}.",
            taken=taken,
            deadline=timer.deadline,
            member=member.name,
            noun="bid" if own.side == "buy" else "offer",
            price=price,
        )
        self.exchange.violation(self.stamped_at_start(why, timer, REVISE_LIMIT), member.name)
