"""Working out one quote: what a member would like to show, and then what the venue and its rules allow."""

from typing import Final, NamedTuple

from floor.analysis.valuation.curves import VolatilityCurve
from floor.analysis.valuation.exposure import exposures
from floor.basics.commands import Away, Execute, Quote
from floor.basics.house import LEAST_INCREMENT, POSITION_LIMIT, SHARE_LIMIT, VEGA_LIMIT
from floor.basics.orders import Side, round_for
from floor.basics.prices import WIDER_TICKS_FROM, Price, Ticks, round_down, round_up, step, tick_at
from floor.basics.volatility import POINT
from floor.exchange.engine.book import Book, BookSide
from floor.exchange.engine.register import Member
from floor.simulation.crowd.players import QuotingStyle
from floor.simulation.crowd.wake_up import WakeUp

SIZES: Final = (10, 10, 15, 20, 20, 25, 30, 40)
WIDER_WHEN_FAST: Final = 1.5
NARROWER_WHERE_BUSY: Final = 0.7
"""What competition leaves of a quote's width in the busiest options, in a timed world."""
AWAY_HALF_WIDTH: Final = 2.5
OPINIONS_DIFFER_BY: Final = 0.6
"""The most increments by which a member's own estimate of volatility moves their quote for an option at the money."""
FULL_LEAN_AT: Final = 100
"""The position, in lots, that moves a maker's quote a whole increment. It moves no further."""
TAKES_UP_TO: Final = 0.2
"""The share of the position limit beyond which auto-quoting takes no order that would add to it."""
FALLS_BACK_AT: Final = 1.3
"""The share of the vega or position limit from which auto-quoting gives up a view that would add to it."""
AUTO_LEAN_AT: Final = (0.4, 0.7)
"""The shares of the position limit at each of which auto-quoting leans one more tick."""


class TargetQuote(NamedTuple):
    """What a member would like to show. A bid that is not above zero is no bid."""

    bid: Price
    ask: Price
    bid_size: int
    ask_size: int


def crowd_target(wake_up: WakeUp, member: Member, book: Book, style: QuotingStyle) -> TargetQuote:
    """A simulated member's quote: around their own estimate and against their position, but never through the value."""
    exchange, dice = wake_up.exchange, wake_up.dice
    value, increment = wake_up.worth(book)
    ticks = exchange.ticks(book)
    held = wake_up.positions.held(member.name, book.name)
    centre = value - increment * max(-1.0, min(1.0, held / wake_up.sized(book, FULL_LEAN_AT)))
    if opinion := wake_up.state.opinion(member.name, wake_up.now):
        points = OPINIONS_DIFFER_BY * opinion * wake_up.positions.marks.model.lead.volatility_unit / POINT
        centre += points * wake_up.valuation(book).level_vega
    half = increment * style.half_width(wake_up, member) * (WIDER_WHEN_FAST if exchange.fast else 1)
    if wake_up.state.timed_world and book.series.right and book.name in wake_up.series.hot:
        half *= NARROWER_WHERE_BUSY
    bid = min(nearest(centre - half, ticks), round_down(int(value - increment / 2), ticks))
    ask = max(nearest(centre + half, ticks), round_up(int(value + increment / 2), ticks))
    return TargetQuote(bid, ask, wake_up.sized(book, dice.choice(SIZES)), wake_up.sized(book, dice.choice(SIZES)))


