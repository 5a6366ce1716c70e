"""Which actions a venue has any use for, so that lists of keys can leave out the rest."""

from typing import Final

from floor.simulation.seats.view import SeatView
from keymaps.actions import ACTIONS

_COMMAND_SENT_BY: Final = {
    "display": "display",
    "execute": "execute",
    "announce": "announce",
    "ship": "ship",
    "auction": "pim",
    "respond": "respond",
    "re-enter": "re-enter",
}
_FOR_COMPLEX_ORDERS: Final = ("complex", "buy-leg", "sell-leg", "strategies")
_FOR_OPTIONS: Final = ("volatility-up", "volatility-down", "skew-up", "skew-down")


def is_on_venue(view: SeatView, action: str) -> bool:
    if action == "execute" and view.role == "broker":
        return True  # it sends his instruction
    if action == "inbox":
        return view.has_manual_handling or view.takes_instructions
    if action in _COMMAND_SENT_BY:
        return view.has_command(_COMMAND_SENT_BY[action])
    if action in _FOR_COMPLEX_ORDERS or ACTIONS[action].scope == "ticket":
        return view.has_complex_orders
    return action not in _FOR_OPTIONS or view.venue.trades != "stocks"
