"""Entering the rivals for a market's day, and the lines that they add to its journal after the close."""

import os
from collections.abc import Iterable

from floor.basics.prices import DOLLAR
from floor.exchange.language import statements as s
from floor.simulation.market.market import Market
from floor.simulation.market.seating import SeatState
from floor.simulation.rivals.background import BackgroundDays
from floor.simulation.rivals.cache import kept_or_played
from floor.simulation.rivals.decisions import where_outdone
from floor.simulation.rivals.opening import as_text, is_small_enough, opening_of
from floor.simulation.rivals.playing import RivalDay


def enter_rivals(market: Market, statements: Iterable[s.Statement], *, in_background: bool) -> None:
    """Have the rivals play the day that these statements open, if it is a day that has rivals.

    Unless they play `in_background`, they play only when someone waits for the final score.
    """
    opening = None if os.environ.get("FLOOR_RIVALS", "").lower() == "off" else opening_of(statements)
    if opening and is_small_enough(opening):
        market.rivals = EnteredRivals(market, opening, in_background=in_background)


class EnteredRivals:
    """The rivals of one market, which asks for their lines once its last day has closed."""

    def __init__(self, market: Market, opening: list[s.Statement], *, in_background: bool) -> None:
        self._market = market
        self._opening = opening
        self._has_failed = self._is_closed = False
        has_them_already = market.state.seating.first.has_rivals
        self._background = BackgroundDays(opening) if in_background and not has_them_already else None
        self._in_background = in_background

    @property
    def opening(self) -> str:
        return as_text(self._opening)

    @property
    def _seat(self) -> SeatState | None:
        """The seat of the one person on the floor. It is None once anyone else has had a seat there."""
        seats = [seat for seat in self._market.state.seating.seats if seat.member]
        return seats[0] if len(seats) == 1 else None

    @property
    def are_due(self) -> bool:
        seat = self._seat
        if seat is None or seat.has_rivals or self._has_failed:
            return False
        return self._market.state.judge.record_of(seat.member) is not None

    def lines(self, *, wait: bool) -> list[s.Result]:
        state, seat = self._market.state, self._seat
        record = state.judge.record_of(seat.member) if seat else None
        days = None if self._is_closed else self._days(wait=wait)
        self._has_failed = days == ()
        if not (days and seat and record):
            return []
        name = state.seating.name_in_journal(seat)
        results = [s.Rival(day.skill, day.result, day.every, _in_dollars(day.curve), seat=name) for day in days]
        tips = [s.Outdone(at, words, seat=name) for at, words in where_outdone(record, days[-1].decisions)]
        return [*results, *tips]

    def _days(self, *, wait: bool) -> tuple[RivalDay, ...] | None:
        if self._in_background:
            self._background = self._background or BackgroundDays(self._opening)  # after a resumed day is rewound
            return self._background.days(wait=wait)
        return tuple(kept_or_played(self.opening, skill) for skill in s.SKILL_NAMES) if wait else None

    def close(self) -> None:
        self._is_closed = True
        if self._background:
            self._background.stop()


def _in_dollars(curve: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(round(amount / DOLLAR) for amount in curve)
