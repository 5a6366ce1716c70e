"""The help, keys and panels that a broker needs."""

from typing import Final

from floor.simulation.seats.role_screen import HANDLING_ACTIONS, QUOTING_ACTIONS, TAKING_ACTIONS, Prompts, RoleScreen

SCREEN: Final = RoleScreen(
    help=(
        "You are a broker.",
        "Customers' instructions come to your Inbox, and {work} works the marked one in slices, at prices of your "
        "choosing; {execute} sends it as it stands.",
        "You are scored on what you save them against crossing the spread, less what waiting costs an urgent one.",
        "Do not take your own customer's order before it has been exposed.",
    ),
    unused_actions=(*HANDLING_ACTIONS, *QUOTING_ACTIONS, *TAKING_ACTIONS, "hedge"),
    shows_the_inbox=True,
    prompts=Prompts(
        (("work", "work"), ("execute", "send"), ("buy sell", "buy/sell"), ("cancel", "cancel")),
        when_idle="You are a broker. {buy} buys and {sell} sells at the cursor.",
    ),
)
