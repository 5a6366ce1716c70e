"""The whole screen without Textual: what is where, and what a key, a click or a tick of the clock does."""

from collections.abc import Callable
from typing import Final, NamedTuple

from floor.basics.errors import InputError, as_sentence
from floor.basics.events import Event
from floor.simulation.market.controls import LONGEST_TICK
from keymaps.actions import ACTIONS, SENDING_GROUPS
from screens.keyboard.decoding import is_of_another_alphabet
from screens.keyboard.gestures import LONGEST_PASTE, Clicked, Gesture, KeyPressed, PastedText
from screens.text import Line, columns, plain, wrap
from screens.workspace.actions.learning import LEARNING
from screens.workspace.actions.live_day import LIVE_DAY
from screens.workspace.actions.moving import MOVING, end_a_zoom_that_lost_the_focus, has_panel
from screens.workspace.actions.trading import TRADING
from screens.workspace.dialogs.command_bar import CommandBar
from screens.workspace.follower import MarketFollower
from screens.workspace.layout import SMALLEST, room_for_panels
from screens.workspace.panels.coach import lines_for_advice
from screens.workspace.panels.ladder import LadderPanel
from screens.workspace.panels.narration import has_narration
from screens.workspace.panels.news import headline_banner
from screens.workspace.panels.panel_set import PanelSet
from screens.workspace.placing import Placing
from screens.workspace.state import Message, ScreenState
from screens.workspace.widgets.drawable import Box, Drawable
from screens.workspace.widgets.panel import Panel

HANDLERS: Final = TRADING | LIVE_DAY | LEARNING | MOVING
LONGEST_STRIDE: Final = 250
"""The most milliseconds that one frame plays, so that a slow machine loses time instead of falling further behind."""
REPEAT_WITHIN: Final = 3_000
"""How soon a key that has closed a dialog counts as repeated, in milliseconds. It then sends nothing from the floor."""
NOT_REPEATED: Final = "The dialog has closed, so that key sent nothing more."
TOO_LONG: Final = f"Nothing was pasted: that is too long. A paste can have up to {LONGEST_PASTE:,} characters."
TAKEN_AS_A_PASTE: Final = "That arrived all at once, so it was taken as a paste. Enter sends it, and Esc drops it."


class Placed(NamedTuple):
    panel: Drawable
    box: Box


class TooSmall(Panel):
    boxed = False

    def lines(self, width: int, height: int) -> list[Line]:
        return wrap(f"Floor needs {SMALLEST[0]}×{SMALLEST[1]}. This terminal is {width}×{height}.", width, role="warn")


