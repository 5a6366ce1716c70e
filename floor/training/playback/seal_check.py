"""Finding out whether a journal was edited after Floor wrote it."""

from floor.language import statements as s
from floor.language.script import Script
from floor.language.seals import SEALED, first_seal, seal_after, seal_after_task
from floor.market.digest import short_digest
from floor.vocabulary.commands import Command, Wait, WaitUntil
from floor.vocabulary.times import START_OF_DAY


def first_broken_seal(journal: Script) -> int | None:
    """The first line whose seal is wrong or missing. Format 1 has no seals to break."""
    if journal.journal_format in (None, 1):
        return None
    release = None if journal.journal_format == 2 else journal.release
    seal, time = first_seal(journal.text_of(s.Trainee), release), START_OF_DAY
    above, commands = None, 0
    for line, statement in journal.lines:
        commands += isinstance(statement, Command)
        if isinstance(statement, Wait | WaitUntil):
            time = statement.ends(time)
        elif isinstance(statement, s.Task) and release:
            seal = seal_after_task(seal, statement)
        elif isinstance(statement, SEALED):
            seal = seal_after(seal, time, statement, above, _digest_after(commands, journal))
            was_cut_short = line == journal.lines[-1][0] and line not in journal.seals
            if journal.seals.get(line) != seal and not was_cut_short:
                return line
        if line in journal.seals and not isinstance(statement, SEALED):  # the line that it sealed is gone
            return line
        above = statement
    return None


def _digest_after(commands: int, journal: Script) -> str:
    end = commands * s.DIGEST_WIDTH
    return journal.digest[end - s.DIGEST_WIDTH : end] if commands else short_digest(0)
