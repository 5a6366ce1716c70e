"""The floor official: on a fast day he brings bursts, fast markets, pauses and halts, and always ends them."""

from typing import Final, Literal, TypeAlias

from floor.crowd.turn import Moves, Turn
from floor.engine.exchange import Exchange
from floor.market.commands import Bell, Command, Fast, SwitchAutoEx
from floor.market.times import MIDNIGHT, MINUTE, SECOND
from floor.rules.amex_etf_pause import Pause

Episode: TypeAlias = Literal["burst", "fast", "pause", "halt"]
Step: TypeAlias = tuple[int, Command]
"""A command, and about how long after the one before it."""

FIRST_EPISODES: Final[tuple[Episode, ...]] = ("burst", "fast", "halt", "pause")
LATER_EPISODES: Final[tuple[Episode, ...]] = ("burst", "burst", "burst", "fast", "fast", "pause", "pause", "halt")
FIRST_GAP: Final = 40 * SECOND
LATER_GAP: Final = 4 * MINUTE
BURST_LASTS: Final = 15 * SECOND


class Official:
    def __init__(self, turn: Turn) -> None:
        self._episodes = list(FIRST_EPISODES)
        self._steps = _way_back(turn.floor)
        self.wake = self._next_wake(turn)

    def act(self, turn: Turn) -> Moves:
        floor = turn.floor
        if self._steps:
            _, command = self._steps.pop(0)
            if command in [step for _, step in _way_back(floor)]:  # unless someone has got there first
                turn.common.news |= command == Bell("rotation")
                yield command
        elif floor.phase == "trading" and floor.auto_ex == "on" and not floor.fast:
            yield from self._begin(turn, self._episodes.pop(0) if self._episodes else turn.dice.choice(LATER_EPISODES))
            self._steps = _way_back(floor)
        self.wake = self._next_wake(turn)

    def _begin(self, turn: Turn, episode: Episode) -> Moves:
        if episode == "halt":
            yield Bell("halt")
        elif episode == "pause" and turn.floor.rule(Pause):
            yield SwitchAutoEx("pause")
        elif episode == "fast":
            turn.common.news = True
            yield Fast(True)
        else:
            turn.common.burst_until = turn.now + BURST_LASTS

    def _next_wake(self, turn: Turn) -> int:
        if self._steps:
            return turn.after(self._steps[0][0])
        if not turn.pace.eventful:
            return MIDNIGHT
        return turn.after(FIRST_GAP if self._episodes else LATER_GAP)


def _way_back(floor: Exchange) -> list[Step]:
    """What would bring the market back to normal."""
    steps: list[tuple[bool, Step]] = [
        (floor.phase == "halted", (20 * SECOND, Bell("rotation"))),
        (floor.phase in ("halted", "rotation"), (10 * SECOND, Bell("open"))),
        (floor.fast, (25 * SECOND, Fast(False))),
        (floor.auto_ex == "pause", (8 * SECOND, SwitchAutoEx("on"))),
    ]
    return [step for needed, step in steps if needed]
