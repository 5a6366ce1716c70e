"""The floor official's commands: the phases of the day and the switches."""

from typing import Final

from floor.engine import entry
from floor.engine.auctions import close_series, open_series
from floor.engine.exchange import Exchange
from floor.engine.order_types import ORDER_TYPES
from floor.engine.refusals import market_closed
from floor.market.commands import Bell, Fast, SwitchAutoEx
from floor.market.events import Notice, PhaseChanged
from floor.market.orders import Phase

LEADS_TO: Final[dict[str, Phase]] = {"rotation": "rotation", "open": "trading", "halt": "halted", "close": "closed"}


def ring(floor: Exchange, command: Bell) -> None:
    phase = LEADS_TO[command.signal]
    if floor.phase == "closed":
        raise market_closed()
    if floor.phase == phase:
        return  # said twice, it is still so
    if phase == "closed":
        _close(floor)
    floor.phase = phase
    floor.emit(PhaseChanged(floor.now, phase))
    if phase == "trading":
        _open(floor)
    conditions_changed(floor)


def _open(floor: Exchange) -> None:
    for book in floor.listing:
        open_series(floor, book)
    for rule in floor.points.opened:
        rule.opened()
    for book in floor.listing:
        for order in list(book.waiting):
            if order.terms.on_open:
                floor.cancel(order, ORDER_TYPES.because("{order} was for the opening only.", order=order))
            elif not order.terms.on_close:
                floor.lift(order)
                if order.terms.aon and floor.matcher.fills_aon:
                    entry.arrive(floor, order)  # it sat out the opening, and may fill now
                else:
                    entry.leave(floor, order)


def _close(floor: Exchange) -> None:
    if floor.phase == "trading":
        for book in floor.listing:
            close_series(floor, book)
    floor.elected.clear()
    for order in list(floor.orders.values()):
        floor.cancel(order)
    for book in floor.listing:
        for own in book.sides:
            for quote in list(own.quotes.values()):
                floor.finish(quote, "cancelled")
    floor.timers.running.clear()


def set_fast(floor: Exchange, command: Fast) -> None:
    floor.fast = command.on
    floor.emit(Notice(floor.now, "fast", "on" if command.on else "off"))
    conditions_changed(floor)


def switch_auto_ex(floor: Exchange, command: SwitchAutoEx) -> None:
    floor.auto_ex = command.mode
    floor.emit(Notice(floor.now, "auto-ex", command.mode))
    conditions_changed(floor)


def conditions_changed(floor: Exchange) -> None:
    for rule in floor.points.conditions_changed:
        rule.conditions_changed()
    floor.touch_all()
