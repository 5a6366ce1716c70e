"""RIT's calls about the securities: their markets, books, history, and time and sales."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Final, NamedTuple

from floor.analysis.valuation.positions import Holding
from floor.basics import house
from floor.basics.orders import Side
from floor.basics.prices import Price, round_down
from floor.basics.series import CONTRACT_SIZE, Series
from floor.hosting.bots.bot_seat import BotSeat, Steps
from floor.hosting.bots.rit_orders import ACTION_OF, order_reply
from floor.hosting.bots.rit_replies import (
    MOST_ROWS,
    PERIOD,
    RitBar,
    RitBook,
    RitLimitUse,
    RitOrder,
    RitSale,
    RitSecurity,
    dollars,
)
from floor.hosting.classroom.limits import COMMANDS_A_SECOND
from floor.simulation.seats.snapshots import PriceLevel

MOST_BOOK_ENTRIES: Final = 100
NO_ORDER_ID: Final = 0
ANONYMOUS_TRADER: Final = "(ANON)"
"""The trader of other members' entries in a book. No member can have this name."""


def get_securities(bot: BotSeat, ticker: str | None = None) -> Steps[list[RitSecurity]]:
    wanted = [bot.find(ticker)] if ticker else list(bot.tickers.series.values())
    holdings = {holding.series.name: holding for holding in bot.view.own.account.holdings}
    securities = []
    for series in wanted:
        holding = holdings.get(series.name) or Holding(series, qty=0, average=None, mark=0, realised=0, open=0)
        securities.append(_security(bot, series, holding))
        yield 0
    return securities


def _security(bot: BotSeat, series: Series, holding: Holding) -> RitSecurity:
    view, size = bot.view, series.multiplier
    settings, shown = view.exchange.settings, view.books.market(series.name).shown
    if _is_underlying(bot, series.name):
        limit_name, largest = "delta", settings[house.DELTA_LIMIT]
    else:
        limit_name, largest = "position", settings[house.POSITION_LIMIT if series.right else house.SHARE_LIMIT]
    contracts = size / CONTRACT_SIZE if view.world.difficulty else 0  # a day with no crowd has no fees
    volume = float(bot.volume[series.name])
    return RitSecurity(
        ticker=bot.tickers.of(series.name),
        type="OPTION" if series.right else "STOCK",
        size=size,
        position=float(holding.qty),
        vwap=dollars(holding.average),
        nlv=dollars(holding.qty * holding.mark * size),
        last=dollars(_last_price(bot, series.name)),
        bid=dollars(shown.bid),
        bid_size=float(shown.bid_size),
        ask=dollars(shown.ask),
        ask_size=float(shown.ask_size),
        volume=volume,
        unrealized=dollars(holding.open),
        realized=dollars(holding.realised),
        currency="USD",
        total_volume=volume,
        limits=[RitLimitUse(name=limit_name, units=1.0)],
        interest_rate=0.0,
        is_tradeable=view.phase == "trading",
        is_shortable=True,
        start_period=PERIOD,
        stop_period=PERIOD,
        description=series.in_full,
        unit_multiplier=size,
        quoted_decimals=2,
        trading_fee=dollars(settings[house.TAKE_FEE] * contracts),
        limit_order_rebate=dollars(settings[house.MAKE_REBATE] * contracts),
        min_trade_size=1.0,
        max_trade_size=float(largest),
        underlying_tickers=[series.underlying] if series.right else [],
        api_orders_per_second=COMMANDS_A_SECOND,
        display_unit="contract" if series.right else "share",
        start_price=dollars(_first_price(bot, series.name)),
    )


def get_book(bot: BotSeat, ticker: str, limit: int = 20) -> RitBook:
    name, most = bot.find(ticker).name, min(limit, MOST_BOOK_ENTRIES)
    bids = list(islice(_entries(bot, name, "buy"), most))
    asks = list(islice(_entries(bot, name, "sell"), most))
    return RitBook(bids=bids, asks=asks, bid=bids, ask=asks)


