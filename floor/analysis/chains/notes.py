"""What an import has to tell its user, kept short however long the chain."""

from typing import Final

EXAMPLES: Final = 3


class ImportNotes:
    """What each step of an import inferred, mended or left out, gathered for the command to print."""

    def __init__(self) -> None:
        self._said: dict[str, None] = {}
        self._cases: dict[str, list[str]] = {}

    def say(self, sentence: str) -> None:
        self._said[sentence] = None

    def count(self, kind: str, example: str) -> None:
        """Note one more case of something that may happen thousands of times."""
        self._cases.setdefault(kind, []).append(example)

    def sentences(self) -> list[str]:
        counted = [f"{kind}: {some_of(cases)}." for kind, cases in self._cases.items()]
        return [*self._said, *counted]


def some_of(cases: list[str]) -> str:
    if len(cases) <= EXAMPLES:
        return ", ".join(cases)
    return f"{len(cases):,} in all, such as {', '.join(cases[:EXAMPLES])}"
