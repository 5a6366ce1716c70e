"""Every call under `/v1`, as a table. The server and the OpenAPI document are both made from it."""

from collections.abc import Callable, Generator, Mapping
from typing import Final, Literal, NamedTuple

from floor.hosting.bots import floor_calls, rit_account, rit_orders, rit_securities
from floor.hosting.bots import floor_replies as own
from floor.hosting.bots import parameters as p
from floor.hosting.bots import rit_replies as rit
from floor.hosting.bots.bot_seat import BotSeat, Steps
from floor.hosting.bots.parameters import QueryParameter, read_parameters


class ApiCall(NamedTuple):
    """One method and path, with what it takes and what it gives."""

    method: Literal["GET", "POST", "DELETE"]
    path: str
    summary: str
    handler: Callable[..., object]
    """The function that takes a `BotSeat` and the parameters, and gives a reply or the `Steps` towards one."""
    reply: object
    """The type of the reply."""
    parameters: tuple[QueryParameter, ...] = ()

    def steps(self, bot: BotSeat, given: Mapping[str, str]) -> Steps[object]:
        """Carry out the call in steps. Nothing is read or sent until the first, and any may raise InputError."""
        reply = self.handler(bot, **read_parameters(self.parameters, given))
        if isinstance(reply, Generator):
            reply = yield from reply
        return reply


_TICKER: Final = QueryParameter("ticker", p.TEXT, "A security's ticker, or any spelling of its series", required=True)
_ANY_TICKER: Final = _TICKER._replace(required=False)
_ORDER_ID: Final = QueryParameter("id", p.WHOLE, "The order_id", required=True)
_PERIOD: Final = QueryParameter("period", p.WHOLE, "A round has only period 1")
AFTER_CURSOR: Final = QueryParameter("after", p.TEXT, "A cursor. With none, it begins at the round's first event")

_NEWS: Final = (
    QueryParameter("since", p.WHOLE, "The earlier name of after"),
    QueryParameter("after", p.WHOLE, "Only those with a higher news_id"),
    QueryParameter("limit", p.HOW_MANY, "20 by default"),
)
_BOOK: Final = (_TICKER, QueryParameter("limit", p.HOW_MANY, "Entries on each side: 20 by default, and 100 at most"))
_HISTORY: Final = (_TICKER, _PERIOD, QueryParameter("limit", p.HOW_MANY, "How many bars"))
_SALES: Final = (
    _TICKER,
    QueryParameter("after", p.WHOLE, "Only those with a higher id"),
    _PERIOD,
    QueryParameter("limit", p.HOW_MANY, "How many trades"),
)
_STATUS: Final = QueryParameter("status", p.among("OPEN", "TRANSACTED", "CANCELLED"), "OPEN by default")
_ORDER: Final = (
    _TICKER,
    QueryParameter("type", p.among("MARKET", "LIMIT"), "A MARKET order's price is passed over", required=True),
    QueryParameter("quantity", p.WHOLE, "Shares or contracts", required=True),
    QueryParameter("action", p.among("BUY", "SELL"), "The side", required=True),
    QueryParameter("price", p.DOLLARS_IF_NEEDED, "For a LIMIT order"),
    QueryParameter("dry_run", p.TRUTH, "For a MARKET order: say what it would get, and send nothing"),
)
_CANCEL: Final = (
    QueryParameter("all", p.TRUTH, "Every open order"),
    _ANY_TICKER,
    QueryParameter("ids", p.IDS, "Order ids, with commas between"),
)
_LINE: Final = QueryParameter("line", p.TEXT, "One line of Floor's language, such as: cancel a1", required=True)
_QUOTE: Final = (
    _TICKER,
    QueryParameter("bid", p.DOLLARS, "Leave it out for no bid"),
    QueryParameter("bid_size", p.WHOLE, "Shares or contracts"),
    QueryParameter("ask", p.DOLLARS, "Leave it out for no offer"),
    QueryParameter("ask_size", p.WHOLE, "Shares or contracts"),
)
_COMPLEX: Final = (
    QueryParameter("legs", p.TEXT, "Such as RTM48C:5,RTM50C:-5. A size below zero sells", required=True),
    QueryParameter("price", p.DOLLARS, "The net price of one unit. Below zero it is a credit", required=True),
)
_SERIES: Final = QueryParameter("series", p.TEXT, "In any spelling", required=True)
_EVENTS: Final = (
    AFTER_CURSOR,
    QueryParameter("wait", p.SECONDS, f"Seconds to wait for an event, up to {floor_calls.LONGEST_WAIT_SECONDS}"),
    QueryParameter("until", p.TEXT, "Wait instead for this time on the market's clock, such as 09:31:00"),
    QueryParameter("day", p.WHOLE, "The day of that time, where the first is 1 (default: today)"),
)

