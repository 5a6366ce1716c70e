"""The gauges under the status line: risk against its limits, volatility, the next announcement, and the score."""

from typing import Final

from floor.analysis.scoring.day_score import DayScore
from floor.analysis.scoring.risk import Risk, RiskLimit
from floor.basics.volatility import format_points
from floor.simulation.seats.snapshots import VolatilityView
from floor.simulation.seats.view import SeatView
from screens.day_words import points
from screens.text import Line, bar, most_important
from screens.workspace.panels.news import is_counting_down, next_announcement, when_due
from screens.workspace.panels.positions import profit
from screens.workspace.panels.score import score_role
from screens.workspace.widgets.panel import Panel

_ROLES: Final = {"ok": "good", "near": "warn", "over": "bad"}
_KINDS: Final = ("delta", "vega", "position")
_ROOM_FOR_BARS: Final = 110
_ROOM_FOR_ONE_LINE: Final = 180
_BAR_WIDTH: Final = 6


def lines_of_gauges(view: SeatView, width: int) -> int:
    """How many lines the gauges take. Where there is realised volatility to judge, volatility may need its own."""
    if not _has_gauges(view):
        return 0
    return 2 if _has_realised(view) and width < _ROOM_FOR_ONE_LINE else 1


def gauges_have_the_profit(view: SeatView, width: int) -> bool:
    """Whether the P&L moves down from the status line, which on a narrow screen needs the room for the pace."""
    return width < _ROOM_FOR_BARS and _has_realised(view)


def _has_realised(view: SeatView) -> bool:
    volatility = view.own.volatility if view.exchange.day_length else None
    return bool(volatility and (view.world.difficulty or volatility.realised))


def _has_gauges(view: SeatView) -> bool:
    """Whether the screen has the line of gauges. A drill with no crowd has it too, if it publishes marks."""
    if view.own.score_to_watch:
        return True
    return not view.rights.has_customers and (view.world.difficulty is not None or view.own.volatility is not None)


class GaugesPanel(Panel):
    name = "gauges"
    boxed = False

    @property
    def ticking(self) -> bool:
        return is_counting_down(self.view)

    def lines(self, width: int, height: int) -> list[Line]:
        roomy = width >= _ROOM_FOR_BARS
        gap = (" │ " if roomy else "  ", "faint")
        risk = self.view.own.risk
        limits, outlook = self._risk(risk, roomy) if risk else [], self._outlook(roomy)
        score = self._score_and_parts(is_roomy=roomy, has_own_line=height > 1)
        if gauges_have_the_profit(self.view, width):
            limits.append((3, profit(self.view)))
        if self.view.has_advice:
            score.append((6, [(f"advice: {self.view.advice_level}", "dim")]))
        rows = [limits + score, outlook] if height > 1 else [limits + outlook + score]
        return [[(" ", ""), *most_important(parts, gap, width - 1)] for parts in rows]

    def _outlook(self, roomy: bool) -> list[tuple[int, Line]]:
        """Volatility, and the next announcement."""
        view, parts = self.view, []
        volatility = view.own.volatility
        if volatility and _has_realised(view):
            parts += _beside_realised(view, volatility)
        elif volatility and view.world.difficulty:
            parts.append((3, _beside_the_markets(view, volatility, roomy)))
        if (item := next_announcement(view)) and item.due is not None:
            parts.append((4, [(f"news {when_due(item.due, view.now)}", "warn")]))
        return parts

    def _score_and_parts(self, *, is_roomy: bool, has_own_line: bool) -> list[tuple[int, Line]]:
        score = self.view.own.score_to_watch
        if score is None:
            return []
        has_room = is_roomy or has_own_line or next_announcement(self.view) is None
        parts = _score_parts(score) if self.view.own.risk is None else []  # a broker's line has the room
        return [(2, self._score(score, has_room=has_room, is_roomy=is_roomy)), *((5, part) for part in parts)]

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

    def _score(self, score: DayScore, *, has_room: bool, is_roomy: bool) -> Line:
        """The score. The word after it is left out when an announcement's countdown needs the room."""
        early = self.view.own.early_score
        shown = early.so_far if early else score
        label = "day's score " if self.view.playback.task_count else "score "
        line: Line = [(label, "dim"), (str(shown.points), f"{score_role(shown)} strong")]
        if not has_room:
            return line
        if shown.cap and shown.cap.points == shown.points:
            line.append((" capped", "warn"))
        elif early and is_roomy:
            line.append((" so far", "dim"))
        return [*line, (", provisional" if is_roomy else " provisional", "dim")] if shown.provisional else line


def _gauge(label: str, limit: RiskLimit, with_bar: bool) -> Line:
    role = _ROLES[limit.state]
    line: Line = [(f"{label} ", "dim"), (f"{limit.value:+,}", f"{role} strong"), (f"/{limit.limit:,}", "dim")]
    if with_bar:
        line += [(" ", ""), *bar(limit.used, _BAR_WIDTH, role)]
    if limit.state != "ok":
        line += [(" ", ""), (limit.state.upper(), "badge" if limit.state == "near" else "alarm")]
    return line


def _own_level(view: SeatView, volatility: VolatilityView) -> Line:
    """The seat's own volatility. Only the coach points out that it has strayed from the market's."""
    role = "badge" if view.is_coached and volatility.is_stale else "mine"
    return [("vol ", "dim"), (format_points(volatility.own.level), role)]


def _skew(volatility: VolatilityView) -> Line:
    own, market = format_points(volatility.own.skew), format_points(volatility.market.skew)
    return [("skew ", "dim"), (own, "mine"), (f" mkt {market}", "dim")]


def _implied(volatility: VolatilityView) -> Line:
    return [("implied ", "dim"), (points(volatility.market.level), "strong")]


def _beside_the_markets(view: SeatView, volatility: VolatilityView, roomy: bool) -> Line:
    if not view.rights.quotes:
        return _implied(volatility)
    line = [*_own_level(view, volatility), (f" mkt {format_points(volatility.market.level)}", "dim")]
    return [*line, ("  ", ""), *_skew(volatility)] if roomy else line


def _beside_realised(view: SeatView, volatility: VolatilityView) -> list[tuple[int, Line]]:
    realised: Line = [("realised not yet known", "dim")]
    if figures := volatility.realised:
        so_far, lately = (points(figures.so_far), "strong"), (points(figures.lately), "strong")
        realised = [("realised ", "dim"), so_far, (" so far, ", "dim"), lately, (" lately", "dim")]
    parts = [(3, _implied(volatility)), (3, realised)]
    return [(3, _own_level(view, volatility)), *parts, (6, _skew(volatility))] if view.rights.quotes else parts


def _score_parts(score: DayScore) -> list[Line]:
    last_words = (part.name.split()[-1].lower() for part in score.parts)
    return [
        [(f"{word} ", "dim"), (str(part.points), ""), (f"/{part.maximum}", "dim")]
        for word, part in zip(last_words, score.parts, strict=True)
    ]
