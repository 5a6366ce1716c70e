"""The check that whatever a floor can be asked about comes out as finished words."""

import re

from floor.basics.why import Why
from floor.exchange.language.descriptions import describe
from floor.exchange.language.explanations import explain
from floor.exchange.rules.ise_722_complex import ComplexOrders

UNFINISHED = re.compile(r"[{}]|\bNone\b(?! of)|Phrase\(|Facts\(|<floor|  |\.\.")
OF_2004 = re.compile(r"2004|Amex|Rule \d|(?<!from no )notice")


def standing_reasons(exchange):
    """Those behind running timers, orders in the inbox, outages, alerts and resting complex orders."""
    complex_orders = exchange.rule(ComplexOrders)
    reasons = [timer.why for timer in exchange.timers.by_urgency()] + [order.why for order in exchange.inbox]
    reasons += filter(None, map(exchange.outage, exchange.listing))
    reasons += [alert.why for member in exchange.members.values() for alert in exchange.alerts(member)]
    return reasons + [complex_orders.waiting(order) for order in exchange.strategies.orders.values()]


def assert_explained(subjects):
    """Each is an event or a reason."""
    for subject in subjects:
        explanation = explain(subject)
        assert explanation.happened.endswith("."), explanation.happened
        assert not UNFINISHED.search(str(explanation)), str(explanation)
        why = subject if isinstance(subject, Why) else subject.why
        if why and why.settings.edition:
            assert not OF_2004.search(str(explanation)), str(explanation)
        line = subject.sentence if isinstance(subject, Why) else describe(subject)
        assert line
        assert not UNFINISHED.search(line), line