RIT_CALLS: Final = (
    ApiCall("GET", "/case", "The round and its clock", rit_account.get_case, rit.RitCase),
    ApiCall("GET", "/trader", "You, and your P&L", rit_account.get_trader, rit.RitTrader),
    ApiCall("GET", "/limits", "Your risk limits", rit_account.get_limits, list[rit.RitLimit], (_ANY_TICKER,)),
    ApiCall("GET", "/news", "Headlines, newest first", rit_account.get_news, list[rit.RitNews], _NEWS),
    ApiCall("GET", "/securities", "Markets and positions",
            rit_securities.get_securities, list[rit.RitSecurity], (_ANY_TICKER,)),
    ApiCall("GET", "/securities/book", "What is displayed, best first", rit_securities.get_book, rit.RitBook, _BOOK),
    ApiCall("GET", "/securities/history", "Bars, newest first",
            rit_securities.get_history, list[rit.RitBar], _HISTORY),
    ApiCall("GET", "/securities/tas", "Trades, newest first",
            rit_securities.get_time_and_sales, list[rit.RitSale], _SALES),
    ApiCall("GET", "/orders", "Your orders, oldest first", rit_orders.get_orders, list[rit.RitOrder], (_STATUS,)),
    ApiCall("POST", "/orders", "Send an order", rit_orders.post_order, rit.RitOrder, _ORDER),
    ApiCall("GET", "/orders/{id}", "One of your orders", rit_orders.get_order, rit.RitOrder, (_ORDER_ID,)),
    ApiCall("DELETE", "/orders/{id}", "Cancel an order", rit_orders.delete_order, rit.RitSuccess, (_ORDER_ID,)),
    ApiCall("POST", "/commands/cancel", "Cancel by the first given of all, ticker and ids",
            rit_orders.cancel_orders, rit.RitCancellations, _CANCEL),
    *(ApiCall("GET", path, "Always empty", rit_account.get_nothing, list[None])
      for path in ("/tenders", "/assets", "/assets/history", "/leases")),
)  # fmt: skip

GET_EVENTS: Final = ApiCall(
    "GET", "/floor/events", "Your events after a cursor", floor_calls.get_events, own.EventsReply, _EVENTS
)
FLOOR_CALLS: Final = (
    ApiCall("POST", "/floor/commands", "Send any command", floor_calls.post_command, own.OutcomeReply, (_LINE,)),
    ApiCall("POST", "/floor/quotes", "Quote, in place of your last quote in that series",
            floor_calls.post_quote, own.OutcomeReply, _QUOTE),
    ApiCall("POST", "/floor/complex-orders", "Send a complex order",
            floor_calls.post_complex_order, own.OutcomeReply, _COMPLEX),
    ApiCall("GET", "/floor/seat", "Your member and role, and the time", floor_calls.get_seat, own.SeatReply),
    ApiCall("GET", "/floor/series", "The canonical name of each listed series", floor_calls.get_series, list[str]),
    ApiCall("GET", "/floor/market", "A market and your position", floor_calls.get_market, own.MarketReply, (_SERIES,)),
    ApiCall("GET", "/floor/depth", "What is displayed, best first", floor_calls.get_depth, own.DepthReply, (_SERIES,)),
    ApiCall("GET", "/floor/greeks", "Implied volatility and greeks, for one share",
            floor_calls.get_greeks, own.GreeksReply, (_SERIES,)),
    ApiCall("GET", "/floor/years-left", "The time until an option expires",
            floor_calls.get_years_left, own.YearsLeftReply, (_SERIES,)),
    ApiCall("GET", "/floor/realised", "A stock's realised volatility, or null until there is one",
            floor_calls.get_realised, own.RealisedReply | None, (_SERIES,)),
    ApiCall("GET", "/floor/quotes", "Your quote in a series", floor_calls.get_own_quote, own.QuoteReply, (_SERIES,)),
    ApiCall("GET", "/floor/news", "Headlines, oldest first", floor_calls.get_news, list[own.HeadlineReply]),
    ApiCall("GET", "/floor/account", "Your P&L and positions", floor_calls.get_account, own.AccountReply),
    ApiCall("GET", "/floor/risk", "Your risk in each underlying", floor_calls.get_risk, list[own.LimitReply]),
    ApiCall("GET", "/floor/instructions", "A broker's instructions, and their progress",
            floor_calls.get_instructions, list[own.ProgressReply]),
    ApiCall("GET", "/floor/complex-orders", "The resting complex orders that you can see",
            floor_calls.get_complex_book, list[own.LiveOrderReply]),
    ApiCall("GET", "/floor/orders", "Your live orders, complex ones too",
            floor_calls.get_live_orders, list[own.LiveOrderReply]),
    ApiCall("GET", "/floor/inbox", "What waits for you to handle it", floor_calls.get_inbox, own.InboxReply),
    ApiCall("GET", "/floor/timers", "Timers, most urgent first", floor_calls.get_timers, list[own.TimerReply]),
    ApiCall("GET", "/floor/violations", "Yours, with explanations", floor_calls.get_violations, list[own.EventReply]),
    ApiCall("GET", "/floor/score", "Your score and its parts", floor_calls.get_score, own.ScoreReply),
    GET_EVENTS,
)  # fmt: skip

CALLS: Final = (*RIT_CALLS, *FLOOR_CALLS)
BASE_PATH: Final = "/v1"
STREAM_PATH: Final = "/floor/stream"
DOCUMENT_PATH: Final = "/openapi.json"
