"""What the score needs to know of a role. Each role's `score.py` names its own subclass as `SCORE`."""

from abc import ABC, abstractmethod
from typing import ClassVar

from floor.analysis.scoring.day_score import ScorePart, Totals
from floor.analysis.scoring.instructions import InstructionBook
from floor.analysis.valuation.marks import Marks
from floor.basics.events import Event
from floor.exchange.engine.exchange import Exchange


class RoleScore(ABC):
    """How one role's day is scored: by a result in money, and by the role's duties."""

    result_name: ClassVar = "Result for the risk"
    earns_the_spread: ClassVar = True
    """Whether a trade counts as a gain when someone else takes this member's price on the right side of the mark."""
    spread_par: ClassVar = 0.0
    """What a competent member keeps of an equal share of the spread that takers pay."""
    views_par: ClassVar = 0.0
    """The share that a competent member earns of what could be made from headlines and volatility."""

    def __init__(self, member: str) -> None:
        self.member = member

    @abstractmethod
    def duties(self, totals: Totals, instructions: InstructionBook) -> tuple[ScorePart, ...]:
        """The parts of the score other than the result, which has whatever points they leave of 100."""

    def observe(self, event: Event, exchange: Exchange, marks: Marks) -> None:  # noqa: B027
        """Take note of an event anywhere on the floor, other than a change of quotes, while the person is playing."""

    def look(self, exchange: Exchange) -> None:  # noqa: B027
        """Take note of how the floor stands, whenever marks are published while the person is playing."""
