"""The floor official: on a fast day he brings bursts, fast markets, pauses and halts, and always ends them."""

from typing import Final, Literal, TypeAlias

from floor.basics.commands import Bell, Command, Fast, SwitchAutoEx
from floor.basics.times import MIDNIGHT, MINUTE, SECOND
from floor.exchange.engine.exchange import Exchange
from floor.simulation.crowd import stories
from floor.simulation.crowd.streams import stream
from floor.simulation.crowd.wake_up import Statements, WakeUp

Episode: TypeAlias = Literal["burst", "fast", "pause", "halt"]
Step: TypeAlias = tuple[int, Command]
"""A command, and about how long after the one before it."""

FIRST_EPISODES: Final[tuple[Episode, ...]] = ("burst", "fast", "halt", "pause")
LATER_EPISODES: Final[tuple[Episode, ...]] = ("burst", "burst", "burst", "fast", "fast", "pause", "pause", "halt")
FIRST_GAP: Final = 40 * SECOND
LATER_GAP: Final = 4 * MINUTE
BURST_LASTS: Final = 15 * SECOND


class Official:
    """Calls each episode and the steps that end it, at times that the seed alone fixes."""

    def __init__(self, wake_up: WakeUp) -> None:
        self._episodes = list(FIRST_EPISODES)
        self._steps = _steps_to_normal(wake_up.exchange)
        self._dice = stream(wake_up.state.seed, "official")
        self.wake = self._next_wake(wake_up.with_dice(self._dice))

    def act(self, wake_up: WakeUp) -> Statements:
        exchange, wake_up = wake_up.exchange, wake_up.with_dice(self._dice)
        if self._steps:
            _, command = self._steps.pop(0)
            if command in [step for _, step in _steps_to_normal(exchange)]:  # unless someone has got there first
                if command == Bell("rotation"):
                    _jolt_the_stock(wake_up)
                yield command
        elif exchange.phase == "trading" and exchange.auto_ex == "on" and not exchange.fast:
            episode = self._episodes.pop(0) if self._episodes else wake_up.dice.choice(LATER_EPISODES)
            yield from self._begin(wake_up, episode)
            self._steps = _steps_to_normal(exchange)
        self.wake = self._next_wake(wake_up)

    def _begin(self, wake_up: WakeUp, episode: Episode) -> Statements:
        if episode == "halt":
            yield Bell("halt")
        elif episode == "pause" and wake_up.exchange.facilities.pauses:
            yield SwitchAutoEx("pause")
        elif episode == "fast":
            _jolt_the_stock(wake_up)
            yield Fast(True)
        else:
            wake_up.state.burst_until = wake_up.now + BURST_LASTS

    def _next_wake(self, wake_up: WakeUp) -> int:
        if self._steps:
            return wake_up.after(self._steps[0][0])
        if not wake_up.pace.eventful:
            return MIDNIGHT
        return wake_up.after(FIRST_GAP if self._episodes else LATER_GAP)


def _jolt_the_stock(wake_up: WakeUp) -> None:
    """A fast market and a reopening each come with a jump in the busiest stock."""
    world, dice = wake_up.state.world, wake_up.dice
    symbol = next(iter(world.stocks))
    direction = stories.direction(dice, world.strayed(symbol).stock)
    world.jump(symbol, direction * dice.uniform(*stories.JUMP))


def _steps_to_normal(exchange: Exchange) -> list[Step]:
    """What would bring the market back to normal."""
    steps: list[tuple[bool, Step]] = [
        (exchange.phase == "halted", (20 * SECOND, Bell("rotation"))),
        (exchange.phase in ("halted", "rotation"), (10 * SECOND, Bell("open"))),
        (exchange.fast, (25 * SECOND, Fast(False))),
        (exchange.auto_ex == "pause", (8 * SECOND, SwitchAutoEx("on"))),
    ]
    return [step for needed, step in steps if needed]
