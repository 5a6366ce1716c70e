"""How much one person may ask of a class's host."""

import time
from collections.abc import Callable
from typing import Final

from floor.basics.errors import InputError

MOST_PEOPLE: Final = 200
COMMANDS_A_SECOND: Final = 10
COMMANDS_AT_ONCE: Final = 50
COMMANDS_IN_A_ROUND: Final = 20_000
"""The most commands that a seat may send in a round. Each is kept, so this bounds the memory that a seat takes."""
COST_OF_A_REJECTION: Final = 5
"""The extra commands charged for a rejection. Nobody needs a stream of them, and each keeps its explanation."""
EVENTS_IN_A_COMMAND: Final = 50
"""The number of events that cost one more command. One order can sweep a stock through thousands of prices."""
MOST_LIVE_ORDERS: Final = 200


class TooFast(InputError):
    """A command that was over the rate. Sent again after `wait_seconds`, it will be taken."""

    def __init__(self, wait_seconds: float) -> None:
        super().__init__("too fast: that was not sent", f"A seat may send {COMMANDS_A_SECOND} commands a second.")
        self.wait_seconds = wait_seconds


class Allowance:
    """A steady rate with some in hand for a burst. Whoever limits something keeps one for each sender."""

    def __init__(self, per_second: float, at_once: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._per_second = per_second
        self._at_once = at_once
        self._clock = clock
        self._in_hand = at_once
        self._as_of = clock()

    def wait_for(self, cost: float = 1) -> float:
        """The seconds until `cost` is in hand. Zero means now."""
        now = self._clock()
        earned = (now - self._as_of) * self._per_second
        self._in_hand = min(self._at_once, self._in_hand + earned)
        self._as_of = now
        return max(0.0, cost - self._in_hand) / self._per_second

    def spend(self, cost: float = 1) -> None:
        """Spend `cost`, even if that runs up a debt which has to be waited off."""
        self._in_hand -= cost

    def take(self, cost: float = 1) -> bool:
        """Spend `cost` if it is in hand, and say whether it was."""
        if self.wait_for(cost):
            return False
        self.spend(cost)
        return True
