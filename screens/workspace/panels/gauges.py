"""The second line of a live day: risk against its limits, volatility, the next announcement, and the score."""

from math import ceil
from typing import Final

from floor.analysis.scoring.day_score import DayScore
from floor.analysis.scoring.risk import Risk, RiskLimit
from floor.basics.times import SECOND
from floor.basics.volatility import format_points
from floor.simulation.seats.snapshots import VolatilityView
from floor.simulation.seats.view import SeatView
from screens.text import Line, bar, most_important
from screens.workspace.panels.news import next_announcement
from screens.workspace.panels.score import score_role
from screens.workspace.widgets.panel import Panel

_ROLES: Final = {"ok": "good", "near": "warn", "over": "bad"}
_KINDS: Final = ("delta", "vega", "position")
_ROOM_FOR_BARS: Final = 110
_BAR_WIDTH: Final = 6


def has_gauges(view: SeatView) -> bool:
    """Whether the screen has the line of gauges. A drill with no crowd has it too, if it publishes marks."""
    if view.own.score_to_watch:
        return True
    return not view.rights.has_customers and (view.world.difficulty is not None or view.own.volatility is not None)


class GaugesPanel(Panel):
    name = "gauges"
    boxed = False

    @property
    def ticking(self) -> bool:
        return next_announcement(self.view) is not None

    def lines(self, width: int, height: int) -> list[Line]:
        roomy = width >= _ROOM_FOR_BARS
        gap = (" │ " if roomy else "  ", "faint")
        return [[(" ", ""), *most_important(self._parts(roomy), gap, width - 1)]]

    def _parts(self, roomy: bool) -> list[tuple[int, Line]]:
        view, parts = self.view, []
        risk, score, volatility = view.own.risk, view.own.score_to_watch, view.own.volatility
        if risk:
            parts += self._risk(risk, roomy)
        if volatility and view.world.difficulty:
            parts.append((3, _volatility(volatility, roomy, is_coached=view.is_coached)))
        if (item := next_announcement(view)) and item.due is not None:
            parts.append((4, [(f"news in {ceil((item.due - view.now) / SECOND)}s", "warn")]))
        if score:
            parts.append((2, self._score(score, has_room=roomy or item is None)))
            if risk is None:  # a broker's line has the room
                parts += [(5, part) for part in _score_parts(score)]
        return parts

    def _risk(self, risk: Risk, roomy: bool) -> list[tuple[int, Line]]:
        """The most used limit of each kind, and then those of other underlyings that are near or broken."""
        shown = [limit for limit in (risk.delta, risk.vega) if limit]
        if not shown or risk.position.state != "ok":
            shown.append(risk.position)
        others = [limit for limit in risk.limits if limit.state != "ok" and limit not in shown]
        others.sort(key=lambda limit: -limit.used)
        second_breach = next((limit for limit in others if limit.state == "over"), None)

        def rank(limit: RiskLimit) -> int:
            if limit in others:
                return 1 if limit == second_breach else 5
            if second_breach and limit.state == "ok":
                return 4
            return 1 if limit.name == "position" else 0

        in_order = sorted([*shown, *others], key=lambda limit: _KINDS.index(limit.name))
        with_bars = roomy and not second_breach
        return [(rank(limit), _gauge(self._label(risk, limit), limit, with_bars)) for limit in in_order]

    def _label(self, risk: Risk, limit: RiskLimit) -> str:
        if limit.name != "position":
            return limit.label
        return self.state.name(risk.underlyings[limit.underlying].position_in or "position")

    def _score(self, score: DayScore, *, has_room: bool) -> Line:
        """The score. The word after it is left out when an announcement's countdown needs the room."""
        early = self.view.own.early_score
        shown = early.so_far if early else score
        label = "day's score " if self.view.playback.task_count else "score "
        line: Line = [(label, "dim"), (str(shown.points), f"{score_role(shown)} strong")]
        if not has_room:
            return line
        if shown.cap and shown.cap.points == shown.points:
            return [*line, (" capped", "warn")]
        return [*line, (" so far", "dim")] if early else line


def _gauge(label: str, limit: RiskLimit, with_bar: bool) -> Line:
    role = _ROLES[limit.state]
    line: Line = [(f"{label} ", "dim"), (f"{limit.value:+,}", f"{role} strong"), (f"/{limit.limit:,}", "dim")]
    if with_bar:
        line += [(" ", ""), *bar(limit.used, _BAR_WIDTH, role)]
    if limit.state != "ok":
        line += [(" ", ""), (limit.state.upper(), "badge" if limit.state == "near" else "alarm")]
    return line


def _volatility(volatility: VolatilityView, roomy: bool, *, is_coached: bool) -> Line:
    own, market = volatility.own, volatility.market
    line: Line = [
        ("vol ", "dim"),
        (format_points(own.level), "badge" if is_coached and volatility.is_stale else "mine"),
        (f" mkt {format_points(market.level)}", "dim"),
    ]
    if roomy:
        line += [("  skew ", "dim"), (format_points(own.skew), "mine"), (f" mkt {format_points(market.skew)}", "dim")]
    return line


def _score_parts(score: DayScore) -> list[Line]:
    last_words = (part.name.split()[-1].lower() for part in score.parts)
    return [
        [(f"{word} ", "dim"), (str(part.points), ""), (f"/{part.maximum}", "dim")]
        for word, part in zip(last_words, score.parts, strict=True)
    ]
