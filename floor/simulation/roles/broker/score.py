"""The broker's score: what customers were saved, the instructions completed, and conduct."""

from typing import Final

from floor.analysis.reports.model import counted
from floor.analysis.scoring.day_score import (
    ScorePart,
    Totals,
    cleanness,
    score_part,
)
from floor.analysis.scoring.instructions import InstructionBook
from floor.analysis.scoring.role_score import RoleScore

COMPLETION_RANGE: Final = (0.6, 0.98)
"""Completing the first share of the instructions earns nothing for completion, and the second earns all."""
UNAUTHORISED_FILL: Final = 0.2
"""The share of the points for conduct that each fill outside an instruction costs."""


class BrokerScore(RoleScore):
    """Scores a broker from the record of their customers' instructions."""

    result_name = "Saved for customers"

    def duties(self, totals: Totals, instructions: InstructionBook) -> tuple[ScorePart, ...]:
        ended, unauthorised = instructions.ended, instructions.unauthorised
        completed = instructions.completed / ended if ended else 0.0
        least, most = COMPLETION_RANGE
        completion = max(0.0, min(1.0, (completed - least) / (most - least)))
        conduct = cleanness(totals.violations) - UNAUTHORISED_FILL * unauthorised
        breaches = f"{counted(totals.violations, 'violation')}, {counted(unauthorised, 'fill')} outside instructions."
        return (
            score_part(
                "Instructions completed", 15, completion, f"{completed:.0%} of {counted(ended, 'instruction')}."
            ),
            score_part("Conduct", 10, completion * conduct, breaches),
        )


SCORE: Final = BrokerScore
