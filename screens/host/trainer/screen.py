"""The trainer's whole screen: what is on it, and what each key does."""

import time
from typing import Final

from floor.basics.errors import InputError, as_sentence
from floor.hosting.classroom.classroom import Stage
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.trainer_commands import TRAINER_COMMANDS, carry_out
from screens.host.addresses import Invitation
from screens.host.host import Host
from screens.host.painter import Layer
from screens.host.seat_canvas import SeatCanvas
from screens.host.trainer.board import BoardPage, StandingsPage
from screens.host.trainer.events_page import EventsPage
from screens.host.trainer.header import header_lines
from screens.host.trainer.keys import TrainerHelpPage, line_begun_by, line_sent_by
from screens.host.trainer.lobby import LobbyPage
from screens.host.trainer.page import TrainerPage
from screens.keyboard.gestures import Clicked, Gesture, KeyPressed, PastedText
from screens.text import Line, fit, joined, padded, spread, tinted, wrap
from screens.workspace.layout import SMALLEST
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box
from screens.workspace.widgets.field import Field
from screens.workspace.workspace import TOO_LONG, Workspace

MESSAGE_SECONDS: Final = 15
MOST_MESSAGE_ROWS: Final = 5
MOST_KEYS_BUNCHED: Final = 3
"""The most different keys that can arrive at once without being taken for a paste."""
_KEYS_BY_STAGE: Final[dict[Stage, tuple[tuple[str, str], ...]]] = {
    "waiting": (("Space", "open"), ("o", "move a person")),
    "running": (("Space", "pause"), ("n", "news"), ("e", "events"), ("h", "halt"), ("f", "fast"), ("E", "end")),
    "paused": (("Space", "go on"), ("e", "events"), ("n", "news"), ("E", "end")),
    "over": (("N", "next round"), ("s", "standings"), ("b", "board"), ("e", "events")),
}


class SeatWatch:
    """A read-only view of one person's screen. If theirs is too large, their seat is drawn again to fit."""

    def __init__(self, host: Host, person: Person) -> None:
        self.person = person
        self._host = host
        self._own: SeatCanvas | None = None

    def layers(self, room: Box) -> dict[str, Layer] | None:
        """The layers to show, or None if the person has no seat now."""
        seat, screen = self._host.classroom.floors.seat_if_taken(self.person), self._host.screens.get(self.person)
        if seat is None:
            return None
        theirs = screen.canvas if screen and not screen.closed else None
        if theirs and theirs.workspace.screen.width <= room.width and theirs.workspace.screen.height <= room.height:
            return theirs.last_drawn
        if self._own is None or self._own.workspace.state.seat is not seat:
            self._own = SeatCanvas(Workspace(ScreenState(seat, self._host.look.keymap)))
        workspace = self._own.workspace
        workspace.screen = room
        workspace.tick(0)
        if theirs:
            ours, state = workspace.state, theirs.workspace.state
            ours.focus, ours.message, ours.size_index = state.focus, state.message, state.size_index
            ours.zoomed, ours.advised_size = state.zoomed, state.advised_size
            if market := state.active_market:
                ours.ladders.open(market.name)
        return self._own.layers()


