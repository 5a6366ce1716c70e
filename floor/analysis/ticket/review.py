"""Checking a draft: whether the engine would take it, what it costs, and what a careful broker would query."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from floor.analysis.ticket.draft import Draft, DraftLeg
from floor.analysis.ticket.naming import Part, lots, strategy_name
from floor.basics.commands import NewComplex
from floor.basics.errors import InputError
from floor.basics.orders import NO_MARKET, SIGN, Leg, Terms, Top, lowest_terms
from floor.basics.prices import DIME, PENNY, Price, format_money, net_in_words, parse_price, parse_size, tick_at
from floor.basics.series import CONTRACT_SIZE, Series, stock
from floor.basics.why import Why
from floor.exchange.engine.allocation import ceiling
from floor.exchange.engine.engine import Engine
from floor.exchange.engine.refusals import Refusal

FAR_THROUGH_PERCENT: Final = 20
"""How far beyond the leg markets a price must be, as well as more than a dime, for the ticket to query it."""
FAR_THROUGH_WITH_STOCK: Final = 1


class LegMarket(NamedTuple):
    """A leg's series and its displayed market, which the ticket shows beside the leg."""

    series: Series
    shown: Top


@dataclass
class Review:
    """What `review` found in a draft: its market, its cost, any fault, and the command to send. The ticket shows it."""

    markets: list[LegMarket | None] = field(default_factory=list)
    """The market in each leg of the draft, where its series is known."""
    parts: list[Part] = field(default_factory=list)
    """The legs with their series looked up. The list is empty unless every leg could be read."""
    units: int = 0
    ratio: tuple[int, ...] = ()
    market: Top = field(default_factory=Top)
    """The market for one unit, as what the sender would pay: `ask` trades with the leg markets now."""
    tick: Price = 0
    net: Price | None = None
    fault: str | None = None
    why: Why | None = None
    at_fault: set[int] = field(default_factory=set)
    repair: list[int] | None = None
    """The nearest leg sizes whose ratio the venue allows."""
    query: str | None = None
    """A warning that the trader must confirm before the order is sent."""
    command: NewComplex | None = None
    """The command to send, or None if the draft cannot be sent."""

    @property
    def name(self) -> str:
        return strategy_name(self.parts)

    @property
    def mid(self) -> Price | None:
        """The midpoint on a tick, rounded in the sender's favour."""
        mid = self.market.mid
        return None if mid is None else mid - mid % self.tick

    @property
    def cost(self) -> int | None:
        return None if self.net is None or self.mixes_sizes else self.net * self.units * self.multiplier

    @property
    def mixes_sizes(self) -> bool:
        """Whether a mini stands beside a full-size option or stock, so that the net price does not give the money."""
        return len({part.series.multiplier if part.series.right else CONTRACT_SIZE for part in self.parts}) > 1

    @property
    def multiplier(self) -> int:
        """The shares that the net price is paid on: fewer where every option is a mini."""
        return max((part.series.multiplier for part in self.parts if part.series.right), default=CONTRACT_SIZE)

    @property
    def in_words(self) -> str:
        if self.cost is None:
            return ""
        if self.cost == 0:
            return "no money changes hands"
        return f"you {'pay' if self.cost > 0 else 'receive'} {format_money(abs(self.cost))}"


def review(draft: Draft, exchange: Engine, member: str) -> Review:
    result = Review()
    parts = [_read_leg(result, index, leg, exchange) for index, leg in enumerate(draft.legs)]
    complex_book = exchange.facilities.complex_book
    if complex_book is None:
        result.fault = f"the {exchange.venue.name} venue has no complex orders"
    elif len(parts) < 2:
        result.fault = result.fault or "a complex order needs two legs or more"
    if result.fault or complex_book is None:
        return result

    result.parts = [part for part in parts if part]
    result.units, result.ratio = lowest_terms(abs(lots(part)) for part in result.parts)
    result.market = net_market(exchange, result.parts)
    books = [exchange.listing.books.get(part.series.name) for part in result.parts]
    result.tick = min(tick_at(0, exchange.ticks(book)) if book else PENNY for book in books)
    _read_price(result, draft)
    legs = tuple(Leg("buy" if part.qty > 0 else "sell", abs(part.qty), part.series.name) for part in result.parts)
    terms = Terms(firm=draft.firm, ioc=draft.lasts == "ioc", fok=draft.lasts == "fok")
    command = NewComplex(member, legs, result.net or 0, None, terms)
    try:
        complex_book.check(command, "The order")
    except Refusal as refusal:
        _note_refusal(result, exchange.stamped(refusal.why), exchange)
    if result.fault is None:
        result.command = command
        result.query = _query(result)
    return result


