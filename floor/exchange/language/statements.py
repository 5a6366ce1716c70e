"""The lines of a script that are not commands: expectations, narration, tasks, and a journal's marks."""

from typing import Final, Literal, TypeAlias

from msgspec import Struct

from floor.basics.commands import Command, NewComplex, NewOrder
from floor.basics.prices import Price
from floor.basics.volatility import Volatility

Difficulty: TypeAlias = Literal["calm", "normal", "busy", "fast"]
Slip: TypeAlias = Literal["display", "sign-on", "ahead", "width", "revise", "exposure"]
Aid: TypeAlias = Literal["hint", "pause", "rewind", "answer"]
SeatFigure: TypeAlias = Literal["score", "delta", "vega", "volatility"]
Operator: TypeAlias = Literal["person", "autopilot", "stand-in"]
Comparison: TypeAlias = Literal["=", "<", "<=", ">", ">="]

DIFFICULTIES: Final[tuple[Difficulty, ...]] = ("calm", "normal", "busy", "fast")
SLIPS: Final[tuple[Slip, ...]] = ("display", "sign-on", "ahead", "width", "revise", "exposure")
AIDS: Final[tuple[Aid, ...]] = ("hint", "pause", "rewind", "answer")
SEAT_FIGURES: Final[tuple[SeatFigure, ...]] = ("score", "delta", "vega", "volatility")
SEAT: Final = "seat"
"""In a goal, the kind of pattern that looks at the seat's own figures, and at no event."""
OPERATORS: Final[tuple[Operator, ...]] = ("person", "autopilot", "stand-in")
PANELS: Final = (
    "ladder", "timers", "violations", "inbox", "tape", "chain", "complex", "blotter", "positions", "strategies",
    "status",
)  # fmt: skip
JOURNAL_VERSION: Final = 3
DIGEST_WIDTH: Final = 4
"""How many digits of a `digest` line stand for one command."""


class Directive(Struct, frozen=True):
    """A line that is not a command. The market or the script's player acts on it, and the engine never sees it."""


Statement: TypeAlias = Command | Directive


class Condition(Struct, frozen=True):
    """One `field=value` or comparison in a pattern."""

    field: str
    comparison: Comparison
    values: tuple[str, ...]
    """Any one of them will do."""


class Pattern(Struct, frozen=True):
    """A kind of event and conditions on its fields. `expect`, `goal` and `mistake` match events against it."""

    kind: str
    conditions: tuple[Condition, ...] = ()
    count: int = 1
    """In a goal, how many such events it takes."""


class Expect(Directive, frozen=True):
    """A check on the events of the command above it. If `absent`, none of them may match."""

    pattern: Pattern
    absent: bool = False


# Narration, seats and the crowd


class Title(Directive, frozen=True):
    """A script's name, as the course and the screen show it."""

    text: str


class About(Directive, frozen=True):
    """A script's line of description in `floor demos`."""

    text: str


class Say(Directive, frozen=True):
    """Narration. `{action}` stands for the key that the keymap gives that action."""

    text: str
    compare: str = ""
    """A built-in venue. The last outcome is shown under the text, as it was here and as it would have been there."""


class Point(Directive, frozen=True):
    """Highlight a panel, an order or a series. `off` ends the highlight."""

    target: str
    name: str = ""


class TakeSeat(Directive, frozen=True):
    """Say whom the person in the first seat plays."""

    member: str


class AddSeat(Directive, frozen=True):
    """Seat one more person, as this member."""

    member: str
    trainee: str = ""


class RemoveSeat(Directive, frozen=True):
    """Give a member back to the crowd. What his seat has earned stays on record."""

    member: str


class SeatDirective(Directive, frozen=True, kw_only=True):
    """A line that concerns one seat: that of the member in `seat`, or else the first."""

    seat: str | None = None


class SetCrowd(Directive, frozen=True):
    """Start the simulated members, or with no difficulty stop them."""

    difficulty: Difficulty | None
    seed: int = 1
    slips: tuple[Slip, ...] = ()


class AutoQuote(SeatDirective, frozen=True):
    """Quote for the seat: so many ticks wide, leaning so many ticks up or down, for so much a side."""

    on: bool
    width: int = 4
    lean: int = 0
    size: int = 20


class SetVolatility(SeatDirective, frozen=True):
    """The seat's own volatility, at which auto-quoting prices every series."""

    volatility: Volatility


class Instruct(Directive, frozen=True):
    """A customer, or the firm's own desk, asks the broker in the seat to send an order. It has an id."""

    order: NewOrder | NewComplex
    note: str
    until: int | None = None
    """With a time it is scored, and may be worked in slices until then."""


class Decline(Directive, frozen=True):
    """The broker in the seat refuses an instruction, named by its order's id."""

    order: str


class ClosesAt(Directive, frozen=True):
    """The time at which the market rings the closing bell by itself."""

    time: int


# The world outside


class News(Directive, frozen=True):
    """A headline for every seat. With `due`, it gives notice of an announcement at that time."""

    headline: str
    due: int | None = None