def auto_quote_target(wake_up: WakeUp, member: Member, book: Book) -> TargetQuote:
    """The quote that a person asked for, valued at the stock's quote and their own volatility."""
    exchange, marks, seat = wake_up.exchange, wake_up.positions.marks, wake_up.seats[member.name]
    curve = VolatilityCurve(seat.volatility or marks.model.lead.volatility, seat.expiry_shifts)
    volatility = curve.for_the_model(marks.model, book.series)
    worth = marks.model.valuation(exchange, book, marks.spot(book.underlying), volatility, wake_up.now)
    value, asked, ticks = _within_the_limits(wake_up, member, book, worth.value), seat.auto_quote, exchange.ticks(book)
    width, size = max(1, asked.width), max(1, asked.size)
    lean = asked.lean + _lean_against_position(wake_up, member, book)
    in_increments = exchange.settings[LEAST_INCREMENT] > 0
    unit = worth.increment if in_increments else tick_at(int(value), ticks)
    bid = nearest(value + unit * (lean - width / 2), ticks)
    ask = max(round_up(bid + width * unit, ticks) if in_increments else step(bid, width, ticks), tick_at(0, ticks))
    if bid < WIDER_TICKS_FROM <= value:  # where the bid's ticks are smaller, and would leave the offer below the value
        ask = max(ask, nearest(value + unit * (lean + width / 2), ticks))
    return _without_adding(wake_up, member, book, TargetQuote(bid, ask, size, size))


def _within_the_limits(wake_up: WakeUp, member: Member, book: Book, own_value: float) -> float:
    """The value to quote around. It is the mark, if the member's own would add to a risk that is well past its limit.

    Otherwise a volatility that is left alone would sell, or buy, without end to firms that never tire.
    """
    if not (wake_up.state.timed_world and book.series.right):
        return own_value
    exchange, mark = wake_up.exchange, wake_up.positions.marks.of(wake_up.exchange, book.name)
    if abs(own_value - mark.price) < mark.increment:
        return own_value
    exposure = exposures(exchange, wake_up.positions, member.name).get(book.underlying)
    shares = _share_of_limit(wake_up, member, book), exposure.vega / exchange.settings[VEGA_LIMIT] if exposure else 0
    sign = 1 if own_value > mark.price else -1
    return mark.price if any(share * sign > FALLS_BACK_AT for share in shares) else own_value


def _without_adding(wake_up: WakeUp, member: Member, book: Book, target: TargetQuote) -> TargetQuote:
    """Stop short of a resting order that would add to a large position, or each new quote would take more of it."""
    share, ticks = _share_of_limit(wake_up, member, book), wake_up.exchange.ticks(book)
    best_bid, best_offer = book.bids.best, book.asks.best
    if share >= TAKES_UP_TO and best_offer and best_offer.orders and target.bid >= best_offer.price:
        return target._replace(bid=step(best_offer.price, -1, ticks))
    if share <= -TAKES_UP_TO and best_bid and best_bid.orders and target.ask <= best_bid.price:
        return target._replace(ask=step(best_bid.price, 1, ticks))
    return target


def _share_of_limit(wake_up: WakeUp, member: Member, book: Book) -> float:
    """A position as a share of its limit, which is negative if the position is short."""
    limit = wake_up.exchange.settings[POSITION_LIMIT if book.series.right else SHARE_LIMIT]
    return wake_up.positions.held(member.name, book.name) / limit


def _lean_against_position(wake_up: WakeUp, member: Member, book: Book) -> int:
    """The ticks by which a large position moves a quote, since one volatility cannot steer forty options."""
    if book.series.right is None:
        return 0
    share = _share_of_limit(wake_up, member, book)
    ticks = sum(abs(share) >= threshold for threshold in AUTO_LEAN_AT)
    return -ticks if share > 0 else ticks


def away_market(wake_up: WakeUp, book: Book, *, better_on: Side | None) -> Away:
    """The other exchanges' market, which is a little wider than here, or better on one side."""
    value, increment = wake_up.worth(book)
    ticks = wake_up.exchange.ticks(book)
    half = AWAY_HALF_WIDTH * increment
    bid, ask = round_for("buy", value - half, ticks), round_for("sell", value + half, ticks)
    if better_on == "buy":
        bid = min(step(book.bids.best_price or bid, 1, ticks), round_down(int(value), ticks))
    elif better_on == "sell":
        ask = max(step(book.asks.best_price or ask, -1, ticks), round_up(int(value) + 1, ticks))
    return Away(book.name, bid if bid > 0 else None, ask)


