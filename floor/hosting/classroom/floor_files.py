"""A floor's two files, and the market that writes them."""

from functools import lru_cache
from pathlib import Path
from typing import Final, NamedTuple

from floor.basics.events import Event
from floor.basics.why import Phrase
from floor.hosting.classroom.growing_file import GrowingFile
from floor.hosting.classroom.input_log import InputLog
from floor.simulation.market.journal import Journal
from floor.simulation.market.market import Market

EARLIER_FILES: Final = "earlier"
"""The folder, beside the input logs, that keeps each file which a resumed class has replaced."""


class FloorFiles(NamedTuple):
    journal: Path
    inputs: Path


class ClassJournal(Journal):
    """The journal of a class's floor, which is written through a `GrowingFile`."""

    def __init__(self, trainee: str) -> None:
        super().__init__(trainee)
        self.file: GrowingFile | None = None

    def flush(self) -> None:
        super().flush()
        if self.file and not self._in_one_go:
            self.file.catch_up(self._text)
            self.trouble = self.file.trouble

    def close(self) -> None:
        super().close()
        if self.file:
            self.file.close()
            self.file = None


class RecordedMarket(Market):
    """A market that writes its inputs beside its journal. Each floor of a class has one."""

    journal: ClassJournal
    history: InputLog

    def __init__(self, trainee: str) -> None:
        # Going live is an input like any other, so that a replayed journal can come before it.
        super().__init__(ClassJournal(trainee), live=False, history=InputLog())

    def keep_in(self, files: FloorFiles) -> None:
        """Write what there is so far, and go on writing. If that fails, `trouble` says why."""
        earlier = files.inputs.with_name(EARLIER_FILES)
        self.history.file = GrowingFile(files.inputs, earlier)
        self.journal.file, self.journal.path = GrowingFile(files.journal, earlier), files.journal
        self.catch_up_files()

    @property
    def trouble(self) -> str | None:
        """Why the files are not up to date."""
        return self.journal.trouble or self.history.trouble

    def catch_up_files(self) -> None:
        self.history.flush()
        self.journal.flush()

    def advance_to(self, time: int) -> list[Event]:
        events = super().advance_to(time)
        self.history.note_time(self.exchange.now)
        return events

    def close(self) -> None:
        super().close()
        self.history.close(self.exchange.now)

    def _record(self, events: list[Event]) -> list[Event]:
        for event in events:
            share_working(event)
        return super()._record(events)


def share_working(event: Event) -> None:
    if event.why and event.why.working:
        event.why.working = tuple(map(_shared, event.why.working))


def _shared(phrase: Phrase) -> Phrase:
    for fact in phrase.facts.values():
        if type(fact) not in (str, int):
            return phrase
    return _phrase_of(phrase.template, tuple(phrase.facts.items()))


@lru_cache(maxsize=16_384)
def _phrase_of(template: str, facts: tuple[tuple[str, object], ...]) -> Phrase:
    return Phrase(template, dict(facts))
