"""Which lessons a user has finished, and his best scores."""

import msgspec
from msgspec import Struct

from floor.files.folders import data_folder, unused_name, write_atomically
from floor.files.text import reason

VERSION = 1


class Result(Struct):
    finished: int = 0
    best: int | None = None
    """A demo has no score."""


class _Versioned(Struct):
    version: int


class _Saved(_Versioned):
    lessons: dict[str, Result]


class Progress:
    def __init__(self) -> None:
        self.path = data_folder() / "progress.json"
        self.lessons: dict[str, Result] = {}
        self.trouble: str | None = None
        """What went wrong with the file, in words for the user."""
        self._load()

    def standing(self, lesson: str) -> str:
        result = self.lessons.get(lesson)
        return "" if result is None else "✓ watched" if result.best is None else f"✓ best {result.best}"

    def record(self, lesson: str, score: int | None) -> None:
        may_write = self._load()  # another floor may have recorded something since
        result = self.lessons.setdefault(lesson, Result())
        result.finished += 1
        result.best = result.best if score is None else max(score, result.best or 0)
        if may_write:
            try:
                write_atomically(self.path, msgspec.json.format(msgspec.json.encode(_Saved(VERSION, self.lessons))))
            except OSError as error:
                self.trouble = f"Your progress could not be saved in {self.path} ({reason(error)})."

    def _load(self) -> bool:
        """Read the file, and say whether it may be replaced."""
        try:
            try:
                data = self.path.read_bytes()
                if msgspec.json.decode(data, type=_Versioned).version > VERSION:
                    self.trouble = f"{self.path} is from a newer Floor. It is left as it is, and progress is not saved."
                    return False
                self.lessons = msgspec.json.decode(data, type=_Saved).lessons
            except (msgspec.DecodeError, UnicodeError, RecursionError):
                aside = self.path.rename(unused_name(self.path.with_name("progress-damaged.json")))
                self.trouble = f"Your progress file was damaged. It has been set aside as {aside}."
        except FileNotFoundError:
            pass
        except OSError as error:
            self.trouble = f"Your progress in {self.path} cannot be read ({reason(error)}), and is not being saved."
            return False
        return True
