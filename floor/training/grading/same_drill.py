"""Comparing what a journal says it played with the trainer's drill. Only wording may differ."""

from floor.language import statements as s
from floor.language.printer import to_line
from floor.language.script import Script
from floor.training.playback.first_release import FIRST_RULES
from floor.vocabulary.commands import Venue
from floor.vocabulary.settings import SETTINGS


def task_difference(journal: Script, drill: Script) -> str | None:
    if len(journal.tasks) != len(drill.tasks):
        return f"it has {len(journal.tasks)} tasks, and the drill has {len(drill.tasks)}"
    for number, (played, wanted) in enumerate(zip(journal.tasks, drill.tasks, strict=True), 1):
        if played.goals != wanted.goals:
            return f"task {number} has other goals"
        if played.deadline != wanted.deadline:
            return f"task {number} has another deadline"
    return None


def venue_difference(played: Venue, wanted: Venue, *, format_1: bool) -> str | None:
    """A venue's name does not count, since it is only that of a file."""
    rules = [rule for rule in wanted.rules if rule in played.rules or rule in FIRST_RULES or not format_1]
    if played.trades != wanted.trades or list(played.rules) != rules:
        return "its venue has other rules"
    wanted_settings = dict(wanted.settings)
    for name, value in played.settings:
        if value != wanted_settings.get(name, SETTINGS[name].default):
            return f"its venue has another {name}"
    return None


def is_same_line(recorded: s.Statement, wanted: s.Statement, *, format_1: bool) -> bool:
    if isinstance(recorded, Venue) and isinstance(wanted, Venue):
        return venue_difference(recorded, wanted, format_1=format_1) is None
    return recorded == wanted or to_line(recorded) == to_line(wanted)


def began_in_format_1(journal: Script) -> bool:
    resumed_from = (line.journal_format for line in journal.directives if isinstance(line, s.Resumed))
    return journal.journal_format == 1 or 1 in resumed_from
