"""What one person's screen remembers, beside their seat. Panels read it and actions change it."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Final, Protocol

from floor.analysis.ticket.draft import Draft
from floor.analysis.ticket.pasting import Decoded
from floor.basics.advice_levels import AdviceLevel
from floor.basics.commands import Venue
from floor.basics.errors import InputError, as_sentence, printable
from floor.basics.events import Rejected
from floor.basics.roles import Role
from floor.basics.series import Series
from floor.basics.times import format_moment
from floor.exchange.language.narration import with_keys
from floor.exchange.language.script import Script
from floor.exchange.language.statements import Difficulty, Statement
from floor.simulation.market.history import Moment
from floor.simulation.seats.playback_view import PlaybackView
from floor.simulation.seats.seat import Seat
from floor.simulation.seats.snapshots import SeriesView
from floor.simulation.seats.view import SeatView
from keymaps.actions import ACTIONS
from keymaps.loader import Keymap
from screens.command_history import CommandHistory
from screens.day_words import BestScore, has_several_underlyings, series_name
from screens.night_words import option_name
from screens.text import Line
from screens.workspace.open_ladders import OpenLadders
from screens.workspace.outcome import fell_short, outcome
from screens.workspace.widgets.drawable import Box, Overlay

OPTION_SIZES: Final = (1, 5, 10, 20, 50, 100)
STOCK_SIZES: Final = (50, 100, 200, 500, 1_000, 5_000)
MESSAGE_LASTS: Final = 7_000
_RUNNING_THE_MARKET: Final = frozenset(
    ("pause", "step", "faster", "slower", "rewind", "retry", "take-controls", "finish")
)
RUNNING_THE_CLOCK: Final = frozenset(("pause", "step", "faster", "slower"))
_GOING_BACK: Final = frozenset(("rewind", "retry"))
_OFF_DURING_AN_EXAM: Final = frozenset(("hint", "pause", "step", "faster", "slower"))
_LEAVING_THE_MARKET: Final = frozenset(("restart", "demos", "new-day"))


class SeatSource(Protocol):
    """Starts another market when the person asks for one, and hands over only a seat in it."""

    def live(
        self,
        venue: Venue | None = None,
        seat: Role | None = None,
        difficulty: Difficulty | None = None,
        advice: AdviceLevel | None = None,
    ) -> Seat: ...

    def script(self, script: Script, source: str) -> Seat: ...

    def same_script_again(self, last: Seat) -> Seat: ...


class WholeScreen(Protocol):
    """A workspace, as a dialog that shows another seat's screen uses it."""

    state: "ScreenState"
    screen: Box

    @property
    def running(self) -> bool: ...

    def lines(self) -> list[Line]: ...

    def tick(self, wall_millis: float) -> None: ...

    def perform(self, action: str) -> None: ...


@dataclass
class Message:
    line: Line
    millis_left: float = MESSAGE_LASTS


