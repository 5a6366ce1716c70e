"""Keys on their way to a screen, held just long enough to tell them from a paste that the terminal has not marked."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Final, Protocol

from screens.keyboard.decoding import keys_in
from screens.keyboard.gestures import LONGEST_PASTE, Gesture, KeyPressed, pasted

BURST_GAP_SECONDS: Final = 0.015
"""The longest gap between two characters of one burst."""
PASTE_GAP_SECONDS: Final = 0.15
"""The gap that ends a burst of text. It is longer, since a link may cut a paste into packets."""

_CHARACTERS: Final = {"space": " ", "enter": "\n", "tab": "\t"}


class BurstJudge(Protocol):
    """What a screen makes of characters that arrive together, as it stands now."""

    def is_text(self, burst: str) -> bool:
        """Whether a burst is pasted text rather than keys."""

    def may_begin_text(self, burst: str) -> bool:
        """Whether a burst should wait a moment, in case the rest of a paste is close behind."""


@dataclass
class _Burst:
    characters: str
    last_at: float
    is_text: bool = False


class KeyQueue:
    """A queue of gestures. A burst is judged again at each key, since the key before may have opened a dialog.

    It reads no clock: `now` is in seconds, from any one that never goes back. With no judge, every key is a key.
    """

    def __init__(self, judge: BurstJudge | None = None) -> None:
        self.judge = judge
        self._waiting: deque[Gesture | _Burst] = deque()

    def __len__(self) -> int:
        """How many keys are waiting. The newest burst counts as one, since it may yet turn out to be a paste."""
        sizes = [len(item.characters) if isinstance(item, _Burst) else 1 for item in self._waiting]
        return sum(sizes[:-1]) + 1 if sizes else 0

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def add(self, gestures: Iterable[Gesture], now: float) -> None:
        for gesture in gestures:
            character = _character_of(gesture) if self.judge else None
            if character is None:
                self._waiting.append(gesture)
            elif self._waiting and isinstance(burst := self._waiting[-1], _Burst):
                burst.last_at = now
                if len(burst.characters) <= LONGEST_PASTE:
                    burst.characters += character
            else:
                self._waiting.append(_Burst(character, now))

    def wait_seconds(self, now: float) -> float:
        """How long it is until the next gesture may be taken."""
        burst = self._waiting[0] if self._waiting else None
        if not isinstance(burst, _Burst) or self.judge is None:
            return 0
        characters = burst.characters
        burst.is_text = burst.is_text or len(characters) > LONGEST_PASTE or self.judge.is_text(characters)
        if len(self._waiting) > 1:
            return 0
        if burst.is_text:
            return max(0, burst.last_at + PASTE_GAP_SECONDS - now)
        return max(0, burst.last_at + BURST_GAP_SECONDS - now) if self.judge.may_begin_text(characters) else 0

    def take(self, now: float) -> Gesture | None:
        """The next gesture, or None if there is none yet. Act on each before taking another."""
        if not self._waiting or self.wait_seconds(now):
            return None
        item = self._waiting.popleft()
        if not isinstance(item, _Burst):
            return item
        if item.is_text:
            return pasted(item.characters, unmarked=True)
        if rest := item.characters[1:]:
            self._waiting.appendleft(_Burst(rest, item.last_at))
        return keys_in(item.characters[0])[0]


def _character_of(gesture: Gesture) -> str | None:
    """The character that a paste would have had to contain to give this gesture."""
    if not isinstance(gesture, KeyPressed) or gesture.is_certain:
        return None
    return gesture.name if len(gesture.name) == 1 else _CHARACTERS.get(gesture.name)
