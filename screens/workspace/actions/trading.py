"""Actions that send commands in the seat's name."""

from functools import partial
from typing import Final

from msgspec import structs

from floor.analysis.ticket.naming import Part
from floor.basics import commands as c
from floor.basics.errors import InputError
from floor.basics.orders import SIGN, Side
from floor.basics.prices import step
from floor.exchange.language.statements import Decline, Instruct
from floor.simulation.seats.snapshots import ComplexOrderView, OrderView
from screens.workspace.alerts import advice_shown, warnings
from screens.workspace.dialogs.command_bar import CommandBar
from screens.workspace.dialogs.hedge import HedgeDialog
from screens.workspace.dialogs.quote import QuoteEditor, stop_auto_quoting
from screens.workspace.dialogs.taking import SpreadsDialog, StockDialog, StraddleDialog
from screens.workspace.panels.panel_set import Handlers, PanelSet
from screens.workspace.state import ScreenState


def respond(state: ScreenState, panels: PanelSet) -> None:
    alert = panels.timers.chance()
    if alert is None:
        raise InputError("there is nothing to respond to")
    if alert.answer is None:
        raise InputError("no better response is possible")
    if state.send(alert.answer.command):
        state.tell(f"Sent, to {alert.answer.does}.", "good")


def re_enter(state: ScreenState, panels: PanelSet) -> None:
    answer = next((alert.answer for alert in warnings(state) if alert.answer), None)
    if answer is None:
        raise InputError("nothing is keeping you out of the market")
    if state.send(answer.command):
        then = "Auto-quoting brings your quotes back." if state.view.own.auto_quote.on else "Quote again with {quote}."
        state.tell("You are back in.", "good", then)


def auction(state: ScreenState, panels: PanelSet) -> None:
    instruction = panels.inbox.selected
    if not isinstance(instruction, Instruct):
        raise InputError("no instruction is waiting")
    finish = state.view.work.finish_of(instruction)
    if finish is None:
        raise InputError(f"the {state.view.venue.name} venue offers no auction for {instruction.order.id} now")
    if all(state.send(command) for command in finish.commands):
        panels.inbox.show_its_ladder(instruction)
        state.tell(f"Sent {instruction.order.id}, to {finish.way.does}.", "good")


def _member(state: ScreenState) -> str:
    if state.view.member is None:
        raise InputError("nobody is on the floor yet")
    return state.view.member


def _waiting_order(state: ScreenState, panels: PanelSet) -> OrderView:
    """The order selected in Timers or the Inbox; from anywhere else, the one that the Inbox marks."""
    if not state.view.rights.keeps_the_book:
        raise InputError("only the specialist can do that")
    order = (panels.timers if state.focus == "timers" else panels.inbox).order()
    if order is None:
        if state.focus == "timers" and panels.timers.items():
            raise InputError("that clock is not on an order")
        raise InputError("no order is waiting", "One that is already displayed takes a command, such as: execute c1")
    return order


def _handle(kind: type[c.Display | c.Announce | c.Ship], state: ScreenState, panels: PanelSet) -> None:
    state.send(kind(_member(state), _waiting_order(state, panels).id or ""))


def _send_as_it_stands(instruction: Instruct, state: ScreenState) -> None:
    """Send the unsent part of an instruction, at the customer's own limit."""
    name = instruction.order.id or ""
    unsent = next((asked.order for asked in state.view.work.instructions if asked.order.id == name), None)
    if unsent is None:
        state.tell(f"All that is left of {name} is working.", "warn", "{work} moves it.")
    else:
        state.send(structs.replace(unsent, id=None) if state.view.orders.get(name) else unsent)


def execute(state: ScreenState, panels: PanelSet) -> None:
    """Send the selected instruction, or execute the waiting order: against the book, or else as principal."""
    if isinstance(instruction := panels.inbox.selected, Instruct):
        _send_as_it_stands(instruction, state)
        return
    if state.view.rights.has_customers:
        raise InputError("no instruction is waiting")
    order = _waiting_order(state, panels)
    if execution := state.view.orders.execution_of(order.id or ""):
        state.send(execution)
    else:
        missing = "offer" if order.side == "buy" else "bid"
        note = f"There is no {missing} for {order.id}. Name the price at which you will take it yourself."
        state.open(CommandBar(state, f"execute {order.id} @ ", note))


def _resize(step_by: int, state: ScreenState, panels: PanelSet) -> None:
    state.resize(step_by)
    state.tell(f"Size {state.size}.")


def _own_order(state: ScreenState, panels: PanelSet) -> OrderView | ComplexOrderView:
    """The seat's order that a key acts on: the one selected in the blotter or the complex book, or the ladder's."""
    if state.focus not in ("blotter", "strategies"):
        if on_the_ladder := panels.ladder.order():
            return on_the_ladder
        raise InputError("you have no order in this series")
    order = panels.blotter.selected if state.focus == "blotter" else panels.strategies.selected
    if not isinstance(order, OrderView | ComplexOrderView) or order.member != state.view.member:
        raise InputError("select a working order of your own")
    return order