class TrainerScreen:
    """Turns gestures into the trainer's commands, and the class into layers. It knows nothing of a terminal."""

    def __init__(self, host: Host, invitation: Invitation) -> None:
        self._host = host
        self._classroom = classroom = host.classroom
        self._invitation = invitation
        self.board = BoardPage(classroom)
        self._lobby = LobbyPage(classroom, invitation)
        self._standings = StandingsPage(classroom)
        self._page: TrainerPage = self._usual_page()
        self._page_is_for = classroom.stage
        self._watch: SeatWatch | None = None
        self._typed: Field | None = None
        self._hides_typing = False
        self._message: Line = []
        self._told_at = 0.0

    def tell(self, message: str, role: str = "warn") -> None:
        self._message, self._told_at = [(message, role)], time.monotonic()

    def _usual_page(self) -> TrainerPage:
        stage = self._classroom.stage
        if stage == "over" and len(self._classroom.record.results) > 1:
            return self._standings
        return self._lobby if stage == "waiting" else self.board

    # Keys

    def handle(self, gesture: Gesture) -> None:
        match gesture:
            case KeyPressed(key):
                self._message = []
                if self._typed:
                    self._type(self._typed, key)
                else:
                    self._press(key)
            case PastedText(too_long=True):
                self.tell(TOO_LONG)
            case PastedText(text):
                self._typed = self._typed or Field()
                self._typed.insert(" ".join(text.split()))
            case Clicked(scroll=scroll) if scroll:
                self._page.press(scroll)
        self._follow_the_stage()

    def may_begin_text(self, burst: str) -> bool:
        """Whether these characters should wait a moment, in case they begin a paste that is not marked as one."""
        return self._typed is None and burst[0].isalpha()

    def is_text(self, burst: str) -> bool:
        """Whether characters that came together are a paste. As keys, they could halt or pause the whole class."""
        line = burst.partition("\n")[0]
        is_a_command = line.partition(" ")[0].lower() in TRAINER_COMMANDS
        return self.may_begin_text(burst) and (is_a_command or len(set(line)) > MOST_KEYS_BUNCHED)

    def _press(self, key: str) -> None:
        if self._page.press(key):
            if self._watch and self._page.selected:
                self._watch = SeatWatch(self._host, self._page.selected)
        elif line := line_sent_by(key, self._classroom):
            self._run(line)
        elif (line := line_begun_by(key, self._page.selected)) is not None:
            self._typed = Field(line)
        elif key == "enter" and self._page.selected and not self._watch:
            self._watch = SeatWatch(self._host, self._page.selected)
        elif key in ("escape", "enter"):
            self._go_back()
        elif page := self._page_for(key):
            self._page, self._watch = page, None

    def _page_for(self, key: str) -> TrainerPage | None:
        if key == "e":
            return EventsPage(self._classroom, self._page.selected)
        if key in ("?", "f1"):
            return TrainerHelpPage(self._classroom)
        return {"b": self.board, "s": self._standings, "j": self._lobby}.get(key)

    def _go_back(self) -> None:
        if self._watch:
            self._watch = None
        elif self._page is self._usual_page():
            self._page.selected = None
        else:
            self._page, self._classroom.on_show = self._usual_page(), None

    def _type(self, typed: Field, key: str) -> None:
        if key == "enter":
            if not typed.text.strip() or self._run(typed.text):
                self._typed = None
        elif key == "ctrl+c" and typed.text == "quit":
            self._host.stopping.set()
        elif key in ("escape", "ctrl+c"):
            self._typed = None
        elif key == "tab":
            self._hides_typing = not self._hides_typing
        else:
            typed.press(key)

    def _run(self, line: str) -> bool:
        if line.strip().lower() == "quit":
            self._host.stopping.set()
            return True
        try:
            self.tell(carry_out(self._classroom, line), "good")
        except InputError as error:
            self.tell(as_sentence(str(error)), "bad")
            return False
        return True

    def _follow_the_stage(self) -> None:
        """Turn to the page that the room wants when a round opens or closes. A pause leaves the page alone."""
        stage = self._classroom.stage
        if stage != self._page_is_for and {stage, self._page_is_for} != {"running", "paused"}:
            self._page, self._watch = self._usual_page(), None
        self._page_is_for = stage

    # Drawing

    def layers(self, screen: Box) -> dict[str, Layer]:
        width, height = screen.width, screen.height
        if width < SMALLEST[0] or height < SMALLEST[1]:
            too_small = f"The class goes on, but its screen needs {SMALLEST[0]}×{SMALLEST[1]}."
            return {"page": _layer(screen, wrap(too_small, width, role="warn"))}
        self._follow_the_stage()
        bottom = self._bottom_lines(width)
        layers = self._watched(screen._replace(height=height - 1))
        if layers is None:
            header = header_lines(self._classroom, self._invitation, width)
            lines = [*header, *self._page.lines(width, height - len(header) - 2)]
            layers = {"page": _layer(screen._replace(height=height - 1), lines)}
        return layers | {"trainer": _layer(Box(0, height - len(bottom), width, len(bottom)), bottom)}

    def _watched(self, room: Box) -> dict[str, Layer] | None:
        layers = self._watch.layers(room) if self._watch else None
        if self._watch and layers is None:
            self.tell(f"{self._watch.person.name} has not taken a seat.")
            self._watch = None
        return layers

    def _bottom_lines(self, width: int) -> list[Line]:
        if self._classroom.stage == "running" and time.monotonic() - self._told_at > MESSAGE_SECONDS:
            self._message = []  # with the clock stopped it may be the reason, so it stays
        said = wrap(self._message, width - 1, indent=1)[:MOST_MESSAGE_ROWS] if self._message else []
        trouble = self._host.results.trouble
        if trouble and not any(trouble in words for words, _ in self._message):
            said += wrap([(f"{trouble} Floor keeps trying.", "bad")], width - 1, indent=1)[:MOST_MESSAGE_ROWS]
        if self._typed is None:
            return [*said, tinted(self._footer(width), "strip")]
        shown = Field("•" * len(self._typed.text)) if self._hides_typing else self._typed
        return [*(said or [self._usage(self._typed.text, width)]), [(" : ", "key"), *shown.line(width - 3)]]

    def _usage(self, typed: str, width: int) -> Line:
        word = typed.strip().partition(" ")[0].lower()
        if word == "quit":
            return [(" Enter stops the class for everyone, and writes its results. Esc goes back.", "warn")]
        if word in TRAINER_COMMANDS:
            usage = f" {TRAINER_COMMANDS[word].usage}  {TRAINER_COMMANDS[word].does}"
        else:
            usage = " " + "  ".join(name for name in TRAINER_COMMANDS if name.startswith(word))
        hiding = " shows it " if self._hides_typing else " hides it from the room "
        return spread([(usage, "dim")], [("Tab", "key"), (hiding, "dim")], width)

    def _footer(self, width: int) -> Line:
        stage = self._classroom.stage
        keys = [*_KEYS_BY_STAGE[stage], *self._page.keys]
        if self._page.selected or self._page is not self._usual_page():
            keys = [*self._page.keys, *_KEYS_BY_STAGE[stage]]
        if stage == "over" and self._classroom.record.is_last_round:
            keys.remove(("N", "next round"))
        title: Line = [(" ", "")]
        if self._watch:
            title = [(f" The seat of {self._watch.person.name}  ", "warn strong")]
            keys = [("Esc", "back"), ("↑↓", "another"), ("m", "message"), ("e", "his events")]
        hints = joined(
            ([(key, "key"), (f" {does}", "dim")] for key, does in dict(keys).items()), ("  ", ""), width - 18
        )
        return spread([*title, *hints], [("?", "key"), (" help  ", "dim"), ("q", "key"), (" quit ", "dim")], width)


def _layer(box: Box, lines: list[Line]) -> Layer:
    return Layer(box, [fit(line, box.width) for line in padded(lines, box.height)])
