"""The help, keys and panels that a market maker needs."""

from typing import Final

from floor.simulation.seats.role_screen import (
    HANDLING_ACTIONS,
    INSTRUCTION_ACTIONS,
    QUOTING_PROMPTS,
    Arrangement,
    RoleScreen,
)

SCREEN: Final = RoleScreen(
    help=(
        "You are a market maker: you keep a bid and an offer in each series.",
        "Press {quote} to edit your quote, and {pull-quotes} to pull them all when the stock may jump.",
        "Keep your volatility near the market's with {volatility-down} and {volatility-up}, and hedge with {hedge}.",
    ),
    unused_actions=(*HANDLING_ACTIONS, "execute", *INSTRUCTION_ACTIONS),
    arrangement=Arrangement(
        small={"timers": 3, "violations": 4, "chart": 8, "positions": 10},
        medium=(
            {"ladder": 13, "chain": 9, "positions": 8},
            {"timers": 4, "complex": 1, "risk": 9, "chart": 7, "violations": 4, "news": 5},
        ),
        large=(
            {"ladder": 19, "chain": 26},
            {"positions": 12, "complex": 1, "risk": 14, "volatility": 12, "blotter": 6},
            {"timers": 5, "chart": 12, "violations": 6, "news": 8, "tape": 8, "score": 6},
        ),
    ),
    prompts=QUOTING_PROMPTS,
)
