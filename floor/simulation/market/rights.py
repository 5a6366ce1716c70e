"""Who may send what."""

from dataclasses import dataclass
from typing import Final

from msgspec import structs

from floor.analysis.valuation.curves import find_expiry
from floor.basics.commands import Bell, Cancel, Clear, Command, MemberCommand, Replace, Wait, WaitUntil
from floor.basics.errors import InputError
from floor.basics.times import format_time
from floor.exchange.language import statements as s
from floor.exchange.language import words
from floor.exchange.language.timetable import Timetable
from floor.simulation.market.seating import SeatState
from floor.simulation.market.state import MarketState


@dataclass(frozen=True, eq=False)
class Rights:
    """What a sender may do beyond trading as their own member."""

    acts_for_others: bool
    runs_the_market: bool
    """Whether they may act as the floor official, change settings, and move, pause or rewind the clock."""


SCRIPT: Final = Rights(acts_for_others=True, runs_the_market=True)
"""The rights of lines that the parser has read or Floor has made. Only these may set tasks and mark a journal."""
PROGRAM: Final = Rights(acts_for_others=True, runs_the_market=True)
"""The rights of a program that has a market to itself, and no seat in it."""
SOLO: Final = Rights(acts_for_others=True, runs_the_market=True)
SOLO_AS_ONE_MEMBER: Final = Rights(acts_for_others=False, runs_the_market=True)
"""The rights of a solo seat with the `own` view, where acting for other members would reveal their orders."""
CLASSMATE: Final = Rights(acts_for_others=False, runs_the_market=False)

_SEATS_OWN: Final = (s.AutoQuote, s.SetVolatility, s.Decline)
_SEATING: Final = (s.TakeSeat, s.AddSeat, s.RemoveSeat)
_NARRATION: Final = (s.Title, s.About, s.Say, s.Point)
_WORLD: Final = (s.SetCrowd, s.Instruct, s.ClosesAt, s.Days, s.News, s.Move)
_TYPED: Final = (Command, *_SEATS_OWN, *_SEATING, *_NARRATION, *_WORLD)


def can_be_typed(statement: s.Statement) -> bool:
    """Whether someone in a seat may type a statement of this kind. Other kinds belong in scripts and journals."""
    return isinstance(statement, _TYPED)


def check_rights(statement: s.Statement, rights: Rights, seat: SeatState, state: MarketState, *, graded: bool) -> None:
    """Raise an InputError unless the person in `seat` may send this now."""
    if not can_be_typed(statement):
        raise InputError("that line belongs in a script", "Put it in a .floor file, and play it with floor demo.")
    is_own = _is_seats_own(statement, seat, state)
    if graded:
        if not is_own:
            raise InputError("this drill is graded", f"Only {seat.member}'s own commands are accepted.")
        if seat.drill.current is None:
            raise InputError("no task is open", "In a drill you act only during its tasks.")
    if not is_own:
        _check_reach(statement, rights, seat)
    if not rights.runs_the_market and seat.member not in state.occupied:
        raise InputError("this seat has been removed from the market")
    check_time(statement, state.exchange.now, state.timetable)
    _check_seating(statement, seat, state)
    if isinstance(statement, s.Move):
        _check_move(statement, state)
    if isinstance(statement, s.SetVolatility) and statement.expiry:
        member = state.exchange.members.get(statement.seat or seat.member or "")
        if member and member.rights.has_customers:
            raise InputError("a broker holds no position, and so has no volatility to set")
        find_expiry(state.exchange, statement.expiry, statement.symbol)


def is_intervention(statement: s.Statement, seat: SeatState, state: MarketState) -> bool:
    """Whether a statement could bend the day in the sender's favour. Letting time pass or ringing the close cannot."""
    is_harmless = isinstance(statement, (Wait, WaitUntil, *_NARRATION)) or statement == Bell("close")
    if days := state.timetable.days:  # nor can ending early, or clearing a day that would be cleared anyway
        is_harmless |= isinstance(statement, Clear) or (isinstance(statement, s.Days) and statement.count <= days)
    return not (is_harmless or _is_seats_own(statement, seat, state))


def _check_move(move: s.Move, state: MarketState) -> None:
    if state.crowd.running is None:
        raise InputError("only a crowd's world can be moved", "Without one, quote the stock: underlying XYZ 50 / 50.05")
    stocks = state.crowd.running.state.world.stocks
    if move.symbol and move.symbol not in stocks:
        raise InputError(f"the crowd trades no {move.symbol}", f"Its stocks: {', '.join(stocks)}.")


