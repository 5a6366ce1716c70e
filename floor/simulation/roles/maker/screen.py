"""The help, keys and panels that a market maker needs."""

from typing import Final

from floor.simulation.seats.role_screen import HANDLING_ACTIONS, INSTRUCTION_ACTIONS, QUOTING_PROMPTS, RoleScreen

SCREEN: Final = RoleScreen(
    help=(
        "You are a market maker: you keep a bid and an offer in each series.",
        "Press {quote} to edit your quote, and {pull-quotes} to pull them all when the stock may jump.",
        "Keep your volatility near the market's with {volatility-down} and {volatility-up}, and hedge with {hedge}.",
    ),
    unused_actions=(*HANDLING_ACTIONS, "execute", *INSTRUCTION_ACTIONS),
    shows_the_inbox=False,
    prompts=QUOTING_PROMPTS,
)
