"""What every command gives the terminal besides its output: warnings, progress, colour and its exit status."""

import os
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, ClassVar, Final, TextIO

from floor.basics.errors import printable
from floor.basics.files.encodings import AssumedEncodingWarning

OK: Final = 0
FAILED: Final = 1
"""The exit status when an expectation or a check does not hold."""
BAD_INPUT: Final = 2
INTERNAL_ERROR: Final = 70
INTERRUPTED: Final = 130
KILLED_BY: Final = 128
"""A shell reports this plus the number of the signal that ended a program."""


SHOWN_AFTER_SECONDS: Final = 1.0
REDRAWN_EVERY_SECONDS: Final = 0.1
_VIRTUAL_TERMINAL_PROCESSING: Final = 4
_CODES: Final = {"bold": "1", "dim": "2", "red": "1;31", "green": "32", "yellow": "33", "cyan": "36", "magenta": "35"}


def wants_colour(stream: TextIO) -> bool:
    if not stream.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    return _turn_on_escape_sequences(stream)


def _turn_on_escape_sequences(stream: TextIO) -> bool:
    """Turn escape sequences on, and return whether they work. A Windows console prints them as text by default."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
        calls = ctypes.windll.kernel32
        is_a_console = calls.GetConsoleMode(console, ctypes.byref(mode))
        return bool(is_a_console and calls.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL_PROCESSING))
    return True


class Colourer:
    """Colours text for one stream, or leaves it plain."""

    def __init__(self, stream: TextIO) -> None:
        self.in_colour = wants_colour(stream)

    def __call__(self, text: str, colour: str) -> str:
        return f"\x1b[{_CODES[colour]}m{text}\x1b[0m" if self.in_colour and colour else text


class ProgressMeter:
    """Progress on standard error, once a job has gone on for a second, if nothing else is using the terminal.

    A thread of its own draws it, so a job that cannot say how far it has got still shows the seconds going by.
    """

    _running: ClassVar[list["ProgressMeter"]] = []
    _drawing: ClassVar = threading.RLock()

    def __init__(self, label: str, *, prints_as_it_goes: bool = False) -> None:
        self._label = label
        self._visible = sys.stderr.isatty() and not (prints_as_it_goes and sys.stdout.isatty())
        self._share: float | None = None
        self._shown = ""
        self._ended = threading.Event()
        self._painter = threading.Thread(target=self._draw_until_ended, daemon=True)

    def __enter__(self) -> "ProgressMeter":
        if self._visible:
            self._running.append(self)
            self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._visible:
            self._ended.set()
            self._painter.join()
            self._running.remove(self)
            self.clear()

    def reach(self, share: float) -> None:
        self._share = share

    def clear(self) -> None:
        with self._drawing:
            if self._shown:
                print("\r" + " " * len(self._shown), end="\r", file=sys.stderr, flush=True)
            self._shown = ""

    @classmethod
    @contextmanager
    def set_aside(cls) -> Iterator[None]:
        """Keep any meter off the terminal while a line is printed."""
        with cls._drawing:
            for meter in cls._running:
                meter.clear()
            yield

    def _draw_until_ended(self) -> None:
        started, wait = time.monotonic(), SHOWN_AFTER_SECONDS
        while not self._ended.wait(wait):
            wait = REDRAWN_EVERY_SECONDS
            done = f"{time.monotonic() - started:.0f}s" if self._share is None else f"{self._share:.0%}"
            with self._drawing, suppress(OSError):  # the terminal may be gone
                self._shown = f"{self._label} {done}".ljust(len(self._shown))
                print(f"\r{self._shown}", end="", file=sys.stderr, flush=True)


def warn(message: str) -> None:
    with ProgressMeter.set_aside():
        print(f"floor: {printable(message)}", file=sys.stderr)


def report_internal_error(error: BaseException) -> None:
    """Report a fault in Floor itself in one line, or raise it if FLOOR_DEBUG is set."""
    if os.environ.get("FLOOR_DEBUG"):
        raise error
    warn(f"internal error: {error!r}. Set FLOOR_DEBUG=1 to see where it happened.")


@contextmanager
def showing_file_warnings() -> Iterator[list[str]]:
    """Print one warning for each file on standard error.

    The list collects them for the app, whose screen hides what was printed.
    """
    shown: list[str] = []
    files: set[str] = set()
    show_other_warning = warnings.showwarning

    def show(message: Warning | str, *details: Any, **named_details: Any) -> None:
        if not isinstance(message, AssumedEncodingWarning):
            show_other_warning(message, *details, **named_details)
        elif message.file not in files:
            files.add(message.file)
            shown.append(str(message))
            warn(str(message))

    with warnings.catch_warnings(action="always", category=AssumedEncodingWarning):
        warnings.showwarning = show
        yield shown
