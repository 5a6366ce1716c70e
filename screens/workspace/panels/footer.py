"""The last row: the keys that matter now. Under a dialog, where they do nothing, a fresh headline takes it."""

from typing import Final

from floor.simulation.seats.role_screen import VOLATILITY_KEYS
from screens.text import Line, fit, tinted, width_of
from screens.workspace.panels.inbox import InboxPanel
from screens.workspace.panels.news import breaking_news, headline_banner, is_counting_down
from screens.workspace.state import ScreenState
from screens.workspace.widgets.panel import Panel

_AUTOPILOT: Final = (
    ("take-controls", "take over"), ("pause", "pause"), ("slower faster", "speed"), ("why", "why"), ("score", "score"),
)  # fmt: skip
_TRADING: Final = (("why", "why"), ("command", "command"), ("complex", "complex"), ("pause", "pause"))
_MORE: Final = (
    ("zoom", "zoom"),
    ("advice", "advice"),
    ("score", "score"),
    ("demos", "course"),
    ("palette", "menu"),
    ("rewind", "rewind"),
    ("next-panel", "panels"),
    ("reports", "reports"),
    ("new-day", "new day"),
)
_WATCHING: Final = (
    ("select", "next"), ("pause", "pause"), ("slower faster", "speed"), ("why", "why"), ("take-controls", "take over"),
    ("rewind", "rewind"), ("restart", "restart"), ("demos", "course"),
)  # fmt: skip


class FooterPanel(Panel):
    name = "footer"
    boxed = False
    hears_keys = True  # under a dialog it names only Esc

    def __init__(self, state: ScreenState, inbox: InboxPanel) -> None:
        super().__init__(state)
        self._inbox = inbox

    @property
    def ticking(self) -> bool:
        return breaking_news(self.view) is not None or is_counting_down(self.view)

    def lines(self, width: int, height: int) -> list[Line]:
        if self.state.dialogs and (banner := headline_banner(self.view, width, height=1)):
            return banner
        if self.state.dialogs:  # the floor's keys are not in force
            keys, always = [("Esc", "back to the floor" if len(self.state.dialogs) == 1 else "back")], []
        else:
            keys, always = self._keys(), self.hints(width, ("help", "help"), ("quit", "quit"))
        room = width - width_of(always) - 4
        return [tinted([(" ", ""), *fit(self.hints(room, *keys), room), ("  ", ""), *always, (" ", "")], "strip")]

    def _keys(self) -> list[tuple[str, str]]:
        """The most useful first, since a narrow screen leaves out the last."""
        state = self.state
        task = state.playback.open_task
        in_task = [("hint", "hint")] if task and task.task.hints else []
        keys = _WATCHING if state.playback.watching else (*in_task, *self.view.screen.prompts.keys, *_TRADING, *_MORE)
        if self.view.operator == "autopilot":
            keys = _AUTOPILOT
        trades_stocks = self.view.venue.trades == "stocks"
        lacking = {
            "take-controls": state.playback.graded,
            "hedge": trades_stocks and not self.view.screen.takes_views,
            "take-spread": not self.view.exchange.has_complex_orders,
            "straddle": trades_stocks,
            "advice": not self.view.has_advice,
            "complex": not self.view.exchange.has_complex_orders,
            "execute": self.view.rights.has_customers and not self.view.work.takes_instructions,
            "work": not (self.view.world.difficulty or self.view.work.instruction_progress),
            "score": not self.view.world.difficulty or state.playback.task_count > 0,
            VOLATILITY_KEYS[0]: self.view.own.volatility is None or not self.view.world.difficulty,
        }
        as_things_stand = {
            "hedge": "close out" if trades_stocks else "hedge",
            "zoom": "back" if state.zoomed else "zoom",
            "cancel": "decline" if self._inbox.to_decline() else "cancel",
            "pause": "play" if state.playback.paused or state.playback.script_has_ended else "pause",
        }
        return [(action, as_things_stand.get(action, does)) for action, does in keys if not lacking.get(action)]
