"""The replies of RIT's REST API, with its field names and types. Money is in dollars."""

from typing import Final, Literal, TypeAlias

from msgspec import Struct

from floor.basics.prices import DOLLAR, MAX_DIGITS
from floor.hosting.bots.bot_seat import CaseStatus
from floor.hosting.bots.own_orders import OrderStatus

OrderType: TypeAlias = Literal["MARKET", "LIMIT"]
OrderAction: TypeAlias = Literal["BUY", "SELL"]

MOST_ROWS: Final = 1_000
"""The most rows in a reply. A longer list keeps only its newest."""
PERIOD: Final = 1
"""The number of the only period, since each round is a case with one."""


def dollars(amount: float | None) -> float:
    """An amount in dollars. A missing price is zero, as RIT gives it."""
    return (amount or 0) / DOLLAR


class JsonReply(Struct, kw_only=True, forbid_unknown_fields=True):
    """Any reply. The OpenAPI document is made from these classes."""


class RitCase(JsonReply):
    """The round. A tick is one of its seconds."""

    name: str
    period: int
    tick: int
    ticks_per_period: int
    total_periods: int
    status: CaseStatus
    is_enforce_trading_limits: bool


class RitTrader(JsonReply):
    """The caller. `nlv` is his P&L, after fees and fines."""

    trader_id: str
    first_name: str
    last_name: str
    nlv: float


class RitLimit(JsonReply):
    """One risk limit, in the underlying that `ticker` names. A fine is for each second beyond it."""

    name: str
    gross: float
    net: float
    gross_limit: int
    net_limit: int
    gross_fine: float
    net_fine: float
    ticker: str


class RitNews(JsonReply):
    """One headline."""

    news_id: int
    period: int
    tick: int
    ticker: str
    headline: str
    body: str


class RitLimitUse(JsonReply):
    """How much of a limit one unit of a security takes."""

    name: str
    units: float


class RitSecurity(JsonReply):
    """A stock or an option, with the caller's position in it."""

    ticker: str
    type: Literal["STOCK", "OPTION"]
    size: int
    position: float
    vwap: float
    nlv: float
    last: float
    bid: float
    bid_size: float
    ask: float
    ask_size: float
    volume: float
    unrealized: float
    realized: float
    currency: str
    total_volume: float
    limits: list[RitLimitUse]
    interest_rate: float
    is_tradeable: bool
    is_shortable: bool
    start_period: int
    stop_period: int
    description: str
    unit_multiplier: int
    quoted_decimals: int
    trading_fee: float
    limit_order_rebate: float
    min_trade_size: float
    max_trade_size: float
    underlying_tickers: list[str]
    api_orders_per_second: int
    display_unit: str
    start_price: float
    # These mean nothing on Floor. They are here because bots drop them from a table by name, and fail if they cannot.
    min_price: float = 0.0
    max_price: float = float(10**MAX_DIGITS)
    required_tickers: str | None = None
    bond_coupon: float = 0.0
    interest_payments_per_period: int = 0
    base_security: str = ""
    fixing_ticker: str | None = None
    execution_delay_ms: int = 0
    interest_rate_ticker: str | None = None
    otc_price_range: float = 0.0


class RitOrder(JsonReply):
    """One of the caller's orders; or in a book, all that others display at one price."""

    order_id: int
    period: int
    tick: int
    trader_id: str
    ticker: str
    type: OrderType
    quantity: float
    action: OrderAction
    price: float | None
    quantity_filled: float
    vwap: float | None
    status: OrderStatus


class RitBook(JsonReply):
    """Best first. RIT's Swagger file has `bid` and `ask`, and its bots read `bids` and `asks`, so both are here."""

    bids: list[RitOrder]
    asks: list[RitOrder]
    bid: list[RitOrder]
    ask: list[RitOrder]


class RitBar(JsonReply):
    """The prices of one tick."""

    tick: int
    open: float
    high: float
    low: float
    close: float


class RitSale(JsonReply):
    """One trade on the tape."""

    id: int
    period: int
    tick: int
    price: float
    quantity: float


class RitSuccess(JsonReply):
    """False if the order was no longer open."""

    success: bool


class RitCancellations(JsonReply):
    """Those that were open, and now are not."""

    cancelled_order_ids: list[int]
