"""The simulated market makers, who quote the busiest series, each at their own speed."""

from typing import Final

from floor.basics.commands import SignOn
from floor.exchange.engine.register import Member
from floor.simulation.crowd.players import Player, QuotingStyle
from floor.simulation.crowd.wake_up import Statements, WakeUp

HALF_WIDTH: Final = (1.5, 3.2)
VOICED_HALF_WIDTH: Final = 4.5
VOICES_INSIDE: Final = 0.03
"""How often a quote that is only voiced is inside the published one. It is rare, because it stops automatic trades."""


def _half_width(wake_up: WakeUp, maker: Member) -> float:
    if any(rule.in_crowd(maker) for rule in wake_up.exchange.hooks.in_crowd):
        return 1.0 if wake_up.chance(VOICES_INSIDE) else VOICED_HALF_WIDTH
    return wake_up.dice.uniform(*HALF_WIDTH)


def _sign_on(wake_up: WakeUp) -> Statements:
    if "maker" in wake_up.exchange.facilities.signs_on:
        yield from (SignOn(one.name, True) for one in wake_up.unseated() if one.role == "maker" and not one.signed_on)


PLAYER: Final = Player(("MM1", "MM2", "MM3"), QuotingStyle(_half_width, own_speed=True, chores=_sign_on))
