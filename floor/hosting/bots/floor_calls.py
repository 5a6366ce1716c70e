"""Floor's own calls: reading the seat, following its events, and sending any command."""

import re
import time
from typing import Final

from floor.basics.commands import NewComplex, Quote
from floor.basics.errors import InputError, quoted
from floor.basics.events import Bbo, Event, Quoted
from floor.basics.files.access import no_file_access
from floor.basics.orders import Leg
from floor.basics.prices import Price, format_price, net_in_words
from floor.basics.times import MIDNIGHT, day_number, format_time, midnight_before, parse_time
from floor.exchange.language.explanations import explain
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import flag_words, member_words
from floor.exchange.language.records import to_record
from floor.exchange.language.statements import Statement
from floor.hosting.bots import floor_replies as replies
from floor.hosting.bots.bot_seat import BotSeat, Steps
from floor.hosting.bots.parameters import read_whole
from floor.hosting.bots.wire import as_reply
from floor.simulation.seats import program_view
from floor.simulation.seats.snapshots import ComplexOrderView, OrderView, TimerView, WaitingOrder

LONGEST_COMMAND: Final = 1_000
MOST_LEGS_READ: Final = 20
EVENTS_IN_A_REPLY: Final = 200
LONGEST_WAIT_SECONDS: Final = 10
LOOK_EVERY_SECONDS: Final = 0.05

_CURSOR = re.compile(r"([0-9]{1,9}\.[0-9]{1,9})\.([0-9]{1,12})")


# Reading the seat


def get_seat(bot: BotSeat) -> replies.SeatReply:
    view = bot.view
    return replies.SeatReply(
        member=bot.member,
        role=view.role,
        venue=view.venue.name,
        round=bot.round_number,
        status=bot.status,
        phase=view.phase,
        now=format_time(view.now),
        cursor=_cursor_after(bot, len(view.events.all)),
        date=view.exchange.date.isoformat(),
        closes_at=format_time(min(view.exchange.closes_at, midnight_before(view.now) + MIDNIGHT - 1)),
        day=view.days.number,
        days=view.days.planned,
    )


def get_series(bot: BotSeat) -> list[str]:
    return [series.name for series in bot.view.books.listed()]


def get_market(bot: BotSeat, series: str) -> replies.MarketReply:
    name = _name(bot, series)
    shown = bot.view.books.market(name).shown
    return replies.MarketReply(
        series=name,
        ticker=bot.tickers.of(name),
        bid=_price(shown.bid),
        bid_size=shown.bid_size,
        ask=_price(shown.ask),
        ask_size=shown.ask_size,
        position=bot.view.own.position(name),
    )


def _name(bot: BotSeat, series: str) -> str:
    return (bot.tickers.series.get(series.upper()) or bot.view.books.find(series)).name


def get_own_quote(bot: BotSeat, series: str) -> replies.QuoteReply:
    quote = bot.view.books.own_quote(_name(bot, series))
    return replies.QuoteReply(
        bid=_price(quote.bid), bid_size=quote.bid_size, ask=_price(quote.ask), ask_size=quote.ask_size
    )


def get_depth(bot: BotSeat, series: str) -> replies.DepthReply:
    bids, asks = (
        [replies.LevelReply(price=format_price(price), size=size) for price, size in side]
        for side in program_view.depth(bot.view, _name(bot, series))
    )
    return replies.DepthReply(bids=bids, asks=asks)


def get_years_left(bot: BotSeat, series: str) -> replies.YearsLeftReply:
    return replies.YearsLeftReply(years_left=program_view.years_left(bot.view, _name(bot, series)))


def get_greeks(bot: BotSeat, series: str) -> replies.GreeksReply:
    return as_reply(replies.GreeksReply, program_view.greeks(bot.view, _name(bot, series)))


def get_realised(bot: BotSeat, series: str) -> replies.RealisedReply | None:
    figures = program_view.realised_volatility(bot.view, _name(bot, series))
    return as_reply(replies.RealisedReply, figures) if figures else None


def get_news(bot: BotSeat) -> list[replies.HeadlineReply]:
    return [as_reply(replies.HeadlineReply, headline) for headline in program_view.news(bot.view)]


