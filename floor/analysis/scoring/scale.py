"""Turning a day's result, in money, into points: the scale runs through the results of three simulated players."""

from itertools import pairwise
from typing import Final, NamedTuple

from floor.analysis.scoring.drill import FULL_MARKS

SCORES_OF_RIVALS: Final = (50, 78, 92)
"""What a faultless day scores if its result matches the novice's, the competent player's or the expert's."""
FULL_MARKS_AT: Final = 1.5
"""The multiple of the expert's result that scores 100."""
NOVICE_RANGE: Final = (0.2, 0.8)
"""The least and the most that the novice's place on the scale can be, as a share of the competent player's."""
COMPETENT_RANGE: Final = (0.5, 0.92)
"""The same for the competent player's place, as a share of the expert's."""
LEAST_OF_PAR: Final = 2 / 3
"""The share of par below which the competent player's place never falls, so that a quiet day is not an easy one."""
USUAL_SPACING: Final = (0.5, 1.0, 1.45)
"""The three players' usual results, as shares of par."""


class Scale(NamedTuple):
    """The results that stand for the three simulated players on one day, in rising order and above zero."""

    novice: float
    competent: float
    expert: float
    is_from_rivals: bool = False
    """Whether they played this very day. Otherwise these are what they usually make, from a fixed par."""

    @classmethod
    def from_par(cls, par: float) -> "Scale":
        novice, competent, expert = (share * max(1.0, par) for share in USUAL_SPACING)
        return cls(novice, competent, expert)

    @classmethod
    def from_rivals(cls, results: tuple[int, ...], par: float) -> "Scale":
        """The scale through three results. If one player had a freak day, the other two keep the scale in shape."""
        worst, middle, best = sorted(results)
        competent = max(1.0, middle, COMPETENT_RANGE[0] * best, LEAST_OF_PAR * par)
        least, most = (share * competent for share in NOVICE_RANGE)
        return cls(max(least, min(most, worst)), competent, max(best, competent / COMPETENT_RANGE[1]), True)

    def points(self, result: float, maximum: int) -> float:
        """The points for a result, in a part of the score that has `maximum`. Nothing earned gets none."""
        other_parts = FULL_MARKS - maximum
        results = 0.0, self.novice, self.competent, self.expert, FULL_MARKS_AT * self.expert
        points = 0, *(score - other_parts for score in SCORES_OF_RIVALS), maximum
        for (low, fewer), (high, more) in pairwise(zip(results, points, strict=True)):
            if result < high:
                return max(0.0, fewer + (more - fewer) * (result - low) / (high - low))
        return maximum
