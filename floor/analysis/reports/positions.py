"""The reports on every trade of the day, and on the positions that they left."""

from typing import Final

from floor.analysis.reports.day import Day
from floor.analysis.reports.model import Cell, Report, Table, count, moment, money, price, profit, text
from floor.analysis.valuation.positions import Account
from floor.basics.events import Trade


def trades_report(day: Day) -> Report:
    rows = [
        [
            moment(trade.at), day.series(trade.series), count(trade.qty), price(trade.price), text(trade.buyer),
            text(trade.buy, "dim"), text(trade.seller), text(trade.sell, "dim"), text(trade.rule, "dim"),
        ]
        for trade in day.events(Trade)
    ]  # fmt: skip
    headings = ("Time", "Series", "Size", "Price", "Buyer", "Buy", "Seller", "Sell", "Rule")
    table = Table("Trades", headings, rows, in_time_order=True)
    return Report("trades", "Trades", [] if rows else [text("Nothing traded.")], tables=[table])


TITLE: Final = "Positions and P&L"
_NOTE: Final = (
    "With a crowd, positions are marked by the model, at the stock's quote and the published volatility, and Net is "
    "after fees too. Without one they are marked at the displayed midpoint, or else the last trade. After the close "
    "they stand as at the bell. A broker's figures include his customers' trades. Before fees, fines and stock trades, "
    "the members' P&L sums to zero."
)


def positions_report(day: Day) -> Report:
    accounts = [day.positions.account(member, day.exchange) for member in day.members]
    accounts = [account for account in accounts if account.holdings or account.fines]
    holdings = [
        [
            text(account.member), day.series(held.series.name), count(held.qty), price(held.average), price(held.mark),
            profit(held.realised), profit(held.open),
        ]
        for account in accounts
        for held in account.holdings
    ]  # fmt: skip
    tables = [
        Table(
            "P&L by member",
            ("Member", "Role", "Realised", "Open", "Before fines", "Fines", "Net"),
            [_member_row(day, account) for account in accounts],
            spare=("Before fines",),
        ),
        Table("Positions", ("Member", "Series", "Position", "Average", "Mark", "Realised", "Open"), holdings),
    ]
    if not accounts:
        return Report("positions", TITLE, [text("Nobody has traded or been fined.")], tables=tables)
    return Report("positions", TITLE, tables=tables, notes=[_NOTE])


def _member_row(day: Day, account: Account) -> list[Cell]:
    return [
        text(account.member),
        text(day.exchange.members[account.member].role),
        profit(account.realised),
        profit(account.open),
        profit(account.realised + account.open),
        money(account.fines),
        profit(account.net),
    ]
