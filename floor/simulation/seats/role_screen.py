"""What a role needs of a front end, as plain data. Each role's `screen.py` holds one `RoleScreen`, named `SCREEN`.

In any text, `{action}` stands for the key of that action.
"""

from typing import Final, NamedTuple

HANDLING_ACTIONS: Final = ("display", "announce", "ship")
INSTRUCTION_ACTIONS: Final = ("work", "auction")
QUOTING_ACTIONS: Final = (
    "quote", "auto-quote", "pull-quotes", "volatility-up", "volatility-down", "skew-up", "skew-down", "re-enter",
)  # fmt: skip
TAKING_ACTIONS: Final = ("trade-stock", "straddle", "take-spread")
VOLATILITY_KEYS: Final = ("volatility-down volatility-up", "vol")


class Prompts(NamedTuple):
    """What the last two rows of the screen suggest when nothing needs doing."""

    keys: tuple[tuple[str, str], ...]
    """The footer's first actions, each with its label."""
    when_idle: str
    when_auto_quoting: str = ""
    """A line to show in place of `when_idle` while auto-quoting is on."""


class RoleScreen(NamedTuple):
    """One role's help, keys and panels."""

    help: tuple[str, ...]
    """The passages that open the help. One is left out on a venue that has no use for a key that it names."""
    unused_actions: tuple[str, ...]
    """The actions that the help does not list."""
    shows_the_inbox: bool
    """Whether the Inbox has a place on the screen even when it does not have the focus."""
    prompts: Prompts
    without_manual_handling: Prompts | None = None
    """Prompts to use instead on a venue where no order is handled by hand."""
    takes_views: bool = False
    """Whether the news, the positions and the complex book keep a place on the screen, ahead of the rules' clocks."""


QUOTING_PROMPTS: Final = Prompts(
    (("quote", "quote"), ("hedge", "hedge"), ("pull-quotes", "pull"), VOLATILITY_KEYS, ("buy sell", "buy/sell")),
    when_idle="Auto-quoting is off: {quote} edits your quote.",
    when_auto_quoting="You quote automatically: {quote} edits your quote.",
)
NO_ROLE: Final = RoleScreen(help=(), unused_actions=(), shows_the_inbox=True, prompts=QUOTING_PROMPTS)
"""The screen of a floor that has no members yet."""
