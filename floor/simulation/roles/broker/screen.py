"""The help, keys and panels that a broker needs."""

from typing import Final

from floor.simulation.seats.role_screen import (
    HANDLING_ACTIONS,
    QUOTING_ACTIONS,
    TAKING_ACTIONS,
    Arrangement,
    Prompts,
    RoleScreen,
)

SCREEN: Final = RoleScreen(
    help=(
        "You are a broker.",
        "Customers' instructions come to your Inbox, and {work} works the marked one in slices, at prices of your "
        "choosing; {execute} sends it as it stands.",
        "You are scored on what you save them against crossing the spread, less what waiting costs an urgent one.",
        "Do not take your own customer's order before it has been exposed.",
    ),
    unused_actions=(*HANDLING_ACTIONS, *QUOTING_ACTIONS, *TAKING_ACTIONS, "hedge"),
    arrangement=Arrangement(
        small={"timers": 3, "violations": 3, "inbox": 7, "chart": 8, "blotter": 4},
        medium=(
            {"ladder": 16, "chain": 8, "blotter": 6},
            {"inbox": 9, "timers": 4, "complex": 1, "chart": 7, "violations": 4, "tape": 5},
        ),
        large=(
            {"ladder": 24, "chain": 21},
            {"inbox": 11, "timers": 5, "complex": 1, "chart": 14, "violations": 5, "blotter": 9},
            {"news": 9, "volatility": 14, "tape": 16, "score": 6},
        ),
    ),
    prompts=Prompts(
        (("work", "work"), ("execute", "send"), ("buy sell", "buy/sell"), ("cancel", "cancel")),
        when_idle="You are a broker. {buy} buys and {sell} sells at the cursor.",
    ),
)
