"""The help, keys and panels that a trader needs."""

from typing import Final

from floor.simulation.seats.role_screen import (
    HANDLING_ACTIONS,
    INSTRUCTION_ACTIONS,
    QUOTING_ACTIONS,
    Arrangement,
    Prompts,
    RoleScreen,
)

SCREEN: Final = RoleScreen(
    help=(
        "You are a trader: you have no duty to quote, and earn by taking views that turn out right.",
        "For a view on a headline, {trade-stock} buys or sells the stock.",
        "For a view on volatility, compare implied with realised. {straddle} buys or sells a straddle, and {hedge} "
        "hedges its delta.",
        "{take-spread} shows the spreads that other members have resting, each beside its value, and takes one.",
        "Every trade at the market costs you the spread, so wait for a reason.",
    ),
    unused_actions=(*HANDLING_ACTIONS, "execute", *INSTRUCTION_ACTIONS, *QUOTING_ACTIONS),
    arrangement=Arrangement(
        small={"timers": 3, "violations": 3, "news": 5, "chart": 8, "positions": 6},
        medium=(
            {"ladder": 13, "complex": 1, "risk": 9, "positions": 7},
            {"news": 6, "timers": 4, "chart": 10, "violations": 4, "strategies": 6},
        ),
        large=(
            {"ladder": 19, "chain": 26},
            {"positions": 11, "complex": 1, "risk": 14, "volatility": 13, "blotter": 6},
            {"news": 9, "timers": 5, "chart": 12, "violations": 5, "strategies": 7, "tape": 7},
        ),
    ),
    prompts=Prompts(
        (
            ("trade-stock", "stock"),
            ("straddle", "straddle"),
            ("take-spread", "spreads"),
            ("hedge", "hedge"),
            ("buy sell", "buy/sell"),
            ("cancel", "cancel"),
        ),
        when_idle="You are a trader. Read the news, and {trade-stock} trades the stock.",
    ),
    takes_views=True,
)
