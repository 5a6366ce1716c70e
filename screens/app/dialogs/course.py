"""Choosing a lesson, with the progress made so far."""

from functools import partial
from pathlib import Path

from floor.language.script import read_script
from floor.language.statements import About
from floor.training.course import course_files, lesson_name
from floor.training.progress import Progress
from floor.training.sitting import Sitting
from screens.app.desk import Desk
from screens.app.dialogs.menu import Menu, Option


def play_lesson(desk: Desk, path: Path) -> None:
    desk.swap(Sitting.playing(read_script(path), desk.sittings.journal(), lesson_name(path)))


def next_lesson(desk: Desk) -> Path | None:
    lessons = course_files()
    names = [lesson_name(path) for path in lessons[:-1]]
    return lessons[names.index(desk.sitting.source) + 1] if desk.sitting.source in names else None


class Course(Menu):
    widest = 80

    def __init__(self, desk: Desk) -> None:
        progress, options, lessons = Progress(), [], course_files()
        for number, path in enumerate(lessons, 1):
            script = read_script(path)
            label = [
                (f"{number:>2} ", "dim"),
                (f"{script.title:<40}", ""),
                ("drill", "warn") if script.tasks else ("demo", "dim"),
            ]
            standing = [(progress.standing(lesson_name(path)), "good")]
            options.append(Option(label, partial(play_lesson, desk, path), standing, script.text_of(About)))
        done = [progress.passed(lesson_name(path)) for path in lessons]
        super().__init__(desk, f"The course: {sum(done)} of {len(done)} done", options)
        self.select(done.index(False) if False in done else 0, centre=True)
        if progress.trouble:
            desk.tell(progress.trouble, "warn")
