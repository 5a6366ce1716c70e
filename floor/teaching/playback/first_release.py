"""The engine as it was when journals were in format 1, with the rules in their forms of that time.

Such a journal does not say what came of its commands. Sending them to this engine too shows what the trainee saw.
Nobody trades on it.
"""

from floor.basics.commands import Bell, Command, Venue
from floor.basics.events import Event
from floor.exchange.engine.auctions import close_series
from floor.exchange.engine.engine import Engine
from floor.exchange.engine.rule import FIRST_RELEASE


class FirstReleaseEngine(Engine):
    """An engine that gives the results of the release that wrote format 1. `ReplayCheck` runs it beside a replay."""

    def __init__(self, venue: Venue) -> None:
        super().__init__(venue)
        self._undo_corrections()

    def send(self, command: Command) -> list[Event]:
        closing = self._close_with_the_specialist() if command == Bell("close") and self.phase == "trading" else []
        events = closing + super().send(command)
        if isinstance(command, Venue):
            self._undo_corrections()
        return events

    def _undo_corrections(self) -> None:
        # Each old form overrides only hooks that its rule has, so the engine's lists of rules by hook stay right.
        for rule in self.rules:
            rule.__class__ = FIRST_RELEASE.get(rule.name) or type(rule)

    def _close_with_the_specialist(self) -> list[Event]:
        """Give the specialist the whole closing imbalance, which leaves none for booked customers."""
        self.events = []
        for book in self.listing:
            close_series(self, book, customers_first=False)
        return self.events
