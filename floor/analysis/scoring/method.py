"""The versions of the scoring method, and what changed in each."""

from collections.abc import Callable
from typing import Final, NamedTuple

from floor.analysis.valuation.exposure import underlyings_of
from floor.exchange.engine.exchange import Exchange


class MethodChange(NamedTuple):
    """One change to the way that days or drills are scored."""

    version: int
    what: str
    """A clause that tells a trainer why today's score may differ from a stored one."""
    affects: Callable[[Exchange], bool] = lambda exchange: True
    """Whether it can change a score on this floor."""


def _has_several_stocks(exchange: Exchange) -> bool:
    return len(underlyings_of(exchange)) > 1


CHANGES: Final = [
    MethodChange(2, "risk is now measured and limited for each stock by itself", _has_several_stocks),
    MethodChange(3, "a day is now scored on what each decision was worth, with a trade and its hedge taken together"),
]
"""Add to this whenever the same journal would get another score. The old scoring code is not kept."""

FIRST_METHOD: Final = 1
SCORING_METHOD: Final = CHANGES[-1].version


def changes_since(method: int) -> list[MethodChange]:
    return [change for change in CHANGES if change.version > method]
