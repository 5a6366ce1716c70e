"""The error that bad input raises, and helpers that word its message."""

from collections.abc import Iterable

LONGEST_QUOTATION = 60
MOST_CHOICES_LISTED = 12


class InputError(Exception):
    """Text or a file that cannot be read. Its message is fit to show a user."""

    def __init__(self, cause: str, suggestion: str = "", *, file: str = "", line: int = 0) -> None:
        super().__init__(cause)
        self.cause = cause
        self.suggestion = suggestion
        self.file = file
        self.line = line

    def within(self, file: str, line: int = 0) -> "InputError":
        """The same error placed in a file. One that already has a place keeps it."""
        if self.file:
            return self
        return InputError(self.cause, self.suggestion, file=file, line=self.line or line)

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        message = f"{self.cause}. {self.suggestion}" if self.suggestion else self.cause
        return printable(f"{place}: {message}" if place else message)


def printable(text: str) -> str:
    """Replace each character that a terminal would obey instead of showing."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else "\ufffd" for character in text)


def as_sentence(message: str) -> str:
    """An error's words, with a capital and a full stop."""
    if message.partition(" ")[0].isalpha():  # an id or a file keeps its spelling
        message = message[0].upper() + message[1:]
    return message if message.endswith((".", "?", "]", "…")) else f"{message}."


def quoted(text: str) -> str:
    """Quote a user's words for a message, shortened and made safe to print."""
    if len(text) > LONGEST_QUOTATION:
        text = text[:LONGEST_QUOTATION] + "…"
    return f"'{printable(text)}'"


def nearest(word: str, names: Iterable[str], count: int = 1, *, cutoff: float = 0.0) -> list[str]:
    """The names most like `word`, best first. In a tie, the earlier name wins."""
    from difflib import SequenceMatcher  # only a mistake pays for this import

    by_folded = {name.lower(): name for name in names}
    typed = word[:LONGEST_QUOTATION].lower()
    likeness = {name: SequenceMatcher(None, folded, typed).ratio() for folded, name in by_folded.items()}
    close = [name for name in likeness if likeness[name] >= cutoff]
    return sorted(close, key=lambda name: -likeness[name])[:count]


def unknown(what: str, word: str, names: Iterable[str]) -> InputError:
    """The error for a word that is not one of `names`, offering the nearest that is."""
    choices = list(names)
    suggestion = f"Did you mean '{nearest(word, choices)[0]}'?" if choices else ""
    if 1 < len(choices) <= MOST_CHOICES_LISTED and not nearest(word, choices, cutoff=0.6):
        suggestion += f" The choices: {', '.join(choices)}."
    return InputError(f"unknown {what} {quoted(word)}", suggestion)
