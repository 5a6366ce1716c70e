"""What the crowd needs to know of a role. Each role's folder says it in `player.py`, as `PLAYER`."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from floor.basics.roles import Role, part_of
from floor.exchange.engine.register import Member
from floor.simulation.crowd.wake_up import Actor, Statements, WakeUp


class QuotingStyle(NamedTuple):
    """How the simulated members in one role make markets."""

    half_width: Callable[[WakeUp, Member], float]
    """How far each side of a quote is from its centre, in increments."""
    every_series: bool = False
    """Whether they quote every series, and not only the busiest."""
    own_speed: bool = False
    """Whether each has a reaction time of their own. Otherwise they are all quick."""
    chores: Callable[[WakeUp], Statements] | None = None
    """A function that does the role's other chores, every few seconds."""


class Player(NamedTuple):
    """The simulated members in one role. A role that only people play gives `Player()`."""

    names: tuple[str, ...] = ()
    """The role's members on a built-in day. A person who takes the role plays the first."""
    quoting: QuotingStyle | None = None
    before_quotes: tuple[Callable[[WakeUp], Actor], ...] = ()
    """The actors who take their turn before any quote changes, each as a function that makes it."""
    after_quotes: tuple[Callable[[WakeUp], Actor], ...] = ()


@cache
def player_of(role: Role) -> Player:
    player: Player = part_of(role, "player").PLAYER
    return player
