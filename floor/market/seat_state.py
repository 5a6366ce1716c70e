"""What is one person's in a market."""

from dataclasses import dataclass, field
from typing import Final, NamedTuple, TypeGuard

from floor.language.statements import AutoQuote, Instruct, Operator, Scored, ScoredFor
from floor.scoring.drill import Drill
from floor.vocabulary.commands import Command, MemberCommand, Quote
from floor.vocabulary.volatility import Volatility

FIRST_SEAT: Final = 0
"""Every market has this seat, even while nobody is in it. A solo market has no other."""


class RecordedScore(NamedTuple):
    """A score as its player was shown it."""

    total: Scored
    parts: tuple[ScoredFor, ...] = ()


@dataclass
class SeatState:
    """The part of a seat that the journal records and a rewind brings back."""

    member: str | None = None
    trainee: str = ""
    auto_quote: AutoQuote = field(default_factory=lambda: AutoQuote(False))
    volatility: Volatility | None = None
    """His own, for auto-quoting. It starts as the market's when he sits down."""
    instructions: dict[str, Instruct] = field(default_factory=dict)
    """Those that a broker has not yet worked, by order id."""
    drill: Drill = field(default_factory=Drill)
    stand_in: bool = False
    """A simulated member is playing the seat."""
    operator: Operator = "person"
    autopilot_has_played: bool = False
    intervened: bool = False
    in_exam: bool = False
    orders_sent: int = 0
    recorded_score: RecordedScore | None = None
    """The journal's last score for this seat, unless play has gone on since."""

    def sent_by_hand(self, command: Command) -> TypeGuard[MemberCommand]:
        """Whether the person sent it, and not his auto-quoting or a stand-in."""
        if not isinstance(command, MemberCommand) or command.member != self.member or self.stand_in:
            return False
        return not (self.auto_quote.on and isinstance(command, Quote))
