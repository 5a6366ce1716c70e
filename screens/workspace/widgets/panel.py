"""A panel turns a seat's view into lines. It knows nothing of Textual, so a test can read it like a page."""

from floor.basics.events import Event
from floor.basics.why import Why
from floor.simulation.seats.view import SeatView
from keymaps.actions import ACTIONS, SENDING_GROUPS
from screens.text import Line, fit, framed, joined, padded, width_of
from screens.workspace.state import ScreenState


class Panel:
    """One framed region of the screen. Every panel and dialog is a subclass."""

    name = ""
    title = ""
    boxed = True
    rows_cut = 0
    """How many rows a long message has taken from the foot of this panel's place."""
    keeps_its_rows = False
    """Whether the panel is then drawn as if it had them still, instead of being fitted to what is left."""

    def __init__(self, state: ScreenState) -> None:
        self.state = state

    @property
    def view(self) -> SeatView:
        return self.state.view

    @property
    def focused(self) -> bool:
        return self.state.focus == self.name

    @property
    def hears_keys(self) -> bool:
        """Whether no dialog is open above this panel. Under one, the keys that it would name do something else."""
        on_top: object = self.state.dialogs[-1] if self.state.dialogs else self
        return on_top is self

    @property
    def ticking(self) -> bool:
        """Whether the panel changes with the clock alone, and so is drawn on every frame."""
        return False

    @property
    def is_empty(self) -> bool:
        """Whether the panel has nothing to show, so that it can do with one line."""
        return False

    def lines(self, width: int, height: int) -> list[Line]:
        """What goes inside the frame."""
        raise NotImplementedError

    def heading(self) -> Line:
        return [(self.title, "strong")]

    def corner(self) -> Line:
        """The text at the top right of the frame. By default it is the key that leads to this panel."""
        keymap = self.state.keymap
        return [(keymap.label(self.name), "dim")] if self.hears_keys and keymap.keys.get(self.name) else []

    def foot(self, width: int) -> Line:
        return []

    def act(self, action: str) -> bool:
        """Carry out an action that means something here, and say whether it did."""
        return False

    def click(self, x: int, y: int) -> None:
        """Handle a click inside the frame."""

    def subject(self) -> Event | Why | None:
        """What `why` would explain here."""
        return None

    def frame_role(self) -> str:
        if self.state.playback.scripted and self.state.playback.narration.pointer.target == self.name:
            return "pointed"
        return "focus" if self.focused and not self.state.dialogs else "frame"

    def draw(self, width: int, height: int) -> list[Line]:
        if not self.boxed:
            return [fit(line, width) for line in padded(self.lines(width, height), height)]
        role = self.frame_role()
        whole_height = height + self.rows_cut if self.keeps_its_rows else height
        lines = self.lines(width - 2, whole_height - 2) if height > 2 else []
        heading = [("▶ ", role), *self.heading()] if role == "pointed" else self.heading()
        return framed(lines, width, height, heading, self._zoom_hint() or self.corner(), self.foot(width - 4), role)

    def _zoom_hint(self) -> Line:
        """In the focused panel's corner, the key that zooms it or goes back. A ladder needs its corner for the size."""
        if not self.focused or self.state.dialogs or self.name == "ladder":
            return []
        return self.hints(12, ("zoom", "back" if self.state.zoomed else "zoom"))

    def hints(self, width: int, *pairs: tuple[str, str]) -> Line:
        """Keys with what they do, as many as fit. The first of a pair is an action, or a key that never changes."""
        offered = (pair for pair in pairs if self.hears_keys and all(map(self._is_in_force, pair[0].split())))
        parts = ([(self._labels(actions), "key"), (f" {does}", "dim")] for actions, does in offered)
        return joined(parts, ("  ", ""), width)

    def selection_hints(self, width: int, *pairs: tuple[str, str]) -> Line:
        """Hints for keys that act on this panel's selection only once it has the focus."""
        if self.focused:
            return self.hints(width, *pairs)
        first = self.hints(width, (self.name, "then: "))
        rest = self.hints(width - width_of(first), *pairs)
        return first + rest if first and rest else []

    def _is_in_force(self, action: str) -> bool:
        if action not in ACTIONS:
            return True
        is_the_autopilots = self.view.operator == "autopilot" and ACTIONS[action].group in SENDING_GROUPS
        return self.state.offers(action) and bool(self.state.keymap.keys[action]) and not is_the_autopilots

    def _labels(self, actions: str) -> str:
        keymap = self.state.keymap
        return "/".join(keymap.label(name) if name in keymap.keys else name for name in actions.split())
