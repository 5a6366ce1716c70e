"""The advice that is on the screen, which decides what some keys act on."""

import re
from typing import Final

from floor.seats.advice.situation import Advice
from screens.text import Line
from screens.workspace.alerts import warnings
from screens.workspace.state import ScreenState

_ACTION: Final = re.compile(r"\{([a-z-]+)\}")


def advice_shown(state: ScreenState) -> Advice | None:
    """The day's advice, if it is to do something that no warning has already asked for."""
    pieces = () if state.playback.scripted else state.view.all_advice
    in_the_banner = [(alert.answer.command,) for alert in warnings(state) if alert.answer]
    advice = next((piece for piece in pieces if piece.commands not in in_the_banner), None)
    return advice if advice and advice.commands else None


def action_named(advice: Advice) -> str | None:
    """The action whose key the advice tells the person to press."""
    match = _ACTION.search(advice.text)
    return match[1] if match else None


def with_keys_before(keys: list[str], line: Line) -> Line:
    """The line, with these keys put before the first that it names: `Esc, Enter, then d`."""
    place = next((place for place, (_, role) in enumerate(line) if role == "key"), None)
    if place is None or not keys:
        return line
    before = [span for key in keys for span in ((key, "key"), (", ", ""))]
    return [*line[:place], *before, ("then ", ""), *line[place:]]
