"""The end of a live day: the score, where the money went, the day as a chart, and the moments that cost most."""

from bisect import bisect_right
from typing import Final, TypeAlias

from floor.analysis.scoring.day_score import ScorePart
from floor.analysis.scoring.drill import FULL_MARKS
from floor.analysis.scoring.ledger import ProfitSplit
from floor.analysis.scoring.moments import CostlyMoment
from floor.basics.advice_levels import AdviceLevel
from floor.basics.errors import printable
from floor.basics.times import played_by
from floor.simulation.seats.debrief import DayReview, Debrief
from screens.day_words import next_level
from screens.text import Line, Span, abreast, label_cell, spread, width_of, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.panels.positions import money
from screens.workspace.panels.score import cap_words, part_line, score_role
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box
from screens.workspace.widgets.list_panel import ListPanel
from screens.workspace.widgets.plot import MoneyAxis, braille_line, dot_row, label_row

DebriefRow: TypeAlias = CostlyMoment | ScorePart | str
PASSED_ON: Final = ("restart", "demos", "reports", "new-day", "quit")
_PART_WIDTH: Final = 39
_SPLIT_WIDTH: Final = 35
_CLEAR_GAP: Final = 12
"""The least gap between the verdict and the best score. With less, they read as one sentence."""
_CHART_HEIGHT: Final = 6
_ROOM_FOR_GAPS: Final = 30


class DayDebrief(Dialog, ListPanel[DebriefRow]):
    """The debrief of a live day. The figures stay in view, and the moments and the reasons scroll under them."""

    widest = 100

    def __init__(self, state: ScreenState, debrief: Debrief, day: DayReview) -> None:
        super().__init__(state)
        self._day = day
        self.title = f"Debrief: {self.view.role_name} on {self.view.venue.name}, {self.view.world.difficulty}"
        said_above = len(list(day.lines())) + 1
        self._rows: list[DebriefRow] = [*day.moments, *day.score.parts, " ".join(debrief.summary()[said_above:])]
        self._header: tuple[object, list[Line]] = None, []
        self._is_roomy = False

    def place(self, room: Box, screen: Box) -> Box:
        self._is_roomy = screen.height >= _ROOM_FOR_GAPS
        return super().place(room, screen)

    def items(self) -> list[DebriefRow]:
        return self._rows

    def header(self, width: int) -> list[Line]:
        if self._header[0] != (width, self._is_roomy):
            gap: list[Line] = [[]] if self._is_roomy else []
            lines = [*self._score(width - 2), *gap, *self._figures(width - 2), *gap]
            heading = "The moments that cost most" if self._day.moments else "No moment cost you much"
            rule: Line = [("─ ", "faint"), (heading, "heading"), (" " + "─" * (width - len(heading) - 3), "faint")]
            self._header = (width, self._is_roomy), [*([(" ", ""), *line] for line in lines), rule]
        return list(self._header[1])

    def _score(self, width: int) -> list[Line]:
        score, best = self._day.score, self.state.best_score
        role = score_role(score)
        whose = "The autopilot scored" if score.by_autopilot else "Score"
        verdict = " PASSED " if score.passed else f" {score.pass_mark - score.points} short of a pass "
        total: Line = [(f"{whose} {score.points} of {FULL_MARKS} ", f"{role} strong"), (verdict, f"{role} caret")]
        compared: Line = [(best.words, "pointed" if best.is_new else "dim")]
        if width_of(total) + _CLEAR_GAP + width_of(compared) <= width:
            lines = [spread(total, compared, width)]
        else:
            lines = [total, *wrap(compared, width)]
        if level := self._next_level:
            offer = f"You are ready for less help: {{advice}} starts a day with advice {level}."
            lines += wrap(self.state.keyed(offer, "accent"), width)
        beside = wrap(self._next_aim(), width - _PART_WIDTH - 2)
        parts = [part_line(part, _PART_WIDTH) for part in score.parts]
        return lines + abreast(parts, _PART_WIDTH + 2, beside)

    @property
    def _next_level(self) -> AdviceLevel | None:
        return next_level(self._day) if self.state.offers("new-day") else None

    def _next_aim(self) -> Line:
        """What held the score down."""
        score = self._day.score
        if score.cap and score.cap.points < sum(part.points for part in score.parts):
            return cap_words(score.cap)
        weakest = max(score.parts, key=lambda part: part.maximum - part.points)
        missed = weakest.maximum - weakest.points
        if not missed:
            return [("Full marks. Try a harder day.", "good")]
        return [(f"{missed} more to win in {weakest.name.lower()}. ", "accent"), (weakest.note, "dim")]

    def _figures(self, width: int) -> list[Line]:
        day = self._day
        if day.profit is None:
            return _day_chart(day, width, _CHART_HEIGHT)
        split = _split(day.profit)
        return abreast(split, _SPLIT_WIDTH, _day_chart(day, width - _SPLIT_WIDTH, max(len(split), _CHART_HEIGHT)))

    def row(self, item: DebriefRow, width: int) -> list[Line]:
        if isinstance(item, str):
            return wrap(item, width, role="dim")
        if isinstance(item, ScorePart):
            return wrap([(f"{item.name}: ", ""), (item.note, "dim")], width)
        number = self._day.moments.index(item) + 1
        what: Line = [
            (f"{number}.", "pointed"),
            (f" {self._day.when(item.at)} ", "dim"),
            (printable(item.what), "strong"),
        ]
        return [*wrap(what, width), *wrap(printable(item.better), width, indent=2, role="good")]

    def wanted_height(self, width: int) -> int:
        return len(self.header(width)) + sum(len(self.row(item, width - 1)) for item in self._rows)

    def foot(self, width: int) -> Line:
        keys = [("select", "another day")] if self.state.offers("new-day") else []
        if isinstance(self.selected, CostlyMoment):
            keys.append(("rewind", "rewind there"))
        if self.unseen():
            keys.append(("down", "more"))
        return self.hints(width, *keys, ("new-day", "change seat"), ("reports", "reports"), ("restart", "same day"))

    def act(self, action: str) -> bool:
        state, moment = self.state, self.selected
        if action == "rewind" and isinstance(moment, CostlyMoment) and state.offers("rewind"):
            state.rewind(max(state.view.history.moment_at(moment.rewind_to), state.view.history.start))
        elif action == "select" and state.offers("new-day"):
            self._start_another_day(self.view.advice_level)
        elif action == "advice" and (level := self._next_level):
            self._start_another_day(level)
        elif action in PASSED_ON:
            state.perform(action)
        else:
            return super().act(action)
        return True

    def _start_another_day(self, advice: AdviceLevel) -> None:
        view = self.view
        self.state.move_to(self.state.launcher.live(view.venue, view.role, view.world.difficulty, advice))


