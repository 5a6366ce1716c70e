"""A seat's view in sentences that read well aloud: the books, the inbox, the news, the risk and the score."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from math import ceil
from typing import Final

from floor.analysis.scoring.instructions import InstructionProgress
from floor.basics.commands import Alert, NewComplex
from floor.basics.errors import InputError, as_sentence
from floor.basics.orders import NO_MARKET, Side
from floor.basics.prices import format_price, net_in_words
from floor.basics.series import Series
from floor.basics.times import SECOND, format_moment
from floor.basics.volatility import format_points
from floor.exchange.language.printer import flag_words, member_words, quote_side, to_line
from floor.exchange.language.statements import Instruct
from floor.simulation.market.bulletin import NewsItem
from floor.simulation.seats.attention import Concern, concerns
from floor.simulation.seats.hedging import HedgeProposal, propose_hedge, stocks_to_hedge
from floor.simulation.seats.readings import pace
from floor.simulation.seats.snapshots import ComplexOrderView, OrderView, PriceLevel, TimerView, WaitingOrder
from floor.simulation.seats.taking import spreads_on_offer, take_spread
from floor.simulation.seats.view import SeatView
from screens import day_words, night_words

MOST_ROWS: Final = 20
MOST_AT_A_PRICE: Final = 6
MOST_OTHER_MARKETS: Final = 9
_PLACES: Final = {"kept": "waiting"}


def _name(view: SeatView, series: str) -> str:
    return day_words.series_name(view, series, with_root=day_words.has_several_underlyings(view))


def market(view: SeatView, series: str) -> str:
    top = view.books.market(series).shown
    sides = f"{quote_side(top.bid, top.bid_size)} / {quote_side(top.ask, top.ask_size)}"
    return f"{_name(view, series)} {sides}"


def depth(view: SeatView, series: str) -> Iterator[str]:
    """One series' book: offers above bids as on a ladder, and then the orders that are not displayed."""
    now = view.books.market(series)
    facts = [series]
    if now.last:
        facts.append(f"last {format_price(now.last)}")
    if now.away != NO_MARKET:
        facts.append(f"away {now.away}")
    yield ", ".join(facts)
    if figures := view.books.figures(series):
        greeks = ", ".join(f"{name} {value}" for name, value in day_words.greek_figures(figures.greeks).items())
        yield f"  implied volatility {day_words.percent(figures.volatility)}; for a contract, {greeks}"
    yield from reversed(list(_levels(view, series, "sell")))
    yield from _levels(view, series, "buy")
    off_book = view.books.off_book_orders(series)
    yield from _some(
        (f"  {_PLACES.get(order.place, order.place):<7} {_order(order)}" for order in off_book), len(off_book)
    )
    packages = [order for order in view.orders.complex_book() if any(leg.series.name == series for leg in order.legs)]
    yield from _some(map(_complex_order, packages), len(packages))


def other_markets(view: SeatView, series: str) -> Iterator[str]:
    """The markets of the series most like `series`: those of the same root and expiry, nearest in strike."""
    one = view.books.market(series).series

    def distance(other: Series) -> tuple[bool, int]:
        return (one.root, one.expiry) != (other.root, other.expiry), abs(one.strike - other.strike)

    others = sorted((other for other in view.books.listed() if other != one), key=distance)
    return _some((market(view, other.name) for other in others), len(others), MOST_OTHER_MARKETS)


def timers(view: SeatView) -> Iterable[str]:
    running = view.work.timers()
    lines = (f"{_countdown(view, timer)} [{timer.why.rule}]" for timer in running)
    counting_down = _some(lines, len(running)) if running else ["No timer is running."]
    return [*counting_down, *(alert(view, standing) for standing in view.work.alerts())]


def alerts(view: SeatView) -> list[Alert]:
    """The venue's alerts that the console gives unasked."""
    return [] if view.advice_level == "off" else view.work.alerts()


def alert(view: SeatView, standing: Alert) -> str:
    answer = f" Type: {to_line(standing.answer.command)}" if standing.answer and view.is_coached else ""
    return f"{standing.why.sentence.rstrip('.')}.{answer}"


def inbox(view: SeatView) -> list[str]:
    """The instructions and orders that wait for the seat, most urgent first."""
    waiting = view.orders.inbox()
    orders = _some((_inbox_order(view, one) for one in waiting), len(waiting))
    worked = (_progress(view, one) for one in view.work.instruction_progress)
    return [*map(instruction, view.work.instructions), *worked, *_other_ways(view), *orders] or ["Nothing is waiting."]


def _other_ways(view: SeatView) -> Iterator[str]:
    instructions = (*view.work.instructions, *(one.instruction for one in view.work.instruction_progress))
    for name, asked in {asked.order.id: asked for asked in instructions}.items():
        if finish := view.work.finish_of(asked):
            yield f"{name}: to {finish.way.does}, type: {', then '.join(map(to_line, finish.commands))}"


