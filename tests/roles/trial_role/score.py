from floor.analysis.scoring.day_score import score_part
from floor.analysis.scoring.role_score import RoleScore


class ScalperScore(RoleScore):
    def duties(self, totals, instructions):
        return (score_part("Taking a view", 40, totals.earned != 0, "You traded."),)


SCORE = ScalperScore
