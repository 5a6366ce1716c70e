"""Which days have rivals, and the lines that set up the same day for them."""

from collections.abc import Iterable
from typing import Final

from msgspec import structs

from floor.basics.commands import Join, ListSeries, Set, Wait, WaitUntil
from floor.basics.house import DAY_LENGTH
from floor.basics.roles import rights_of
from floor.basics.times import MINUTE, START_OF_DAY
from floor.exchange.language import statements as s
from floor.simulation.market.journal import journal_text_of

MOST_TRADING_TIME: Final = 30 * MINUTE
MOST_SERIES: Final = 400
"""A longer or larger market would take the rivals too long to play, so it is scored against a fixed par."""
_NO_PART_OF_THE_DAY: Final = (s.JournalMark, s.Release, s.Trainee, s.Parent, s.SetAdvice, s.PlaybackOf)
_NOT_IN_A_BUILT_IN_OPENING: Final = (Wait, WaitUntil, s.Source, s.Title, s.Task, s.Sent, s.AddSeat)


def opening_of(statements: Iterable[s.Statement]) -> list[s.Statement] | None:
    """The lines that set up a built-in live day, from the start of its statements. Any other market gives None."""
    opening: list[s.Statement] = []
    missing: set[type] = {s.TakeSeat, s.AutoQuote, s.ClosesAt, s.SetCrowd}
    for statement in statements:
        if isinstance(statement, _NOT_IN_A_BUILT_IN_OPENING):
            break
        if not isinstance(statement, _NO_PART_OF_THE_DAY):
            opening.append(statement)
            missing.discard(type(statement))
        if not missing:
            is_timed = any(isinstance(line, Set) and line.name == DAY_LENGTH.name for line in opening)
            return _at_the_seats_defaults(opening) if is_timed else None
    return None


def _at_the_seats_defaults(opening: list[s.Statement]) -> list[s.Statement]:
    """The opening with auto-quoting on if the seat quotes, however the person chose to begin."""
    member = next(line.member for line in opening if isinstance(line, s.TakeSeat))
    quotes = any(isinstance(line, Join) and line.name == member and rights_of(line.role).quotes for line in opening)
    return [structs.replace(line, on=quotes, seat=None) if isinstance(line, s.AutoQuote) else line for line in opening]


def is_small_enough(opening: list[s.Statement]) -> bool:
    session = next(line.time for line in opening if isinstance(line, s.ClosesAt)) - START_OF_DAY
    days = next((line.count for line in opening if isinstance(line, s.Days)), 1)
    listed = sum(len(line.series) for line in opening if isinstance(line, ListSeries))
    return 0 < session * days <= MOST_TRADING_TIME and listed <= MOST_SERIES


def as_text(opening: list[s.Statement]) -> str:
    """An opening as its journal has it, so that a day has the same text when it starts and when it is resumed."""
    return "".join(f"{journal_text_of(statement)}\n" for statement in opening)
