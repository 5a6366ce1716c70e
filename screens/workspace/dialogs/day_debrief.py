"""The end of a live day: the score, the result beside the rivals', and the decisions and moments to learn from."""

from collections.abc import Callable, Iterable
from typing import Final, NamedTuple, TypeAlias

from floor.analysis.reports.model import counted
from floor.analysis.scoring.day_score import ScorePart
from floor.analysis.scoring.drill import FULL_MARKS
from floor.analysis.scoring.moments import CostlyMoment
from floor.basics.advice_levels import AdviceLevel
from floor.basics.errors import printable
from floor.exchange.language.statements import Outdone
from floor.simulation.seats.debrief import DayReview, Debrief
from screens.day_words import next_level
from screens.text import Line, abreast, label_cell, spread, width_of, wrap
from screens.workspace.dialogs.day_charts import profit_chart, result_chart
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.dialogs.experts_day import ExpertsDay
from screens.workspace.panels.positions import money
from screens.workspace.panels.score import cap_words, part_line, score_role
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box
from screens.workspace.widgets.list_panel import ListPanel

DebriefRow: TypeAlias = Outdone | CostlyMoment | ScorePart | str
PASSED_ON: Final = ("restart", "demos", "reports", "new-day", "quit")
_TURNS: Final = {"right": 1, "next-panel": 1, "left": -1, "previous-panel": -1}
_PART_WIDTH: Final = 39
_NAME_WIDTH: Final = 27
_TABLE_WIDTH: Final = 37
_ROOM_FOR_BOTH: Final = 96
"""The width that it takes to put the result's chart beside its table."""
_CLEAR_GAP: Final = 12
"""The least gap between the verdict and the best score. With less, they read as one sentence."""
_CHART_HEIGHT: Final = 6
_SHORTEST_CHART: Final = 5
_TALLEST_CHART: Final = 14
_ROWS_AROUND: Final = 4
"""The rows of the screen that the frame, the status line and the footer take."""
_ROOM_FOR_ALL: Final = 30
"""The lines that it takes to show the result and the expert's decisions on one page."""


class Page(NamedTuple):
    """One page of the debrief."""

    name: str
    header: Callable[[int], list[Line]]
    """What stays in view, for a width."""
    rows_heading: str
    rows: list[DebriefRow]


