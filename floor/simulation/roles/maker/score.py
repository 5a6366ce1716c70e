"""The market maker's score: their result for the risk, presence and conduct."""

from typing import Final

from floor.analysis.reports.model import counted
from floor.analysis.scoring.day_score import ScorePart, Totals, cleanness, presence_earned, score_part
from floor.analysis.scoring.instructions import InstructionBook
from floor.analysis.scoring.role_score import RoleScore


class MakerScore(RoleScore):
    """Scores a maker from the totals alone. Conduct is earned by taking part, so staying away earns none."""

    spread_par = 0.45
    views_par = 0.3

    def duties(self, totals: Totals, instructions: InstructionBook) -> tuple[ScorePart, ...]:
        presence_note = (
            f"You were competitive in the busiest series for {totals.share(totals.present):.0%} of the time."
        )
        conduct_note = f"{counted(totals.violations, 'violation')}. Conduct counts only while you are quoting."
        return (
            score_part("Presence", 15, presence_earned(totals), presence_note),
            score_part("Conduct", 10, presence_earned(totals) * cleanness(totals.violations), conduct_note),
        )


SCORE: Final = MakerScore
