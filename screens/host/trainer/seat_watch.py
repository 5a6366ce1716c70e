"""Looking at one person's seat from the trainer's screen."""

from floor.hosting.classroom.people import Person
from screens.host.host import Host
from screens.host.painter import Layer
from screens.host.seat_canvas import SeatCanvas
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box
from screens.workspace.workspace import Workspace


class SeatWatch:
    """His own screen as he has it, if that fits. Otherwise his seat is drawn again to fit. No key reaches it."""

    def __init__(self, host: Host, person: Person) -> None:
        self.person = person
        self._host = host
        self._own: SeatCanvas | None = None

    def layers(self, room: Box) -> dict[str, Layer] | None:
        """None if he has no seat now."""
        seat, screen = self._host.classroom.floors.seat_if_taken(self.person), self._host.screens.get(self.person)
        if seat is None:
            return None
        his = screen.canvas if screen and not screen.closed else None
        if his and his.workspace.screen.width <= room.width and his.workspace.screen.height <= room.height:
            return his.last_drawn
        if self._own is None or self._own.workspace.state.seat is not seat:
            self._own = SeatCanvas(Workspace(ScreenState(seat, self._host.look.keymap)))
        workspace = self._own.workspace
        workspace.screen = room
        workspace.tick(0)
        if his:
            _follow(workspace.state, his.workspace.state)
        return self._own.layers()


def _follow(ours: ScreenState, his: ScreenState) -> None:
    ours.focus, ours.message, ours.size_index = his.focus, his.message, his.size_index
    if market := his.active_market:
        ours.ladders.open(market.name)
