"""The command bar: any line of the language, with completion and history."""

import re
from typing import Final

from floor.basics.commands import Quote
from floor.basics.errors import InputError, as_sentence
from floor.basics.times import SECOND
from floor.exchange.language.completion import Completions
from floor.exchange.language.grammar import USAGE
from floor.exchange.language.parser import parse_line
from floor.exchange.language.paste import looks_pasted
from floor.exchange.language.printer import member_words
from keymaps.actions import ACTIONS
from screens.text import Line, fit, joined, tinted, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.dialogs.quote import stop_auto_quoting
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box, Memo
from screens.workspace.widgets.field import Field

MOST_NOTE_LINES: Final = 4
_BARE_SERIES = re.compile(
    r"(?P<before>\b(?:(?:buy|sell) +[0-9,]+|quote|sweep|away) +)(?P<strike>[0-9.]+)(?P<right>[cp])\b", re.IGNORECASE
)


class CommandBar(Dialog):
    boxed = False
    stops_the_clock = False
    takes_text = True

    def __init__(self, state: ScreenState, text: str = "", note: str = "") -> None:
        super().__init__(state)
        self.typed = Field(text)
        self._note: Line = [(note, "warn")] if note else []
        self._recalled = 0  # how far back in the history
        self._unsent = ""
        self._cycling: tuple[Completions, int] | None = None
        self._completions = Memo(self._complete)

    @property
    def has_a_note(self) -> bool:
        return bool(self._note)

    def warn(self, text: str) -> None:
        """Show a warning above the line, until the next key."""
        self._note = [(text, "warn")]

    def place(self, room: Box, screen: Box) -> Box:
        height = len(self._above(screen.width)) + 1
        return Box(0, screen.height - height, screen.width, height)

    def lines(self, width: int, height: int) -> list[Line]:
        return [*self._above(width), tinted(fit([(" : ", "key"), *self.typed.line(width - 3)], width), "strip")]

    def _above(self, width: int) -> list[Line]:
        """The lines above the typing: an error, or else the command's usage and what may come next."""
        if self._note:
            return wrap(self._note, width - 1, indent=1)[:MOST_NOTE_LINES]
        if looks_pasted(self.typed.text):
            return [[(" A pasted order: Enter shows its legs, and sends nothing yet.", "dim")]]
        # A search of thousands of series is made for each key, and once a second for the orders that come and go.
        offered = self._completions.given(self.typed.text, self.typed.caret, self.view.now // SECOND)
        completions, chosen = self._cycling or (offered, -1)
        first = max(0, chosen - 2)
        words = (
            [(one.text, "caret" if index == chosen else "accent")]
            for index, one in enumerate(completions.candidates)
            if index >= first
        )
        usage: Line = [(f" {completions.usage}  " if completions.usage else " ", "dim")]
        tab: Line = [("Tab ", "key")] if completions.candidates else []
        return [[*usage, *tab, *joined(words, ("  ", ""), width - len(completions.usage) - 8)]]

    def _complete(self) -> Completions:
        return self.view.exchange.complete(self.typed.text[: self.typed.caret], self.view.member)

    def press(self, key: str) -> None:
        cycling, self._cycling, self._note = self._cycling, None, []
        if key == "enter":
            self._submit()
        elif key in ("tab", "shift+tab"):
            self._next_completion(cycling, 1 if key == "tab" else -1)
        elif key in ("up", "down"):
            self._recall(1 if key == "up" else -1)
        elif key == "backspace" and not self.typed.text:
            self.close()
        else:
            self.typed.press(key)

    def paste(self, text: str) -> None:
        self._cycling, self._note = None, []
        lines = [line for line in text.splitlines() if line.strip()]
        self.typed.paste(lines[0].strip() if lines else "", whole_line=looks_pasted(text))
        if len(lines) > 1:
            self.warn(f"Only the first of {len(lines)} lines was pasted. A script is run with floor demo.")
        elif looks_pasted(self.typed.text):
            self._submit()

    def _next_completion(self, cycling: tuple[Completions, int] | None, step: int) -> None:
        completions, chosen = cycling or (self._complete(), -1 if step > 0 else 0)
        if len(completions.candidates) == 1:
            word = completions.candidates[0].text
            self.typed.replace_word(completions.start, word if word.endswith("=") else f"{word} ")
        elif completions.candidates:
            chosen = (chosen + step) % len(completions.candidates)
            self.typed.replace_word(completions.start, completions.candidates[chosen].text)
            self._cycling = completions, chosen

    def _recall(self, step: int) -> None:
        """Step through the earlier lines that begin with what had been typed."""
        if not self._recalled:
            self._unsent = self.typed.text
        earlier = (line for line in reversed(self.state.history.lines) if line.startswith(self._unsent))
        lines = [self._unsent, *dict.fromkeys(earlier)]
        self._recalled = max(0, min(len(lines) - 1, self._recalled + step))
        self.typed.set(lines[self._recalled])

    def _submit(self) -> None:
        state, text = self.state, self.typed.text
        word = text.strip().lower()
        if word in ACTIONS and word not in USAGE:  # such as help, why and quit
            self.close()
            state.perform(word)
            return
        try:
            if looks_pasted(text):
                self._decode(text)
                return
            seat, members = state.view.member, state.view.exchange.members
            statement = parse_line(self._nearby(text), seat=seat, members=members, focus=state.active_series)
        except InputError as error:
            self._note = [(as_sentence(str(error)), "bad")]
            return
        if statement is not None:
            if not state.send(statement):
                self._note = state.message.line[:1] if state.message else []  # without its keys, which here would type
                state.message = None
                return
            state.history.add(text)
            if isinstance(statement, Quote) and statement.member == state.view.member:
                stop_auto_quoting(state)
        self.close()

    def _decode(self, text: str) -> None:
        """Show what a pasted order means. Nothing is sent until the person has seen it."""
        state = self.state
        decoded = state.view.ticket.decode(text)
        if len(decoded.parts) == 1:
            self.typed.set(member_words(decoded.as_order(state.view.sender)))
            said = [f"That is {decoded.parts[0].series.in_full}, as below.", *decoded.notes, "Enter sends it."]
            self._note = [(" ".join(said), "warn")]
            return
        self.close()
        state.take_draft(decoded)
        state.perform("complex")

    def _nearby(self, text: str) -> str:
        """The text, with each bare series such as `50C` given the root and expiry of the active ladder."""
        market, listed = self.state.active_market, self.view.books
        if market is None or market.series.expiry is None:
            return text
        root, expiry = market.series.root, market.series.expiry

        def in_full(match: re.Match[str]) -> str:
            name = f"{root}{expiry:%y%m%d}{match['right'].upper()}{match['strike']}"
            return match["before"] + name if name in listed else match[0]

        return _BARE_SERIES.sub(in_full, text)
