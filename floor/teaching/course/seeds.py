"""The seeds of the live days that a user has played. A day whose seed they have met before is only practice."""

from contextlib import suppress
from pathlib import Path

from floor.basics.files.folders import data_folder


def _path() -> Path:
    return data_folder() / "seeds.txt"


def note_seed(seed: int) -> None:
    """Add a line for this seed. A day goes on whether or not that can be done."""
    with suppress(OSError):
        _path().parent.mkdir(parents=True, exist_ok=True)
        with _path().open("ab") as file:
            file.write(b"%d\n" % seed)


def times_noted(seed: int) -> int:
    try:
        return _path().read_bytes().split().count(b"%d" % seed)
    except OSError:
        return 0