def nearest(price: float, ticks: Ticks) -> Price:
    return round_down(int(price + tick_at(int(price), ticks) / 2), ticks)


def without_locking(wake_up: WakeUp, member: Member, book: Book, target: TargetQuote) -> TargetQuote:
    """Stop short of anything that would leave the market locked with nobody bound to clear it."""
    ticks, bid, ask = wake_up.exchange.ticks(book), target.bid, target.ask
    if (offer := _obstacle(wake_up, member, book.asks, bid)) is not None:
        bid = step(offer, -1, ticks)
    if (rival := _obstacle(wake_up, member, book.bids, ask)) is not None:
        ask = step(rival, 1, ticks)
    return TargetQuote(bid, ask, target.bid_size, target.ask_size)


def _obstacle(wake_up: WakeUp, member: Member, facing: BookSide, price: Price) -> Price | None:
    exchange = wake_up.exchange
    if facing.best is None or facing.better(price, facing.best.price) or not exchange.offers(Execute):
        return None
    automatic = exchange.phase == "trading" and not exchange.outage(facing.book)
    takes_orders = automatic and exchange.hooks.quote_arrived
    specialist_clears = exchange.specialist and wake_up.plays(exchange.specialist)
    quotes_clear = automatic and exchange.facilities.locked_quotes_trade
    for level in facing:
        if facing.better(price, level.price):
            break
        if any(rule.keeps_quotes_off(facing, level.price) for rule in exchange.hooks.keeps_quotes_off):
            takes_orders = False  # and a quote that stops here reaches none of the orders behind
        rivals = [quote.member.name for quote in level.quotes if quote.member is not member]
        # Two simulated members' quotes part by themselves, as soon as the slower one catches up.
        locks_a_person = bool(rivals) and any(name in wake_up.seats for name in (member.name, *rivals))
        if (level.orders and not (takes_orders or specialist_clears)) or (locks_a_person and not quotes_clear):
            return level.price
    return None


def lawful_quote(wake_up: WakeUp, member: Member, book: Book, target: TargetQuote) -> Quote:
    """The nearest quote that revises whatever the member must revise, and is no wider than allowed."""
    ticks, taken = wake_up.exchange.ticks(book), prices_to_leave(wake_up, member, book)
    bid, ask = _revised(target.bid, target.ask, taken, ticks)
    offer_alone = Quote(member.name, book.name, None, 0, ask, target.ask_size)
    if bid <= 0:
        return offer_alone
    widest = widest_allowed(wake_up, book, bid)
    if widest is not None and ask - bid > widest:
        bid_alone = Quote(member.name, book.name, bid, target.bid_size)
        bid = round_up((bid + ask - widest) // 2, ticks)
        ask = round_down(bid + min(widest, widest_allowed(wake_up, book, bid) or widest), ticks)
        if bid >= ask or bid == taken.get("buy") or ask == taken.get("sell"):
            return bid_alone if "buy" in taken else offer_alone  # a quote with one side has no width
    return Quote(member.name, book.name, bid, target.bid_size, ask, target.ask_size)


def prices_to_leave(wake_up: WakeUp, member: Member, book: Book) -> dict[Side, Price]:
    """The sides that a member must revise, with the price at which each was used up."""
    revision = wake_up.exchange.facilities.revision
    return revision.prices_to_leave(member, book) if revision else {}


def _revised(bid: Price, ask: Price, taken: dict[Side, Price], ticks: Ticks) -> tuple[Price, Price]:
    if "buy" in taken:
        least = tick_at(0, ticks)
        bid = max(bid, least)  # withdrawing the bid would be no revision
        if bid == taken["buy"]:
            bid = step(bid, -1 if bid > least else 1, ticks)
    ask = max(ask, step(max(bid, 0), 1, ticks))
    return bid, step(ask, 1, ticks) if ask == taken.get("sell") else ask


def widest_allowed(wake_up: WakeUp, book: Book, bid: Price) -> Price | None:
    widest = wake_up.exchange.facilities.widest_quote
    return widest(book, bid)[0] if widest else None
