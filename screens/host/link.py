"""What the host needs of a connection to a terminal, and what it lets one send."""

import asyncio
import time
from collections.abc import Callable
from typing import Final, Protocol

from floor.hosting.classroom.limits import Allowance
from screens.keyboard.gestures import Gesture
from screens.keyboard.key_queue import BurstJudge, KeyQueue
from screens.keyboard.reader import KeyboardReader

LARGEST_WINDOW: Final = (300, 100)
MOST_UNSENT: Final = 64 * 1024
"""The most bytes that may wait to go to a terminal before it stops getting new frames."""
CHARACTERS_A_SECOND: Final = 4_000
CHARACTERS_AT_ONCE: Final = 32_000
COST_OF_A_MESSAGE: Final = 20
"""The characters charged for each message, so that a stream of empty messages or resizes is a flood too."""
COST_OF_A_PASTED_CHARACTER: Final = 0.03
"""A marked paste is cheap to skip, so one of up to a million characters is refused without ending the link."""
KEYS_A_SECOND: Final = 40
KEYS_AT_ONCE: Final = 300
MOST_KEYS_WAITING: Final = 2_000
PARTING_SECONDS: Final = 2.0
"""How long a client has to read why it is being closed."""
FLOODED: Final = f"Too much input: a seat takes {KEYS_A_SECOND} keys a second. Your seat is kept, so connect again."


class Link(Protocol):
    """The connection to a person's terminal: an ssh channel or a websocket."""

    @property
    def is_backed_up(self) -> bool:
        """Whether too much of what was sent is still waiting to go."""

    def send(self, text: str) -> None: ...

    def hang_up(self, farewell: str) -> None:
        """Say why, in plain lines, and close."""


class InputQueue:
    """One terminal's keys, waiting their turn. A screen feeds it characters, and takes gestures at the allowed rate."""

    def __init__(self, on_ready: Callable[[], None]) -> None:
        self._on_ready = on_ready
        self._reader = KeyboardReader()
        self._waiting = KeyQueue()
        self._characters = Allowance(CHARACTERS_A_SECOND, CHARACTERS_AT_ONCE)
        self._keys = Allowance(KEYS_A_SECOND, KEYS_AT_ONCE)
        self._escape_timer: asyncio.TimerHandle | None = None

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def judge_bursts_by(self, judge: BurstJudge) -> None:
        """From now on, characters that arrive together and read as text are taken as one paste."""
        self._waiting.judge = judge

    def feed(self, characters: str) -> bool:
        """Queue characters as they arrive. Return False if they are more than a person could have typed or pasted."""
        reader = self._reader
        pasted_before = reader.characters_pasted
        gestures = reader.feed(characters)
        pasted = min(len(characters), reader.characters_pasted - pasted_before)
        cost = len(characters) - pasted + pasted * COST_OF_A_PASTED_CHARACTER + COST_OF_A_MESSAGE
        if not self._characters.take(cost):
            return False
        if self._escape_timer:
            self._escape_timer.cancel()
        self._waiting.add(gestures, time.monotonic())
        if reader.is_waiting:
            self._escape_timer = asyncio.get_running_loop().call_later(reader.wait_seconds, self._take_escape)
        if len(self._waiting) > MOST_KEYS_WAITING:
            return False
        self._on_ready()
        return True

    def _take_escape(self) -> None:
        self._waiting.add(self._reader.flush(), time.monotonic())
        self._on_ready()

    @property
    def wait_seconds(self) -> float:
        """The seconds until the next gesture may be taken."""
        return max(self._keys.wait_for(), self._waiting.wait_seconds(time.monotonic()))

    def take(self) -> Gesture | None:
        if not self._waiting or self.wait_seconds:
            return None
        self._keys.spend(1)
        return self._waiting.take(time.monotonic())
