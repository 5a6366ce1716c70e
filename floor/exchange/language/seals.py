"""A journal's seals: a running check on whose it is, what they did and when, and how they scored.

Anyone who reads this can work one out, so a seal shows only that a file was not changed in a text editor.
"""

from typing import Final
from zlib import crc32

from floor.basics.commands import Venue
from floor.basics.files.text import plain_punctuation
from floor.exchange.language import statements as s
from floor.exchange.language.printer import to_line

# This table and the functions below are part of the journal's format.
SEALED: Final = (
    s.Started, s.Exam, s.PlaybackOf, s.Resumed, s.Begin, s.GiveUp, s.Used, s.Sent, s.PlayedBy, s.Intervened,
    s.TakeSeat, s.AddSeat, s.Judged, s.Scored, s.ScoredFor, s.SetAdvice, s.Rival, s.Outdone,
)  # fmt: skip


def first_seal(trainee: str, release: s.Release | None) -> int:
    """The seal that a journal starts from. Format 2 names no release."""
    seal = _folded_in(0, s.Trainee(trainee))
    return _folded_in(seal, release) if release else seal


def seal_after_task(seal: int, task: s.Task) -> int:
    """The seal with a task's goals and deadline added (from format 3), so a result cannot be moved to harder ones."""
    return _folded_in(seal, s.Task("", task.goals, task.deadline))


def seal_after(seal: int, time: int, statement: s.Statement, above: s.Statement | None, digest: str) -> int:
    """The seal under one of the SEALED lines.

    That of a `sent` line covers the line `above` it too. That of a result covers the `digest` of the day so far.
    """
    seal = crc32(str(time).encode(), seal)
    if isinstance(statement, s.Result):
        seal = crc32(digest.encode(), seal)
    if isinstance(statement, s.Sent) and above and not isinstance(above, Venue):  # which a journal spells out anew
        seal = _folded_in(seal, above)
    return _folded_in(seal, statement)


def _folded_in(seal: int, statement: s.Statement) -> int:
    return crc32(as_read_back(to_line(statement)).encode(), seal)


def as_read_back(words: str) -> str:
    """Words without what saving and reading a file may change: their spaces, and the shape of their quotes."""
    return "".join(plain_punctuation(words).split())
