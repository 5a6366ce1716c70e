"""Playing a drill as a bluffer. The keys go through a `Workspace`, so they mean just what a trainee's do."""

import random
from functools import cache
from typing import Final, NamedTuple

from floor.exchange.language.script import Script
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.starting import start_script
from keymaps.actions import ACTIONS, BY_HAND, SENDING_GROUPS
from keymaps.loader import Keymap, load_keymap
from screens.workspace.state import ScreenState
from screens.workspace.workspace import Workspace

RANDOM_SEEDS: Final = (1, 2, 3, 4, 5)
_SENDING: Final = tuple(name for name, action in ACTIONS.items() if action.group in SENDING_GROUPS)
_MOVING: Final = ("up", "down", "left", "right", "next-panel")


class Bluffer(NamedTuple):
    """One way to play without thought: each second, press the key of one of `actions`, chosen at random."""

    does: str
    """The words that complete "a bluffer who"."""
    actions: tuple[str, ...]
    seed: int = 0


BLUFFERS: Final = (
    Bluffer("does nothing", ()),
    *(Bluffer(f"only presses {action}", (action,)) for action in (*_SENDING, "palette")),
    *(Bluffer(f"presses keys at random (seed {seed})", (*_SENDING, *_MOVING), seed) for seed in RANDOM_SEEDS),
)


PATIENCE: Final = 30
"""The seconds after which a bluffer gives up a task that has no deadline."""
LADDER_SIZE: Final = (30, 12)


class Bluff(NamedTuple):
    """How one bluffer did in one drill."""

    bluffer: Bluffer
    points: int
    passed: frozenset[int]
    """The numbers of the tasks that were passed."""


@cache
def _default_keymap() -> Keymap:
    return load_keymap("default")


def bluff(script: Script, bluffer: Bluffer) -> Bluff:
    """Play a drill as one bluffer. No journal is written, and no progress is recorded."""
    market = start_script(script, Journal())
    seat = Seat.solo(market)
    playback = seat.view.playback
    hands = _Hands(seat, bluffer)
    seconds_spent = 0
    while playback.scripted:
        if playback.open_task and bluffer.actions:
            hands.press()
        task = playback.open_task
        seconds_spent = seconds_spent + 1 if task else 0
        if task and task.deadline is None and seconds_spent >= PATIENCE:
            seat.give_up()
            seconds_spent = 0
        else:
            market.step()
        hands.look()
    passed = frozenset(task.number for task in playback.tasks_set() if task.passed)
    return Bluff(bluffer, playback.drill_points or 0, passed)


class _Hands:
    """A bluffer at a screen that is never painted, which saves most of the time."""

    def __init__(self, seat: Seat, bluffer: Bluffer) -> None:
        self._state = ScreenState(seat, _default_keymap())
        self._workspace = Workspace(self._state)
        self._actions = bluffer.actions
        self._dice = random.Random(bluffer.seed)
        self._looked_at = self._pressed_at = -1  # the market's count of changes

    def look(self) -> None:
        """Let the screen follow the script, and close whatever it opens."""
        if self._looked_at != self._state.view.changes:
            self._looked_at = self._state.view.changes
            self._workspace.tick(0)
            self._state.dialogs.clear()

    def press(self) -> None:
        """Press one of the bluffer's keys, and accept whatever a dialog then proposes."""
        state, workspace = self._state, self._workspace
        if len(self._actions) == 1 and self._pressed_at == state.view.changes:
            return  # it sent nothing last time, and nothing has changed since
        self._pressed_at = state.view.changes
        action = self._dice.choice(self._actions)
        if ACTIONS[action].group != BY_HAND:
            workspace.panels.ladder.lines(*LADDER_SIZE)  # a ladder places its cursor as it is drawn
        workspace.press(state.keymap.keys[action][0])
        if state.dialogs and state.playback.open_task:
            workspace.press("enter")
        state.dialogs.clear()
