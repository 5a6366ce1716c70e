"""Everything that a key can do, by name. Keymaps and narration use these names."""

from typing import Final, Literal, NamedTuple

BY_HAND: Final = "Specialist"
"""The heading of the actions that handle a held or routed order."""
SENDING_GROUPS: Final = (BY_HAND, "Trading")


class Action(NamedTuple):
    """What one named action does, and the heading under which help lists it."""

    group: str
    does: str
    scope: Literal["floor", "ticket"] = "floor"
    """Where the action's key works. Two actions may share a key only if their scopes differ."""


ACTIONS: Final = {
    "display": Action(BY_HAND, "display the selected order"),
    "execute": Action(BY_HAND, "execute it; as a broker, send it as given"),
    "announce": Action(BY_HAND, "announce it to the crowd"),
    "ship": Action(BY_HAND, "ship it to another exchange"),
    "buy": Action("Trading", "buy at the ladder's cursor"),
    "sell": Action("Trading", "sell at the ladder's cursor"),
    "bigger": Action("Trading", "next larger size"),
    "smaller": Action("Trading", "next smaller size"),
    "cancel": Action("Trading", "cancel the selected order of your own"),
    "cancel-all": Action("Trading", "cancel all your orders"),
    "tick-up": Action("Trading", "move your order up a tick"),
    "tick-down": Action("Trading", "move your order down a tick"),
    "quote": Action("Trading", "edit your quote and auto-quoting"),
    "auto-quote": Action("Trading", "auto-quoting on or off"),
    "pull-quotes": Action("Trading", "pull all your quotes"),
    "volatility-up": Action("Trading", "raise your volatility"),
    "volatility-down": Action("Trading", "lower your volatility"),
    "skew-up": Action("Trading", "steepen your skew"),
    "skew-down": Action("Trading", "flatten your skew"),
    "work": Action("Trading", "work an instruction: a slice and a price"),
    "auction": Action("Trading", "auction what is left of an instruction"),
    "respond": Action("Trading", "respond to an auction; again, a cent better"),
    "re-enter": Action("Trading", "re-enter after a purge of your quotes"),
    "hedge": Action("Trading", "propose the order that flattens delta"),
    "trade-stock": Action("Trading", "buy or sell the stock at its market"),
    "straddle": Action("Trading", "buy or sell a straddle"),
    "take-spread": Action("Trading", "take a spread from the complex book"),
    "exercise": Action("Trading", "tonight's expiries, and your exercise notices"),
    "complex": Action("Trading", "open the complex order ticket"),
    "buy-leg": Action("Trading", "add this series to the ticket, bought"),
    "sell-leg": Action("Trading", "add this series to the ticket, sold"),
    "up": Action("Moving", "up"),
    "down": Action("Moving", "down"),
    "left": Action("Moving", "previous ladder or column"),
    "right": Action("Moving", "next ladder or column"),
    "page-up": Action("Moving", "up a page"),
    "page-down": Action("Moving", "down a page"),
    "select": Action("Moving", "open what is selected; go on with a demo"),
    "recentre": Action("Moving", "bring the ladder back to the market"),
    "next-panel": Action("Moving", "next panel"),
    "previous-panel": Action("Moving", "previous panel"),
    "ladder": Action("Panels", "ladder"),
    "timers": Action("Panels", "Timers"),
    "violations": Action("Panels", "Violations"),
    "inbox": Action("Panels", "Inbox"),
    "tape": Action("Panels", "Tape"),
    "chain": Action("Panels", "option chain"),
    "blotter": Action("Panels", "your orders and fills"),
    "positions": Action("Panels", "positions and greeks"),
    "strategies": Action("Panels", "complex book"),
    "stock": Action("Panels", "the stock's ladder"),
    "news": Action("Panels", "News"),
    "score": Action("Panels", "your score; after the close, the debrief"),
    "pause": Action("Time", "pause or play"),
    "step": Action("Time", "one second, or a demo's next beat"),
    "faster": Action("Time", "faster, up to 60 times"),
    "slower": Action("Time", "slower, down to a quarter"),
    "rewind": Action("Time", "rewind and try again"),
    "restart": Action("Time", "start again"),
    "finish": Action("Time", "end the day; once it has closed, go on"),
    "why": Action("Learning", "explain what is selected, or anything else"),
    "advice": Action("Learning", "level of help: coach, alerts or off"),
    "hint": Action("Learning", "a hint for the task"),
    "give-up": Action("Learning", "give up the task"),
    "retry": Action("Learning", "try the task again"),
    "glossary": Action("Learning", "look a term up"),
    "take-controls": Action("Learning", "take over from a demo or the autopilot"),
    "demos": Action("Learning", "the course"),
    "reports": Action("Learning", "reports"),
    "command": Action("Floor", "type a command"),
    "palette": Action("Floor", "sweep, sign-on, switches and more"),
    "new-day": Action("Floor", "choose venue, seat, difficulty and help"),
    "repaint": Action("Floor", "draw the whole screen again"),
    "help": Action("Floor", "this help"),
    "quit": Action("Floor", "quit"),
    "ticket-template": Action("Ticket", "choose a strategy", "ticket"),
    "ticket-add": Action("Ticket", "add a leg", "ticket"),
    "ticket-remove": Action("Ticket", "remove the leg", "ticket"),
    "ticket-repair": Action("Ticket", "take the nearest valid sizes", "ticket"),
    "ticket-flip": Action("Ticket", "reverse the whole order", "ticket"),
    "ticket-mid": Action("Ticket", "price at the midpoint", "ticket"),
    "ticket-chart": Action("Ticket", "give the chart the legs' room, or back", "ticket"),
    "ticket-clear": Action("Ticket", "clear the ticket", "ticket"),
}