class DayDebrief(Dialog, ListPanel[DebriefRow]):
    """The debrief of a live day, in pages. A tall screen has the expert's decisions on the first."""

    widest = 106

    def __init__(self, state: ScreenState, debrief: Debrief, day: DayReview) -> None:
        super().__init__(state)
        self._day = day
        self.title = f"Debrief: {self.view.role_name} on {self.view.venue.name}, {self.view.world.difficulty}"
        said_above = len(list(day.lines())) + 1
        self._details: list[DebriefRow] = [*day.score.parts, " ".join(debrief.summary()[said_above:])]
        self._can_watch = state.seat.rivals_opening is not None
        self._headers: dict[tuple[str, int, int], list[Line]] = {}
        self._height = 0  # the most lines that fit inside the frame
        self._pages = self._paged()
        self._page_number = 0

    def place(self, room: Box, screen: Box) -> Box:
        self.widest = max(DayDebrief.widest, 2 * screen.width // 3)
        if self._height != screen.height - _ROWS_AROUND:
            self._height = screen.height - _ROWS_AROUND
            self._pages = self._paged()
            self._turn_to(min(self._page_number, len(self._pages) - 1))
        return super().place(room, screen)

    # The pages

    @property
    def _gap(self) -> list[Line]:
        return [[]] if self._height >= _ROOM_FOR_ALL else []

    def _paged(self) -> list[Page]:
        day = self._day
        decisions: list[DebriefRow] = [*day.result.outdone]
        expert = day.result.outdone_heading if decisions else ""
        if day.result.rivals and not decisions:
            expert = "The expert did not do clearly better in any decision"
        moments = "The moments that cost most" if day.moments else "No moment cost you much"
        last = "P&L" if day.profit else "details"
        if self._height >= _ROOM_FOR_ALL:
            return [
                Page("result", self._result, expert, decisions),
                Page(last, self._profit, moments, [*day.moments, *self._details]),
            ]
        lists = Page("expert", _no_header, expert, decisions), Page("mistakes", _no_header, moments, [*day.moments])
        return [
            Page("result", self._result, "", []),
            *(page for page in lists if page.rows),
            Page(last, self._profit, "Your score, part by part", self._details),
        ]

    @property
    def _shown(self) -> Page:
        return self._pages[self._page_number]

    def _turn_to(self, number: int) -> None:
        self._page_number = number % len(self._pages)
        self.select(0)

    def corner(self) -> Line:
        return [(f"page {self._page_number + 1} of {len(self._pages)}  ", "dim"), *super().corner()]

    def items(self) -> list[DebriefRow]:
        return self._shown.rows

    def header(self, width: int) -> list[Line]:
        return list(self._header_of(self._shown, width))

    def _header_of(self, page: Page, width: int) -> list[Line]:
        key = page.name, width, self._height
        if key not in self._headers:
            lines: list[Line] = [[(" ", ""), *line] for line in page.header(width - 2)]
            if heading := page.rows_heading:
                rule: Line = [("─ ", "faint"), (heading, "heading"), (" " + "─" * (width - len(heading) - 3), "faint")]
                lines += [*self._gap, rule]
            self._headers[key] = lines
        return self._headers[key]

    def _result(self, width: int) -> list[Line]:
        """The score, where the result came from, and its chart, which takes the room that the words leave."""
        result, gap = self._day.result, self._gap
        above = [*self._score(width), *gap]
        notes = [(result.volatility, ""), *((caveat, "warn") for caveat in result.caveats)]
        below = [line for note, role in notes if note for line in wrap(note, width, role=role)]
        below = [*gap, *below] if below else []
        table = _table([(row.name, row.amount) for row in result.rows], "Result", result.own.result)
        is_narrow = width < _ROOM_FOR_BOTH
        if is_narrow:
            half = (len(table) + 1) // 2
            above += abreast(table[:half], _PART_WIDTH + 2, table[half:])
        for_decisions = sum(len(self.row(one, width + 1)) for one in result.outdone) + 2 if gap else 0
        spare = self._height - len(above) - len(below) - for_decisions
        height = max(_SHORTEST_CHART, min(_TALLEST_CHART, spare))
        if is_narrow:
            return [*above, *result_chart(self._day, width, height), *below]
        return [*above, *abreast(table, _TABLE_WIDTH, result_chart(self._day, width - _TABLE_WIDTH, height)), *below]

    def _profit(self, width: int) -> list[Line]:
        day, height = self._day, _CHART_HEIGHT + 3 * len(self._gap)
        if day.profit is None:
            return profit_chart(day, width, height)
        table = _table(day.profit.rows_in_brief, "P&L", day.profit.total)
        return abreast(table, _TABLE_WIDTH, profit_chart(day, width - _TABLE_WIDTH, max(len(table), height)))

    def _score(self, width: int) -> list[Line]:
        score, best = self._day.score, self.state.best_score
        role = score_role(score)
        whose = f"{self._day.autopilot} scored" if self._day.autopilot else "Score"
        verdict = " PASSED " if score.passed else f" {score.pass_mark - score.points} short of a pass "
        if score.provisional:
            role, verdict = "warn", " PROVISIONAL "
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
        return [(f"You lost {counted(missed, 'point')} on “{weakest.name}”. ", "accent"), (weakest.note, "dim")]

    # The rows, and the keys

    def row(self, item: DebriefRow, width: int) -> list[Line]:
        if isinstance(item, str):
            return wrap(item, width, role="dim")
        if isinstance(item, ScorePart):
            return wrap([(f"{item.name}: ", ""), (item.note, "dim")], width)
        if isinstance(item, Outdone):
            return wrap(
                [(f"{self._day.result.outdone.index(item) + 1}. ", "pointed"), (printable(item.text), "")], width
            )
        number = self._day.moments.index(item) + 1
        what: Line = [
            (f"{number}.", "pointed"),
            (f" {self._day.when(item.at)} ", "dim"),
            (printable(item.what), "strong"),
        ]
        return [*wrap(what, width), *wrap(printable(item.better), width, indent=2, role="good")]

    def wanted_height(self, width: int) -> int:
        """The height of the tallest page, so that the frame stays still as they are turned."""
        rows = (sum(len(self.row(item, width - 1)) for item in page.rows) for page in self._pages)
        return max(len(self._header_of(page, width)) + lines for page, lines in zip(self._pages, rows, strict=True))

    def foot(self, width: int) -> Line:
        keys = [("right", self._pages[(self._page_number + 1) % len(self._pages)].name)]
        if isinstance(self.selected, Outdone) and self._can_watch:
            keys.append(("why", "watch the expert"))
        if isinstance(self.selected, CostlyMoment):
            keys.append(("rewind", "rewind there"))
        if self.unseen():
            keys.append(("down", "more"))
        if self.state.offers("new-day"):
            keys.append(("select", "another day"))
        return self.hints(width, *keys, ("new-day", "change seat"), ("reports", "reports"), ("restart", "same day"))

    def act(self, action: str) -> bool:
        state, moment = self.state, self.selected
        if action in _TURNS:
            self._turn_to(self._page_number + _TURNS[action])
        elif action == "why" and isinstance(moment, Outdone) and (opening := state.seat.rivals_opening):
            state.open(ExpertsDay(state, opening, moment.at))
        elif action == "rewind" and isinstance(moment, CostlyMoment) and state.offers("rewind"):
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


def _no_header(width: int) -> list[Line]:
    return []


def _table(rows: Iterable[tuple[str, int]], total_name: str, total: int) -> list[Line]:
    lines: list[Line] = [[(label_cell(name, _NAME_WIDTH), "dim"), money(amount, 8)] for name, amount in rows]
    written, role = money(total, 8)
    return [*lines, [(f"{total_name:<{_NAME_WIDTH}}", "strong"), (written, f"{role} strong")]]