class Workspace:
    """One seat's whole screen. The Textual app, the tests and `floor snapshot` all drive one of these."""

    def __init__(self, state: ScreenState) -> None:
        self.state = state
        self.screen = Box(0, 0, 120, 36)
        self._too_small = TooSmall(state)
        self._spent_key, self._spent_for = "", 0.0
        state.perform, state.screen_for = self.perform, Workspace
        self._set_up_panels()

    def _set_up_panels(self) -> None:
        self._seat = self.state.seat
        self.panels = PanelSet(self.state)
        self._placing = Placing(self.state, self.panels)
        self._follower = MarketFollower(self.state)
        self._follower.catch_up([])

    @property
    def fits(self) -> bool:
        return self.screen.width >= SMALLEST[0] and self.screen.height >= SMALLEST[1]

    @property
    def running(self) -> bool:
        """Whether time is passing on the floor. A window that is too small stops it, except in an exam."""
        can_play = self.fits or self.state.playback.under_exam_rules
        return can_play and self.state.playback.running and not self.state.reading

    @property
    def needs_frames(self) -> bool:
        """Whether the screen can change with no key pressed."""
        state = self.state
        return self.running or state.playback.awaits_rivals or any(dialog.is_moving for dialog in state.dialogs[-1:])

    def placed(self) -> dict[str, Placed]:
        """What is on the screen, from the bottom up."""
        state, screen, panels = self.state, self.screen, self.panels
        if not self.fits:
            return {"dialog": Placed(self._too_small, screen)}
        boxes = self._placing.boxes(screen)
        state.ladders.fit(sum(name.startswith("ladder-") for name in boxes))
        over = {
            name: Placed(dialog, dialog.place(room_for_panels(screen, boxes), screen))
            for name, dialog in zip(("dialog", "above"), state.dialogs[-2:], strict=False)
        }
        said = len(panels.coach.lines(screen.width, screen.height // 3))
        covering = [panel for panel, box in over.values() if box.y + box.height > screen.height - 2]
        top = screen.height - 1
        # A message may lie over a dialog's frame, but never over the command bar.
        if not covering or ((state.message or said > 1) and all(panel.boxed for panel in covering)):
            said = said if state.dialogs else max(said, lines_for_advice(state.view, screen))
            top -= said
            over["coach"] = Placed(panels.coach, Box(0, top, screen.width, said))
        if not state.dialogs and (rows := len(headline_banner(state.view, screen.width))):
            top -= rows
            over["headline"] = Placed(panels.by_name["headline"], Box(0, top, screen.width, rows))
        return (
            self._ending_above(screen.height - 1 - self._placing.rows_for_messages(screen.height - 1 - top), boxes)
            | over
        )

    def _ending_above(self, row: int, boxes: dict[str, Box]) -> dict[str, Placed]:
        """The panels, with any that reach down to this row cut short, so that no message lies over a frame."""
        placed = {}
        for name, box in boxes.items():
            panel = self.panels.by_name[name]
            panel.rows_cut = max(0, box.y + box.height - row) if panel.boxed else 0
            if panel.rows_cut < box.height:
                placed[name] = Placed(
                    panel, box._replace(height=box.height - panel.rows_cut) if panel.rows_cut else box
                )
        return placed

    def lines(self) -> list[Line]:
        """The whole screen, with each panel laid over those before it."""
        rows: list[Line] = [[(" " * self.screen.width, "")]] * self.screen.height
        for panel, (x, y, width, height) in self.placed().values():
            for row, line in enumerate(panel.draw(width, height), y):
                rows[row] = [*columns(rows[row], 0, x), *line, *columns(rows[row], x + width, self.screen.width)]
        return rows

    def text(self) -> str:
        """The screen as plain text."""
        return "\n".join(plain(line).rstrip() for line in self.lines())

    def tick(self, wall_millis: float) -> None:
        state = self.state
        self._placing.let_pass(wall_millis)
        self._spent_for -= wall_millis
        if state.message:
            state.message.millis_left -= wall_millis
            if state.message.millis_left <= 0:
                state.message = None
        if state.dialogs:
            state.dialogs[-1].let_pass(wall_millis * state.playback.speed)
        if not state.view.runs_the_market:
            self._after([])  # the host moves a class's clock
        elif self.running:
            asleep = wall_millis > LONGEST_TICK
            self._after(state.seat.tick(wall_millis if asleep else min(wall_millis, LONGEST_STRIDE)))
        elif state.playback.awaits_rivals:
            self._after([])

    def handle(self, gesture: Gesture) -> None:
        match gesture:
            case KeyPressed(name, base):
                means_its_place = base and not self.state.is_typing and self.state.keymap.action_for(name) is None
                self.press(base if means_its_place else name)
            case PastedText(too_long=True):
                self._warn(TOO_LONG)
            case PastedText(text, unmarked=unmarked):
                self.paste(text, unmarked=unmarked)
            case Clicked():
                self._point(gesture)

    def press(self, key: str) -> None:
        """Handle a key, which is the character typed or a name such as `ctrl+p`."""
        state = self.state
        action = state.keymap.action_for(key)
        if action == "repaint" and self._is_free_everywhere(key):
            state.repaint_wanted = True
            return
        if key == self._spent_key and self._spent_for > 0 and not state.dialogs:
            self._ignore_a_repeat()
            return
        state.message, self._spent_key = None, ""
        if key == "ctrl+c" or (action == "quit" and (len(key) > 1 or not self.fits)):
            state.quitting = True
        elif not self.fits:
            return
        elif key == "escape":
            self._go_back()
        elif self._is_lost_to_the_layout(key):
            self._warn(f"Your keyboard layout typed {key[-1]}. Switch to a Latin layout to use Floor's keys.")
        elif state.dialogs:
            self._guarded(lambda: state.dialogs[-1].press(key))
            if not state.dialogs and action and ACTIONS[action].group in SENDING_GROUPS:
                self._spent_key, self._spent_for = key, REPEAT_WITHIN
        elif action:
            self._guarded(lambda: self.perform(action))

    def _ignore_a_repeat(self) -> None:
        """Say that nothing more was sent, and keep in view what the first press did."""
        note = (f" {NOT_REPEATED}", "warn")
        said = self.state.message.line if self.state.message else []
        self.state.message = Message(said if note in said else [*said, note])
        self._spent_for = REPEAT_WITHIN

    def _is_free_everywhere(self, key: str) -> bool:
        """Whether a key can act in any dialog: it types nothing, and the ticket has no use for it."""
        return len(key) > 1 and self.state.keymap.action_for(key, "ticket") is None

    def _is_lost_to_the_layout(self, key: str) -> bool:
        state = self.state
        is_used = state.keymap.action_for(key) is not None or (state.is_typing and len(key) == 1)
        return not is_used and is_of_another_alphabet(key.rpartition("+")[2])

    def paste(self, text: str, *, unmarked: bool = False) -> None:
        if not self.fits:
            return
        dialogs = self.state.dialogs
        self.state.message = None
        if not dialogs:
            self.state.open(CommandBar(self.state))
        self._guarded(lambda: dialogs[-1].paste(text))
        if unmarked and dialogs and isinstance(bar := dialogs[-1], CommandBar) and not bar.has_a_note:
            bar.warn(TAKEN_AS_A_PASTE)

    def _warn(self, text: str) -> None:
        """Show a warning. The command bar covers the message row, so while it is open it shows the warning itself."""
        if self.state.dialogs and isinstance(bar := self.state.dialogs[-1], CommandBar):
            bar.warn(text)
        else:
            self.state.tell(text, "warn")

    def _point(self, click: Clicked) -> None:
        for panel, box in reversed(self.placed().values()):
            x, y = click.x - box.x, click.y - box.y
            if 0 <= x < box.width and 0 <= y < box.height:
                if click.scroll:
                    self.scroll(panel, click.scroll)
                else:
                    self.click(panel, x, y)
                return

    def click(self, panel: Drawable, x: int, y: int) -> None:
        """Handle a click. `x` and `y` count from the panel's corner, frame included."""
        state = self.state
        if state.dialogs and panel is not state.dialogs[-1]:
            return
        state.message = None
        if isinstance(panel, LadderPanel):
            state.ladders.active = panel.slot
        if not state.dialogs:
            state.last_touched = panel.name
            if has_panel(state, panel.name):
                state.focus = panel.name
        frame = 1 if panel.boxed else 0
        self._guarded(lambda: panel.click(x - frame, y - frame))

    def scroll(self, panel: Drawable, action: str) -> None:
        if not self.state.dialogs or panel is self.state.dialogs[-1]:
            self._guarded(lambda: panel.act(action))

    def perform(self, action: str) -> None:
        if self.state.exam_forbids(action):
            raise InputError(f"this is an exam, so {action} is turned off")
        if not self.state.offers(action):
            raise InputError("only the trainer can do that", "The whole class shares one market and one clock.")
        if action != "why":
            self.state.last_touched = (
                self.state.focus if ACTIONS[action].group == "Moving" and action != "select" else ""
            )
        if has_narration(self.state) and self.panels.narration.turn_page(action):
            return
        script_goes_on = action == "select" and (self.state.playback.watching or self.state.playback.script_has_ended)
        if not script_goes_on and self.panels.focused.act(action):
            return
        if action in HANDLERS:
            already_open = len(self.state.dialogs)
            HANDLERS[action](self.state, self.panels)
            if len(self.state.dialogs) > already_open:
                self.state.opened_by = action, self.state.dialogs[-1]

    def _go_back(self) -> None:
        if self.state.dialogs:
            self.state.dialogs.pop()
        else:
            self.state.focus, self.state.zoomed = "ladder", ""

    def _guarded(self, effect: Callable[[], object]) -> None:
        logged = len(self.state.view.events.all)
        try:
            effect()
        except InputError as error:
            self._warn(as_sentence(str(error)))
        watching = self.state.playback.watching
        self._after(list(self.state.view.events.all[logged:]) if watching else [])

    def _after(self, events: list[Event]) -> None:
        if self.state.seat is not self._seat:
            self._set_up_panels()
        else:
            self._follower.catch_up(events)
        end_a_zoom_that_lost_the_focus(self.state)
