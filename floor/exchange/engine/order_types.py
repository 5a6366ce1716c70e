"""The order types of Amex Rule 131, which every venue has."""

from typing import Final

from floor.basics.clauses import AMEX_DISPLAY, Clause

ORDER_TYPES: Final = Clause(
    "amex-131",
    "Special order type",
    AMEX_DISPLAY.describing("Rule 131"),
    says="An immediate-or-cancel order trades what it can at once, and a fill-or-kill order all at once or nothing. "
    "An all-or-none order fills whole or not at all. A stop waits for a trade at its price, or in options for the "
    "bid (to buy) or the offer (to sell) to reach it. An on-close order waits for the closing price. "
    "The display rule exempts them all.",
    house="These types work on every venue, and are never displayed, apart from an elected stop limit that rests. "
    "On-open, which takes part in one opening, is ours. The closing price is "
    "the last trade, or else the displayed midpoint, and the imbalance goes to booked customer orders and then to "
    "the specialist. There a firm's order passes over a customer's that the exposure rule still protects from it. "
    "An ioc or fok order that would be routed is cancelled, unless the Amex would route it for its size or because it "
    "reaches a held order. It is then represented at once: it trades as if the specialist had executed it, and the "
    "rest is cancelled. It is cancelled whole if it would take an order that the exposure rule protects from it.",
)
