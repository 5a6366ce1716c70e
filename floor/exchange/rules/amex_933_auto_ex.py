"""Amex Rule 933: Auto-Ex against quotes, Auto-Match against booked orders, and Quick Trade for the rest."""

from typing import Final

from floor.basics.clauses import AMEX_AUTO_MATCH, Clause
from floor.basics.settings import SWITCH, Setting
from floor.basics.why import Why, say
from floor.exchange.engine.allocation import ceiling, in_turn, orders_then_quotes, specialists_quote, total
from floor.exchange.engine.book import Level, Order
from floor.exchange.engine.hooks import Allocation, Fill
from floor.exchange.rules.amex_933_by_pass import SIZE, market_is_locked
from floor.exchange.rules.best_price import BestPriceMatcher

QUICK_TRADE_ON: Final = Setting(
    "quick-trade", SWITCH, True, "house", "What Auto-Match leaves goes to the crowd's quotes, not to the specialist."
)

# The notice does not say how the quotes at one price share a trade, so these figures are ours.
SHARING: Final = (
    "The specialist gets 60% beside one maker, 40% beside 2–4, 30% beside 5–7, 25% beside 8–15 and 20% beside more, "
    "rounded up. The makers share the rest equally, odd contracts to the earliest. Nobody gets more than he quoted."
)
_PERCENT_BESIDE: Final = ((1, 60), (4, 40), (7, 30), (15, 25))  # the most makers, and the specialist's per cent
_PERCENT_BESIDE_MORE: Final = 20

_COMMENTARY: Final = AMEX_AUTO_MATCH.at("Rule 933, Commentary .04")
AUTO_EX: Final = Clause(
    "amex-933-auto-ex",
    "Auto-Ex",
    AMEX_AUTO_MATCH.describing("Rule 933, Auto-Ex"),
    says="An eligible order is executed automatically at the displayed price, with the specialist and the registered "
    "traders as its counterparties.",
    house=f"It trades at the best price only, up to the quoted size. {SHARING}",
)
AUTO_MATCH: Final = Clause(
    "amex-933-auto-match",
    "Auto-Match",
    _COMMENTARY,
    says="When a booked order is the best bid or offer, an eligible order is matched with it automatically, for the "
    "smaller of their two sizes.",
    house="Among booked orders at one price, customers' fill first and then the others, each group in time order. "
    "That holds in every kind of trade. The notice says only that a booked limit order keeps its priority over the "
    "specialist and the registered traders.",
)
QUICK_TRADE: Final = Clause(
    "amex-933-quick-trade",
    "Quick Trade",
    AMEX_AUTO_MATCH.describing("Rule 950(d), Commentary .07"),
    says="What is left after Auto-Match is allocated to the specialist and the registered traders, where Quick Trade "
    "applies.",
    house="It applies if the best quotes are within the order's limit, no booked or held order is left at their "
    f"price or better, no away market is better, and the market was not locked or crossed. {SHARING}",
    settings=(QUICK_TRADE_ON,),
)
REMAINDER: Final = Clause(
    "amex-933-remainder",
    "Left after automatic execution",
    _COMMENTARY,
    says="Contracts that are not executed automatically go to the specialist's Acknowledgement Box.",
    avoid="An order no larger than the size at the best price fills at once.",
    settings=(QUICK_TRADE_ON,),
)


class AmexAutoEx(BestPriceMatcher):
    name = "amex-933-auto-ex"
    clauses = (AUTO_EX, AUTO_MATCH, QUICK_TRADE, REMAINDER)
    trades_under = AUTO_EX
    remainder = REMAINDER

    def route(self, order: Order) -> Why | None:
        if not order.terms.aon:
            return None
        size = total(fill for fill in self.plan(order) if fill.resting.price == order.own.opposite.best_price)
        if size < order.open:
            story = "{order} is all-or-none, and the best price could fill only {size}."
            return SIZE.because(story, avoid="Without aon, {size} would have traded at once.", order=order, size=size)
        return None

    def at_best(self, order: Order, level: Level) -> list[Fill]:
        booked = level.orders
        if not booked:
            return super().at_best(order, level)
        story = (
            "{order} was matched with the booked orders at the best {order.facing}, {price:price}, ahead of any quote "
            "and with customers first."
        )
        why = AUTO_MATCH.because(story, order=order, price=level.price)
        fills = in_turn(self.in_priority(booked), order.open).fills(level.price, why)
        return fills + self._quick_trade(order, level, order.open - total(fills))

    def allocate(self, resting: list[Order], qty: int, taker: Order) -> Allocation:
        return orders_then_quotes(self.in_priority(resting), qty, _share_among_quotes)

    def in_priority(self, resting: list[Order]) -> list[Order]:
        return sorted(resting, key=lambda order: not order.customer)

    def _quick_trade(self, order: Order, matched: Level, left: int) -> list[Fill]:
        facing = order.own.opposite
        quote = facing.best_quote()
        if not (left and self.exchange.settings[QUICK_TRADE_ON]) or market_is_locked(self.exchange, facing.book):
            return []
        if quote is None or quote.level is None or not order.reaches(quote.price):
            return []
        price = quote.level.price
        waiting = (other for other in facing.reached_by(order) if not other.is_quote and other.level is not matched)
        if facing.better(facing.away, price) or any(other.reaches(price) for other in waiting):
            return []
        story = "Auto-Match left {left} of {order}, so Quick Trade went on to the crowd's best quotes at {price:price}."
        why = QUICK_TRADE.because(story, left=left, order=order, price=price)
        return _share_among_quotes(quote.level.quotes, left).fills(price, why)


def _share_among_quotes(quotes: list[Order], qty: int) -> Allocation:
    qty = min(qty, sum(quote.open for quote in quotes))
    if len(quotes) <= 1:
        return Allocation([(quote, qty) for quote in quotes])
    specialist = specialists_quote(quotes)
    makers = [quote for quote in quotes if quote is not specialist]
    shares, working = [], []
    if specialist:
        percent = next((share for most, share in _PERCENT_BESIDE if len(makers) <= most), _PERCENT_BESIDE_MORE)
        due = ceiling(qty * percent, 100)
        gets = max(min(due, specialist.open), qty - sum(maker.open for maker in makers))
        story = "Beside {makers} the specialist is due {percent}% (a house figure) of {qty}, rounded up: {due}."
        if gets < due:
            story += " He quoted only {gets}."
        elif gets > due:
            story += " With what the makers could not take, he gets {gets}."
        beside = "1 maker" if len(makers) == 1 else f"{len(makers)} makers"
        working.append(say(story, makers=beside, percent=percent, qty=qty, due=due, gets=gets))
        shares.append((specialist, gets))
        qty -= gets
    if len(makers) > 1:
        working.append(
            say("The makers share {qty} equally, up to their sizes, odd contracts to the earliest.", qty=qty)
        )
    for maker, gets in zip(makers, _equally([maker.open for maker in makers], qty), strict=True):
        working.append(say("{name} quoted {size} and gets {gets}.", name=maker.member.name, size=maker.open, gets=gets))
        shares.append((maker, gets))
    return Allocation(shares, tuple(working))


def _equally(sizes: list[int], qty: int) -> list[int]:
    """Share `qty` as if it were dealt one contract at a time, in order, to whoever has room."""
    shares = [0] * len(sizes)
    while qty:
        with_room = [i for i, size in enumerate(sizes) if shares[i] < size]
        portion = max(1, qty // len(with_room))
        for i in with_room:
            dealt = min(portion, sizes[i] - shares[i], qty)
            shares[i] += dealt
            qty -= dealt
    return shares