class Move(Directive, frozen=True):
    """Move a stock (the busiest, if none is named) or the true volatility by so much. The crowd reacts."""

    symbol: str | None = None
    stock: Price = 0
    level: int = 0
    skew: int = 0


class PublishMarks(Directive, frozen=True):
    """The market's published volatility. Positions are marked at it, and each seat's score is brought up to date."""

    volatility: Volatility
    symbol: str | None = None
    """With no symbol it is the first underlying's, and the others move in step."""


# Setting a task


class Goal(Directive, frozen=True):
    """Met when any one pattern is. If `absent`, broken when any is."""

    any_of: tuple[Pattern, ...]
    absent: bool = False


class Hint(Directive, frozen=True):
    """Help with a task, shown when the trainee asks for it."""

    text: str


class Deadline(Directive, frozen=True):
    """A task's `within` or `for` line."""

    millis: int
    lasts: bool = False
    """The task runs its whole time, and is judged at the end."""


class Mistake(Directive, frozen=True):
    """What to tell a trainee if one of these events happens during the task."""

    any_of: tuple[Pattern, ...]
    text: str


class Solution(Directive, frozen=True):
    """One step of a task's model answer, which `floor check` and `floor run` play."""

    command: Command | AutoQuote | SetVolatility | Decline | None
    """None leaves the seat to a simulated member."""


class Task(Directive, frozen=True):
    """What a trainee is asked to do, with the lines under it. The seat's drill judges him by it."""

    instruction: str
    goals: tuple[Goal, ...] = ()
    deadline: Deadline | None = None
    hints: tuple[Hint, ...] = ()
    solution: tuple[Solution, ...] = ()
    mistakes: tuple[Mistake, ...] = ()


# Only in journals


class JournalMark(Directive, frozen=True):
    """A journal's first line, which gives its format."""

    version: int


class Release(Directive, frozen=True):
    """The release of Floor that wrote a journal, with the versions of its scoring method and of its crowd."""

    name: str
    scoring: int
    crowd: int


RELEASE_OF_FORMAT: Final = {1: Release("0.1", scoring=1, crowd=1), 2: Release("0.2", scoring=1, crowd=2)}
"""The releases whose journals have no `release` line."""


class Trainee(Directive, frozen=True):
    """The name of the person whose journal this is."""

    text: str


class Parent(Directive, frozen=True):
    """The journal that this one branched from."""

    text: str


class Source(Directive, frozen=True):
    """The demo or drill that was being played."""

    text: str


class PlaybackOf(Directive, frozen=True):
    """The journal that was being played back. Its commands are not this person's."""

    text: str


class Started(Directive, frozen=True):
    """When an attempt at a drill began, in UTC. A rewind or a resume keeps it, so it tells attempts apart."""

    text: str


class Exam(Directive, frozen=True):
    """From here the first seat has no hints, rewind, pause or change of speed."""


class Seal(Directive, frozen=True):
    """The running check on the person's name and own lines, as far as the line above."""

    value: int


class Resumed(Directive, frozen=True):
    """The lines above were replayed from a journal in that format."""

    journal_format: int
    differs: int | None = None
    """The line of that journal from which its replay was not what the trainee saw."""
    release: Release | None = None
    """The release that wrote that journal, if it names one."""


class Digest(Directive, frozen=True):
    """The running digest of outcomes, after each command since the last such line."""

    digits: str


class Sent(SeatDirective, frozen=True):
    """The person in this seat sent the line above himself."""


class Begin(Directive, frozen=True):
    """A task began here."""

    task: int
    """Counted from 1."""


class GiveUp(SeatDirective, frozen=True):
    """The trainee gave up the current task."""


class Used(SeatDirective, frozen=True):
    """The trainee took help, which a drill's score counts."""

    aid: Aid


class PlayedBy(SeatDirective, frozen=True):
    """Who works the seat from here on."""

    operator: Operator


class Intervened(SeatDirective, frozen=True):
    """The person has acted for the market or for another member, so his day is practice."""


class Judged(SeatDirective, frozen=True):
    """How a task ended when it was played. It stands, whatever a later release would make of the task."""

    task: int
    passed: bool


class Scored(SeatDirective, frozen=True):
    """The score that the player was shown. Its parts follow it."""

    points: int
    method: int
    remark: str = ""


class ScoredFor(SeatDirective, frozen=True):
    """One part of the score above it."""

    points: int
    maximum: int | None
    text: str


Result: TypeAlias = Judged | Scored | ScoredFor
"""The lines that a market writes by itself, to record how a player did."""

TEXT_LINES: Final[dict[str, type[Title | About | Say | Hint | Trainee | Parent | Source | PlaybackOf | Started]]] = {
    "title": Title, "about": About, "say": Say, "hint": Hint, "trainee": Trainee, "parent": Parent, "source": Source,
    "playback-of": PlaybackOf, "started": Started,
}  # fmt: skip