def _is_seats_own(statement: s.Statement, seat: SeatState, state: MarketState) -> bool:
    match statement:
        case MemberCommand():
            return statement.member == seat.member
        case s.AutoQuote() | s.SetVolatility():
            return statement.seat in (None, seat.member)
        case s.Decline(order):
            return order in seat.instructions or len(state.seating.seats) == 1
    return False


def _check_reach(statement: s.Statement, rights: Rights, seat: SeatState) -> None:
    """Check the right to send a statement that is not the seat's own business."""
    if isinstance(statement, s.Decline) and not rights.acts_for_others:
        raise InputError(f"you have no instruction {statement.order}")
    is_first_seating = isinstance(statement, s.TakeSeat) and seat.member is None
    if isinstance(statement, (MemberCommand, *_SEATS_OWN, *_SEATING)) and not is_first_seating:
        if not rights.acts_for_others:
            raise InputError(f"this seat acts only as {seat.member or 'its own member'}", "Leave the name out.")
    elif not rights.runs_the_market:
        raise InputError("only the trainer can do that", "A seat in a class trades, and nothing more.")


def check_time(statement: s.Statement, now: int, timetable: Timetable) -> None:
    if isinstance(statement, WaitUntil) and statement.ends(now) < now:
        raise InputError(f"it is already {format_time(now)}", "Time only moves forward.")
    if isinstance(statement, Wait) and timetable.end_of(statement, now) >= timetable.last_midnight(now):
        raise InputError("that wait runs past midnight", "The clock stops at midnight.")


def _check_seating(statement: s.Statement, seat: SeatState, state: MarketState) -> None:
    members = state.exchange.members
    if isinstance(statement, _SEATING) and statement.member not in members:
        raise InputError(f"{statement.member} is not a member", f"The members: {', '.join(members)}.")
    if isinstance(statement, s.TakeSeat) and state.occupied.get(statement.member, seat) is not seat:
        raise InputError(f"someone else is seated as {statement.member}")
    if isinstance(statement, s.SeatDirective) and statement.seat and statement.seat not in state.occupied:
        raise InputError(f"nobody is seated as {statement.seat}")


def addressed(statement: s.Statement, rights: Rights, seat: SeatState, state: MarketState) -> s.Statement:
    """The statement as the journal must hold it, with nothing left to depend on who sent it."""
    if isinstance(statement, s.SeatDirective) and statement.seat is None and seat is not state.seating.first:
        return structs.replace(statement, seat=seat.member)
    if isinstance(statement, Cancel | Replace) and not rights.acts_for_others:
        return structs.replace(statement, order=_own_order_id(statement, state))
    alone_in_a_drill = len(state.seating.seats) == 1 and seat.drill.tasks  # whose goals name orders by their plain ids
    keeps_ids_private = not (rights.runs_the_market or alone_in_a_drill)
    if keeps_ids_private and isinstance(statement, MemberCommand) and hasattr(statement, "id"):
        return structs.replace(statement, id=_private_id(statement.id, statement.member, seat, state))
    return statement


def _own_order_id(command: Cancel | Replace, state: MarketState) -> str:
    """The full id of the sender's own order. Another member's gets the same refusal as an id that is not in use."""
    for order_id in (command.order, _prefixed(command.order, command.member)):
        if _owner(order_id, state) == command.member:
            return order_id
    raise InputError(f"you have no live order {command.order}")


def _private_id(wanted: str | None, member: str, seat: SeatState, state: MarketState) -> str:
    """An order's id in a class. It starts with the member's name, so it neither clashes with nor counts others'."""
    if wanted is not None:
        return wanted if wanted in seat.instructions else words.order_id(_prefixed(wanted, member))
    number = seat.orders_sent + 1
    while _owner(_prefixed(str(number), member), state):
        number += 1
    return _prefixed(str(number), member)


def _prefixed(order_id: str, member: str) -> str:
    prefix = f"{member.lower()}:"
    return prefix + order_id.removeprefix(prefix)


def _owner(order_id: str, state: MarketState) -> str | None:
    exchange = state.exchange
    order = exchange.orders.get(order_id) or exchange.kept.get(order_id)
    return order.member.name if order else None
