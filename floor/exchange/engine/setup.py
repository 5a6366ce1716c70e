"""The set-up commands: date, settings, series, members, and the markets elsewhere."""

from copy import copy

from floor.basics.commands import Away, Join, ListSeries, Set, SetDate, SignOn, Underlying
from floor.basics.events import Notice
from floor.basics.orders import Top
from floor.basics.roles import quoting_roles, rights_of
from floor.basics.settings import SETTINGS
from floor.exchange.engine.day import conditions_changed
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.listing import MAX_SERIES
from floor.exchange.engine.refusals import refuse
from floor.exchange.engine.register import Member


def set_date(exchange: Exchange, command: SetDate) -> None:
    exchange.register.today = command.date
    exchange.reset_options_clock()


def change_setting(exchange: Exchange, command: Set) -> None:
    if command.name not in SETTINGS:
        raise refuse("There is no setting called {name}.", name=command.name)
    settings = exchange.settings.changed({command.name: command.value})
    if fault := settings.first_fault():
        raise refuse("That would be out of range: {fault}.", fault=fault.message)
    exchange.settings = settings
    exchange.reset_options_clock()
    exchange.emit(Notice(exchange.now, command.name, settings.text(SETTINGS[command.name])))
    conditions_changed(exchange)


def list_series(exchange: Exchange, command: ListSeries) -> None:
    venue = exchange.venue
    for series in command.series:
        kind = "options" if series.right else "stocks"
        if venue.trades not in ("anything", kind):
            story = "{venue} trades only {what}, so it cannot list {name}."
            raise refuse(story, venue=venue.name, what=venue.trades, name=series.name)
    if len(exchange.listing) + len(command.series) > MAX_SERIES:
        raise refuse("A floor lists at most {limit:,} series.", limit=MAX_SERIES)
    for series in command.series:
        exchange.register.series.setdefault(series.name, series)
        exchange.listing.add(series)


def join(exchange: Exchange, command: Join) -> None:
    if command.name in exchange.members:
        raise refuse("{name} is already a member.", name=command.name)
    rights = rights_of(command.role)
    if rights.keeps_the_book and exchange.specialist:
        raise refuse("{name} is the specialist, and there can be only one.", name=exchange.specialist.name)
    group = exchange.member(command.affiliate).group if command.affiliate else command.name
    member = Member(command.name, command.role, rights, group, signed_on=rights.keeps_the_book)
    exchange.members[member.name], exchange.register.members[member.name] = member, copy(member)
    if rights.keeps_the_book:
        exchange.specialist = member


def sign(exchange: Exchange, command: SignOn) -> None:
    member = exchange.member(command.member, *quoting_roles())
    if member.signed_on != command.on:
        member.signed_on = command.on
        exchange.emit(Notice(exchange.now, "sign-on", "on" if command.on else "off", member.name))
        for rule in exchange.hooks.signed:
            rule.signed(member)


def set_underlying(exchange: Exchange, command: Underlying) -> None:
    symbol = exchange.listing.underlying(command.symbol)
    exchange.underlyings[symbol] = _market(command)
    for rule in exchange.hooks.underlying_quoted:
        rule.underlying_quoted(symbol)


def set_away(exchange: Exchange, command: Away) -> None:
    book = exchange.listing.find(command.series)
    book.away = _market(command)
    exchange.touched[book] = None


def _market(command: Underlying | Away) -> Top:
    for price in (command.bid, command.ask):
        if price is not None and price <= 0:
            raise refuse("A price must be above zero, not {price:price}. Write - for no side.", price=price)
    return Top(command.bid, 0, command.ask, 0)
