"""The reports on every trade of the day, and on the positions that they left."""

from typing import Final

from floor.analysis.reports.day import Day
from floor.analysis.reports.model import BLANK, Cell, Report, Table, count, money, price, profit, text
from floor.analysis.valuation.positions import Account
from floor.basics.events import Assigned, ClearingEvent, Delivered, Exercised, Expired, Paid, Trade


def trades_report(day: Day) -> Report:
    rows = [
        [
            day.moment(trade.at), day.series(trade.series), count(trade.qty), price(trade.price), text(trade.buyer),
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
    "they stand as at the bell. A broker's figures include their customers' trades. Before fees, fines and stock "
    "trades, the members' P&L sums to zero."
)
_CLEARING_NOTE: Final = (
    "An option that is exercised, assigned or expired leaves the account at nothing, so its premium is realised. Its "
    "shares come in at the strike. A payment that names a stock is a dividend, and one that names nothing is interest."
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
    carry = ("Dividends and interest",) if any(account.carry for account in accounts) else ()
    tables = [
        Table(
            "P&L by member",
            ("Member", "Role", "Realised", "Open", *carry, "Before fines", "Fines", "Net"),
            [_member_row(day, account, with_carry=bool(carry)) for account in accounts],
            spare=("Before fines",),
        ),
        Table("Positions", ("Member", "Series", "Position", "Average", "Mark", "Realised", "Open"), holdings),
    ]
    if not accounts:
        return Report("positions", TITLE, [text("Nobody has traded or been fined.")], tables=tables)
    if cleared := [_clearing_row(day, event) for event in day.events(ClearingEvent)]:
        headings = ("Time", "Member", "Event", "Series", "Size", "Price", "Amount")
        tables.append(Table("Clearing", headings, cleared, in_time_order=True))
    return Report("positions", TITLE, tables=tables, notes=[_NOTE, *([_CLEARING_NOTE] if cleared else [])])


def _clearing_row(day: Day, event: ClearingEvent) -> list[Cell]:
    start = [day.moment(event.at), text(event.member), text(event.kind)]
    if isinstance(event, Paid):
        return [*start, day.series(event.series) if event.series else BLANK, BLANK, BLANK, profit(event.amount)]
    assert isinstance(event, Exercised | Assigned | Expired | Delivered)
    strike = event.price if isinstance(event, Delivered) else None
    return [*start, day.series(event.series), count(event.qty), price(strike), BLANK]


def _member_row(day: Day, account: Account, *, with_carry: bool) -> list[Cell]:
    return [
        text(account.member),
        text(day.exchange.members[account.member].role),
        profit(account.realised),
        profit(account.open),
        *([profit(account.carry)] if with_carry else []),
        profit(account.realised + account.open + account.carry),
        money(account.fines),
        profit(account.net),
    ]
