"""Writing a class's results as each round ends, and when the host stops."""

import asyncio
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable
from typing import Final

from floor.analysis.reports.model import Table
from floor.basics.errors import InputError
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.record import ClassFolder
from floor.hosting.classroom.results import write_class_page, write_results
from keymaps.loader import default_labels

RETRY_SECONDS: Final = 2
PAGE_RETRY_SECONDS: Final = 15
"""The wait before the class's page is tried again. It is longer, because each try replays every journal."""
_LOOK_EVERY_SECONDS: Final = 0.1
_NOT_WRITTEN: Final = 3
"""The exit status of the page's process when the disk is at fault, so that another try may succeed."""


class ResultsWriter:
    """Writes a class's results, and keeps trying whatever could not be written. The host has one.

    The class's page is written by another process, so that the next round is not held up.
    """

    def __init__(self, classroom: Classroom, report: Callable[[str], None]) -> None:
        self._classroom = classroom
        self._report = report
        self._rounds_written = 0 if classroom.stage == "over" else len(classroom.record.results)
        self._grades: Table | None = None
        self._page_is_due = False
        self._page_writer: multiprocessing.process.BaseProcess | None = None
        self._page_trouble: str | None = None
        self._retry_at = self._retry_page_at = 0.0
        self._trouble_is_told = False

    @property
    def trouble(self) -> str | None:
        """Why some file of the class is not up to date."""
        classroom = self._classroom
        return classroom.trouble or next(iter(classroom.folder.troubles.values()), self._page_trouble)

    def catch_up(self) -> None:
        """Write what a round that has just ended calls for, try again what failed, and tell the trainer."""
        finished = len(self._classroom.record.results)
        if finished > self._rounds_written:
            self._rounds_written = finished
            self._write()
        elif self.trouble and time.monotonic() >= self._retry_at:
            self._classroom.catch_up_files()
            self._retry_at = time.monotonic() + RETRY_SECONDS
        self._look_after_the_page()
        if self.trouble and not self._trouble_is_told:
            self._report(f"{self.trouble} Floor keeps the class, and will write its files as soon as it can.")
        elif self._trouble_is_told and not self.trouble and not self._page_writer:
            self._report(f"Everything has now been written to {self._classroom.folder.path}")
        self._trouble_is_told = bool(self.trouble)

    async def finish(self, given_up: asyncio.Event) -> None:
        """Write the results once more, with a round that is stopped halfway as it stands. Then check `trouble`."""
        record = self._classroom.record
        self._classroom.folder.catch_up()
        if record.opened or record.results:
            self._write()
        self._retry_page_at = 0
        self._look_after_the_page()
        if self._page_writer:
            self._report("Writing the class's page. Ctrl+C leaves it out.")
        while self._page_writer and not given_up.is_set():
            await asyncio.sleep(_LOOK_EVERY_SECONDS)
            self._look_after_the_page()

    def _write(self) -> None:
        grades = write_results(self._classroom)
        if grades != self._grades:
            self._grades, self._page_is_due = grades, True
            if self._page_writer:
                self._page_writer.kill()  # the new page will hold all that this one would have
                self._page_writer = None

    def _look_after_the_page(self) -> None:
        folder = self._classroom.folder
        if self._page_writer and not self._page_writer.is_alive():
            status, self._page_writer, self._page_trouble = self._page_writer.exitcode, None, None
            if status == _NOT_WRITTEN:
                self._put_off_the_page()
            elif status:
                self._report(f"The class's page could not be written. Try: floor report {folder.journals}")
            elif not self.trouble:
                self._trouble_is_told = False
                self._report(f"The grades, the debriefs and the class's page are in {folder.path}")
        if self._page_is_due and time.monotonic() >= self._retry_page_at and not self._classroom.trouble:
            writer = multiprocessing.get_context("spawn").Process(
                target=_write_page, args=(folder, self._grades), daemon=True
            )
            try:
                writer.start()
            except OSError:
                self._put_off_the_page()
            else:
                self._page_writer, self._page_is_due = writer, False

    def _put_off_the_page(self) -> None:
        self._page_trouble = f"{self._classroom.folder.page} cannot be written."
        self._page_is_due, self._retry_page_at = True, time.monotonic() + PAGE_RETRY_SECONDS


def _write_page(folder: ClassFolder, table: Table) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the host decides what Ctrl+C means
    if hasattr(os, "nice"):
        os.nice(10)
    try:
        write_class_page(folder, table, default_labels())
    except (OSError, InputError):
        sys.exit(_NOT_WRITTEN)
    except Exception:  # a traceback would be written across the trainer's screen, so the host reports it instead
        if os.environ.get("FLOOR_DEBUG"):
            raise
        sys.exit(1)
