"""What a journal shows, by itself, of whose work it is."""

from dataclasses import dataclass
from typing import Final, NamedTuple

from floor.basics.commands import MemberCommand, Quote, Venue
from floor.basics.house import RANDOM_NEWS
from floor.basics.times import START_OF_DAY
from floor.exchange.language import statements as s
from floor.exchange.language.printer import member_words
from floor.exchange.language.script import Script
from floor.simulation.market.market import Market
from floor.teaching.grading.lockstep import began_in_format_1
from floor.teaching.playback.differences import first_broken_seal

_NOT_IN_FORMAT_1: Final = (
    s.Sent,
    s.Started,
    s.Exam,
    s.Resumed,
    s.PublishMarks,
    s.PlayedBy,
    s.SetAdvice,
    s.AddSeat,
    s.Release,
    s.Result,
)


class OwnCommand(NamedTuple):
    time: int
    after: int
    """The milliseconds since the command's task, or the day, began."""
    words: str


@dataclass(frozen=True)
class Lineage:
    """How a journal is related to the trainee's others. Attempts and copies are worked out from this."""

    started: str = ""
    parent: str = ""
    rewinds: int = 0
    resumes: int = 0
    ends_at: int = START_OF_DAY
    is_sealed: bool = False
    """Whether the journal is sealed from its first line, so that its name is the one it was written under."""
    is_playback: bool = False

    @property
    def carried_on(self) -> int:
        """The journal's place in its attempt, counted from 0. Each rewind and resume starts a new journal."""
        return self.rewinds + self.resumes


def lineage_of(journal: Script) -> Lineage:
    return Lineage(
        started=journal.text_of(s.Started),
        parent=journal.text_of(s.Parent),
        rewinds=journal.directives.count(s.Used("rewind")),
        resumes=sum(isinstance(line, s.Resumed) for line in journal.directives),
        ends_at=journal.ends_at,
        is_sealed=journal.is_journal and not began_in_format_1(journal),
        is_playback=any(isinstance(line, s.PlaybackOf) for line in journal.directives),
    )


def why_not_their_own(journal: Script) -> str | None:
    """Why a journal is not the trainee's own work and earns no score, or None if it is theirs."""
    for mark in journal.directives:
        if isinstance(mark, s.PlaybackOf):
            return f"it is a playback of {mark.text}"
    if line := first_broken_seal(journal):
        return f"it was edited: the name, or a line of the trainee's up to line {line}, is not as Floor wrote it"
    if _has_newer_lines_than_it_claims(journal):
        return "it was edited: it claims format 1, but has lines of a later format"
    had_help = any(isinstance(line, s.Used) and line.aid != "pause" for line in journal.directives)
    if had_help and s.Exam() in journal.directives:
        return "it claims to be an exam, but has a hint, an answer or a rewind"
    if journal.journal_format == 1 and s.Used("rewind") in journal.directives and not journal.text_of(s.Parent):
        return "it is a playback: it has a rewind, but names no earlier journal"
    return None


def _has_newer_lines_than_it_claims(journal: Script) -> bool:
    if journal.journal_format != 1:
        return False
    if journal.digest or journal.seals or any(isinstance(line, _NOT_IN_FORMAT_1) for line in journal.directives):
        return True
    venues = (statement for _, statement in journal.lines if isinstance(statement, Venue))
    return any(RANDOM_NEWS.name in dict(venue.settings) for venue in venues)  # format 2 spells out every setting


class OwnCommands:
    """Gathers the first seat's commands in a replay. A drill needs no `sent` marks, so removing them hides nothing."""

    def __init__(self, journal: Script, market: Market) -> None:
        self.found: list[OwnCommand] = []
        self._journal = journal
        self._market = market
        self._task_began: int | None = None  # of the task that was open before the line in hand

    def observe(self, line: int, statement: s.Statement) -> None:
        seat, now = self._market.state.seating.first, self._market.exchange.now
        if isinstance(statement, MemberCommand) and self._is_by_hand(line, statement):
            self.found.append(OwnCommand(now, now - (self._task_began or START_OF_DAY), member_words(statement)))
        attempt = seat.drill.current
        self._task_began = attempt.started if attempt else None

    def _is_by_hand(self, line: int, command: MemberCommand) -> bool:
        state = self._market.state
        seat = state.seating.first
        if command.member != seat.member or (seat.auto_quote.on and isinstance(command, Quote)):
            return False
        if seat.drill.tasks:
            return self._task_began is not None
        if self._journal.journal_format == 1:
            return state.crowd.config.difficulty is not None
        return line in self._journal.sent_from
