"""RIT's calls that send, list and cancel orders."""

from typing import Final

from floor.basics.commands import Cancel, MemberCommand, NewOrder
from floor.basics.errors import InputError
from floor.basics.events import Rejected
from floor.basics.orders import Side
from floor.exchange.language.descriptions import title
from floor.hosting.bots.bot_seat import BotSeat, Steps
from floor.hosting.bots.errors import CallFailed
from floor.hosting.bots.own_orders import NumberedOrder, OrderStatus
from floor.hosting.bots.parameters import read_price
from floor.hosting.bots.rit_replies import (
    MOST_ROWS,
    PERIOD,
    OrderAction,
    OrderType,
    RitCancellations,
    RitOrder,
    RitSuccess,
    dollars,
)

ACTION_OF: Final[dict[Side, OrderAction]] = {"buy": "BUY", "sell": "SELL"}


def order_reply(bot: BotSeat, order: NumberedOrder) -> RitOrder:
    return RitOrder(
        order_id=order.number,
        period=PERIOD,
        tick=bot.tick_at(order.at),
        trader_id=bot.member,
        ticker=bot.tickers.of(order.series),
        type="MARKET" if order.price is None else "LIMIT",
        quantity=float(order.qty),
        action=ACTION_OF[order.side],
        price=None if order.price is None else dollars(order.price),
        quantity_filled=float(order.filled),
        vwap=dollars(order.amount / order.filled) if order.filled else None,
        status=order.status,
    )


def get_orders(bot: BotSeat, status: OrderStatus = "OPEN") -> list[RitOrder]:
    orders = bot.orders.live.values() if status == "OPEN" else bot.orders.done[status][-MOST_ROWS:]
    return [order_reply(bot, order) for order in sorted(orders, key=lambda order: order.number)]


def get_order(bot: BotSeat, id: int) -> RitOrder:
    return order_reply(bot, _own_order(bot, id))


def _own_order(bot: BotSeat, number: int) -> NumberedOrder:
    order = bot.orders.numbered(number)
    if order is None:
        raise CallFailed("NOT_FOUND", f"you have no order {number}")
    return order


def post_order(
    bot: BotSeat,
    ticker: str,
    type: OrderType,
    quantity: int,
    action: OrderAction,
    price: str = "",
    dry_run: bool = False,
) -> RitOrder:
    side: Side = "buy" if action == "BUY" else "sell"
    if type == "LIMIT" and not price:
        raise InputError("price is missing", "A LIMIT order needs one.")
    limit = read_price(price) if type == "LIMIT" else None
    order = NewOrder(bot.member, side, quantity, bot.find(ticker).name, limit)
    if dry_run:
        return order_reply(bot, _dry_run(bot, order))
    number = len(bot.orders) + 1
    _send(bot, order)
    return get_order(bot, number)


def _dry_run(bot: BotSeat, order: NewOrder) -> NumberedOrder:
    """What the displayed book would give. It has no number, since nothing is sent."""
    if order.price is not None:
        raise InputError("a dry run is only for a MARKET order", "Nothing was sent.")
    if order.qty <= 0:
        raise InputError(f"a size must be above zero, not {order.qty}")
    fills = bot.view.books.sweep(order.series, order.side, order.qty)
    filled, amount = sum(size for _, size in fills), sum(price * size for price, size in fills)
    status: OrderStatus = "TRANSACTED" if filled == order.qty else "CANCELLED"
    return NumberedOrder(0, "", bot.view.now, order.series, order.side, order.qty, None, filled, amount, status)


def _send(bot: BotSeat, command: MemberCommand) -> None:
    for event in bot.submit(command):
        if isinstance(event, Rejected):
            raise CallFailed("REJECTED", f"{title(event)} (rule {event.rule}): {event.reason}")


def delete_order(bot: BotSeat, id: int) -> RitSuccess:
    order = _own_order(bot, id)
    if order.status != "OPEN":
        return RitSuccess(success=False)
    _send(bot, Cancel(bot.member, order.id))
    return RitSuccess(success=True)


def cancel_orders(
    bot: BotSeat, all: bool = False, ticker: str | None = None, ids: list[int] | None = None
) -> Steps[RitCancellations]:
    live = list(bot.orders.live.values())
    if all:
        chosen = live
    elif ticker:
        name = bot.find(ticker).name
        chosen = [order for order in live if order.series == name]
    elif ids is not None:
        numbers = set(ids)
        chosen = [order for order in live if order.number in numbers]
    else:
        raise InputError("say what to cancel", "Give all=1, ticker or ids. Floor has no query.")
    cancelled = []
    for order in chosen:
        bot.catch_up()  # it may have traded while others had their turn
        if order.status == "OPEN":
            bot.submit(Cancel(bot.member, order.id))
            if order.id not in bot.orders.live:
                cancelled.append(order.number)
        yield 0
    return RitCancellations(cancelled_order_ids=cancelled)
