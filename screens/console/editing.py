"""Completion, highlighting and history, in the forms that prompt_toolkit wants."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Final

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import History
from prompt_toolkit.lexers import Lexer

from floor.exchange.language.completion import Completions
from floor.exchange.language.grammar import PLAIN_FLAGS, USAGE
from floor.exchange.language.printer import member_words
from floor.simulation.seats.view import SeatView
from screens.command_history import CommandHistory
from screens.console.words import WORDS

_PIECE = re.compile(r'#.*|"[^"]*"?|\s+|[@/]|[^\s@/#"]+')
_NUMBER = re.compile(r"\$?[0-9.,:]+(?:ms|s|m|h|%)?")
_SHAPES: Final = [word.shape for word in WORDS.values()]


class FloorCompleter(Completer):
    """Completes the language, the console's own words, and the answers to a waiting instruction."""

    def __init__(self, view: SeatView) -> None:
        self._view = view

    def at(self, document: Document) -> Completions:
        return self._view.exchange.complete(document.current_line_before_cursor, self._view.seated_as, _SHAPES)

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        typed = document.current_line_before_cursor
        for asked in self._view.work.instructions:
            for line in (member_words(asked.order), f"decline {asked.order.id}"):
                if line.lower().startswith(typed.lower()):
                    yield Completion(f"{line} ", -len(typed), line, asked.note)
        start, candidates, _ = self.at(document)
        for text, about in candidates:
            yield Completion(text if text.endswith("=") else f"{text} ", start - len(typed), text, about)


class FloorLexer(Lexer):
    def __init__(self, view: SeatView) -> None:
        self._view = view

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda number: self.highlighted(document.lines[number])

    def highlighted(self, line: str) -> StyleAndTextTuples:
        pieces: StyleAndTextTuples = []
        keyword_due = True
        for piece in _PIECE.findall(line):
            kind = self._kind(piece.lower(), keyword_due)
            pieces.append((f"class:{kind}", piece))
            keyword_due = keyword_due and (kind == "member" or piece.isspace())
        return pieces

    def _kind(self, word: str, keyword_due: bool) -> str:
        if word[0] in '#"':
            return "comment" if word[0] == "#" else "text"
        if word in ("buy", "sell"):
            return word
        if word.upper() in self._view.exchange.members:
            return "member"
        if keyword_due and (word in USAGE or word in WORDS):
            return "keyword"
        if word in PLAIN_FLAGS or "=" in word:
            return "flag"
        return "number" if _NUMBER.fullmatch(word) else "word"


class SavedHistory(History):
    def __init__(self) -> None:
        super().__init__()
        self._saved = CommandHistory()

    def load_history_strings(self) -> Iterable[str]:
        return self._saved.lines[::-1]

    def store_string(self, string: str) -> None:
        for line in string.split("\n"):
            self._saved.add(line)
