"""The check that whatever a floor can be asked about comes out as finished words."""

import re

from floor.language.account import describe
from floor.language.explanations import explain
from floor.market.why import Why
from floor.rules.ise_722_complex import ComplexOrders

UNFINISHED = re.compile(r"[{}]|\bNone\b(?! of)|Phrase\(|Facts\(|<floor|  |\.\.")


def standing_reasons(floor):
    """Those behind running timers, orders in the inbox, outages and resting complex orders."""
    complex_orders = floor.rule(ComplexOrders)
    reasons = [timer.why for timer in floor.timers.by_urgency()] + [order.why for order in floor.inbox]
    reasons += filter(None, map(floor.outage, floor.listing))
    return reasons + [complex_orders.waiting(order) for order in floor.strategies.orders.values()]


def assert_explained(subjects):
    """Each is an event or a reason."""
    for subject in subjects:
        explanation = explain(subject)
        assert explanation.happened.endswith("."), explanation.happened
        assert not UNFINISHED.search(str(explanation)), str(explanation)
        line = subject.sentence if isinstance(subject, Why) else describe(subject)
        assert line
        assert not UNFINISHED.search(line), line
