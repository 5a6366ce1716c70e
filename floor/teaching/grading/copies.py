"""Comparing different people's journals with each other."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import Final

from floor.basics.times import SECOND
from floor.teaching.grading.attempts import owners
from floor.teaching.grading.provenance import OwnCommand
from floor.teaching.grading.results import LONGEST_NAME, FileResult, clipped

IDENTICAL: Final = "exactly the same contents"
SAME: Final = "the same commands at the same times"
SAME_START: Final = "the same first commands at the same times"
NEARLY: Final = "the same commands at nearly the same times"
NEAR: Final = SECOND // 4
ENOUGH_TO_TELL: Final = 2
"""How many commands must agree before a partial match is worth a flag."""
OTHERS_NAMED: Final = 3


def copy_flags(results: Sequence[FileResult]) -> dict[int, list[str]]:
    """The flags on journals that are alike, by place in `results`. A flag never says who copied from whom."""
    alike: dict[int, dict[str, dict[str, None]]] = {}
    for index, _, other_name, likeness in _alike_pairs(results):
        alike.setdefault(index, {}).setdefault(likeness, {})[other_name] = None
    for places in _identical_files(results):
        for index, other in permutations(places, 2):
            alike.setdefault(index, {}).setdefault(IDENTICAL, {})[_file_name(results[other])] = None
    return {
        index: [f"{likeness} as {_some_of(list(names))}" for likeness, names in by_likeness.items()]
        for index, by_likeness in alike.items()
    }


def _identical_files(results: Sequence[FileResult]) -> list[list[int]]:
    """The places of each set of files that are word for word the same."""
    by_checksum: dict[bytes, list[int]] = {}
    for index, result in enumerate(results):
        if result.checksum:
            by_checksum.setdefault(result.checksum, []).append(index)
    return [places for places in by_checksum.values() if len(places) > 1]


def _file_name(result: FileResult) -> str:
    return clipped(result.file.within or result.file.name, LONGEST_NAME)


def unsealed_copies(results: Sequence[FileResult]) -> dict[int, str]:
    """The unsealed journals that match someone else's sealed one, and so are copies, each with the reason."""
    copies = {}
    for index, other, other_name, likeness in _alike_pairs(results):
        result = results[index]
        is_unsealed = not (result.lineage.is_sealed or result.no_score)
        is_no_accident = any(command.after % SECOND for command in _shared_start(result.commands, other.commands))
        if is_unsealed and is_no_accident and other.lineage.is_sealed and not other.no_score:
            copies[index] = f"it is a copy: it has {likeness} as the sealed journal of {other_name}"
    return copies


def _alike_pairs(results: Sequence[FileResult]) -> Iterator[tuple[int, FileResult, str, str]]:
    """Each pair of alike journals by different people. A declared playback casts no doubt on its original."""
    names = owners(results)
    compared = [index for index, result in enumerate(results) if result.commands and not result.lineage.is_playback]
    for one, other in permutations(compared, 2):
        if names[one].casefold() == names[other].casefold():
            continue
        if likeness := _likeness(results[one].commands, results[other].commands):
            yield one, results[other], names[other], likeness


def _likeness(one: Sequence[OwnCommand], other: Sequence[OwnCommand]) -> str | None:
    if one == other:
        return SAME
    if _timed_by_hand(_shared_start(one, other)) >= ENOUGH_TO_TELL:
        return SAME_START
    if len(one) != len(other) or _timed_by_hand(one) < ENOUGH_TO_TELL:
        return None
    pairs = zip(one, other, strict=True)
    return NEARLY if all(a.words == b.words and abs(a.after - b.after) <= NEAR for a, b in pairs) else None


def _shared_start(one: Sequence[OwnCommand], other: Sequence[OwnCommand]) -> Sequence[OwnCommand]:
    for count, (mine, theirs) in enumerate(zip(one, other, strict=False)):
        if mine != theirs:
            return one[:count]
    return one[: len(other)]


def _timed_by_hand(commands: Sequence[OwnCommand]) -> int:
    """How many commands came after their task began. Anyone may answer at that instant, as the clock is stopped."""
    return sum(command.after > 0 for command in commands)


def _some_of(names: list[str]) -> str:
    more = len(names) - OTHERS_NAMED
    return ", ".join(names[:OTHERS_NAMED]) + (f" and {more} more" if more > 0 else "")