def get_account(bot: BotSeat) -> replies.AccountReply:
    return replies.AccountReply(pnl=format_price(bot.view.own.account.net), positions=program_view.positions(bot.view))


def get_risk(bot: BotSeat) -> list[replies.LimitReply]:
    return [as_reply(replies.LimitReply, limit) for limit in program_view.risk(bot.view)]


def get_instructions(bot: BotSeat) -> list[replies.ProgressReply]:
    return [as_reply(replies.ProgressReply, one) for one in program_view.instructions(bot.view)]


def get_complex_book(bot: BotSeat) -> list[replies.LiveOrderReply]:
    return [_live_order(order) for order in bot.view.orders.complex_book()]


def _price(price: Price | None) -> str | None:
    return None if price is None else format_price(price)


def _time(time: int | None) -> str | None:
    return None if time is None else format_time(time)


def get_live_orders(bot: BotSeat) -> list[replies.LiveOrderReply]:
    return [_live_order(order) for order in bot.view.orders.own()]


def _live_order(order: OrderView | ComplexOrderView) -> replies.LiveOrderReply:
    if isinstance(order, ComplexOrderView):
        legs = (f"{'buy' if qty > 0 else 'sell'} {abs(qty) * order.open} {series.name}" for series, qty in order.legs)
        terms = f"{' and '.join(legs)} @ {net_in_words(order.net)}"
    else:
        price = [] if order.price is None else ["@", format_price(order.price)]
        terms = " ".join([order.side, str(order.open), order.series, *price, *flag_words(order.terms)])
    return as_reply(replies.LiveOrderReply, program_view.order(order), member=order.member, terms=terms)


def get_inbox(bot: BotSeat) -> replies.InboxReply:
    instructions = [
        replies.InstructionReply(
            id=one.order.id or "", line=member_words(one.order), note=one.note, until=_time(one.until)
        )
        for one in bot.view.work.instructions
    ]
    return replies.InboxReply(orders=list(map(_inbox_order, bot.view.orders.inbox())), instructions=instructions)


def _inbox_order(waiting: WaitingOrder) -> replies.InboxOrderReply:
    return replies.InboxOrderReply(
        order=_live_order(waiting.order),
        reason=waiting.reason,
        deadline=_time(waiting.deadline),
        handling=waiting.handling,
    )


def get_timers(bot: BotSeat) -> Steps[list[replies.TimerReply]]:
    timers = []
    for timer in bot.view.work.timers():
        timers.append(_timer(bot, timer))
        yield 0
    return timers


def _timer(bot: BotSeat, timer: TimerView) -> replies.TimerReply:
    """A timer's reply. The whole floor may see a timer without seeing its order, whose id is then left out."""
    sees_the_order = bot.view.orders.get(timer.order or "") is not None
    return replies.TimerReply(
        kind=timer.kind,
        label=timer.label,
        started=format_time(timer.started),
        deadline=format_time(timer.deadline),
        is_duty=timer.is_duty,
        is_yours=timer.member == bot.member,
        order=timer.order if sees_the_order else None,
        series=timer.series,
        explanation=str(explain(timer.why)),
    )


def get_score(bot: BotSeat) -> replies.ScoreReply:
    score, provisional = bot.view.own.score, not bot.view.playback.over or bot.view.playback.awaits_rivals
    if score is None:
        return replies.ScoreReply(
            points=bot.view.playback.drill_points or 0, parts=[], cap=None, provisional=provisional
        )
    parts = [
        replies.ScorePartReply(name=part.name, points=part.points, maximum=part.maximum, note=part.note)
        for part in score.parts
    ]
    is_capped = score.points < sum(part.points for part in parts)
    cap = score.cap.why if score.cap and is_capped else None
    return replies.ScoreReply(points=score.points, parts=parts, cap=cap, provisional=provisional)


# Events, in order and from any point


def _cursor_after(bot: BotSeat, count: int) -> str:
    """The cursor after `count` of the events that the seat sees. It reveals no others, and holds after a resume."""
    return f"{bot.stream}.{count}"


def _event_reply(event: Event, cursor: str | None) -> replies.EventReply:
    record = to_record(event)
    del record["line"]
    return replies.EventReply(cursor=cursor, record=record, explanation=str(explain(event)))


