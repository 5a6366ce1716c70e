"""Whose each journal is, and which journals make one attempt."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Literal, TypeAlias

from floor.teaching.grading.results import LONGEST_NAME, FileResult, clipped

Counting: TypeAlias = Literal["first", "best", "last"]


@dataclass(frozen=True)
class Chain:
    """One attempt: a journal and those that carried it on. `first` and `last` are places in the results."""

    first: int
    last: int
    forked: bool
    """Whether the same journal was carried on more than once."""


def parents(results: Sequence[FileResult]) -> dict[int, int]:
    """For each journal whose parent was handed in too, the place of that parent."""
    found = {}
    for index, child in enumerate(results):
        if not child.lineage.parent:
            continue
        path, wanted = PurePath(child.file.name), _stem(child.lineage.parent).casefold()
        candidates = [
            (PurePath(other.file.name).parent != path.parent, _stem(other.file.name).casefold() != wanted, place)
            for place, other in enumerate(results)
            if place != index and _may_be_parent(other, child, wanted)
        ]
        if candidates:
            found[index] = min(candidates)[-1]
    return found


def _may_be_parent(other: FileResult, child: FileResult, wanted: str) -> bool:
    if not other.was_replayed or _given_name(other).casefold() != _given_name(child).casefold():
        return False
    if not _given_name(child) and PurePath(other.file.name).parent != PurePath(child.file.name).parent:
        return False
    stem = _stem(other.file.name).casefold()
    return stem == wanted or stem.endswith(f"_{wanted}")  # a course site puts its own words before a file's name


def owners(results: Sequence[FileResult]) -> list[str]:
    """The trainee of each file. A journal with no name in it takes the file name of its attempt's first journal."""
    parent_of = parents(results)
    roots = [results[_root(index, parent_of)] for index in range(len(results))]
    unnamed = {root.file.name for root in roots if root.people and not _given_name(root)}
    stems = Counter(map(_stem, unnamed))
    names = []
    for result, root in zip(results, roots, strict=True):
        stem = _stem(root.file.name)
        if stems[stem] > 1 or re.fullmatch(r"[0-9-]+", stem):  # the folder says more than Floor's own name for it
            stem = PurePath(root.file.within or root.file.name).with_name(stem or "unnamed").as_posix()
        names.append(_given_name(result) or clipped(stem, LONGEST_NAME))
    return names


def chains(results: Sequence[FileResult], places: Sequence[int]) -> list[Chain]:
    """The attempts that one person's journals make, earliest first."""
    own = [results[place] for place in places]
    parent_of = parents(own)
    carried_on_from = {index: parent for index, parent in parent_of.items() if own[index].lineage.carried_on}
    by_attempt: dict[tuple[str, int], list[int]] = {}
    for index, result in enumerate(own):
        started = result.lineage.started  # format 1 and hosted drills have none, and go by their files' names
        by_attempt.setdefault((started, 0 if started else _root(index, carried_on_from)), []).append(index)

    found = []
    for _, indexes in sorted(by_attempt.items()):
        indexes.sort(key=lambda index: (own[index].lineage.carried_on, own[index].lineage.ends_at))
        versions = {(own[index].lineage.carried_on, own[index].lineage.ends_at) for index in indexes}
        forked = len(versions) > len({step for step, _ in versions})
        found.append(Chain(places[indexes[0]], places[indexes[-1]], forked))
    return found


def _root(index: int, parent_of: dict[int, int]) -> int:
    seen = {index}
    while (parent := parent_of.get(index)) is not None and parent not in seen:  # an edited journal may name any parent
        index = parent
        seen.add(index)
    return index


def _given_name(result: FileResult) -> str:
    return " ".join(result.people[0].name.split()) if len(result.people) == 1 else ""


def _stem(name: str) -> str:
    return re.sub(r"(\.floor|\.txt)+$", "", PurePath(name).name, flags=re.IGNORECASE)