def hedge(view: SeatView, series: str) -> list[str]:
    """A proposal for each underlying that has a delta. The most pressing comes first."""
    first, *others = stocks_to_hedge(view, view.books.market(series).series.underlying)
    lines = _proposal(propose_hedge(view, first))
    for symbol in others:
        try:
            lines += _proposal(propose_hedge(view, symbol))
        except InputError as error:
            lines.append(as_sentence(str(error)))
    return lines


def _proposal(proposal: HedgeProposal) -> list[str]:
    return [
        f"{proposal.terms_in_words()}, to take your delta from {proposal.delta:+,} to {proposal.delta_after:,}.",
        proposal.cost_in_words(),
        f"Nothing is sent until you type: {member_words(proposal.order)}",
    ]


def instruction(asked: Instruct) -> str:
    return f"{asked.note.rstrip('.')}: {member_words(asked.order)}"


def status(view: SeatView, series: str | None, *, paused: bool) -> str:
    """The toolbar. What matters most comes first, since a narrow terminal cuts off the end."""
    standing = f"{format_moment(view.now, view.now)} {view.phase}"
    if paused:
        standing += ", paused"
    if view.exchange.fast:
        standing += ", fast"
    warnings = [
        f"type {one.answer.name}" if view.is_coached else one.why.sentence.rstrip(".")
        for one in alerts(view)
        if one.is_warning and one.answer
    ]
    parts = [standing, *warnings[:1], market(view, series) if series else "nothing listed"]
    running = view.work.timers()
    if urgent := [timer for timer in running if timer.member == view.seated_as] or running:
        parts.append(_countdown(view, urgent[0]))
    return " | ".join([*parts, *_day_so_far(view)])


def _countdown(view: SeatView, timer: TimerView) -> str:
    seconds_left = ceil((timer.deadline - view.now) / SECOND)
    return f"{timer.label} {seconds_left}s: {timer.why.sentence}"


def _inbox_order(view: SeatView, waiting: WaitingOrder) -> str:
    order = waiting.order
    seconds_waited = (view.now - order.received) // SECOND
    rule = order.why.rule if order.why else ""
    return f"{order.place:<7} {_order(order)} in {_name(view, order.series)}, for {seconds_waited}s [{rule}]"


def _levels(view: SeatView, series: str, side: Side) -> Iterator[str]:
    noun = "bid" if side == "buy" else "offer"
    levels = [level for level in view.books.levels(series, side) if level.displayed or _booked(level)]
    if not levels:
        yield f"  no {noun}"
    yield from _some((f"  {noun:<7} {_level(level)}" for level in levels), len(levels))


def _booked(level: PriceLevel) -> list[OrderView]:
    return [order for order in level.queue if order.place == "booked"]


def _level(level: PriceLevel) -> str:
    booked = _booked(level)
    words = f"{level.displayed} @ {format_price(level.price)}"
    if level.reserve:
        words += f", and {level.reserve} not displayed"
    if not booked:
        return words
    shares = (f"{order.member} {order.id or 'quote'} {order.open}" for order in booked)
    return f"{words}: {', '.join(_some(shares, len(booked), MOST_AT_A_PRICE))}"


def _order(order: OrderView) -> str:
    price = "at market" if order.price is None else f"@ {format_price(order.price)}"
    return " ".join([order.member, order.id or "quote", order.side, str(order.open), price, *flag_words(order.terms)])


def _complex_order(order: ComplexOrderView) -> str:
    units = "unit" if order.open == 1 else "units"
    whose = f"{order.member} {order.id} " if order.id else ""
    return f"  complex {whose}({order.open} {units} @ {net_in_words(order.net)})"


def _some(lines: Iterable[str], count: int, most: int = MOST_ROWS) -> Iterator[str]:
    yield from islice(lines, most)
    if count > most:
        yield f"and {count - most:,} more"


_SENTENCE_ENDS: Final = re.compile(r"(?<=\.) ")


class DayBulletins:
    """What the console has yet to say of the news, the limits and, at the `alerts` level, what needs attention."""

    def __init__(self) -> None:
        self._headlines_told: tuple[NewsItem, ...] = ()
        self._limits = day_words.LimitWatch()
        self._concerns_told: set[str] = set()

    def since_last_asked(self, view: SeatView) -> Iterator[tuple[int, str, str]]:
        """The new headlines and warnings, each with its time and its kind."""
        told, self._headlines_told = self._headlines_told, view.world.news
        if view.world.news is not told:
            yield from ((item.at, "news", day_words.headline(item)) for item in view.world.news if item not in told)
        yield from ((view.now, "limit", day_words.limit(limit)) for limit in self._limits.newly_worse(view))
        standing = [] if view.is_coached else [one for one in concerns(view) if not one.topic.startswith("limit")]
        new = [concern for concern in standing if concern.topic not in self._concerns_told]
        self._concerns_told = {concern.topic for concern in standing}
        yield from ((view.now, "alert", _concern(view, concern)) for concern in new)


