"""Where Floor keeps a user's files, and writing one so that a crash leaves the old or the new, never half."""

import os
import tempfile
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    """Journals, progress and command history."""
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
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)


def unused_name(path: Path) -> Path:
    """`path`, or the first of `name-2.ext`, `name-3.ext`… that does not exist."""
    candidate, number = path, 1
    while os.path.lexists(candidate):
        number += 1
        candidate = path.with_name(f"{path.stem}-{number}{path.suffix}")
    return candidate
