"""The lines of a script that are not commands: expectations, narration, tasks, and a journal's marks."""

import datetime
from typing import Final, Literal, TypeAlias

from msgspec import Struct

from floor.basics.advice_levels import AdviceLevel
from floor.basics.commands import Command, NewComplex, NewOrder
from floor.basics.prices import Price
from floor.basics.volatility import Volatility

Difficulty: TypeAlias = Literal["calm", "normal", "busy", "fast"]
Slip: TypeAlias = Literal["display", "sign-on", "ahead", "width", "revise", "exposure"]
Aid: TypeAlias = Literal["hint", "pause", "rewind", "answer"]
SeatFigure: TypeAlias = Literal["score", "delta", "vega", "volatility"]
Operator: TypeAlias = Literal["person", "autopilot", "stand-in"]
SkillName: TypeAlias = Literal["novice", "competent", "expert"]
Comparison: TypeAlias = Literal["=", "<", "<=", ">", ">="]

DIFFICULTIES: Final[tuple[Difficulty, ...]] = ("calm", "normal", "busy", "fast")
SLIPS: Final[tuple[Slip, ...]] = ("display", "sign-on", "ahead", "width", "revise", "exposure")
AIDS: Final[tuple[Aid, ...]] = ("hint", "pause", "rewind", "answer")
SKILL_NAMES: Final[tuple[SkillName, ...]] = ("novice", "competent", "expert")
SEAT_FIGURES: Final[tuple[SeatFigure, ...]] = ("score", "delta", "vega", "volatility")
SEAT: Final = "seat"
"""The kind of pattern with which a goal looks at the seat's own figures, instead of at an event."""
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
    """The values to compare with, any one of which will do."""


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
    """Give a member back to the crowd. What the seat has earned stays on record."""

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
    """Turn auto-quoting on or off. `width` and `lean` are in ticks, and `size` is for each side."""

    on: bool
    width: int = 4
    lean: int = 0
    size: int = 20


class SetVolatility(SeatDirective, frozen=True):
    """The seat's own volatility, at which it values options and auto-quoting prices them."""

    volatility: Volatility
    expiry: str | None = None
    """The date or the month of the one expiry that it is for. Without one, all the expiries move together."""
    symbol: str | None = None
    """The underlying of that expiry, if it is not the first."""


class Instruct(Directive, frozen=True):
    """An order, with an id, that a customer or the firm's own desk asks the broker in the seat to send."""

    order: NewOrder | NewComplex
    note: str
    until: int | None = None
    """The time by which to finish. An instruction that has one is scored, and may be worked in slices."""
    waiting_cost: int = 0
    """What each second costs an urgent customer while the whole order is unfilled, in price units."""


class Decline(Directive, frozen=True):
    """The broker's refusal of an instruction, which is named by its order's id."""

    order: str


class ClosesAt(Directive, frozen=True):
    """The time at which the market rings the closing bell by itself."""

    time: int


MOST_DAYS: Final = 20


class Days(Directive, frozen=True):
    """How many days the market plays. It clears each of them and opens the next by itself."""

    count: int


# The world outside


class News(Directive, frozen=True):
    """A headline for every seat. With `due` or `on`, it gives notice of an announcement."""

    headline: str
    due: int | None = None
    move: int = 0
    """The typical size of the stock's jump at the announcement, in hundredths of a per cent."""
    on: datetime.date | None = None
    """The day of the announcement, if it is not today. With no `due`, it comes before that day's opening."""
    symbol: str | None = None
    """The underlying that will jump, if it is not the first to be listed."""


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
    """The underlying. None means the first, and then the others move in step."""


class Truth(Directive, frozen=True):
    """How far the marks were from the true values, from a time until the next such line. It follows the close."""

    since: int
    volatility: int
    """The true volatility less the published one, in hundredths of a point."""
    stock: Price = 0
    """How much further a stock could be expected to move on a headline."""
    symbol: str | None = None


# Setting a task


class Goal(Directive, frozen=True):
    """A task's goal, which is met when any one pattern matches. If `absent`, any match breaks it instead."""

    any_of: tuple[Pattern, ...]
    absent: bool = False


