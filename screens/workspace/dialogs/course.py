"""Choosing what to play next: a lesson of the course, or a new day."""

from functools import partial
from pathlib import Path

from floor.basics.advice_levels import ADVICE_LEVELS
from floor.basics.roles import ROLES
from floor.exchange.language.script import read_script
from floor.exchange.language.statements import DIFFICULTIES, About
from floor.exchange.language.words import one_of
from floor.exchange.venues.loader import BUILT_IN, about, load_venue
from floor.teaching.course.lessons import course_files, lesson_name
from floor.teaching.course.progress import Progress
from screens.text import Line, label_cell, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.dialogs.form import Form, FormEntry
from screens.workspace.dialogs.menu import Menu, Option
from screens.workspace.state import ScreenState


def play_lesson(state: ScreenState, path: Path) -> None:
    state.move_to(state.launcher.script(read_script(path), lesson_name(path)))


def next_lesson(state: ScreenState) -> Path | None:
    if not state.view.runs_the_market:
        return None
    lessons = course_files()
    names = [lesson_name(path) for path in lessons[:-1]]
    return lessons[names.index(state.playback.source) + 1] if state.playback.source in names else None


class Course(Menu):
    widest = 80

    def __init__(self, state: ScreenState) -> None:
        progress, options, lessons = Progress(), [], course_files()
        for number, path in enumerate(lessons, 1):
            script = read_script(path)
            label = [
                (f"{number:>2} ", "dim"),
                (label_cell(script.title, 40), ""),
                ("drill", "warn") if script.tasks else ("demo", "dim"),
            ]
            standing = [(progress.standing(lesson_name(path)), "good")]
            options.append(Option(label, partial(play_lesson, state, path), standing, script.text_of(About)))
        done = [progress.passed(lesson_name(path)) for path in lessons]
        super().__init__(state, f"The course: {sum(done)} of {len(done)} done", options)
        self.select(done.index(False) if False in done else 0, centre=True)
        if progress.trouble:
            state.tell(progress.trouble, "warn")


class Welcome(Dialog):
    title = "Welcome to Floor"
    widest = 64

    def lines(self, width: int, height: int) -> list[Line]:
        about = f"Behind this is a live market, with you as its {self.view.role}. Its clock has not started."
        return [
            *wrap(about, width - 1, indent=1),
            [],
            [("   1  ", "key"), ("The first lesson", "strong"), (", which starts from nothing", "dim")],
            [("   2  ", "key"), ("A calm day", "strong"), (", with time to read the advice", "dim")],
            [],
            [(" Any other key starts this day.", "")],
        ]

    def corner(self) -> Line:
        return []

    def press(self, key: str) -> None:
        state = self.state
        self.close()
        if key == "1":
            play_lesson(state, course_files()[0])
        elif key == "2":
            state.move_to(state.launcher.live(difficulty="calm"))
        elif state.keymap.action_for(key) == "quit":
            state.quitting = True


class NewDay(Form):
    title = "A new day"
    verb = "start"

    def __init__(self, state: ScreenState) -> None:
        self._own_venue = state.view.venue
        venues = list(dict.fromkeys([*BUILT_IN, self._own_venue.name]))
        difficulty = state.view.world.difficulty or "normal"
        entries = [
            FormEntry("Venue", self._own_venue.name, venues),
            FormEntry("Seat", state.view.role or "specialist", ROLES),
            FormEntry("Difficulty", difficulty, DIFFICULTIES),
            FormEntry("Advice", state.view.advice_level, ADVICE_LEVELS),
        ]
        super().__init__(state, entries)

    def explanation(self) -> str:
        venue = self.entries[0].text
        return about(venue) if venue in BUILT_IN else "Your own venue."

    def submit(self) -> None:
        name, seat, difficulty, advice = (entry.text for entry in self.entries)
        venue = load_venue(name) if name in BUILT_IN else self._own_venue
        day = self.state.launcher.live(
            venue,
            one_of(seat, ROLES, "seat"),
            one_of(difficulty, DIFFICULTIES, "difficulty"),
            one_of(advice, ADVICE_LEVELS, "level of advice"),
        )
        self.state.move_to(day)
