"""Choosing a lesson, and the welcome that offers the first one to a new user."""

from functools import partial
from pathlib import Path

from floor.exchange.language.script import read_script
from floor.exchange.language.statements import About
from floor.teaching.course.lessons import course_files, lesson_name
from floor.teaching.course.progress import Progress
from screens.text import Line, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.dialogs.menu import Menu, Option
from screens.workspace.state import ScreenState
from screens.workspace.widgets.columns import label_cell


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

    def wanted_height(self, width: int) -> int:
        return len(self.lines(width, 0))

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
