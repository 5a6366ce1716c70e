"""The trader's score: what they earn for the risk."""

from typing import Final

from floor.analysis.scoring.day_score import ScorePart, Totals, result_for_the_risk
from floor.analysis.scoring.instructions import InstructionBook
from floor.analysis.scoring.seat_record import RoleScore


class TraderScore(RoleScore):
    """Scores a trader from the totals alone."""

    par = 1.0

    def parts(self, totals: Totals, instructions: InstructionBook) -> tuple[ScorePart, ...]:
        return (result_for_the_risk(totals, 100),)


SCORE: Final = TraderScore
