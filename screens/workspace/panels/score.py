"""The day's score so far, part by part. With the focus it says why each part stands as it does."""

from collections.abc import Hashable
from typing import Final, TypeAlias

from floor.analysis.scoring.day_score import DayScore, ScoreCap, ScorePart
from floor.analysis.scoring.drill import FULL_MARKS
from floor.simulation.seats.own_view import EarlyScore
from screens.text import Line, bar, wrap
from screens.workspace.widgets.list_panel import ListPanel

ScoreRow: TypeAlias = ScorePart | ScoreCap | EarlyScore | str
_NAME_WIDTH: Final = 23
_FIGURES_WIDTH: Final = 6
_WIDEST_BAR: Final = 16
_GOOD_SHARE: Final = 0.7


def score_role(score: DayScore) -> str:
    return "good" if score.passed else "warn"


def part_line(part: ScorePart, width: int) -> Line:
    share = part.points / part.maximum
    length = min(_WIDEST_BAR, width - _NAME_WIDTH - _FIGURES_WIDTH - (part.maximum >= FULL_MARKS))
    return [
        (f"{part.name:<{_NAME_WIDTH}}", ""),
        (f"{part.points:>2}", "strong"),
        (f"/{part.maximum} ", "dim"),
        *bar(share, length, "good" if share >= _GOOD_SHARE else "warn"),
    ]


def cap_words(cap: ScoreCap) -> Line:
    return [(f"Capped at {cap.points}. ", "warn"), (cap.why, "dim")]


class ScorePanel(ListPanel[ScoreRow]):
    name = "score"
    empty = "There is no score until a day with a crowd has opened."

    def heading(self) -> Line:
        score = self.view.own.score_to_watch
        if score is None:
            return [("Score", "strong")]
        early = self.view.own.early_score
        score = early.so_far if early else score
        return [
            ("Autopilot's score " if score.by_autopilot else "Score ", "strong"),
            (str(score.points), f"{score_role(score)} strong"),
            (", provisional" if score.provisional else f" of {FULL_MARKS}", "dim"),
        ]

    def items(self) -> list[ScoreRow]:
        score = self.view.own.score_to_watch
        if score is None:
            return []
        early = self.view.own.early_score
        cap = early.so_far.cap if early else score.cap
        (result, *duties), caveat = score.parts, self.view.own.score_caveat
        # The notes that come with the focus would push a last row out of a short panel.
        rows = (result, caveat, *duties, cap, early) if self.focused else (result, *duties, cap, early, caveat)
        return [row for row in rows if row]

    def identity(self, item: ScoreRow) -> Hashable:
        return item.name if isinstance(item, ScorePart) else type(item)

    def row(self, item: ScoreRow, width: int) -> list[Line]:
        if isinstance(item, str):
            return wrap(item, width, role="dim")
        if isinstance(item, EarlyScore):
            return wrap(item.when_it_counts, width, role="dim")
        if isinstance(item, ScoreCap):
            return wrap(cap_words(item), width) if self.focused else [cap_words(item)]
        note = wrap(item.note, width, indent=2, role="dim") if self.focused else []
        return [part_line(item, width), *note]

    def foot(self, width: int) -> Line:
        score = self.view.own.score_to_watch
        if score is None:
            return []
        passes: Line = [(f"{score.pass_mark} passes", "dim")]
        finish = self.hints(width, ("finish", "end the day")) if self.view.own.score else []
        return [*passes, ("  ", ""), *finish] if finish else passes
