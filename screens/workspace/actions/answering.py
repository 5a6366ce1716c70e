"""Actions that send what the venue offers: the answer to an alert, or its own way to work an instruction."""

from collections.abc import Callable
from typing import Final

from floor.basics.errors import InputError
from floor.exchange.language.statements import Instruct
from screens.workspace.alerts import warnings
from screens.workspace.panels.panel_set import PanelSet
from screens.workspace.state import ScreenState


def respond(state: ScreenState, panels: PanelSet) -> None:
    alert = panels.timers.chance()
    if alert is None:
        raise InputError("there is nothing to respond to")
    if alert.answer is None:
        raise InputError("no better response is possible")
    if state.send(alert.answer.command) is not None:
        state.tell(f"Sent, to {alert.answer.does}.", "good")


def re_enter(state: ScreenState, panels: PanelSet) -> None:
    answer = next((alert.answer for alert in warnings(state) if alert.answer), None)
    if answer is None:
        raise InputError("nothing is keeping you out of the market")
    if state.send(answer.command) is not None:
        then = "Auto-quoting brings your quotes back." if state.view.auto_quote.on else "Quote again with {quote}."
        state.tell("You are back in.", "good", then)


def auction(state: ScreenState, panels: PanelSet) -> None:
    instruction = panels.inbox.selected
    if not isinstance(instruction, Instruct):
        raise InputError("no instruction is waiting")
    finish = panels.inbox.finish_of(instruction)
    if finish is None:
        raise InputError(f"the {state.view.venue.name} venue offers no auction for {instruction.order.id} now")
    if all(state.send(command) is not None for command in finish.commands):
        panels.inbox.show_its_ladder(instruction)
        state.tell(f"Sent {instruction.order.id}, to {finish.way.does}.", "good")


ANSWERING: Final[dict[str, Callable[[ScreenState, PanelSet], None]]] = {
    "respond": respond,
    "re-enter": re_enter,
    "auction": auction,
}