def _entries(bot: BotSeat, name: str, side: Side) -> Iterator[RitOrder]:
    """The displayed side of a book. Others' size at a price is one entry, so nobody can tell their orders apart."""
    for level in bot.view.books.levels(name, side):
        own = list(_own_entries(bot, name, side, level))
        others = level.displayed - sum(entry.quantity - entry.quantity_filled for entry in own)
        if others > 0:
            yield _entry(bot, name, side, level, others, ANONYMOUS_TRADER)
        yield from own


def _own_entries(bot: BotSeat, name: str, side: Side, level: PriceLevel) -> Iterator[RitOrder]:
    if level.reserve:  # the view does not say how much of each order shows
        return
    for order in level.queue:
        if order.member == bot.member and order.place == "booked":
            numbered = bot.orders.live.get(order.id or "")
            yield order_reply(bot, numbered) if numbered else _entry(bot, name, side, level, order.open, bot.member)


def _entry(bot: BotSeat, name: str, side: Side, level: PriceLevel, size: float, trader: str) -> RitOrder:
    return RitOrder(
        order_id=NO_ORDER_ID,
        period=PERIOD,
        tick=bot.tick,
        trader_id=trader,
        ticker=bot.tickers.of(name),
        type="LIMIT",
        quantity=float(size),
        action=ACTION_OF[side],
        price=dollars(level.price),
        quantity_filled=0.0,
        vwap=None,
        status="OPEN",
    )


class SecurityHistory(NamedTuple):
    """The prices of one security through the day, read by their place, oldest first."""

    length: int
    time: Callable[[int], int]
    price: Callable[[int], Price]


def _is_underlying(bot: BotSeat, name: str) -> bool:
    """Whether this stock trades in a market of its own. Nobody here sees that tape, so its quote is its price."""
    return name in bot.tickers.underlyings


def _last_price(bot: BotSeat, name: str) -> Price:
    """The last trade, or else the middle of the market. It is on a tick, since bots price their orders from it."""
    market = bot.view.books.market(name)
    if _is_underlying(bot, name):
        return round_down(market.spot or 0, market.ticks)
    shown = market.shown
    return market.last or round_down(shown.price or 0, market.ticks)


def _first_price(bot: BotSeat, name: str) -> Price:
    """The day's first trade, or an underlying's first quote."""
    if _is_underlying(bot, name):
        return round_down(bot.view.world.opening_price(name) or 0, "penny")
    trades = bot.trades[name]
    return trades[0].price if trades else _last_price(bot, name)


def _path(bot: BotSeat, name: str) -> SecurityHistory:
    if _is_underlying(bot, name):
        times, prices = bot.view.world.recent_price_times(name), bot.view.world.recent_prices(name)
        return SecurityHistory(len(times), times.__getitem__, lambda index: round_down(prices[index], "penny"))
    trades = bot.trades[name]
    return SecurityHistory(len(trades), lambda index: trades[index].at, lambda index: trades[index].price)


def get_history(bot: BotSeat, ticker: str, period: int = PERIOD, limit: int = MOST_ROWS) -> list[RitBar]:
    """A bar for each tick, the present one included. A tick with no trade is flat at the price before it."""
    name = bot.find(ticker).name
    path = _path(bot, name)
    earliest_price = path.price(0) if path.length else _last_price(bot, name)
    if period != PERIOD or not earliest_price:
        return []
    bars = []
    unread = path.length
    for tick in range(bot.tick, -1, -1)[: min(limit, MOST_ROWS)]:
        newest_first = []
        while unread and bot.tick_at(path.time(unread - 1)) >= tick:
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
    """One security's trades, newest first. An id counts the trades that the seat has seen in that security."""
    trades = bot.trades[bot.find(ticker).name]
    if period != PERIOD:
        return []
    left_out = max(after, len(trades) - min(limit, MOST_ROWS), 0)
    sales = [
        RitSale(
            id=number, period=PERIOD, tick=bot.tick_at(trade.at), price=dollars(trade.price), quantity=float(trade.qty)
        )
        for number, trade in enumerate(trades[left_out:], left_out + 1)
    ]
    return sales[::-1]
