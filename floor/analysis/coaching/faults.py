"""Naming what was wrong with a move, by setting it beside the goal that it came nearest to."""

from collections.abc import Iterator
from typing import Final, Literal, TypeAlias

from floor.analysis.coaching.goal_words import GoalWording, conditions_on, values_of
from floor.analysis.coaching.move_words import order_of, own_trades
from floor.analysis.scoring.drill import HandMove
from floor.basics import commands as c
from floor.basics import events as e
from floor.basics.clauses import CLAUSES
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language.patterns import condition_holds, full_series_name
from floor.exchange.language.statements import SEAT, Pattern

Fault: TypeAlias = Literal[
    "Wrong order", "Wrong series", "Wrong side", "Wrong action", "Wrong price", "Wrong size", "Missing flag",
    "Wrong flag", "Too early", "Too late", "Not there yet", "Not done",
]  # fmt: skip

_LEADS_TO: Final[dict[type[c.MemberCommand], tuple[str, ...]]] = {
    c.NewOrder: ("accepted", "trade", "cancelled", "held", "routed", "bbo", SEAT),
    c.NewComplex: ("accepted", "package", "trade", SEAT),
    c.Quote: ("quoted", "bbo"),
    c.Replace: ("replaced", "accepted", "trade", "package", "bbo"),
    c.Cancel: ("cancelled", "bbo"),
    c.Display: ("displayed", "bbo"),
    c.Announce: ("announced",),
    c.Execute: ("trade",),
    c.Ship: ("shipped",),
    c.SignOn: ("notice",),
    c.Exercise: ("exercise-notice",),
}
"""The kinds of goal that each command is usually sent to meet."""
_STOPS_A_CLOCK_AS: Final[dict[type[c.MemberCommand], str]] = {
    c.Display: "displayed", c.Announce: "announced", c.Execute: "executed", c.Ship: "shipped", c.Cancel: "cancelled",
}  # fmt: skip
_FAR_OFF: Final[dict[Fault, int]] = {"Wrong order": 8, "Wrong series": 4, "Wrong action": 3, "Wrong side": 2}


def distance(faults: list[Fault]) -> int:
    """How far a move is from a goal. The nearest goal is the one that the trainee was probably trying for."""
    return sum(_FAR_OFF.get(fault, 1) for fault in faults)


