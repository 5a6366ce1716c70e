"""A venue's alerts on the screen: their words, and which of them a key answers. Nothing here knows their rules."""

from floor.vocabulary.alerts import Alert
from floor.vocabulary.prices import PENNY, format_price
from screens.text import Line
from screens.workspace.state import ScreenState


def warnings(state: ScreenState) -> list[Alert]:
    return [alert for alert in state.view.alerts() if alert.is_warning]


def chances(state: ScreenState) -> list[Alert]:
    """Those that he may let pass, the advised one first, and then whichever ends soonest."""
    found = [alert for alert in state.view.alerts() if not alert.is_warning]
    advised = [advice.commands for advice in state.view.all_advice] if len(found) > 1 else []
    return sorted(found, key=lambda alert: alert.answer is None or (alert.answer.command,) not in advised)


def warning_line(state: ScreenState, alert: Alert) -> Line:
    line: Line = [(_sentence(state, alert), "alarm")]
    if alert.answer and _may_answer(state):
        line += [*state.keyed(" Press {re-enter} to ", "alarm"), (f"{alert.answer.name}.", "alarm")]
    return line


def chance_line(state: ScreenState, alert: Alert) -> Line:
    """With the mark, where there is one, since the price alone does not say whether it is worth having."""
    line: Line = [(_sentence(state, alert), "accent")]
    if alert.series and state.view.volatility:
        mark = round(state.view.mark(alert.series).price / PENNY) * PENNY
        line.append((f", worth {format_price(mark)}", ""))
    line.append((".", ""))
    if alert.answer and _may_answer(state):
        line += [*state.keyed(" {respond} to "), (f"{alert.answer.does}.", "")]
    return line


def _sentence(state: ScreenState, alert: Alert) -> str:
    return " ".join(map(state.name, alert.why.sentence.split()))


def _may_answer(state: ScreenState) -> bool:
    return not state.playback.watching and state.view.operator != "autopilot"
