"""A file of a class that only ever grows, such as a journal."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Final

from floor.basics.files.folders import unused_name, write_atomically
from floor.basics.files.open_files import PLENTY, open_file_limit
from floor.basics.files.text import reason

_CHUNK: Final = 1 << 18
_FOR_WRITING: Final = os.O_WRONLY | os.O_CREAT | getattr(os, "O_BINARY", 0)


class GrowingFile:
    """Keeps a file up to date with bytes that its owner holds in memory. A write that fails is made up by the next.

    If a file is there already, it is copied to the folder `earlier` before it is replaced, so nothing is lost. Where
    the system allows few open files, this one is opened only for each write.
    """

    def __init__(self, path: Path, earlier: Path) -> None:
        self.trouble: str | None = None
        """Why the file is not up to date, as a sentence for the trainer."""
        self._path = path
        self._earlier = earlier
        self._is_ours = False
        self._on_disk = 0
        self._descriptor: int | None = None
        self._stays_open = open_file_limit() >= PLENTY

    def catch_up(self, content: bytearray) -> None:
        """Write whatever part of `content` the file does not have yet."""
        if self._on_disk == len(content) and not self.trouble:
            return
        try:
            if self._descriptor is None:
                self._descriptor = self._open(content)
            while self._on_disk < len(content):
                self._on_disk += os.write(self._descriptor, content[self._on_disk : self._on_disk + _CHUNK])
            self.trouble = None
        except OSError as error:
            self.trouble = f"{self._path} cannot be written ({reason(error)})."
        if self.trouble or not self._stays_open:
            self.close()

    def _open(self, content: bytearray) -> int:
        self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)  # a floor's files hold its seed
        if not self._is_ours and os.path.lexists(self._path):
            self._replace_earlier_file(content)
        self._is_ours = True
        descriptor = os.open(self._path, _FOR_WRITING, 0o600)
        self._on_disk = os.lseek(descriptor, 0, os.SEEK_END)  # so a file that has gone meanwhile is written whole
        return descriptor

    def _replace_earlier_file(self, content: bytearray) -> None:
        found = self._path.read_bytes()
        if content.startswith(found):
            return
        copies = self._earlier.glob(f"{self._path.stem}*{self._path.suffix}")
        if not any(copy.stat().st_size == len(found) and copy.read_bytes() == found for copy in copies):
            write_atomically(unused_name(self._earlier / self._path.name), found)
        write_atomically(self._path, bytes(content))

    def close(self) -> None:
        if self._descriptor is not None:
            with suppress(OSError):
                os.close(self._descriptor)
            self._descriptor = None
