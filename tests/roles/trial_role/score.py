from floor.analysis.scoring.day_score import score_part
from floor.analysis.scoring.seat_record import RoleScore


class ScalperScore(RoleScore):
    def parts(self, totals, instructions):
        return (score_part("Taking a view", 100, totals.risk_used > 0, "You held a position."),)


SCORE = ScalperScore