def cancel(state: ScreenState, panels: PanelSet) -> None:
    """Decline an instruction or cancel an order: the selected one, or else the one that the advice speaks of."""
    advice = advice_shown(state) if state.focus not in ("blotter", "strategies") else None
    if declined := panels.inbox.to_decline():
        if state.send(Decline(declined)):
            state.tell(f"Declined {declined}.")
    elif advice and isinstance(advice.commands[0], c.Cancel):
        state.send(advice.commands[0])
    else:
        state.send(c.Cancel(_member(state), _own_order(state, panels).id or ""))


def cancel_all(state: ScreenState, panels: PanelSet) -> None:
    ids = [order.id or "" for order in state.view.orders.own()]
    if not ids:
        raise InputError("you have no working orders")
    live = (order_id for order_id in ids if state.view.orders.get(order_id))  # one cancel may fill another order
    if all(state.send(c.Cancel(_member(state), order_id)) for order_id in live):
        state.tell(f"Cancelled {len(ids)} {'order' if len(ids) == 1 else 'orders'}.", "good")


def _move(ticks: int, state: ScreenState, panels: PanelSet) -> None:
    order = _own_order(state, panels)
    if isinstance(order, ComplexOrderView):
        net = order.net + ticks * order.tick
        state.send(c.Replace(_member(state), order.id, order.open, net=net))
        return
    if order.price is None:
        raise InputError("a market order has no price to move")
    ladder = panels.ladder
    price = step(order.price, ticks, state.view.books.market(order.series).ticks)
    followed = ladder.column.cursor == order.price and order.series == ladder.series
    if state.send(c.Replace(_member(state), order.id or "", order.open, price)) and followed:
        ladder.column.move_cursor(ticks)


def edit_quote(state: ScreenState, panels: PanelSet) -> None:
    if state.focus == "timers" and (timer := panels.timers.selected):
        panels.timers.choose(timer)
    option = state.active_option  # nobody here quotes the underlying
    if market := state.view.books.market(option.name) if option else state.active_market:
        state.open(QuoteEditor(state, market, _member(state)))


def toggle_auto_quote(state: ScreenState, panels: PanelSet) -> None:
    if (state.view.role and not state.view.rights.quotes) or not state.view.world.crowd_is_live:
        raise InputError("auto-quoting is for a specialist or a maker in a live market")
    setting = structs.replace(state.view.own.auto_quote, on=not state.view.own.auto_quote.on)
    if state.send(setting):
        now = "on." if setting.on else "off. Your quotes stand until you move them."
        state.tell(f"Auto-quoting is {now}", "good")


def pull_quotes(state: ScreenState, panels: PanelSet) -> None:
    seat = _member(state)
    quoted = state.view.books.quoted_series()
    if not (quoted or state.view.own.auto_quote.on):
        raise InputError("you have no quotes")
    if stop_auto_quoting(state) and all(state.send(c.Quote(seat, series)) for series in quoted):
        then = "Press {auto-quote} to turn auto-quoting back on." if state.view.world.crowd_is_live else ""
        state.tell(f"Pulled your quotes in {len(quoted)} series.", "good", then)


def open_ticket(state: ScreenState, panels: PanelSet) -> None:
    from screens.workspace.ticket.ticket import Ticket  # start-up does not wait for it

    _needs_complex_orders(state)
    state.open(Ticket(state))


def take_spread(state: ScreenState, panels: PanelSet) -> None:
    _needs_complex_orders(state)
    state.open(SpreadsDialog(state, panels.strategies.selected))


def _add_leg(side: Side, state: ScreenState, panels: PanelSet) -> None:
    _needs_complex_orders(state)
    series = panels.chain.series if state.focus == "chain" else panels.ladder.series
    if series is None:
        return
    leg = Part(state.view.books.market(series).series, SIGN[side] * state.size)
    if not state.view.ticket.add_leg(state.draft, leg):
        raise InputError(f"the ticket is full: this venue takes {state.view.ticket.most_legs} legs")
    legs = ", ".join(f"{leg.side} {leg.qty} {leg.series}" for leg in state.draft.legs)
    state.tell(f"Ticket: {legs}.", "good", "{complex} opens it.")


def _needs_complex_orders(state: ScreenState) -> None:
    if not state.view.exchange.has_complex_orders:
        raise InputError(f"the {state.view.venue.name} venue has no complex orders")


TRADING: Final[Handlers] = {
    "display": partial(_handle, c.Display),
    "announce": partial(_handle, c.Announce),
    "ship": partial(_handle, c.Ship),
    "execute": execute,
    "buy": lambda _, panels: panels.ladder.trade("buy"),
    "sell": lambda _, panels: panels.ladder.trade("sell"),
    "bigger": partial(_resize, 1),
    "smaller": partial(_resize, -1),
    "cancel": cancel,
    "cancel-all": cancel_all,
    "tick-up": partial(_move, 1),
    "tick-down": partial(_move, -1),
    "quote": edit_quote,
    "auto-quote": toggle_auto_quote,
    "pull-quotes": pull_quotes,
    "hedge": lambda state, _: state.open(HedgeDialog(state, state.underlying)),
    "trade-stock": lambda state, _: state.open(StockDialog(state)),
    "straddle": lambda state, _: state.open(StraddleDialog(state)),
    "take-spread": take_spread,
    "complex": open_ticket,
    "buy-leg": partial(_add_leg, "buy"),
    "sell-leg": partial(_add_leg, "sell"),
    "respond": respond,
    "re-enter": re_enter,
    "auction": auction,
}
