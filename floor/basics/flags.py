"""Flags: the words such as `ioc` and `stop=1.20` that end an order or a quote."""

from dataclasses import dataclass, field
from typing import Final, Literal, TypeAlias

FlagValue: TypeAlias = bool | int | str
"""The value of a flag, which is True if the flag is given alone."""
Flagged: TypeAlias = Literal["order", "complex order", "quote"]


@dataclass(frozen=True)
class Flag:
    """How one flag is written and where it is allowed. The parser, the printer, completion and order entry read it."""

    name: str
    means: str
    value: str = ""
    """What follows the `=`: a placeholder such as QTY or PRICE, or choices such as `y|i`. Empty if nothing does."""
    value_optional: bool = False
    on: tuple[Flagged, ...] = ("order",)
    least: int | None = None
    excludes: tuple[str, ...] = ()
    any_venue: bool = False
    """Whether a venue without the flag's rule ignores the flag, instead of rejecting it."""
    under: str = field(default="", compare=False)
    """The rule id under which the reference lists the flag, if that is not its rule's first clause."""

    @property
    def stands_alone(self) -> bool:
        return not self.value or self.value_optional

    @property
    def usage(self) -> str:
        if not self.value:
            return self.name
        return f"{self.name}[={self.value}]" if self.value_optional else f"{self.name}={self.value}"


ANY_ORDER: Final[tuple[Flagged, ...]] = ("order", "complex order")

# These two are read as flags, but are not among an order's terms.
ID: Final = Flag("id", "Names the order. Without it, the exchange makes up an id.", "ID", on=ANY_ORDER)
CUSTOMER: Final = Flag("customer", "A broker's order is his customer's, as it is by default.", on=ANY_ORDER)

ENGINE_FLAGS: Final = (
    Flag("firm", "A broker's order is for his firm's own account.", on=ANY_ORDER),
    Flag("ioc", "Immediate or cancel.", on=ANY_ORDER, excludes=("on-open", "on-close")),
    Flag("fok", "Fill or kill.", on=ANY_ORDER, excludes=("on-open", "on-close")),
    Flag("aon", "All or none."),
    Flag("stop", "It waits until the market reaches this price.", "PRICE", excludes=("on-open", "on-close")),
    Flag("on-open", "For the next opening only.", excludes=("on-close",)),
    Flag("on-close", "For the close only."),
)

# The trade's other order types, which simulated members send. A rule that acts on one lists it among its `flags`.
DISPLAY_ANYWAY: Final = Flag(
    "display", "The customer wants it displayed, whatever its size.", excludes=("no-display",), any_venue=True
)
NO_DISPLAY: Final = Flag("no-display", "The customer wants it announced to the crowd, not displayed.", any_venue=True)
SHOW: Final = Flag("show", "It shows this many, and keeps the rest in reserve.", "QTY", least=1, any_venue=True)
AIQ_FLAG: Final = Flag(
    "aiq",
    "With y it never trades with its sender's own interest, and with i it takes that in its turn.",
    "y|i",
    any_venue=True,
)
INSTITUTIONAL: Final = Flag("institutional", "It trades automatically only if one price can fill it.", any_venue=True)
ISO: Final = Flag("iso", "An intermarket sweep: a limit order in one series that ignores away markets.", on=ANY_ORDER)
POST_ONLY: Final = Flag(
    "post-only",
    "It only adds to the book: repriced short of the national best, or with =cancel cancelled.",
    "cancel",
    value_optional=True,
    on=ANY_ORDER,
)
PROFESSIONAL: Final = Flag(
    "professional", "The customer is a Professional, and does not go first.", on=ANY_ORDER, excludes=("firm",)
)

FLAGS: Final[dict[str, Flag]] = {flag.name: flag for flag in ENGINE_FLAGS}
"""Every flag that terms can hold, by name. A rule's are added when its module is imported."""
