"""The console with no line editing: for a pipe, and for a terminal that cannot move its cursor."""

import io
import json
import queue
import sys
import threading
from collections.abc import Iterable, Iterator
from typing import Final

from floor.basics.errors import InputError
from floor.basics.files.text import MAX_LINE_LENGTH, STANDARD_INPUT, display_name
from screens.cli.terminal import warn
from screens.console.console import TICK_SECONDS, Console, Reply
from screens.console.signals import StopSignals

_MOST_BYTES_IN_A_LINE: Final = 4 * MAX_LINE_LENGTH + 4
_LINES_READ_AHEAD: Final = 100


def run_plain(console: Console, stop: StopSignals) -> None:
    _show(console.greet(), stop)
    lines = lines_of(open(sys.stdin.fileno(), "rb", closefd=False)) if sys.stdin else iter(())  # noqa: SIM115
    arriving = _with_gaps(lines) if console.live else lines
    number = 0
    while not console.finished:
        with stop.idle():
            line = next(arriving, None)
        if line is None:
            return
        _show(console.tick(), stop)
        if line:
            number += 1
            try:
                _show(console.enter(line), stop)
            except InputError as error:
                warn(str(error) if console.attended else f"{display_name(STANDARD_INPUT)}:{number}: {error}")


def lines_of(stream: io.BufferedReader) -> Iterator[bytes]:
    """Each line as it arrives, for `decode` to read. UTF-16 and UTF-32 come out as UTF-8, and any line end as `\\n`."""
    encoding = json.detect_encoding(stream.peek(4)[:4])
    wide = not encoding.startswith("utf-8")
    text = io.TextIOWrapper(stream, encoding if wide else "latin-1", errors="replace")
    while line := text.readline(_MOST_BYTES_IN_A_LINE):
        rest = line
        while len(rest) == _MOST_BYTES_IN_A_LINE and not rest.endswith("\n"):  # it will be refused for its length
            rest = text.readline(_MOST_BYTES_IN_A_LINE)
        yield line.encode("utf-8" if wide else "latin-1")


def _with_gaps(lines: Iterator[bytes]) -> Iterator[bytes]:
    """The lines, and an empty one for each tick in which none comes."""
    arrived: queue.Queue[bytes | None] = queue.Queue(_LINES_READ_AHEAD)

    def read() -> None:
        try:
            for line in lines:
                arrived.put(line)
        finally:
            arrived.put(None)

    threading.Thread(target=read, daemon=True).start()
    while True:
        try:
            line = arrived.get(timeout=TICK_SECONDS)
        except queue.Empty:
            line = b""
        if line is None:
            return
        yield line


def _show(replies: Iterable[Reply], stop: StopSignals) -> None:
    for reply in replies:
        with stop.idle():
            if reply.is_warning:
                warn(reply.text)
            elif reply.text:
                print(reply.text, flush=True)
