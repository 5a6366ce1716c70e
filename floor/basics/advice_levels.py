"""The three levels of help that a seat can have."""

from typing import Final, Literal, TypeAlias, get_args

AdviceLevel: TypeAlias = Literal["coach", "alerts", "off"]
ADVICE_LEVELS: Final[tuple[AdviceLevel, ...]] = get_args(AdviceLevel)
"""From the most help to the least."""
WHAT_EACH_SAYS: Final[dict[AdviceLevel, str]] = {
    "coach": "what to do next, and why",
    "alerts": "what needs your attention, but not what to do",
    "off": "nothing",
}


def most_help(*levels: AdviceLevel) -> AdviceLevel:
    return min(levels, key=ADVICE_LEVELS.index)


def levels_up_to(most: AdviceLevel) -> tuple[AdviceLevel, ...]:
    """That level, and then those with less help."""
    return ADVICE_LEVELS[ADVICE_LEVELS.index(most) :]


def less_help_than(level: AdviceLevel) -> AdviceLevel | None:
    """The next level down, or None from the last."""
    return next(iter(levels_up_to(level)[1:]), None)
