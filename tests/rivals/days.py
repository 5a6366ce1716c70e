"""Short days for the rivals' tests, and rivals who finish when the test says so."""

from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import SKILL_NAMES
from floor.exchange.venues.loader import load_venue
from floor.simulation.crowd.day import opening_statements
from floor.simulation.rivals import cache, entry
from floor.simulation.rivals.opening import as_text


def opening(role="trader", venue="ise", seed=7, minutes=1, **options):
    return opening_statements(load_venue(venue), role, "normal", seed, minutes=minutes, **options)


def options(role="trader", minutes=1):
    """The command line for `opening`'s day, whose seed is that of `live_state`."""
    return "--seat", role, "--venue", "ise", "--minutes", str(minutes)


def lines_of(kind, journal_text):
    return [line for line in parse_script(journal_text).directives if isinstance(line, kind)]


def hold_the_rivals(monkeypatch):
    """Put rivals in place of the background process who are not finished until `have_finished` is set."""

    class Held:
        have_finished = False
        openings = []  # noqa: RUF012

        def __init__(self, statements):
            self._text = as_text(statements)
            Held.openings.append(self._text)

        def days(self, *, wait):
            if wait or Held.have_finished:
                return tuple(cache.kept_or_played(self._text, skill) for skill in SKILL_NAMES)
            return None

        def stop(self):
            pass

    monkeypatch.setattr(entry, "BackgroundDays", Held)
    return Held
