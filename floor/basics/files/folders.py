"""Where Floor keeps a user's files, and writing one so that a crash leaves the old or the new, never half."""

import os
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Final

import platformdirs

_WAITS_FOR_A_READER: Final = (0.005, 0.015, 0.03)


def data_folder() -> Path:
    """The folder for journals, progress and command history."""
    return Path(os.environ.get("FLOOR_DATA_DIR") or platformdirs.user_data_dir("floor", appauthor=False))


def config_folder() -> Path:
    return Path(os.environ.get("FLOOR_CONFIG_DIR") or platformdirs.user_config_dir("floor", appauthor=False))


def write_atomically(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        _replace(Path(name), path)
    finally:
        Path(name).unlink(missing_ok=True)
    _sync_folder(path.parent)


def _replace(new: Path, old: Path) -> None:
    """Rename `new` over `old`, with retries. Windows refuses while a virus scanner has either file open."""
    for seconds in _WAITS_FOR_A_READER:
        try:
            new.replace(old)
        except PermissionError:
            time.sleep(seconds)
        else:
            return
    new.replace(old)


def _sync_folder(folder: Path) -> None:
    """Write a folder's entries to the disk. Until then, a power cut can undo a rename."""
    # Windows and some network drives cannot sync a folder. The file has been replaced all the same.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def unused_name(path: Path) -> Path:
    """`path`, or the first of `name-2.ext`, `name-3.ext`… that does not exist."""
    candidate, number = path, 1
    while os.path.lexists(candidate):
        number += 1
        candidate = path.with_name(f"{path.stem}-{number}{path.suffix}")
    return candidate
