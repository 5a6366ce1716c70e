"""Choosing the venue, the seat and the difficulty of another day."""

from floor.basics.roles import ROLES
from floor.exchange.language.statements import DIFFICULTIES
from floor.exchange.language.words import one_of
from floor.exchange.venues.loader import BUILT_IN, about, load_venue
from screens.workspace.dialogs.form import Form, FormEntry
from screens.workspace.state import ScreenState


class NewDay(Form):
    title = "A new day"
    verb = "start"

    def __init__(self, state: ScreenState) -> None:
        self._own_venue = state.view.venue
        venues = list(dict.fromkeys([*BUILT_IN, self._own_venue.name]))
        difficulty = state.view.difficulty or "normal"
        super().__init__(
            state,
            [
                FormEntry("Venue", self._own_venue.name, venues),
                FormEntry("Seat", state.view.role or "specialist", ROLES),
                FormEntry("Difficulty", difficulty, DIFFICULTIES),
            ],
        )

    def explanation(self) -> str:
        venue = self.entries[0].text
        return about(venue) if venue in BUILT_IN else "Your own venue."

    def submit(self) -> None:
        name, seat, difficulty = (entry.text for entry in self.entries)
        venue = load_venue(name) if name in BUILT_IN else self._own_venue
        day = self.state.launcher.live(
            venue, one_of(seat, ROLES, "seat"), one_of(difficulty, DIFFICULTIES, "difficulty")
        )
        self.state.move_to(day)
