"""RIT's calls about past prices: the history in bars, and time and sales."""

from collections.abc import Callable
from typing import Final, NamedTuple

from floor.basics.prices import Price, round_down
from floor.hosting.bots.bot_seat import BotSeat, tick_at
from floor.hosting.bots.rit_replies import PERIOD, RitBar, RitSale, dollars

MOST_ROWS: Final = 1_000
"""A longer list keeps only its newest."""


class PricePath(NamedTuple):
    """The prices of one security through the day, read by their place, oldest first."""

    length: int
    time: Callable[[int], int]
    price: Callable[[int], Price]


def is_underlying(bot: BotSeat, name: str) -> bool:
    """It trades in its own market, whose tape nobody here sees. So its quote stands for its price."""
    return name in bot.tickers.underlyings


def last_price(bot: BotSeat, name: str) -> Price:
    """The last trade, or else the middle of the market. It is on a tick, since bots price their orders from it."""
    market = bot.view.books.market(name)
    if is_underlying(bot, name):
        return round_down(market.spot or 0, market.ticks)
    shown = market.shown
    return market.last or round_down(shown.price or 0, market.ticks)


def first_price(bot: BotSeat, name: str) -> Price:
    """The day's first trade, or an underlying's first quote."""
    if is_underlying(bot, name):
        return round_down(bot.view.world.opening_price(name) or 0, "penny")
    trades = bot.trades[name]
    return trades[0].price if trades else last_price(bot, name)


def _path(bot: BotSeat, name: str) -> PricePath:
    if is_underlying(bot, name):
        times, prices = bot.view.world.recent_price_times(name), bot.view.world.recent_prices(name)
        return PricePath(len(times), times.__getitem__, lambda index: round_down(prices[index], "penny"))
    trades = bot.trades[name]
    return PricePath(len(trades), lambda index: trades[index].at, lambda index: trades[index].price)


def get_history(bot: BotSeat, ticker: str, period: int = PERIOD, limit: int = MOST_ROWS) -> list[RitBar]:
    """A bar for each tick, the present one included. A tick with no trade is flat at the price before it."""
    name = bot.find(ticker).name
    path = _path(bot, name)
    earliest_price = path.price(0) if path.length else last_price(bot, name)
    if period != PERIOD or not earliest_price:
        return []
    bars = []
    unread = path.length
    for tick in range(bot.tick, -1, -1)[: min(limit, MOST_ROWS)]:
        newest_first = []
        while unread and tick_at(path.time(unread - 1)) >= tick:
            unread -= 1
            newest_first.append(path.price(unread))
        if not newest_first:
            newest_first.append(path.price(unread - 1) if unread else earliest_price)
        bars.append(_bar(tick, newest_first))
    return bars


def _bar(tick: int, newest_first: list[Price]) -> RitBar:
    return RitBar(
        tick=tick,
        open=dollars(newest_first[-1]),
        high=dollars(max(newest_first)),
        low=dollars(min(newest_first)),
        close=dollars(newest_first[0]),
    )


def get_time_and_sales(
    bot: BotSeat, ticker: str, after: int = 0, period: int = PERIOD, limit: int = MOST_ROWS
) -> list[RitSale]:
    """An id counts the trades that he has seen in this one security."""
    trades = bot.trades[bot.find(ticker).name]
    if period != PERIOD:
        return []
    left_out = max(after, len(trades) - min(limit, MOST_ROWS), 0)
    sales = [
        RitSale(id=number, period=PERIOD, tick=tick_at(trade.at), price=dollars(trade.price), quantity=float(trade.qty))
        for number, trade in enumerate(trades[left_out:], left_out + 1)
    ]
    return sales[::-1]
