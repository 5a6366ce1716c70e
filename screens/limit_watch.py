"""Noticing when a seat's risk comes near a limit or goes beyond it."""

from itertools import chain
from typing import Final

from floor.scoring.risk import RiskLimit
from floor.seats.view import SeatView

_SEVERITY: Final = {"ok": 0, "near": 1, "over": 2}
_CLEARED_BELOW: Final = 0.9
"""Of the figure that was warned of, so that one which hovers at the line is not warned of again and again."""


class LimitWatch:
    """The warnings that one person has been given. The app and the console each keep one."""

    def __init__(self) -> None:
        self._warned: dict[tuple[str, str], RiskLimit] = {}  # by underlying and kind

    def newly_worse(self, view: SeatView) -> list[RiskLimit]:
        risk = view.risk
        if risk is None or not view.difficulty:
            return []
        worse = []
        for limit in chain.from_iterable(one.limits for one in risk.underlyings.values()):
            key = limit.underlying, limit.name
            warned = self._warned.get(key)
            before = _SEVERITY[warned.state] if warned else 0
            if _SEVERITY[limit.state] > before:
                worse.append(limit)
                self._warned[key] = limit
            elif warned and _SEVERITY[limit.state] < before and limit.used < _CLEARED_BELOW * warned.used:
                self._warned[key] = limit
        return worse
