"""The help, keys and panels that the specialist needs."""

from typing import Final

from floor.simulation.seats.role_screen import (
    INSTRUCTION_ACTIONS,
    QUOTING_PROMPTS,
    VOLATILITY_KEYS,
    Arrangement,
    Prompts,
    RoleScreen,
)

SCREEN: Final = RoleScreen(
    help=(
        "You are the specialist.",
        "Orders that the exchange cannot handle by itself come to your Inbox, and some start a clock in Timers. Press "
        "{display} to display the marked order, {execute} to execute it, or {ship} to ship it, before its clock runs "
        "out.",
        "You quote, as a maker does: {quote} edits your quote.",
        "{hedge} hedges.",
    ),
    unused_actions=INSTRUCTION_ACTIONS,
    arrangement=Arrangement(
        small={"timers": 4, "violations": 4, "inbox": 5, "chart": 8, "tape": 4},
        medium=(
            {"ladder": 14, "chain": 8, "positions": 8},
            {"inbox": 6, "timers": 5, "complex": 1, "chart": 8, "violations": 5, "tape": 5},
        ),
        large=(
            {"ladder": 20, "chain": 19, "score": 6},
            {"positions": 12, "complex": 1, "risk": 14, "volatility": 11, "blotter": 7},
            {"inbox": 8, "timers": 6, "chart": 10, "violations": 6, "news": 7, "tape": 8},
        ),
    ),
    prompts=Prompts(
        (("display", "display"), ("execute", "execute"), ("hedge", "hedge"), VOLATILITY_KEYS),
        when_idle="You are the specialist. Orders for you come to the Inbox.",
    ),
    without_manual_handling=QUOTING_PROMPTS,
)
