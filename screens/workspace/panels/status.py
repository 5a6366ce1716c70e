"""The top line: the underlying, the venue and its phase, the clock and its pace, the seat, and the money."""

from typing import Final

from floor.basics.prices import PENNY, format_money, format_price
from floor.basics.times import format_clock
from floor.simulation.seats.readings import pace
from screens.text import Line, fit, most_important
from screens.workspace.panels.gauges import gauges_have_the_profit
from screens.workspace.panels.positions import profit
from screens.workspace.widgets.panel import Panel

_SPEED_NAMES: Final = {0.25: "¼", 0.5: "½"}
_ROOM_FOR_RULES: Final = 100


def _briefly(role_name: str) -> str:
    """A role's name for a narrow screen. A name of several words goes by its initials."""
    words = role_name.split()
    return "".join(word[0] for word in words) if len(words) > 1 else role_name


class StatusPanel(Panel):
    name = "status"
    boxed = False
    ticking = True

    def lines(self, width: int, height: int) -> list[Line]:
        roomy = width >= _ROOM_FOR_RULES
        line = most_important(self._parts(roomy, width), (" │ " if roomy else "  ", "faint"), width - 1)
        pointed = self.state.playback.scripted and self.state.playback.narration.pointer.target == "status"
        line = fit([("▶", "pointed") if pointed else (" ", ""), *line], width)
        return [[(text, role if role == "badge" else f"{role} strip") for text, role in line]]

    def _parts(self, roomy: bool, width: int) -> list[tuple[int, Line]]:
        """The line's parts in order, each with a rank. If they do not fit, the highest rank is dropped first."""
        view, account = self.view, self.view.own.account
        phase = "FAST" if view.exchange.fast and view.phase == "trading" else view.phase.upper()
        seat = [(f"{view.member} ", "mine"), (view.role_name, "dim")] if roomy else [(_briefly(view.role_name), "mine")]
        automatic = self._automatic()
        has_profit = view.own.risk is not None or not view.world.difficulty
        shows_profit = has_profit and not gauges_have_the_profit(view, width)
        day_length = view.exchange.day_length
        is_an_outage = any(role == "badge" for _, role in automatic)
        return [
            (0, self._underlying()),
            (2, [(view.venue.name, "")]),
            (5 if day_length and phase == "TRADING" else 0, [(phase, "good" if phase == "TRADING" else "badge")]),
            (0, self._day()),
            (0, self._clock()),
            (1, [(pace(day_length), "dim")] if day_length else []),
            (3, seat if view.role else []),
            (0, [("AUTOPILOT", "badge")] if view.autopilot else []),
            (1, [(view.autopilot, "warn")] if view.autopilot else []),
            (1 if is_an_outage else 6, automatic),
            (1 if day_length else 4, profit(view) if shows_profit else []),
            (7, [("fines ", "dim"), (format_money(account.fines), "bad")] if account.fines else []),
            (5, [(f"seed {view.world.seed}", "dim")] if view.world.seed is not None else []),
            (8, [(view.world.difficulty, "dim")] if view.world.difficulty else []),
        ]

    def _underlying(self) -> Line:
        market = self.state.active_market
        if market is None or market.spot is None:
            return []
        symbol, price = market.series.underlying, market.spot
        line: Line = [(f"{symbol} {format_price(price // PENNY * PENNY)}", "strong")]
        first = self.view.world.opening_price(symbol) or price
        if change := price // PENNY * PENNY - first // PENNY * PENNY:
            line.append((f" {'▲' if change > 0 else '▼'}{format_price(abs(change))}", "bid" if change > 0 else "ask"))
        return line

    def _day(self) -> Line:
        days = self.view.days
        out_of = f"/{days.planned}" if days.number <= (days.planned or 0) else ""
        return [(f"day {days.number}{out_of}", "strong")] if days.are_several else []

    def _clock(self) -> Line:
        playback, time = self.state.playback, (f"{format_clock(self.view.now)} ", "strong")
        speed = _SPEED_NAMES.get(playback.speed, f"{playback.speed:g}") + "×"
        if playback.paused or self.state.reading:
            unusual_speed = [(f" {speed}", "accent")] if playback.speed != 1 else []
            return [time, ("PAUSED", "badge"), *unusual_speed]
        is_waiting = self.view.days.clears_at and self.view.runs_the_market and not playback.running
        return [time, ("■", "dim") if playback.script_has_ended or is_waiting else (f"▶{speed}", "accent")]

    def _automatic(self) -> Line:
        market = self.state.active_market
        automatic = self.view.exchange.automatic_execution(market.name) if market else None
        if automatic is None:
            return []
        if automatic.off_because:
            return [(f"{automatic.name} off: {automatic.off_because}", "badge")]
        if self.view.phase == "trading":
            return [(f"{automatic.name} on", "dim")]
        return [(f"{automatic.name} off", "warn")]
