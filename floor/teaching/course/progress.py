"""Which lessons a user has finished, and their best scores in lessons and on live days."""

import os
from contextlib import ExitStack, suppress

import msgspec
from msgspec import Struct

from floor.analysis.scoring.method import FIRST_METHOD, SCORING_METHOD
from floor.basics.errors import InputError
from floor.basics.files.encodings import to_characters
from floor.basics.files.folders import data_folder, unused_name, write_atomically
from floor.basics.files.locks import locked
from floor.basics.files.text import reason

VERSION = 1
PASS_MARK = 70


class Result(Struct):
    finished: int = 0
    best: int | None = None
    """The best score, or None for a demo, which has no score."""


class _Versioned(Struct):
    version: int


class _Saved(_Versioned):
    lessons: dict[str, Result]
    days: dict[str, Result] = {}
    """The results of live days, by seat, difficulty, level of help and scoring method. The first release saved none."""


class Progress:
    def __init__(self) -> None:
        self.path = data_folder() / "progress.json"
        self.lessons: dict[str, Result] = {}
        self._days: dict[str, Result] = {}
        self.trouble: str | None = None
        """What went wrong with the file, in words for the user."""
        self._unsaved = False
        with ExitStack() as lock:
            # Reading may set a damaged file aside, so it takes the lock too. A read-only folder is read without it.
            if os.path.exists(self.path):
                with suppress(OSError):
                    lock.enter_context(locked(self.path))
            self._load()

    def standing(self, lesson: str) -> str:
        result = self.lessons.get(lesson)
        if result is None:
            return ""
        words = "watched" if result.best is None else f"best {result.best}"
        return f"✓ {words}" if self.passed(lesson) else words

    def passed(self, lesson: str) -> bool:
        result = self.lessons.get(lesson)
        return result is not None and (result.best is None or result.best >= PASS_MARK)

    def record(self, lesson: str, score: int | None) -> None:
        """Count a finished lesson and save it. What cannot be saved now is saved with the next one."""
        self._record(self.lessons, lesson, score)

    def best_day(self, kind_of_day: str, method: int = SCORING_METHOD) -> int | None:
        return self._days.get(_day_key(kind_of_day, method), Result()).best

    def best_day_by_an_earlier_method(self, kind_of_day: str) -> int | None:
        """The best under the most recent earlier method that has one."""
        bests = (self.best_day(kind_of_day, method) for method in reversed(range(FIRST_METHOD, SCORING_METHOD)))
        return next((best for best in bests if best is not None), None)

    def record_day(self, kind_of_day: str, score: int) -> None:
        self._record(self._days, _day_key(kind_of_day, SCORING_METHOD), score)

    def _record(self, results: dict[str, Result], name: str, score: int | None) -> None:
        with ExitStack() as lock:
            try:
                lock.enter_context(locked(self.path))
            except OSError as error:
                self._report_unsaved(error)
                may_write = False
            else:
                may_write = self._load()  # another floor may have recorded something since
            times_finished = results.get(name, Result()).finished + 1
            _merge(results, name, Result(times_finished, score))
            if may_write:
                self._save()

    def _save(self) -> None:
        data = msgspec.json.encode(_Saved(VERSION, self.lessons, self._days))
        try:
            write_atomically(self.path, msgspec.json.format(data))
        except OSError as error:
            self._report_unsaved(error)
        else:
            if self._unsaved:
                self._unsaved = False
                self.trouble = None

    def _report_unsaved(self, error: OSError) -> None:
        self._unsaved = True
        self.trouble = f"Your progress could not be saved in {self.path} ({reason(error)})."

    def _load(self) -> bool:
        """Read the file, and say whether it may be replaced."""
        try:
            try:
                return self._merge_file()
            except (msgspec.DecodeError, InputError, RecursionError) as error:
                aside = self.path.rename(unused_name(self.path.with_name("progress-damaged.json")))
                self.trouble = f"Your progress file was damaged ({error}). It has been set aside as {aside}."
        except FileNotFoundError:
            pass
        except OSError as error:
            self.trouble = f"Your progress in {self.path} cannot be read ({reason(error)}), and is not being saved."
            return False
        return True

    def _merge_file(self) -> bool:
        """Take in the file's results, unless it is from a newer Floor. Say whether it did."""
        # Not `read_text`, which tidies punctuation: a lesson's name may be a path, and must stay exactly as it is.
        text = to_characters(self.path.read_bytes(), str(self.path))
        # Not strict, because other programs write 90 back as 90.0 or "90".
        if msgspec.json.decode(text, type=_Versioned, strict=False).version > VERSION:
            self.trouble = f"{self.path} is from a newer Floor. It is left as it is, and progress is not saved."
            return False
        saved = msgspec.json.decode(text, type=_Saved, strict=False)
        for lesson, result in saved.lessons.items():
            _merge(self.lessons, lesson, result)
        for day, result in saved.days.items():
            _merge(self._days, day, result)
        return True


def _day_key(kind_of_day: str, method: int) -> str:
    """The key for a kind of day under one scoring method, since scores by different methods cannot be compared."""
    return kind_of_day if method == FIRST_METHOD else f"{kind_of_day}, method {method}"


def _merge(results: dict[str, Result], name: str, other: Result) -> None:
    """Keep the better of each figure, so that reading the file loses nothing that is not yet saved."""
    result = results.setdefault(name, Result())
    result.finished = max(result.finished, other.finished)
    if other.best is not None:
        result.best = max(other.best, result.best or 0)
