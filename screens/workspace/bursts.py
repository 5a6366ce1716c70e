"""Telling pasted text from keys, where characters arrive together and the terminal has not said which they are.

Speed cannot tell, because a slow link and `tmux send-keys` deliver real keys all at once. So a burst is judged by how
it reads. A doubtful one is taken for text, which sends nothing.
"""

import re
from typing import Final

from floor.exchange.language.grammar import USAGE
from floor.exchange.language.paste import looks_pasted
from keymaps.actions import ACTIONS
from screens.workspace.dialogs.command_bar import CommandBar
from screens.workspace.state import ScreenState
from screens.workspace.widgets.field import LONGEST

MOST_KEYS_BUNCHED: Final = 100
"""The longest burst that can still be keys: about three seconds of a held key."""
LETTERS_IN_A_WORD: Final = 3
"""This many different letters count as a word, if one is a vowel or all are capitals."""
LETTERS_IN_ANY_TEXT: Final = 4
WORDS_IN_A_SENTENCE: Final = 4
"""This many words count as a sentence, because no entry of a form takes so many."""

_OPENS_AN_ENTRY: Final = ("command", "palette", "complex", "quote", "work", "glossary", "demos", "new-day")
_SENDS_NOTHING: Final = ("bigger", "smaller")
_FIGURE: Final = re.compile(r"[0-9]\.[0-9]|[0-9]{2}[CPcp]|[A-Za-z+-][0-9]{2}")  # 2.05, 50C, k101
_FIRST_WORD: Final = re.compile(r"\s*([^\W\d][\w-]+)")
_NAMES: Final = {" ": "space", "\n": "enter", "\t": "tab"}


class WorkspaceJudge:
    """Judges bursts for one screen, by its keymap and by what is open on it."""

    def __init__(self, state: ScreenState) -> None:
        self._state = state

    def may_begin_text(self, burst: str) -> bool:
        is_held_down = len(burst) >= LETTERS_IN_A_WORD and len(set(burst)) == 1
        if is_held_down or self._state.is_typing:
            return False
        first = self._action(burst[0])
        return not (first == "command" or (len(burst) == 1 and not burst.isalpha() and self._is_harmless(first)))

    def is_text(self, burst: str) -> bool:
        dialogs = self._state.dialogs
        if not dialogs:
            return self._is_text_on_the_floor(burst)
        line, _, later_lines = burst.partition("\n")
        if len(line) > LONGEST:
            return True
        if isinstance(dialogs[-1], CommandBar):
            return bool(line) and self._is_text_on_the_floor(later_lines)
        line = burst.lstrip().partition("\n")[0]
        word = _first_word(line)
        if word and (looks_pasted(line) or len(line.partition("\t")[0].split()) >= WORDS_IN_A_SENTENCE):
            return True
        return not self._state.is_typing and (self._has_a_meaning(word) or self._spells_a_word(word))

    def _is_text_on_the_floor(self, burst: str) -> bool:
        if self._has_a_meaning(_first_word(burst)):
            return True
        keys = self._up_to_an_entry(burst[: MOST_KEYS_BUNCHED + 1])
        actions = [self._action(key) for key in set(keys) if self._action(key) != "command"]
        has_a_stray = len(actions) > 1 and None in actions
        return len(keys) > MOST_KEYS_BUNCHED or has_a_stray or bool(_FIGURE.search(keys)) or self._spells_a_word(keys)

    def _up_to_an_entry(self, burst: str) -> str:
        """The start of a burst, up to the first key that opens a place to type. The rest would be typed there."""
        for place, key in enumerate(burst):
            action, rest = self._action(key), burst[place + 1 :]
            if action == "command":
                opens = not (place and rest) or rest[0].isalnum()  # else it is punctuation
            elif action == "palette" and len(word := _first_word(rest)) >= LETTERS_IN_A_WORD:
                opens = rest[0].isalpha() and any(name.startswith(word) for name in (*USAGE, *ACTIONS))
            else:
                opens = action in _OPENS_AN_ENTRY and not (rest[:1].isalpha() or rest.startswith(" "))
            if opens:
                return burst[: place + 1]
        return burst

    def _has_a_meaning(self, word: str) -> bool:
        """Whether a word is a command, a member or an order's id."""
        view = self._state.view
        return bool(word) and (
            word.lower() in USAGE or word in view.exchange.members or view.orders.get(word) is not None
        )

    def _spells_a_word(self, keys: str) -> bool:
        """Whether keys read as a word. Those that only move the cursor do not count, so vim's `jjlb` still works."""
        letters = "".join(key for key in set(keys) if key.isalpha() and not self._is_harmless(self._action(key)))
        if letters.isupper() or not set(letters.lower()).isdisjoint("aeiou"):
            return len(letters) >= LETTERS_IN_A_WORD
        return len(letters) >= LETTERS_IN_ANY_TEXT

    def _action(self, character: str) -> str | None:
        return self._state.keymap.action_for(_NAMES.get(character, character))

    @staticmethod
    def _is_harmless(action: str | None) -> bool:
        return action is not None and (action in _SENDS_NOTHING or ACTIONS[action].group == "Moving")


def _first_word(text: str) -> str:
    match = _FIRST_WORD.match(text)
    return match[1] if match else ""
