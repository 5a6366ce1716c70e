"""ISE Rule 804(d)(1): when market makers' quotes are not firm."""

from typing import Final

from floor.basics.clauses import ISE_TIMER, Clause
from floor.exchange.engine.exchange import Exchange
from floor.exchange.rules.outages import Outage

NOT_FIRM: Final = Clause(
    "ise-804-not-firm",
    "Quotes are not firm",
    ISE_TIMER.describing("Rule 804(d)(1)"),
    says="Quotes are firm for their size, except (i) in a malfunction, (ii) in a fast market, (iii) in a rotation and "
    "(iv) where the SEC's own quote rule excuses them. Under Rule 804(a), only market makers may quote.",
    avoid="Once quotes are firm again, such an order trades automatically.",
    house="Switching auto-ex off stands for a malfunction. In that and a fast market, a marketable order goes to the "
    "Primary Market Maker. Exception (iv) is not modelled.",
)


def quotes_are_firm(exchange: Exchange) -> bool:
    return exchange.phase == "trading" and exchange.auto_ex == "on" and not exchange.fast


class FirmQuotes(Outage):
    name = "ise-804-firm"
    clauses = (NOT_FIRM,)
