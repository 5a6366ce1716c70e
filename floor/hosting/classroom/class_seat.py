"""A seat in a class, with the limits that keep one person from spoiling it for the rest."""

from floor.basics.advice_levels import AdviceLevel
from floor.basics.commands import Cancel, Exercise, NewComplex, NewOrder, Quote
from floor.basics.errors import InputError
from floor.basics.events import Event, Rejected
from floor.basics.orders import NO_MARKET, Scope
from floor.exchange.language.statements import AutoQuote, SetAdvice, SetVolatility, Statement
from floor.hosting.classroom import limits
from floor.simulation.market.market import Market
from floor.simulation.market.rights import Rights
from floor.simulation.seats.seat import Seat


class ClassSeat(Seat):
    """The one seat that a person has on a floor. All their links share it, and so share its limits."""

    def __init__(self, market: Market, number: int, rights: Rights, scope: Scope) -> None:
        super().__init__(market, number, rights, scope)
        self.rate = limits.Allowance(limits.COMMANDS_A_SECOND, limits.COMMANDS_AT_ONCE)
        self.refused_in_a_row = 0
        """How many commands have been refused since one last worked. It shows the trainer who is stuck."""
        self._left_this_round = limits.COMMANDS_IN_A_ROUND

    def submit(self, statement: Statement) -> list[Event]:
        if isinstance(statement, SetAdvice):
            return super().submit(statement)  # it is no trading, and `set_advice` charges for it
        self.refused_in_a_row += 1
        self._check_market_is_open(statement)
        self._charge_for(statement)
        events = super().submit(statement)
        self._spend(len(events) // limits.EVENTS_IN_A_COMMAND)
        if any(isinstance(event, Rejected) for event in events):
            self._spend(limits.COST_OF_A_REJECTION)
        else:
            self.refused_in_a_row = 0
        return events

    def set_advice(self, level: AdviceLevel) -> None:
        self._charge_for(SetAdvice(level))
        super().set_advice(level)

    def _check_market_is_open(self, statement: Statement) -> None:
        if self.view.phase == "closed" and self.view.playback.over:
            raise InputError("the round is over")
        if self._market.journal and self._market.journal.trouble:
            raise InputError("the host cannot keep its journal, so that was not sent", "Tell the trainer.")
        # Prices stand still in a pause, so an order sent then would be a free look at them.
        if self.view.playback.paused and not isinstance(statement, AutoQuote | SetVolatility | Exercise):
            raise InputError("the clock is stopped", "Nothing can be sent until the trainer starts it.")

    def _charge_for(self, statement: Statement) -> None:
        """Charge a command to the seat's limits. Withdrawing from the market is free, unless the seat is in debt."""
        cost = 0 if self._withdraws(statement) else 1
        if wait := self.rate.wait_for(cost):
            raise limits.TooFast(wait)
        in_reserve = 0 if cost else limits.MOST_LIVE_ORDERS
        if self._left_this_round + in_reserve <= 0:
            raise InputError(f"this seat has sent its {limits.COMMANDS_IN_A_ROUND:,} commands for the round")
        is_order = isinstance(statement, NewOrder | NewComplex)
        if is_order and len(self.view.orders.own()) >= limits.MOST_LIVE_ORDERS:
            raise InputError(f"a seat may have {limits.MOST_LIVE_ORDERS} live orders", "Cancel some first.")
        self._spend(cost)

    def _spend(self, commands: int) -> None:
        self.rate.spend(commands)
        self._left_this_round -= commands

    def _withdraws(self, statement: Statement) -> bool:
        if isinstance(statement, Quote) and statement.bid is None and statement.ask is None:
            books = self.view.books
            return statement.series in books and books.own_quote(statement.series) != NO_MARKET
        return isinstance(statement, Cancel)
