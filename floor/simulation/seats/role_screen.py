"""What a role needs of a front end, as plain data. Each role's `screen.py` holds one `RoleScreen`, named `SCREEN`.

In any text, `{action}` stands for the key of that action.
"""

from typing import Final, NamedTuple, TypeAlias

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


Column: TypeAlias = dict[str, int]
"""Panels from top to bottom, each with the rows that it asks for, frame included. One row is a panel folded up."""


class Arrangement(NamedTuple):
    """The panels that have a place on the screen, at each size. Any other comes in when its key is pressed.

    Put what is urgent first, then the market, then history. A panel that is often empty belongs next to a picture,
    which uses its rows meanwhile, and so does the complex order form, which opens over what is beneath it.
    """

    small: Column
    """The column beside the ladder at 80×24, which has 17 rows."""
    medium: tuple[Column, Column]
    """At 120×36, which has 30 rows."""
    large: tuple[Column, Column, Column]
    """At 200×50, which has 45 rows."""

    @property
    def panels(self) -> set[str]:
        return set(self.small).union(*self.medium, *self.large)


WITHOUT_A_CROWD: Final = Arrangement(
    small={"timers": 4, "violations": 5, "inbox": 4, "tape": 4},
    medium=(
        {"ladder": 14, "chain": 8, "complex": 1, "positions": 7},
        {"inbox": 6, "timers": 6, "violations": 7, "tape": 7, "blotter": 6},
    ),
    large=(
        {"ladder": 24, "chain": 18},
        {"positions": 12, "complex": 1, "blotter": 19, "strategies": 10},
        {"inbox": 8, "timers": 8, "violations": 12, "tape": 14},
    ),
)
"""Every seat's arrangement in a lesson or a script, where the rules are the subject."""


class RoleScreen(NamedTuple):
    """One role's help, keys and panels."""

    help: tuple[str, ...]
    """The passages that open the help. One is left out on a venue that has no use for a key that it names."""
    unused_actions: tuple[str, ...]
    """The actions that the help does not list."""
    arrangement: Arrangement
    """Where the panels go on a day with a crowd."""
    prompts: Prompts
    without_manual_handling: Prompts | None = None
    """Prompts to use instead on a venue where no order is handled by hand."""
    takes_views: bool = False
    """Whether the seat earns by taking other members' prices, so that the complex book offers their spreads to it."""


QUOTING_PROMPTS: Final = Prompts(
    (("quote", "quote"), ("hedge", "hedge"), ("pull-quotes", "pull"), VOLATILITY_KEYS, ("buy sell", "buy/sell")),
    when_idle="Auto-quoting is off: {quote} edits your quote.",
    when_auto_quoting="You quote automatically: {quote} edits your quote.",
)
NO_ROLE: Final = RoleScreen(help=(), unused_actions=(), arrangement=WITHOUT_A_CROWD, prompts=QUOTING_PROMPTS)
"""The screen of a floor that has no members yet."""
