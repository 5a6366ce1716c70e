"""Rivals' days, kept in memory and in the user's data folder so that each is played only once."""

import contextlib
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Final

import msgspec

from floor.basics.files.folders import data_folder, write_atomically
from floor.exchange.language.statements import SkillName, Statement
from floor.simulation.market.journal import THIS_RELEASE
from floor.simulation.rivals.opening import as_text, opening_of
from floor.simulation.rivals.playing import RivalDay, play

MOST_IN_MEMORY: Final = 60
MOST_ON_DISK: Final = 2_000
_DECIDE_A_DAY: Final = ("basics", "exchange", "analysis", "simulation")
"""The parts of Floor in which a change could change a rival's day."""

_in_memory: dict[Path, RivalDay] = {}


def rival_day(statements: list[Statement], skill: SkillName) -> RivalDay:
    """A simulated player's day on the built-in live day that these statements open. It is played only if it is new."""
    opening = opening_of(statements)
    if opening is None:
        raise ValueError("these statements do not open a built-in live day")
    return kept_or_played(as_text(opening), skill)


def kept_or_played(opening: str, skill: SkillName) -> RivalDay:
    day = kept(opening, skill)
    if day is None:
        day = play(opening, skill)
        remember(opening, day)
        with contextlib.suppress(OSError):  # it will only have to be played again
            _store(_path(opening, skill), day)
    return day


def kept(opening: str, skill: SkillName) -> RivalDay | None:
    """A day that has been played before. A damaged file counts as none."""
    path = _path(opening, skill)
    if day := _in_memory.get(path):
        return day
    try:
        return msgspec.json.decode(path.read_bytes(), type=RivalDay)
    except (OSError, ValueError):
        return None


def remember(opening: str, day: RivalDay) -> None:
    if len(_in_memory) >= MOST_IN_MEMORY:
        _in_memory.clear()
    _in_memory[_path(opening, day.skill)] = day


def _store(path: Path, day: RivalDay) -> None:
    write_atomically(path, msgspec.json.encode(day))
    files = list(path.parent.glob("*.json"))
    if len(files) > MOST_ON_DISK:
        for oldest in sorted(files, key=lambda file: file.stat().st_mtime_ns)[:-MOST_ON_DISK]:
            oldest.unlink(missing_ok=True)


def _path(opening: str, skill: SkillName) -> Path:
    key = sha256(f"{THIS_RELEASE} {source_fingerprint()}\n{opening}".encode()).hexdigest()
    return data_folder() / "rivals" / f"{key[:32]}-{skill}.json"


@cache
def source_fingerprint() -> str:
    """A hash of the code that plays and scores a day, which changes between releases while Floor is worked on."""
    fingerprint, package = sha256(), Path(__file__).parents[2]
    for path in sorted(path for part in _DECIDE_A_DAY for path in (package / part).rglob("*.py")):
        with contextlib.suppress(OSError):
            fingerprint.update(path.read_bytes())
    return fingerprint.hexdigest()
