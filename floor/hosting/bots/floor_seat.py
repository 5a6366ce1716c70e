"""Floor's own calls that read the seat: its markets, orders, inbox, timers and score."""

from floor.basics.prices import Price, format_price, net_in_words
from floor.basics.times import format_time
from floor.exchange.language.explanations import explain
from floor.exchange.language.printer import flag_words, member_words
from floor.hosting.bots import floor_replies as replies
from floor.hosting.bots.bot_seat import BotSeat, Steps
from floor.hosting.bots.floor_events import cursor_after
from floor.simulation.seats.snapshots import ComplexOrderView, InboxOrder, OrderView, TimerView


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
        cursor=cursor_after(bot, len(view.events.all)),
    )


def get_series(bot: BotSeat) -> list[str]:
    return [series.name for series in bot.view.books.listed()]


def get_market(bot: BotSeat, series: str) -> replies.MarketReply:
    books = bot.view.books
    name = (bot.tickers.series.get(series.upper()) or books.find(series)).name
    shown = books.market(name).shown
    return replies.MarketReply(
        series=name,
        ticker=bot.tickers.of(name),
        bid=_price(shown.bid),
        bid_size=shown.bid_size,
        ask=_price(shown.ask),
        ask_size=shown.ask_size,
        position=bot.view.own.position(name),
    )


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
    return replies.LiveOrderReply(id=order.id or "", member=order.member, terms=terms)


def get_inbox(bot: BotSeat) -> replies.InboxReply:
    instructions = [
        replies.InstructionReply(
            id=one.order.id or "", line=member_words(one.order), note=one.note, until=_time(one.until)
        )
        for one in bot.view.work.instructions
    ]
    return replies.InboxReply(orders=list(map(_inbox_order, bot.view.orders.inbox())), instructions=instructions)


def _inbox_order(waiting: InboxOrder) -> replies.InboxOrderReply:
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
    """A timer that the whole floor sees may be about an order that he does not."""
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
    score = bot.view.own.score
    if score is None:
        return replies.ScoreReply(points=bot.view.playback.drill_points or 0, parts=[], cap=None)
    parts = [
        replies.ScorePartReply(name=part.name, points=part.points, maximum=part.maximum, note=part.note)
        for part in score.parts
    ]
    is_capped = score.points < sum(part.points for part in parts)
    return replies.ScoreReply(points=score.points, parts=parts, cap=score.cap.why if score.cap and is_capped else None)
