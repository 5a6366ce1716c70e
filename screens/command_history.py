"""The lines that a person has typed, shared by the console and the command bar."""

import contextlib
import os
from typing import Final

from floor.basics.files.folders import data_folder, write_atomically

MOST_LINES: Final = 1_000
LONGEST_LINE: Final = 1_000
_MOST_BYTES_READ: Final = 4 * MOST_LINES * LONGEST_LINE


class CommandHistory:
    """The lines typed so far, kept in a file. If the file cannot be used, the history lasts for one run."""

    def __init__(self, *, on_disk: bool = True) -> None:
        """Without `on_disk` the file is neither read nor written, as for a seat on somebody else's machine."""
        self._on_disk = on_disk
        self._path = data_folder() / "history.txt"
        saved = self._saved() if on_disk else []
        self.lines = saved[-MOST_LINES:]
        """The lines, oldest first."""
        if len(saved) > 2 * MOST_LINES:
            with contextlib.suppress(OSError):
                write_atomically(self._path, "".join(f"{line}\n" for line in self.lines).encode())

    def add(self, line: str) -> None:
        line = " ".join(line.split())
        if not _worth_keeping(line) or self.lines[-1:] == [line]:
            return
        self.lines.append(line)
        del self.lines[:-MOST_LINES]
        if self._on_disk:
            with contextlib.suppress(OSError):
                self._append(f"{line}\n".encode())

    def _saved(self) -> list[str]:
        try:
            with self._path.open("rb") as file:
                file.seek(max(0, file.seek(0, os.SEEK_END) - _MOST_BYTES_READ))
                *whole_lines, _ = file.read().decode(errors="replace").split("\n")
        except OSError:
            return []
        return [line for line in map(str.strip, whole_lines) if _worth_keeping(line)]

    def _append(self, data: bytes) -> None:
        """Append to the file in a single write, so that two floors running at once keep each other's lines."""
        self._path.parent.mkdir(parents=True, exist_ok=True)
        with self._path.open("a+b") as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - 1))
            torn = file.read(1) not in (b"", b"\n")
            # Half an order is spoilt, so that it is never recalled as a whole one.
            file.write(b"\0\n" + data if torn else data)


def _worth_keeping(line: str) -> bool:
    return 0 < len(line) <= LONGEST_LINE and line.isprintable() and "\ufffd" not in line
