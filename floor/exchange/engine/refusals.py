"""The clauses that every venue has (order types, ticks and order entry), and refusing a command under them."""

from collections.abc import Iterable
from typing import Final

from floor.basics.clauses import AMEX_DISPLAY, Clause
from floor.basics.orders import Phase
from floor.basics.prices import Price
from floor.basics.roles import Role
from floor.basics.settings import Setting, choice
from floor.basics.why import Phrase, Why, say
from floor.exchange.engine.register import Member

ORDER_TYPES: Final = Clause(
    "amex-131",
    "Special order type",
    AMEX_DISPLAY.describing("Rule 131"),
    says="An immediate-or-cancel order trades what it can at once, and a fill-or-kill order all at once or nothing. "
    "An all-or-none order fills whole or not at all. A stop waits for a trade at its price, or in options for the "
    "bid (to buy) or the offer (to sell) to reach it. An on-close order waits for the closing price. "
    "The display rule exempts them all.",
    house="These types work on every venue, and are never displayed, apart from an elected stop limit that rests. "
    "On-open, which takes part in one opening, is ours. The closing price is "
    "the last trade, or else the displayed midpoint, and the imbalance goes to booked customer orders and then to "
    "the specialist. There a firm's order passes over a customer's that the exposure rule still protects from it. "
    "An ioc or fok order that would be routed is cancelled, unless the Amex would route it for its size or because it "
    "reaches a held order. It is then represented at once: it trades as if the specialist had executed it, and the "
    "rest is cancelled. It is cancelled whole if it would take an order that the exposure rule protects from it.",
)


TICK_SIZE: Final = Setting(
    "tick", choice("standard", "penny", "penny-program"), "standard", "house",
    "Option prices step by 0.05 below 3.00 and by 0.10 from there (standard), by 0.01 (penny), or by 0.01 below "
    "3.00 and by 0.05 from there (penny-program).",
)  # fmt: skip

TICK: Final = Clause(
    "tick",
    "Off tick",
    None,
    says="A price must be a multiple of its tick: 0.05 for options below 3.00, 0.10 from 3.00, and 0.01 for stocks.",
    avoid="Round the price to a tick.",
    settings=(TICK_SIZE,),
)
ORDER_ENTRY: Final = Clause(
    "order-entry",
    "Cannot be acted on",
    None,
    says="A command that cannot be acted on is rejected and changes nothing.",
    avoid="Mend the command and send it again.",
)


class Refusal(Exception):
    """The rejection of the command in hand. It is raised before anything has changed."""

    def __init__(self, why: Why, *, violation: bool = False) -> None:
        super().__init__(why.rule)
        self.why = why
        self.violation = violation  # the attempt was itself against the rules


def refuse(story: str, **facts: object) -> Refusal:
    return Refusal(Why(ORDER_ENTRY.id, say(story, **facts)))


def market_closed() -> Refusal:
    return refuse("The market has closed.")


def not_trading(phase: Phase) -> Refusal:
    return refuse("Nothing trades while the market is not open ({phase}).", phase=phase)


def wrong_role(member: Member, roles: Iterable[Role]) -> Phrase:
    story = "{name} is a {role}, and only a {wanted} may do that."
    return say(story, name=member.name, role=member.role, wanted=" or a ".join(roles))


def check_above_zero(*, size: int | None = None, price: Price | None = None) -> None:
    """Refuse a size, and then a price, that is given and is not above zero."""
    if size is not None and size <= 0:
        raise refuse("A size must be above zero, not {size}.", size=size)
    if price is not None and price <= 0:
        raise refuse("A price must be above zero, not {price:price}.", price=price)
