"""RIT's calls about the case, the trader, their limits and the news."""

import re

from floor.basics.house import LIMIT_FINE
from floor.basics.times import SECOND
from floor.hosting.bots.bot_seat import BotSeat
from floor.hosting.bots.rit_replies import PERIOD, RitCase, RitLimit, RitNews, RitTrader, dollars
from floor.simulation.market.bulletin import NewsItem


def get_case(bot: BotSeat) -> RitCase:
    return RitCase(
        name=bot.title,
        period=PERIOD,
        tick=bot.tick,
        ticks_per_period=bot.view.days.length // SECOND,
        total_periods=PERIOD,
        status=bot.status,
        is_enforce_trading_limits=False,  # Floor fines a breach, and refuses no order for it
    )


def get_trader(bot: BotSeat) -> RitTrader:
    first_name, _, last_name = bot.name.partition(" ")
    profit = dollars(bot.view.own.account.net)
    return RitTrader(trader_id=bot.member, first_name=first_name, last_name=last_name, nlv=profit)


def get_limits(bot: BotSeat, ticker: str | None = None) -> list[RitLimit]:
    """One row for each kind of limit: in the underlying of `ticker`, or else wherever most of it is in use."""
    risk, fine = bot.view.own.risk, float(bot.view.exchange.settings[LIMIT_FINE])
    if risk is None:
        return []
    limits = risk.underlyings[bot.find(ticker).underlying].limits if ticker else risk.most_used_limits
    return [
        RitLimit(
            name=limit.name,
            gross=float(abs(limit.value)),
            net=float(limit.value),
            gross_limit=limit.limit,
            net_limit=limit.limit,
            gross_fine=fine,
            net_fine=fine,
            ticker=limit.underlying,
        )
        for limit in limits
    ]


def get_news(bot: BotSeat, since: int = 0, after: int = 0, limit: int = 20) -> list[RitNews]:
    newer = [item for item in reversed(bot.view.world.news) if item.number > max(since, after)]
    return [_news(bot, item) for item in newer[:limit]]


def _news(bot: BotSeat, item: NewsItem) -> RitNews:
    tickers_named = (word for word in re.findall(r"\w+", item.headline) if word in bot.tickers.series)
    body = item.headline if item.due is None else f"{item.headline} (due at tick {bot.tick_at(item.due)})"
    return RitNews(
        news_id=item.number,
        period=PERIOD,
        tick=bot.tick_at(item.at),
        ticker=next(tickers_named, ""),
        headline=item.headline,
        body=body,
    )


def get_nothing(bot: BotSeat) -> list[object]:
    """The empty list of tenders, assets or leases, which Floor does not have."""
    return []
