"""The clearing's clauses and commands, which every venue has. `clearing.py` carries them out."""

from typing import Final

from floor.basics.clauses import Citation, Clause
from floor.basics.commands import CashSettled, Clear, Dividend, Exercise, Forward, NextDay
from floor.basics.prices import PENNY
from floor.basics.settings import PRICE, Setting
from floor.basics.syntax import Syntax

EXERCISE_THRESHOLD: Final = Setting(
    "exercise-threshold",
    PRICE,
    PENNY,
    "exchange",
    "How far in the money an expiring option must be to be exercised without a notice.",
)

EXERCISE: Final = Clause(
    "clearing-exercise",
    "Exercise",
    Citation("Options Clearing Corporation", "Rule 805(d)", "with its threshold since June 2008"),
    says="On an option's last day, a holder who gives no notice exercises it if it is in the money by at least a "
    "threshold. This is called exercise by exception. The threshold was higher in 2004.",
    avoid="Give notice before the clearing, for no more contracts than you are long.",
    house="A holder may give notice at any time before the clearing, even after the close. It replaces their earlier "
    "notice, and is cut to what they still hold. A notice for 0 lets the options lapse. Options are American, unless "
    "they settle in cash: those can be exercised only on their last day. The closing price is the midpoint of the "
    "stock's quote at the close, rounded down to a cent. For an a.m. series it is taken at the opening of its last "
    "day. With no closing price, nothing is exercised by exception.",
    settings=(EXERCISE_THRESHOLD,),
)
ASSIGNMENT: Final = Clause(
    "clearing-assignment",
    "Assignment",
    None,
    says="What is exercised is shared among the members who are short, in proportion and rounded down. Each odd "
    "contract goes to the largest fraction lost, then the larger short position, then the first name in the alphabet. "
    "The real clearing house draws lots.",
)
DELIVERY: Final = Clause(
    "clearing-delivery",
    "Delivery",
    None,
    says="The holder of an exercised call buys its shares at the strike from the member who is assigned, and the "
    "holder of a put sells them. A cash-settled option pays what it is in the money at the closing price instead. "
    "These are not trades, and they pay no fee.",
)
EXPIRY: Final = Clause(
    "clearing-expiry",
    "Expiry",
    None,
    says="An option's last day is the last weekday on or before its date. After that day's clearing, what is left of "
    "each position lapses, and the series is no longer listed.",
)
DIVIDEND: Final = Clause(
    "clearing-dividend",
    "Dividend",
    None,
    says="On the way into a stock's ex-date, whoever holds shares is paid the dividend, and whoever is short pays it. "
    "Shares that are delivered that night count. An option earns no dividend, which is why calls are exercised early.",
)

CLEARING_COMMANDS: Final = (
    Syntax(Exercise, "exercise QTY SERIES", "Gives notice for tonight. 0 lets them all lapse.", under=EXERCISE.id),
    Syntax(Clear, "clear", "Closes the floor, and runs the clearing.", under=EXERCISE.id),
    Syntax(CashSettled, "cash-settled SYMBOL", "Makes its options European, and settled in cash.", under=DELIVERY.id),
    Syntax(NextDay, "next-day", "Runs the clearing, and starts the next weekday.", under=EXPIRY.id),
    Syntax(Dividend, "dividend SYMBOL PRICE DATE", "Declares a dividend, with its ex-date.", under=DIVIDEND.id),
    Syntax(
        Forward, "forward SYMBOL PRICE DATE", "Give the forward price at which an expiry is valued.", under=DIVIDEND.id
    ),
)