def _events_before(bot: BotSeat, cursor: str | None) -> int:
    """The number of events before a cursor. One from another round or floor leads to the start of this one."""
    if cursor is None:
        return 0
    parts = _CURSOR.fullmatch(cursor)
    if parts is None:
        raise InputError(f"{quoted(cursor)} is not a cursor", "Give one from an earlier reply, or none.")
    return min(int(parts[2]), len(bot.view.events.all)) if parts[1] == bot.stream else 0


def get_events(
    bot: BotSeat, after: str | None = None, wait: float = 0, until: str | None = None, day: int | None = None
) -> Steps[replies.EventsReply]:
    """The events after a cursor. First wait up to `wait` seconds for the time `until`, or else for any event."""
    view, first = bot.view, _events_before(bot, after)
    time_wanted = ((day or view.days.number) - 1) * MIDNIGHT + parse_time(until) if until else None

    def has_come() -> bool:
        if time_wanted is None:
            return len(view.events.all) > first
        return view.now >= time_wanted or view.playback.over

    gives_up_at = time.monotonic() + min(wait, LONGEST_WAIT_SECONDS)
    while not has_come() and time.monotonic() < gives_up_at:
        yield LOOK_EVERY_SECONDS

    now, status, so_far = view.now, bot.status, len(view.events.all)
    last = min(so_far, first + EVENTS_IN_A_REPLY)
    events = []
    for count, event in enumerate(view.events.all[first:last], first + 1):
        events.append(_event_reply(event, _cursor_after(bot, count)))
        yield 0
    return replies.EventsReply(
        events=events,
        cursor=_cursor_after(bot, last),
        more=last < so_far,
        round=bot.round_number,
        status=status,
        now=format_time(now),
        day=day_number(now),
    )


def get_violations(bot: BotSeat) -> Steps[list[replies.EventReply]]:
    own = [violation for violation in bot.view.events.violations if violation.member == bot.member]
    found = []
    for violation in own[-EVENTS_IN_A_REPLY:]:
        found.append(_event_reply(violation, None))
        yield 0
    return found


# Sending


def post_command(bot: BotSeat, line: str) -> Steps[replies.OutcomeReply]:
    if len(line) > LONGEST_COMMAND or len(line.splitlines()) > 1:
        raise InputError(f"a request takes one line, of up to {LONGEST_COMMAND:,} characters")
    with no_file_access():
        statement = parse_line(line, seat=bot.member)
    if statement is None:
        raise InputError("that line holds no command")
    return _outcome(bot, statement)


def post_quote(
    bot: BotSeat, ticker: str, bid: Price | None = None, bid_size: int = 0, ask: Price | None = None, ask_size: int = 0
) -> Steps[replies.OutcomeReply]:
    return _outcome(bot, Quote(bot.member, bot.find(ticker).name, bid, bid_size, ask, ask_size))


def post_complex_order(bot: BotSeat, legs: str, price: Price) -> Steps[replies.OutcomeReply]:
    written = legs.split(",")
    if not 2 <= len(written) <= MOST_LEGS_READ:
        raise InputError(f"a complex order has 2 to {MOST_LEGS_READ} legs", "Write: RTM48C:5,RTM50C:-5")
    return _outcome(bot, NewComplex(bot.member, tuple(_leg(bot, text) for text in written), price))


def _leg(bot: BotSeat, text: str) -> Leg:
    ticker, colon, size = text.rpartition(":")
    if not colon:
        raise InputError(f"{quoted(text)} is not a leg", "Write TICKER:SIZE, with a size below zero to sell.")
    qty = read_whole(size.strip())
    return Leg("buy" if qty > 0 else "sell", abs(qty), bot.find(ticker.strip()).name)


def _outcome(bot: BotSeat, statement: Statement) -> Steps[replies.OutcomeReply]:
    count = len(bot.view.events.all)
    with no_file_access():
        events = bot.submit(statement)
    found = []
    for event in events:
        is_logged = not isinstance(event, Bbo | Quoted)
        count += is_logged
        found.append(_event_reply(event, _cursor_after(bot, count) if is_logged else None))
        yield 0
    return replies.OutcomeReply(events=found)