class ScreenState:
    """The focus, the open ladders and dialogs, the ticket's draft and the last message, for one seat.

    With no `launcher`, as in a class, the person cannot leave for another day or a lesson.
    """

    def __init__(self, seat: Seat, keymap: Keymap, launcher: SeatSource | None = None, theme: str = "dark") -> None:
        self.keymap = keymap
        self.theme = theme
        self.dialogs: list[Overlay] = []
        self.opened_by: tuple[str, Overlay] | None = None
        """The last action that opened a dialog, with that dialog."""
        self.message: Message | None = None
        self.quitting = False
        self.is_only_watched = False
        """Whether this is another player's screen, of which the person can only run the clock."""
        self.repaint_wanted = False
        """Whether the whole screen must be drawn again. Whatever paints the screen clears this."""
        self.perform: Callable[[str], None] = lambda action: None
        """Carry out a named action. The workspace supplies it."""
        self.screen_for: Callable[[ScreenState], WholeScreen]
        """Make another seat's screen. The workspace supplies this too."""
        self._launcher = launcher
        self._take(seat)

    def _take(self, seat: Seat) -> None:
        self.seat = seat
        self.draft = Draft()
        self.best_score = BestScore()
        """How the day compared, once it is over."""
        self.size_index = 2
        self.advised_size: tuple[str, int] | None = None
        """A series and the size that the advice gave for it, which its ladder has until a size is chosen."""
        self.dialog_sizes: dict[type, int] = {}
        """The size last chosen in each kind of dialog that has one. The ladders' size is apart from these."""
        self.last_slices: dict[str | None, int] = {}
        """The size of the last slice that the work form sent, by the instruction's id."""
        self.focus = "ladder"
        self.zoomed = ""
        """The panel that fills the screen, if one does."""
        self.last_touched = ""
        """The panel that the last key moved in or the last click fell on, if it did. `why` explains that first."""
        self.ladders = OpenLadders()
        self.shows_roots = False
        """Whether each series' name says which stock it is on, because there are options on several."""
        self._listing_version = (0, 0)
        self._short_names: dict[str, str] = {}

    @property
    def view(self) -> SeatView:
        return self.seat.view

    @property
    def playback(self) -> PlaybackView:
        return self.seat.view.playback

    @cached_property
    def history(self) -> CommandHistory:
        return CommandHistory(on_disk=self.view.runs_the_market)

    def offers(self, action: str) -> bool:
        """Whether this seat may use an action at all. No key is shown for one that it may not."""
        if self.is_only_watched:
            return action in RUNNING_THE_CLOCK
        if action in _LEAVING_THE_MARKET:
            return self._launcher is not None
        return not self.exam_forbids(action) and (self.view.runs_the_market or action not in _RUNNING_THE_MARKET)

    def exam_forbids(self, action: str) -> bool:
        if action in _GOING_BACK:
            return self.playback.in_exam
        starts_a_resumed_exam = action == "pause" and self.playback.paused
        return action in _OFF_DURING_AN_EXAM and self.playback.under_exam_rules and not starts_a_resumed_exam

    # Leaving this market, or going back in it

    @property
    def launcher(self) -> SeatSource:
        if self._launcher is None:
            raise InputError("that is for the solo floor", "In a class the trainer chooses what is played.")
        return self._launcher

    def move_to(self, seat: Seat) -> None:
        """Leave this market for another."""
        self.seat.close_market()
        self.dialogs.clear()
        self._take(seat)

    def rewind(self, moment: Moment) -> None:
        was = self.view.now
        self.seat.rewind(moment)
        self.dialogs.clear()
        self.best_score = BestScore()
        self.tell(f"Back at {format_moment(self.view.now, was)}, in a new journal.", "good", "{pause} plays on.")

    def retry(self, number: int) -> None:
        self.seat.retry(number)
        self.dialogs.clear()
        self.tell(f"Task {number} again, on the market as it was.", "good")

    @property
    def reading(self) -> bool:
        """Whether an open dialog has stopped the clock. That never happens in a class or an exam."""
        may_stop = self.view.runs_the_market and not self.playback.under_exam_rules
        return may_stop and any(dialog.stops_the_clock for dialog in self.dialogs)

    @property
    def is_typing(self) -> bool:
        """Whether letters now go into a line of text, instead of acting as keys."""
        return bool(self.dialogs) and self.dialogs[-1].takes_text

    # The ladders

    @property
    def active_market(self) -> SeriesView | None:
        """The market of the ladder that the keys act on."""
        return self.market_in(self.ladders.active)

    @property
    def active_series(self) -> str | None:
        market = self.active_market
        return market.name if market else None

    @property
    def underlying(self) -> str:
        """The stock behind the active ladder."""
        if self.active_market is None:
            raise InputError("nothing is listed")
        return self.active_market.series.underlying

    @property
    def active_option(self) -> Series | None:
        """The active ladder's series, or from the stock's ladder, the first option that has one."""
        slots = (self.ladders.active, *range(len(self.ladders.series)))
        markets = filter(None, map(self.market_in, slots))
        return next((market.series for market in markets if market.series.right), None)

    def market_in(self, slot: int) -> SeriesView | None:
        series, books = self.ladders.series, self.view.books
        if slot < len(series) and series[slot] in books:
            return books.market(series[slot])
        return None

    @property
    def size(self) -> int:
        if self.advised_size and self.advised_size[0] == self.active_series:
            return self.advised_size[1]
        return self.sizes[self.size_index]

    def resize(self, steps: int) -> None:
        if self.size not in self.sizes:  # an advised size, between two of the steps
            self.size_index = bisect_left(self.sizes, self.size) - (steps > 0)
        else:
            self.size_index = self.sizes.index(self.size)
        self.advised_size = None
        self.size_index = max(0, min(len(self.sizes) - 1, self.size_index + steps))

    @property
    def sizes(self) -> tuple[int, ...]:
        market = self.active_market
        return STOCK_SIZES if market and not market.series.right else OPTION_SIZES

    @property
    def contracts(self) -> int:
        """The size for options, even while the stock's ladder is the active one."""
        return OPTION_SIZES[self.size_index]

    def name(self, series: str) -> str:
        """A series as briefly as it can be named here. Any other word stays as it is."""
        if series not in self._short_names and series in self.view.books:
            self._short_names[series] = series_name(self.view, series, with_root=self.shows_roots)
        elif series not in self._short_names and (expired := self.view.days.series_named(series)).right:
            self._short_names[series] = option_name(self.view, expired)
        return self._short_names.get(series, series)

    def label(self, series: Series, day: str = "") -> str:
        """A series as a title gives it: `Oct 50 Call`, or `XYZ Oct 50 Call` among options on several stocks."""
        root = series.root if self.shows_roots and series.right else ""
        return " ".join(filter(None, (root, day, series.label)))

    def follow_the_listing(self) -> None:
        """Choose the short names and the ladders again, if series have been listed, expired or been rewound away."""
        version = self.view.books.listing_version
        if version != self._listing_version:
            self._listing_version = version
            self._short_names = {}
            self.shows_roots = has_several_underlyings(self.view)
            self.ladders.choose(self.view)

    def advised_among(self, ids: Collection[str | None]) -> str | None:
        """The order or instruction that the advice speaks of first, so that the keys which it names act on that one."""
        topics = (advice.topic.split() for advice in self.view.coaching) if ids else ()
        return next((word for topic in topics for word in topic if word in ids), None)

    # Talking to the person

    def keyed(self, text: str, role: str = "") -> Line:
        """Text in which each `{action}` has become its key."""
        return [(piece, "key" if is_key else role) for piece, is_key in with_keys(text, self.keymap.labels())]

    def tell(self, text: str, role: str = "", then: str = "") -> None:
        """Show `text` as it is, followed by `then`, which may name actions."""
        self.message = Message([(printable(text), role), *self.keyed(f" {then}" if then else "", "dim")])

    def take_draft(self, decoded: Decoded) -> None:
        self.draft = self.view.ticket.draft_of(decoded)
        self.tell(" ".join(["Check the decoded legs: nothing has been sent.", *decoded.notes]), "warn")

    def open(self, dialog: Overlay) -> None:
        self.dialogs.append(dialog)

    def open_alone(self, dialog: Overlay) -> None:
        """Open a dialog that the market calls for, in place of any that the person had opened."""
        self.dialogs[:] = [dialog, *(other for other in self.dialogs if other.stays_on_top)]

    def send(self, statement: Statement) -> bool:
        """Send a statement from the seat, show what came of it, and return whether it was accepted."""
        if self.view.operator == "autopilot":
            self.tell("The autopilot has this seat.", "warn", "{take-controls} takes over.")
            return False
        try:
            events = self.seat.submit(statement)
        except InputError as error:
            self.tell(as_sentence(str(error)), "bad")
            return False
        for event in events:
            if isinstance(event, Rejected):
                self.tell(f"Rejected: {event.reason}", "bad", "{why} explains.")
                return False
        if news := outcome(statement, events, self.view.member, self.name):
            self.tell(news, "warn" if fell_short(events, self.view.member) else "good")
        return True

    def send_each(self, statements: Iterable[Statement]) -> None:
        """Send statements until one is refused, and show what came of them all."""
        said: Line = []
        for statement in statements:
            was_accepted = self.send(statement)
            said += [*self.message.line, (" ", "")] if self.message else []
            if not was_accepted:
                break
        self.message = Message(said)


_NAMED_FOR_A_COMMAND: Final = ("display", "execute", "announce", "ship", "respond", "re-enter")
_COMMAND_SENT_BY: Final = {"auction": "pim"} | {action: action for action in _NAMED_FOR_A_COMMAND}
_FOR_COMPLEX_ORDERS: Final = ("complex", "buy-leg", "sell-leg", "strategies", "take-spread")
_FOR_OPTIONS: Final = ("volatility-up", "volatility-down", "skew-up", "skew-down", "straddle", "exercise", "volatility")


def is_on_venue(view: SeatView, action: str) -> bool:
    """Whether an action has any use on this venue."""
    if action == "execute" and view.rights.has_customers:
        return True  # it sends the customer's instruction
    if action == "inbox":
        return view.exchange.has_manual_handling or view.work.takes_instructions
    if action in _COMMAND_SENT_BY:
        return view.exchange.has_command(_COMMAND_SENT_BY[action])
    if action in _FOR_COMPLEX_ORDERS or ACTIONS[action].scope == "ticket":
        return view.exchange.has_complex_orders
    return action not in _FOR_OPTIONS or view.venue.trades != "stocks"
