"""The built-in course: the files of `demo_sessions/`, in teaching order."""

import os
from importlib import resources
from pathlib import Path
from typing import Final

from floor.basics.errors import InputError, nearest, quoted

_LESSONS_IN_FIRST_RELEASE: Final = 26


def course_files() -> list[Path]:
    return sorted(Path(str(resources.files("demo_sessions"))).glob("*.floor"))


def earlier_versions(name: str) -> list[Path]:
    """The released versions of a lesson whose goals have since changed, for journals that were played on them."""
    folder = Path(str(resources.files("demo_sessions"))) / "first_release"
    return [path for path in folder.glob("*.floor") if lesson_name(path) == name]


def lesson_name(path: Path) -> str:
    """A lesson's name, such as `display-in-time` for `05-display-in-time.floor`. The number may change."""
    return path.stem.lstrip("0123456789-")


def find_script(name: str) -> Path:
    """The path of a file, or of a lesson given by its name, its number, or a part of its name that fits no other."""
    if os.path.isfile(name) or os.sep in name or "/" in name:
        return Path(name)
    wanted, lessons = name.lower().removesuffix(".floor"), course_files()
    exact = [path for path in lessons if wanted in (path.stem, lesson_name(path)) or wanted.zfill(2) == path.stem[:2]]
    found = exact or [path for path in lessons if wanted in lesson_name(path)]
    if len(found) == 1:
        return found[0]
    # A part of a name that fitted one lesson of the first release still means that lesson.
    released = [path for path in found if path in lessons[:_LESSONS_IN_FIRST_RELEASE]]
    if len(released) == 1:
        return released[0]
    if not found and (name.lower().endswith(".floor") or os.path.exists(name)):
        return Path(name)  # reading it will say what is wrong
    if wanted.isdecimal() and not found:
        raise InputError(
            f"there is no lesson {quoted(name)}", f"They go from 1 to {len(lessons)}. `floor demos` lists them."
        )
    names = [lesson_name(path) for path in found] or nearest(wanted, map(lesson_name, lessons))
    cause = f"{quoted(name)} fits several demos" if found else f"there is no demo or file called {quoted(name)}"
    raise InputError(cause, f"Did you mean {' or '.join(names[:3])}? `floor demos` lists them.")
