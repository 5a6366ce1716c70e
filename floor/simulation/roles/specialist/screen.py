"""The help, keys and panels that the specialist needs."""

from typing import Final

from floor.simulation.seats.role_screen import (
    INSTRUCTION_ACTIONS,
    QUOTING_PROMPTS,
    VOLATILITY_KEYS,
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
    shows_the_inbox=True,
    prompts=Prompts(
        (("display", "display"), ("execute", "execute"), ("hedge", "hedge"), VOLATILITY_KEYS),
        when_idle="You are the specialist. Orders for you come to the Inbox.",
    ),
    without_manual_handling=QUOTING_PROMPTS,
)
