"""The floor official's commands: the phases of the day and the switches."""

from typing import Final

from floor.basics.commands import Bell, Fast, SwitchAutoEx
from floor.basics.events import Notice, PhaseChanged
from floor.basics.orders import Phase
from floor.exchange.engine import entry
from floor.exchange.engine.auctions import close_series, open_series
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import ORDER_TYPES, market_closed

LEADS_TO: Final[dict[str, Phase]] = {"rotation": "rotation", "open": "trading", "halt": "halted", "close": "closed"}


def change_phase(exchange: Exchange, command: Bell) -> None:
    phase = LEADS_TO[command.signal]
    if exchange.phase == "closed":
        raise market_closed()
    if exchange.phase == phase:
        return  # a repeated signal changes nothing
    for rule in exchange.hooks.phase_ending:
        rule.phase_ending(phase)
    if phase == "closed":
        _close(exchange)
    exchange.phase = phase
    exchange.emit(PhaseChanged(exchange.now, phase))
    if phase == "trading":
        _open(exchange)
    elif phase == "closed":
        for order in list(exchange.kept.values()):
            exchange.rule_named(order.keeper).cancel_kept(order)
    conditions_changed(exchange)


def _open(exchange: Exchange) -> None:
    if exchange.quotes_at_the_open is None:
        exchange.quotes_at_the_open = dict(exchange.underlyings)
    for book in exchange.listing:
        open_series(exchange, book)
    for rule in exchange.hooks.opened:
        rule.opened()
    for book in exchange.listing:
        for order in list(book.waiting):
            if order.terms.on_open:
                exchange.cancel(order, ORDER_TYPES.because("{order} was for the opening only.", order=order))
            elif not order.terms.on_close:
                exchange.lift(order)
                if order.terms.aon and exchange.matcher.fills_aon:
                    entry.arrive(exchange, order)  # it sat out the opening, and may fill now
                else:
                    entry.rest(exchange, order)


def _close(exchange: Exchange) -> None:
    exchange.quotes_at_the_close = dict(exchange.underlyings)
    if exchange.phase == "trading":
        for book in exchange.listing:
            close_series(exchange, book)
    exchange.elected.clear()
    for order in list(exchange.orders.values()):
        exchange.cancel(order)
    for book in exchange.listing:
        for own in book.sides:
            for quote in list(own.quotes.values()):
                exchange.finish(quote, "cancelled")
    exchange.timers.running.clear()


def set_fast(exchange: Exchange, command: Fast) -> None:
    exchange.fast = command.on
    exchange.emit(Notice(exchange.now, "fast", "on" if command.on else "off"))
    conditions_changed(exchange)


def switch_auto_ex(exchange: Exchange, command: SwitchAutoEx) -> None:
    exchange.auto_ex = command.mode
    exchange.emit(Notice(exchange.now, "auto-ex", command.mode))
    conditions_changed(exchange)


def conditions_changed(exchange: Exchange) -> None:
    for rule in exchange.hooks.conditions_changed:
        rule.conditions_changed()
    exchange.touch_all()