def net_market(exchange: Engine, parts: Sequence[Part]) -> Top:
    """The net bid and offer for one unit, added up from the leg markets."""
    units = lowest_terms(abs(lots(part)) for part in parts)[0]

    def total(joining: bool) -> Price | None:
        net = 0
        for part in parts:
            shown = _displayed(exchange, part.series.name)
            # The net bid buys each leg at its bid and sells each at its offer. The net offer does the reverse.
            price = shown.bid if joining == (part.qty > 0) else shown.ask
            if price is None:
                return None
            net += price * lots(part) // units
        return net

    return Top(total(joining=True), 0, total(joining=False), 0)


def _displayed(exchange: Engine, name: str) -> Top:
    book = exchange.listing.books.get(name)
    return book.shown if book else exchange.underlyings.get(name, NO_MARKET)


def nearest_sizes(sizes: Sequence[int], most: int) -> list[int]:
    """The sizes within 1:`most` that differ from these by the least, counted as a share of each leg."""
    candidates = []
    for smallest in sorted({*sizes, *(ceiling(size, most) for size in sizes)}):
        changed = [min(max(size, smallest), smallest * most) for size in sizes]
        distance = sum(abs(new - old) / old for new, old in zip(changed, sizes, strict=True))
        candidates.append((distance, changed))
    _, nearest = min(candidates)
    return nearest


def _read_leg(result: Review, index: int, leg: DraftLeg, exchange: Engine) -> Part | None:
    series = None
    try:
        if not leg.series.strip():
            raise InputError("it has no series")
        name = leg.series.strip().upper()
        series = stock(name) if exchange.is_underlying(name) else exchange.listing.find(name).series
        qty = parse_size(leg.qty) if leg.qty else 0
        if qty <= 0:
            raise InputError("it needs a size above zero")
    except (InputError, Refusal) as error:
        cause = error.cause if isinstance(error, InputError) else error.why.sentence.removesuffix(".")
        result.fault = result.fault or f"leg {index + 1}: {cause}"
        result.at_fault.add(index)
        return None
    else:
        return Part(series, qty * SIGN[leg.side])
    finally:
        result.markets.append(LegMarket(series, _displayed(exchange, series.name)) if series else None)


def _read_price(result: Review, draft: Draft) -> None:
    if draft.price is None:
        result.net = result.mid
    elif draft.price:
        try:
            result.net = abs(parse_price(draft.price)) * (1 if draft.sense == "debit" else -1)
        except InputError as error:
            result.fault = str(error)
    if result.net is None:
        result.fault = result.fault or "give a net price"


def _note_refusal(result: Review, why: Why, exchange: Engine) -> None:
    result.fault = why.sentence.removesuffix(".")
    result.why = why
    names = [part.series.name for part in result.parts]
    result.at_fault = {index for index, name in enumerate(names) if names.count(name) > 1}
    facilities = exchange.facilities
    if facilities.limits_leg_ratio and why.rule == facilities.limits_leg_ratio.id:
        most = exchange.settings[facilities.most_leg_ratio]
        sizes = {index: abs(part.qty) for index, part in enumerate(result.parts) if part.series.right}
        smallest, largest = min(sizes.values()), max(sizes.values())
        result.at_fault = {index for index, size in sizes.items() if size > most * smallest or most * size < largest}
        mended = dict(zip(sizes, nearest_sizes(list(sizes.values()), most), strict=True))
        result.repair = [mended.get(index, abs(part.qty)) for index, part in enumerate(result.parts)]
    elif facilities.limits_stock_leg and why.rule == facilities.limits_stock_leg.id:
        result.at_fault = {index for index, part in enumerate(result.parts) if not part.series.right}


def _query(result: Review) -> str | None:
    if result.mixes_sizes:
        return "The legs are for different numbers of shares, so the net price does not say what this costs."
    net, market = result.net or 0, result.market
    debit_and_credit_swapped = market.mid is not None and net * market.mid < 0
    is_within_the_market = (market.bid or 0) <= net <= (market.ask or 0)
    if debit_and_credit_swapped and not is_within_the_market:
        return f"The market is about {net_in_words(result.mid or 0)}, but your price is {net_in_words(net)}."
    # Most of a price with a stock leg is the stock, which would make any slip look small.
    percent = FAR_THROUGH_PERCENT if all(part.series.right for part in result.parts) else FAR_THROUGH_WITH_STOCK
    if market.ask is not None and net - market.ask > max(DIME, abs(market.ask) * percent // 100):
        return (
            f"{net_in_words(net).capitalize()} a unit is far through the market: the legs are at "
            f"{net_in_words(market.ask)}."
        )
    return None
