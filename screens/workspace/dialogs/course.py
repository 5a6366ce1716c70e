"""Choosing a lesson, with the progress made so far."""

from functools import partial
from pathlib import Path

from floor.language.script import read_script
from floor.language.statements import About
from floor.training.course.lessons import course_files, lesson_name
from floor.training.course.progress import Progress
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
