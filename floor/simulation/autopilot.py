"""The autopilot, a simulated person who sees only a seat's own view, and the solo seat that it plays."""

import contextlib
from typing import Final

from floor.basics.commands import Wait, WaitUntil
from floor.basics.errors import InputError
from floor.basics.events import Event
from floor.basics.orders import Scope
from floor.basics.times import SECOND
from floor.exchange.language import statements as s
from floor.simulation.market.market import Market
from floor.simulation.market.seating import FIRST_SEAT
from floor.simulation.seats.seat import SOLO_RIGHTS, Seat
from floor.simulation.seats.skills import COMPETENT, Skill

LOOK_EVERY: Final = SECOND // 2
REACTION_TIME: Final = SECOND
ACTION_GAP: Final = SECOND


class Autopilot:
    """Plays a seat through its view and `submit`, as a front end does. Whoever moves the clock calls `look`."""

    def __init__(self, seat: Seat, skill: Skill = COMPETENT) -> None:
        if seat.view.scope != "own":
            raise ValueError("the autopilot may see only what its own member sees")
        self._seat = seat
        self.skill = skill
        self._noticed: dict[str, int] = {}  # when each thing that needs doing was first seen
        self._acted_at = -ACTION_GAP

    def look(self) -> list[Event]:
        """Do the most pressing thing that it has had time to take in. One action is what one key would send."""
        now = self._seat.view.now
        if now < self._acted_at:  # the day has been rewound
            self._acted_at, self._noticed = now, {}
        to_do = [advice for advice in self._seat.view.advice_of(self.skill) if advice.commands]
        self._noticed = {advice.topic: min(now, self._noticed.get(advice.topic, now)) for advice in to_do}
        ready = [advice for advice in to_do if now - self._noticed[advice.topic] >= REACTION_TIME]
        if not ready or now - self._acted_at < ACTION_GAP:
            return []
        self._acted_at = now
        del self._noticed[ready[0].topic]
        events: list[Event] = []
        with contextlib.suppress(InputError):  # as for a person, a refusal changes nothing
            for command in ready[0].commands:
                events += self._seat.submit(command)
        return events


class PilotedSeat(Seat):
    """A solo seat that the autopilot plays. However the seat's time is moved, the autopilot looks on the way."""

    def __init__(self, market: Market, scope: Scope = "whole", skill: Skill = COMPETENT) -> None:
        super().__init__(market, FIRST_SEAT, SOLO_RIGHTS[scope], scope)
        if self.view.operator != "autopilot":
            market.submit(s.PlayedBy("autopilot", skill.name))
            market.start = market.moment  # no rewind can take the mark out of the journal
        self.autopilot = Autopilot(Seat.solo(market, "own"), skill)

    @property
    def _is_piloted(self) -> bool:
        return self.view.operator == "autopilot"

    def submit(self, statement: s.Statement) -> list[Event]:
        if not self._is_piloted:
            return super().submit(statement)
        if not isinstance(statement, Wait | WaitUntil):
            raise InputError("the autopilot has this seat", "Take the controls first.")
        end = self._market.state.end_of(statement)
        if not self.view.now <= end < self._market.state.last_midnight:
            return super().submit(statement)  # which says what is wrong
        return self._play_until(end)

    def _play_until(self, end: int) -> list[Event]:
        """Let time pass, stopping exactly at each look, so that the day is the same however its time is cut up."""
        events: list[Event] = []
        while self.view.now < end:
            before = self.view.now
            next_look = (before // LOOK_EVERY + 1) * LOOK_EVERY
            events += self.view.seen(self._market.advance_to(min(end, next_look)))
            events += self._look_if_due(before)
        return events

    def tick(self, wall_millis: float) -> list[Event]:
        market = self._market
        if not (self._is_piloted and market.running):
            return super().tick(wall_millis)
        end = min(self.view.now + market.clock.market_millis(wall_millis), market.state.next_stop)
        return self._play_until(end)

    def step(self) -> list[Event]:
        if self._is_piloted and self.view.now + SECOND < self._market.state.last_midnight:
            return self.submit(Wait(SECOND))
        return super().step()

    def _look_if_due(self, before: int) -> list[Event]:
        if self.view.now // LOOK_EVERY == before // LOOK_EVERY:
            return []
        return self.autopilot.look()
