"""Setting the stage: date, settings, series, members, and the markets elsewhere."""

from floor.engine.day import conditions_changed
from floor.engine.exchange import Exchange
from floor.engine.listing import MAX_SERIES
from floor.engine.order import Member
from floor.engine.refusals import refuse
from floor.market.commands import Away, Join, ListSeries, Set, SetDate, SignOn, Underlying
from floor.market.events import Notice
from floor.market.orders import Top
from floor.market.settings import SETTINGS


def set_date(floor: Exchange, command: SetDate) -> None:
    floor.date = command.date


def change_setting(floor: Exchange, command: Set) -> None:
    if command.name not in SETTINGS:
        raise refuse("There is no setting called {name}.", name=command.name)
    settings = floor.settings.changed({command.name: command.value})
    if fault := next(settings.faults(), None):
        raise refuse("That would be out of range: {fault}.", fault=fault)
    floor.settings = settings
    floor.emit(Notice(floor.now, command.name, settings.text(SETTINGS[command.name])))
    conditions_changed(floor)


def list_series(floor: Exchange, command: ListSeries) -> None:
    venue = floor.venue
    for series in command.series:
        if venue.trades not in ("anything", "options" if series.right else "stocks"):
            raise refuse(
                "{venue} trades only {what}, so it cannot list {name}.",
                venue=venue.name,
                what=venue.trades,
                name=series.name,
            )
    if len(floor.listing) + len(command.series) > MAX_SERIES:
        raise refuse("A floor lists at most {limit:,} series.", limit=MAX_SERIES)
    for series in command.series:
        floor.listing.add(series)


def join(floor: Exchange, command: Join) -> None:
    if command.name in floor.members:
        raise refuse("{name} is already a member.", name=command.name)
    is_specialist = command.role == "specialist"
    if is_specialist and floor.specialist:
        raise refuse("{name} is the specialist, and there can be only one.", name=floor.specialist.name)
    group = floor.member(command.affiliate).group if command.affiliate else command.name
    member = floor.members[command.name] = Member(command.name, command.role, group, signed_on=is_specialist)
    if is_specialist:
        floor.specialist = member


def sign(floor: Exchange, command: SignOn) -> None:
    member = floor.member(command.member, "specialist", "maker")
    if member.signed_on != command.on:
        member.signed_on = command.on
        floor.emit(Notice(floor.now, "sign-on", "on" if command.on else "off", member.name))
        for rule in floor.points.signed:
            rule.signed(member)


def set_underlying(floor: Exchange, command: Underlying) -> None:
    floor.underlyings[floor.listing.underlying(command.symbol)] = _market(command)


def set_away(floor: Exchange, command: Away) -> None:
    book = floor.listing.find(command.series)
    book.away = _market(command)
    floor.touched[book] = None


def _market(command: Underlying | Away) -> Top:
    for price in (command.bid, command.ask):
        if price is not None and price <= 0:
            raise refuse("A price must be above zero, not {price:price}. Write - for no side.", price=price)
    return Top(command.bid, 0, command.ask, 0)