class Hint(Directive, frozen=True):
    """Help with a task, shown when the trainee asks for it."""

    text: str


class Deadline(Directive, frozen=True):
    """A task's `within` or `for` line."""

    millis: int
    lasts: bool = False
    """Whether the task runs for its whole time, and is judged at the end."""


class Mistake(Directive, frozen=True):
    """What to tell a trainee if one of these events happens during the task."""

    any_of: tuple[Pattern, ...]
    text: str


class Solution(Directive, frozen=True):
    """One step of a task's model answer, which `floor check` and `floor run` play."""

    command: Command | AutoQuote | SetVolatility | Decline | None
    """The command to send. None leaves the seat to a simulated member."""


class Task(Directive, frozen=True):
    """What a trainee is asked to do, with the lines under it. The seat's drill judges the trainee by it."""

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
    """The start of an exam, after which the first seat has no hints, rewind, pause or change of speed."""


class Seal(Directive, frozen=True):
    """The running check on the person's name and own lines, as far as the line above."""

    value: int


class Resumed(Directive, frozen=True):
    """A mark that the lines above were replayed from an earlier journal, in `journal_format`."""

    journal_format: int
    differs: int | None = None
    """The line of that journal from which its replay was not what the trainee saw."""
    release: Release | None = None
    """The release that wrote that journal, if it names one."""


class Digest(Directive, frozen=True):
    """The running digest of outcomes, after each command since the last such line."""

    digits: str


class Sent(SeatDirective, frozen=True):
    """A mark that the person in this seat sent the line above."""


class Begin(Directive, frozen=True):
    """A mark that a task began here."""

    task: int
    """The task's number, counted from 1."""


class GiveUp(SeatDirective, frozen=True):
    """A mark that the trainee gave up the current task."""


class Used(SeatDirective, frozen=True):
    """A mark that the trainee took help, which counts in a drill's score."""

    aid: Aid


class PlayedBy(SeatDirective, frozen=True):
    """Who works the seat from here on."""

    operator: Operator
    skill: SkillName | None = None
    """The autopilot's level of skill. Release 0.2 had only one."""


class SetAdvice(SeatDirective, frozen=True):
    """How much help the seat has from here on. In a class's round, it is the most that anyone may have."""

    level: AdviceLevel
    most: AdviceLevel | None = None
    """The most help that the seat had in a part of the day that has been rewound."""


class Intervened(SeatDirective, frozen=True):
    """A mark that the person has acted for the market or for another member, which makes their day practice."""


class Judged(SeatDirective, frozen=True):
    """How a task ended when it was played. It stands, whatever a later release would make of the task."""

    task: int
    passed: bool


class Scored(SeatDirective, frozen=True):
    """The score that the player was shown. Its parts follow it."""

    points: int
    method: int
    remark: str = ""
    provisional: bool = False
    """Whether the player left a live day before its score was final."""


class ScoredFor(SeatDirective, frozen=True):
    """One part of the score above it."""

    points: int
    maximum: int | None
    text: str


class Rival(SeatDirective, frozen=True):
    """How a simulated player did in the same seat on the same day. The three of them set the scale of the score."""

    skill: SkillName
    result: int
    every: int
    curve: tuple[int, ...]
    """Their result in whole dollars at the opening, and then after each `every` milliseconds of trading."""


class Outdone(SeatDirective, frozen=True):
    """A decision in which the expert did better than the player, as the debrief tells it."""

    at: int
    text: str


Result: TypeAlias = Judged | Scored | ScoredFor | Rival | Outdone
"""The lines that a market writes by itself, to record how a player did."""

TEXT_LINES: Final[dict[str, type[Title | About | Say | Hint | Trainee | Parent | Source | PlaybackOf | Started]]] = {
    "title": Title, "about": About, "say": Say, "hint": Hint, "trainee": Trainee, "parent": Parent, "source": Source,
    "playback-of": PlaybackOf, "started": Started,
}  # fmt: skip
