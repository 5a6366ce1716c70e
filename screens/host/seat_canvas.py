"""A workspace as layers for a painter, with each panel drawn no more often than it needs."""

import time
from typing import Final

from floor.basics.files.access import no_file_access
from screens.host.painter import Layer
from screens.keyboard.gestures import Gesture
from screens.workspace.widgets.drawable import Drawable
from screens.workspace.workspace import Workspace

_DRAWN_EVERY: Final = {"status": 1, "timers": 1, "inbox": 1, "coach": 1, "narration": 1, "news": 1, "ladder": 2}
"""The frames between drawings of each urgent panel. The focused panel and the active ladder are in every frame."""
FRAMES_BETWEEN_THE_REST: Final = 4
LONGEST_UNDRAWN_SECONDS: Final = 2.0


class SeatCanvas:
    """One workspace and its panels as they were last drawn. A person's screen has one."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._layers: dict[str, Layer] = {}
        self._panels: dict[str, Drawable] = {}
        self._drawn_at: dict[str, float] = {}
        self._drawn_for: dict[str, object] = {}
        self._gestures = self._gestures_drawn = 0
        self._focus = ""
        self._frames = 0

    @property
    def last_drawn(self) -> dict[str, Layer]:
        return dict(self._layers)

    def handle(self, gesture: Gesture) -> None:
        """Pass on a gesture. It acts on what has been drawn, so the answer to the one before is drawn first."""
        if self._gestures_drawn != self._gestures:
            self.layers(after_a_key=True)
        self._gestures += 1
        with no_file_access():
            self.workspace.handle(gesture)

    def layers(self, *, after_a_key: bool = False) -> dict[str, Layer]:
        """Draw the panels that are due. After a key, only those that answer it are, so that the answer is quick."""
        state, now = self.workspace.state, time.monotonic()
        placed = self.workspace.placed()
        focused = self.workspace.panels.focused
        circumstances = (state.view.changes, state.playback.paused, self._gestures, len(state.dialogs))
        self._frames += not after_a_key
        self._gestures_drawn = self._gestures
        layers, answers_keys = {}, ("coach", "footer", "dialog", "above", self._focus)
        for position, (name, (panel, box)) in enumerate(placed.items()):
            old = self._layers.get(name)
            if old is None or old.box != box or self._panels[name] is not panel:
                is_due = True
            elif after_a_key:
                is_due = panel in (focused, self.workspace.panels.ladder) or name in answers_keys
            elif self._drawn_for[name] == circumstances and not panel.ticking:
                is_due = now - self._drawn_at[name] > LONGEST_UNDRAWN_SECONDS
            else:
                is_in_use = panel in (focused, self.workspace.panels.ladder, *state.dialogs)
                frames_apart = _DRAWN_EVERY.get(panel.name, FRAMES_BETWEEN_THE_REST)
                is_due = is_in_use or (self._frames + position) % frames_apart == 0
            if old and not is_due:
                layers[name] = old
            else:
                layers[name] = Layer(box, panel.draw(box.width, box.height))
                self._panels[name], self._drawn_at[name], self._drawn_for[name] = panel, now, circumstances
        self._focus = next((name for name, (panel, _) in placed.items() if panel is focused), "")
        self._layers = layers
        return dict(layers)
