"""The advice and the alerts that are on the screen, which decide what some keys act on."""

import re
from typing import Final

from floor.basics.commands import Alert
from floor.basics.prices import PENNY, format_price
from floor.simulation.seats.snapshots import Advice
from screens.text import Line
from screens.workspace.state import ScreenState

_ACTION: Final = re.compile(r"\{([a-z-]+)\}")


def advice_shown(state: ScreenState) -> Advice | None:
    """The day's advice, if it is to do something that no warning has already asked for."""
    pieces = () if state.playback.scripted else state.view.coaching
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


def warnings(state: ScreenState) -> list[Alert]:
    return [alert for alert in state.view.work.alerts() if alert.is_warning]


def chances(state: ScreenState) -> list[Alert]:
    """The alerts that the person is free to ignore: the advised one first, and then whichever ends soonest."""
    found = [alert for alert in state.view.work.alerts() if not alert.is_warning]
    advised = [advice.commands for advice in state.view.coaching] if len(found) > 1 else []
    return sorted(found, key=lambda alert: alert.answer is None or (alert.answer.command,) not in advised)


def warning_line(state: ScreenState, alert: Alert) -> Line:
    line: Line = [(_sentence(state, alert), "alarm")]
    if alert.answer and _names_the_key(state):
        line += [*state.keyed(" Press {re-enter} to ", "alarm"), (f"{alert.answer.name}.", "alarm")]
    return line


def chance_line(state: ScreenState, alert: Alert) -> Line:
    """An opportunity in words. The mark is added, since the price alone does not say whether it is worth having."""
    line: Line = [(_sentence(state, alert), "accent")]
    if alert.series and state.view.own.volatility:
        mark = round(state.view.world.mark(alert.series).price / PENNY) * PENNY
        line.append((f", worth {format_price(mark)}", ""))
    line.append((".", ""))
    if alert.answer and _names_the_key(state):
        line += [*state.keyed(" {respond} to "), (f"{alert.answer.does}.", "")]
    return line


def _sentence(state: ScreenState, alert: Alert) -> str:
    return " ".join(map(state.name, alert.why.sentence.split()))


def _names_the_key(state: ScreenState) -> bool:
    """Whether to name the key that answers an alert."""
    return state.view.is_coached and not state.playback.watching and state.view.operator != "autopilot"
