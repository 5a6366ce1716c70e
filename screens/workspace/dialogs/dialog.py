"""What every dialog has in common: its place, its keys, and closing."""

from typing import Final

from floor.basics.errors import InputError
from screens.text import Line
from screens.workspace.widgets.drawable import Box
from screens.workspace.widgets.panel import Panel

LIST_KEYS: Final = {"up": "up", "down": "down", "enter": "select"}
_FIXED_KEYS: Final = LIST_KEYS | {"left": "left", "right": "right"}
"""Keys that do these actions in a dialog, whatever the keymap says."""
_SLIVER: Final = 16  # a dialog that would leave less of the floor beside it takes the whole width


class Dialog(Panel):
    """A panel that opens over the floor and takes every key. Escape closes it."""

    stops_the_clock = True
    stays_on_top = False
    widest = 84
    focused = True

    @property
    def takes_text(self) -> bool:
        """Whether a letter is typed here, instead of acting as a key."""
        return False

    @property
    def is_moving(self) -> bool:
        """Whether the dialog needs time to pass, even though the floor under it stands still."""
        return False

    def frame_role(self) -> str:
        return "focus"

    def corner(self) -> Line:
        return [("Esc", "key"), (" close", "dim")]

    def wanted_height(self, width: int) -> int:
        """How many lines the dialog would like inside its frame."""
        return len(self.lines(width, 0))

    def place(self, room: Box, screen: Box) -> Box:
        """The dialog's box. `room` leaves the status line, the narration and the last two rows in view."""
        width = self.widest if room.width >= self.widest + _SLIVER else room.width
        height = self.wanted_height(width - 2) + 2
        if height > room.height and self.stops_the_clock:
            room = Box(0, 1, screen.width, screen.height - 2)
        height = height if room.height > height + 2 else room.height
        return Box((room.width - width) // 2, room.y + (room.height - height) // 3, width, height)

    def press(self, key: str) -> None:
        """Handle a key, which is the character typed or a name such as `enter`."""
        self.act(_FIXED_KEYS.get(key) or self.state.keymap.action_for(key) or "")

    def paste(self, text: str) -> None:
        raise InputError("nothing was pasted, because there is nowhere to type here", "Press Esc to go back first.")

    def let_pass(self, millis: float) -> None:
        """Note that this much time has passed with the dialog on top. Most dialogs ignore it."""

    def close(self) -> None:
        if self in self.state.dialogs:
            self.state.dialogs.remove(self)
