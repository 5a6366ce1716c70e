"""Starting a market with a solo seat in it, as the command line and the user's defaults ask."""

import datetime
import random
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from floor.basics.advice_levels import AdviceLevel
from floor.basics.commands import Venue
from floor.basics.errors import InputError
from floor.basics.roles import Role
from floor.exchange.language.script import Script
from floor.exchange.language.statements import Difficulty, SetAdvice, SkillName, Statement
from floor.exchange.language.words import tidy_text
from floor.exchange.venues.loader import load_venue
from floor.simulation.autopilot import PilotedSeat
from floor.simulation.crowd.day import opening_statements
from floor.simulation.market.journal import Journal
from floor.simulation.market.market import Market
from floor.simulation.rivals.entry import enter_rivals
from floor.simulation.seats.seat import Seat
from floor.simulation.seats.skills import SKILLS
from floor.teaching.course.seeds import note_seed
from floor.teaching.playback.starting import resume, start_day, start_script
from screens.cli.preferences import Preferences


class Launcher:
    """Starts each market of one run of the program. They share a trainee, a chain, a length and a journal folder."""

    def __init__(self, arguments: Namespace, preferences: Preferences, usual_minutes: int | None = None) -> None:
        self._preferences = preferences
        self._trainee = tidy_text(preferences.name)
        self._path = None if arguments.journal is None else _journal_path(arguments.journal)
        self._seed: int | None = arguments.seed
        self._minutes: int | None = arguments.minutes or usual_minutes
        self._days: int | None = arguments.days
        self._autopilot: SkillName | None = getattr(arguments, "autopilot", None)
        self._exam: bool = getattr(arguments, "exam", False)
        self._chain = chain_statements(arguments)
        self._begun = False
        self._script: Script | None = None

    def journal(self, parent: Path | None = None) -> Journal:
        """A new journal. The first goes where it was asked for, and later ones beside it."""
        journal = Journal(self._trainee, parent).keep_at(self._path, or_beside=self._begun)
        self._begun = True
        return journal

    def live(
        self,
        venue: Venue | None = None,
        seat: Role | None = None,
        difficulty: Difficulty | None = None,
        advice: AdviceLevel | None = None,
    ) -> Seat:
        """A live day, by default as the user prefers. Only the first has the seed and the autopilot asked for."""
        preferred = self._preferences
        venue = venue or load_venue(preferred.venue)
        seed = random.randrange(1, 100_000) if self._seed is None else self._seed
        opening = opening_statements(
            venue,
            seat or preferred.seat,
            difficulty or preferred.difficulty,
            seed,
            minutes=self._minutes,
            days=self._days,
            chain=self._chain_for(venue),
        )
        opening.append(SetAdvice(advice or preferred.advice))
        self._seed = None
        autopilot, self._autopilot = self._autopilot, None
        market = start_day(opening, self.journal())  # the journal comes last: bad input leaves no file
        note_seed(seed)
        enter_rivals(market, opening, in_background=True)
        return self._seat_in(market, autopilot)

    def empty(self) -> Seat:
        """A floor with no crowd, and nothing on it but the chain if there is one."""
        venue = load_venue(self._preferences.venue)
        return self._seat_in(start_day([venue, *(self._chain_for(venue) or ())], self.journal()))

    def script(self, script: Script, source: str, parent: Path | None = None) -> Seat:
        """A demo, a drill, or a journal played back. `source` is its lesson name or its path."""
        started = datetime.datetime.now(datetime.UTC).isoformat(timespec="milliseconds")
        return self._seat_in(start_script(script, self.journal(parent), source, exam=self._exam, started=started))

    def same_script_again(self, last: Seat) -> Seat:
        """Start a new attempt at the script that `last` was playing. The new journal names the old one."""
        assert self._script
        return self.script(self._script, last.view.playback.source, last.journal_path)

    def resumed(
        self, script: Script, path: Path, on_progress: Callable[[float], None] = lambda share: None
    ) -> tuple[Seat, list[str]]:
        """A paused seat at the end of a journal, and what the person should be told."""
        market, notices = resume(script, self.journal(parent=path), on_progress)
        self._exam = market.state.seating.first.in_exam  # for a new start
        market.clock.paused = True  # its clocks are where they were, and the person is not ready yet
        return self._seat_in(market, Seat.solo(market).view.autopilot), notices

    def _seat_in(self, market: Market, autopilot: SkillName | None = None) -> Seat:
        self._script = market.playback.script if market.playback else None
        if autopilot:
            return PilotedSeat(market, self._preferences.view, SKILLS[autopilot])
        return Seat.solo(market, self._preferences.view)

    def _chain_for(self, venue: Venue) -> list[Statement] | None:
        """The chain to list. A venue for stocks has none, and asking for one there on the first day is an error."""
        if venue.trades != "stocks":
            return self._chain
        if self._chain and not self._begun:
            raise InputError(f"the {venue.name} venue trades stocks, not a chain of options", "Choose another venue.")
        return None


def _journal_path(text: str) -> Path:
    if not Path(text).name or text.endswith(("/", "\\")):
        raise InputError("--journal needs the name of a file", "For example: --journal monday.floor")
    return Path(text)


def chain_statements(arguments: Namespace) -> list[Statement] | None:
    if arguments.chain is None:
        for name in ("date", "underlying", "symbol", "expiry", "column"):
            if getattr(arguments, name):
                raise InputError(f"--{name} describes a chain", "Name its file with --chain.")
        return None
    from screens.cli.chain import load_chain  # only a day with a chain pays for this import

    return list(load_chain(arguments.chain, arguments, live=True).statements)
