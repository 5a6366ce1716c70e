"""The help, keys and panels that a trader needs."""

from typing import Final

from floor.simulation.seats.role_screen import (
    HANDLING_ACTIONS,
    INSTRUCTION_ACTIONS,
    QUOTING_ACTIONS,
    Prompts,
    RoleScreen,
)

SCREEN: Final = RoleScreen(
    help=("You are a trader: you take views with your own money, and have no duty to quote.",),
    unused_actions=(*HANDLING_ACTIONS, "execute", *INSTRUCTION_ACTIONS, *QUOTING_ACTIONS),
    shows_the_inbox=False,
    prompts=Prompts(
        (("buy sell", "buy/sell"), ("hedge", "hedge"), ("cancel", "cancel")),
        when_idle="You are a trader. {buy} buys and {sell} sells at the cursor.",
    ),
)
