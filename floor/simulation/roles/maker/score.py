"""The market maker's score: presence, what they earn for the risk, and conduct."""

from typing import Final

from floor.analysis.reports.model import counted
from floor.analysis.scoring.day_score import (
    ScorePart,
    Totals,
    cleanness,
    presence_earned,
    result_for_the_risk,
    score_part,
)
from floor.analysis.scoring.instructions import InstructionBook
from floor.analysis.scoring.seat_record import RoleScore


class MakerScore(RoleScore):
    """Scores a maker from the totals alone. Conduct is earned by taking part, so staying away earns none."""

    par = 1.1

    def parts(self, totals: Totals, instructions: InstructionBook) -> tuple[ScorePart, ...]:
        presence_note = f"Competitive in the busiest series {totals.share(totals.present):.0%} of the time."
        conduct_note = f"{counted(totals.violations, 'violation')}. It counts only while you are quoting."
        return (
            score_part("Presence", 35, presence_earned(totals), presence_note),
            result_for_the_risk(totals, 50),
            score_part("Conduct", 15, presence_earned(totals) * cleanness(totals.violations), conduct_note),
        )


SCORE: Final = MakerScore