def headlines(view: SeatView) -> list[str]:
    lines = [f"{format_moment(item.at, view.now)} {day_words.headline(item)}" for item in view.world.news]
    return lines or ["There has been no news."]


def tonight(view: SeatView) -> list[str]:
    if view.days.is_cleared:
        raise InputError("today has been cleared", "Type overnight to see what that did.")
    return list(night_words.tonight(view))


def overnight(view: SeatView) -> list[str]:
    night = view.days.overnight
    if night is None:
        raise InputError("your seat has not been through a clearing since the last close")
    return list(night_words.overnight(view, night))


def risk(view: SeatView) -> list[str]:
    if view.own.risk is None:
        raise InputError("only a specialist, a maker or a trader runs a risk of their own")
    lines = list(map(day_words.limit, view.own.risk.limits))
    if volatility := view.own.volatility:
        implied = f"The market's implied volatility is {format_points(volatility.market.level)}."
        lines.append(day_words.volatility(volatility) if view.rights.quotes else implied)
        lines += [day_words.realised(volatility.realised)] if volatility.realised else []
    return lines


def spreads(view: SeatView) -> Iterator[str]:
    """Other members' resting complex orders, each with its value and the line that takes it."""
    orders = spreads_on_offer(view)
    if not orders:
        yield "You can see no other member's complex order now."
    yield from _some((_spread(view, order) for order in orders), len(orders))


def _spread(view: SeatView, order: ComplexOrderView) -> str:
    legs = " ".join(f"{leg.qty:+} {_name(view, leg.series.name)}" for leg in order.legs)
    facts = filter(None, (f"{order.open} of {legs} @ {net_in_words(order.net)}", day_words.spread_value(view, order)))
    return f"{', '.join(facts)}\n  To take it, type: {member_words(take_spread(view, order, order.open))}"


def score(view: SeatView) -> Iterator[str]:
    if view.own.score is None:
        raise InputError("only a live day is scored", "floor console --live starts one.")
    return day_words.score(view, view.own.score)


def advice(view: SeatView) -> list[str]:
    """The current advice, with the lines to type in place of the sentences that name the app's keys."""
    if view.has_advice and view.advice_level == "off":
        return ["Advice is off. To change that, type advice alerts or advice coach."]
    if view.has_advice and not view.is_coached:
        said = [*(alert(view, one) for one in alerts(view)), *(_concern(view, one) for one in concerns(view))]
        return said or ["Nothing needs your attention."]
    piece = view.advice
    if piece is None:
        raise InputError("there is no advice now", "It comes from a live day's first second until its close.")
    reason = " ".join(sentence for sentence in _SENTENCE_ENDS.split(piece.text) if "{" not in sentence)
    lines = ["pull"] if piece.topic == "pull" else map(to_line, piece.commands)
    return [*filter(None, [reason, piece.why]), *(f"Type: {line}" for line in lines)]


def _concern(view: SeatView, concern: Concern) -> str:
    if concern.deadline is None:
        return concern.text
    return f"{concern.text} {ceil((concern.deadline - view.now) / SECOND)}s left."


def _progress(view: SeatView, instruction: InstructionProgress) -> str:
    seconds_left = max(0, view.work.due_at(instruction) - view.now) // SECOND
    standing = f"{instruction.filled:,} of {instruction.size:,} filled, {instruction.working:,} working"
    in_words = net_in_words if isinstance(instruction.instruction.order, NewComplex) else format_price
    to_beat = f"the price on arrival was {in_words(instruction.arrival_price)}"
    return f"{instruction.instruction.order.id}: {standing}, {seconds_left}s left; {to_beat}"


def _day_so_far(view: SeatView) -> list[str]:
    """The toolbar's last parts: the autopilot, the two most used limits, the score, volatility and the pace."""
    parts = [f"{view.autopilot} autopilot"] if view.autopilot else []
    if score_so_far := view.own.score:
        limits = view.own.risk.most_used_limits[:2] if view.own.risk else ()
        parts += [f"{limit.label} {limit.value:+,}/{limit.limit:,}" for limit in limits]
        early = view.own.early_score
        shown = early.so_far if early else score_so_far
        parts.append(f"score {shown.points} provisional" if shown.provisional else f"score {shown.points}")
    if (volatility := view.own.volatility) and volatility.realised:
        implied, lately = map(day_words.points, (volatility.market.level, volatility.realised.lately))
        parts.append(f"implied {implied}, lately {lately}")
    if view.exchange.day_length:
        parts.append(pace(view.exchange.day_length))
    return parts