def _split(profit: ProfitSplit) -> list[Line]:
    lines: list[Line] = [[(label_cell(name, 23), "dim"), money(amount, 10)] for name, amount in profit.rows_in_brief]
    total, role = money(profit.total, 10)
    return [*lines, [(f"{'P&L':<23}", "strong"), (total, f"{role} strong")]]


def _day_chart(day: DayReview, width: int, height: int) -> list[Line]:
    """A chart of the day's P&L, or of the score if the seat has no P&L. The last row numbers the costly moments."""
    if len(day.chart) < 2:
        return [[("The day was too short for a chart.", "dim")]]
    times, rows = [played_by(point.at, day.evenings) for point in day.chart], height - 1
    if day.profit is None:
        figures = [point.score for point in day.chart]
        least, most, good_from = 0, FULL_MARKS, day.score.pass_mark
        level_row = dot_row(good_from, least, most, rows) // 4
        names = {0: f"score {most}", level_row: f"pass {good_from}", rows - 1: "0"}
        edge: list[Line] = [
            [(f"{names.get(y, ''):>9}", "dim"), ("┤" if y in names else "│", "faint")] for y in range(rows)
        ]
    else:
        figures = [point.profit for point in day.chart]
        axis = MoneyAxis(min(figures), max(figures), rows)
        least, most, good_from, level_row = axis.least, axis.most, 0, axis.zero_row
        edge = [axis.label(y) for y in range(rows)]

    indent = width_of(edge[0])
    columns, first, length = width - indent, times[0], max(1, times[-1] - times[0])
    dot_times = (first + length * x // (2 * columns - 1) for x in range(2 * columns))
    nights = {(played_by(evening, day.evenings) - first) * (columns - 1) // length for evening in day.evenings}
    values = [figures[bisect_right(times, time) - 1] for time in dot_times]
    lines = []
    for y, row in enumerate(braille_line(values, least, most, rows)):
        line = list(edge[y])
        for x, cell in enumerate(row):
            if cell == " ":
                line.append(("┊" if x in nights else "┄" if y == level_row else " ", "faint"))
            else:
                line.append((cell, "bid" if values[2 * x + 1] >= good_from else "ask"))
        lines.append(line)

    labels: list[tuple[int, Span]] = []
    column = columns + 1
    for number, moment in sorted(enumerate(day.moments, 1), key=lambda numbered: -numbered[1].at):
        at_its_time = max(0, played_by(moment.at, day.evenings) - first) * (columns - 1) // length
        column = max(0, min(at_its_time, column - 2))  # moments that are close together stand side by side
        labels.append((column, (str(number), "badge")))
    began, ended = day.chart[0].at, day.chart[-1].at
    labels += [(x, (day.when(time)[:-3], "dim")) for x, time in ((0, began), (columns, ended))]
    under, _ = label_row(labels, columns)
    return [*lines, [(" " * indent, ""), *under]]