class MoveComparison:
    """Compares one of a trainee's moves with the patterns that a task wants or rules out."""

    def __init__(self, move: HandMove, exchange: Exchange, wording: GoalWording) -> None:
        self._move = move
        self._command = move.command
        self._exchange = exchange
        self._wording = wording

    def faults(self, wanted: Pattern) -> list[Fault]:
        """The ways in which the move falls short of something that the task wants, the worst first."""
        command, found = self._command, list[Fault]()
        if not self._is_the_order_in(wanted):
            found.append("Wrong order")
        if not self._is_the_series_in(wanted):
            found.append("Wrong series")
        if not self._is_a_way_to(wanted):
            return [*found, "Wrong action"]
        if isinstance(command, c.NewOrder) and self._wording.side_in(wanted) not in (None, command.side):
            found.append("Wrong side")
        return [*found, *self._faults_of_terms(wanted)]

    def flag_fault(self, wanted: list[Pattern], broken: Pattern | None) -> tuple[Fault, str] | None:
        """The fault in an order's flags, with advice. It is judged from the outcome, since a goal seldom names one."""
        command, trades = self._command, own_trades(self._move)
        if not isinstance(command, c.NewOrder):
            return None
        terms, left = command.terms, command.qty - sum(trade.qty for trade in trades)
        ruled_out = broken.kind if broken else None
        wants_firm = any(values_of(one, "customer") == ["false"] for one in wanted)
        if not terms.firm and (wants_firm or (broken and values_of(broken, "customer") == ["true"])):
            return "Missing flag", "Without firm, an order is a customer's."
        if terms.firm and any(values_of(one, "customer") == ["true"] for one in wanted):
            return "Wrong flag", "A customer's order is not marked firm."
        if (
            ruled_out == "trade"
            and any(one.buyer == one.seller for one in trades)
            and self._exchange.venue.trades == "stocks"
        ):
            if terms.flags():
                return "Wrong flag", "It did not keep the order from trading with your own."
            return "Missing flag", "An aiq flag keeps an order from trading with your own."
        if ruled_out == "trade" and trades and left and not terms.whole:
            return "Missing flag", "With aon, an order trades whole or waits."
        was_cancelled = any(isinstance(event, e.Cancelled) for event in self._move.events)
        if was_cancelled and terms.flags() and (ruled_out == "cancelled" or not trades):
            return "Wrong flag", f"It was {' and '.join(terms.flags())} that led to the cancellation."
        if left and not terms.immediate and any(one.kind == "cancelled" for one in wanted):
            return "Missing flag", "With ioc, what cannot trade at once is cancelled."
        return None

    def fault_in(self, broken: Pattern) -> Fault:
        """The fault in a move that brought about something which the task ruled out."""
        breached = (CLAUSES[event.rule] for event in self._move.events if isinstance(event, e.Violation) and event.rule)
        if any(clause.broken_by_haste for clause in breached):
            return "Too early"
        for condition in broken.conditions:
            if condition.field == "at":
                return "Too early" if condition.comparison in ("<", "<=") else "Too late"
            if condition.field in ("price", "net", "bid", "ask") and condition.values != ("-",):
                return "Wrong price"
            if condition.field in ("qty", "units", "bid_size", "ask_size"):
                return "Wrong size"
        is_priced = isinstance(self._command, c.Quote) or (self._price() is not None and broken.kind != "accepted")
        return "Wrong price" if is_priced and broken.kind in ("trade", "violation") else "Wrong action"

    def _is_the_order_in(self, wanted: Pattern) -> bool:
        if isinstance(self._command, c.OrderCommand):
            named = values_of(wanted, "order", "buy", "sell")
        else:  # the trainee's own order may be meant to trade with the one that a trade names
            named = values_of(wanted, "order") if wanted.kind == "accepted" else []
        return not named or order_of(self._move) in named

    def _is_the_series_in(self, wanted: Pattern) -> bool:
        command = self._command
        if isinstance(command, c.NewComplex) and wanted.kind == "trade":
            return any(self._fits_series(wanted, leg.series) for leg in command.legs)
        if isinstance(command, c.NewOrder | c.Quote | c.Exercise):
            return self._fits_series(wanted, command.series)
        return True

    def _fits_series(self, wanted: Pattern, series: str) -> bool:
        return self._fits(wanted, "series", full_series_name(series, self._exchange))

    def _is_a_way_to(self, wanted: Pattern) -> bool:
        kind = type(self._command)
        if wanted.kind == "clock":
            return self._fits(wanted, "outcome", _STOPS_A_CLOCK_AS.get(kind, "none"))
        return kind not in _LEADS_TO or wanted.kind in _LEADS_TO[kind]

    def _faults_of_terms(self, wanted: Pattern) -> Iterator[Fault]:
        if wanted.kind == SEAT:
            return
        prices, sizes = self._terms(wanted)
        did_not_reach = wanted.kind in ("trade", "package") and self._price() is not None and not own_trades(self._move)
        if not all(self._fits(wanted, field, price) for field, price in prices) or (
            did_not_reach and self._was_taken()
        ):
            yield "Wrong price"
        if not all(self._fits(wanted, field, size) for field, size in sizes):
            yield "Wrong size"
        for condition in conditions_on(wanted, "at"):
            if self._move.events and not condition_holds(
                wanted.kind, condition, self._move.events[0].at, self._exchange
            ):
                yield "Too early" if condition.comparison in (">", ">=") else "Too late"

    def _terms(self, wanted: Pattern) -> tuple[list[tuple[str, int | None]], list[tuple[str, int | None]]]:
        """The move's prices and sizes, each with the field that would hold it."""
        command, trades = self._command, own_trades(self._move)
        if isinstance(command, c.Quote):
            sizes: list[tuple[str, int | None]] = [("bid_size", command.bid_size), ("ask_size", command.ask_size)]
            return [("bid", command.bid), ("ask", command.ask)], sizes
        if isinstance(command, c.NewComplex):
            units = next((event.qty for event in self._move.events if isinstance(event, e.Accepted)), None)
            legs = (leg for leg in command.legs if self._fits_series(wanted, leg.series))
            if wanted.kind == "accepted":
                return [("price", command.net)], [("qty", units)]
            return [("net", command.net)], [("units", units), *(("qty", leg.qty) for leg in legs)]
        if wanted.kind == "trade" and trades:
            chose_the_size = not isinstance(command, c.Execute) or command.qty is not None
            traded = sum(trade.qty for trade in trades)
            return [("price", trade.price) for trade in trades], [("qty", traded)] if chose_the_size else []
        if wanted.kind == "bbo" and self._price() is not None:
            return [("bid", self._price()), ("ask", self._price())], []
        if isinstance(command, c.Exercise):
            return [], [("qty", command.qty)]
        if isinstance(command, c.Execute) and command.price is not None:
            return [("price", command.price)], []
        if isinstance(command, c.NewOrder | c.Replace) and wanted.kind != "cancelled":
            return [("price", command.price)], [("qty", command.qty)]
        return [], []

    def _price(self) -> int | None:
        command = self._command
        if isinstance(command, c.NewComplex):
            return command.net
        return command.price if isinstance(command, c.NewOrder | c.Replace | c.Execute) else None

    def _was_taken(self) -> bool:
        """Whether the order went to the book, so that its price is why it did not trade."""
        return not any(isinstance(event, e.Rejected | e.Routed | e.Cancelled) for event in self._move.events)

    def _fits(self, wanted: Pattern, field: str, value: object) -> bool:
        return all(condition_holds(wanted.kind, one, value, self._exchange) for one in conditions_on(wanted, field))
