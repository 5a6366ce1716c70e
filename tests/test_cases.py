"""Every case holds, every decision in it can be explained, and every rule has a case."""

import re
from functools import cache

import pytest

from floor.basics.clauses import CLAUSES
from floor.exchange.language.explanations import explain
from floor.exchange.language.patterns import failure, matches
from floor.exchange.language.records import to_record
from tests.cases import CASES, steps
from tests.engine.explained import assert_explained, standing_reasons

MUST_BE_EXPECTED = {"trade", "package", "routed", "rejected", "cancelled", "elected", "shipped", "violation", "blocked"}
MUST_BE_EXPECTED |= {"exercised", "assigned", "expired", "delivered", "paid"}

# These shape an event that another rule decides. Each is known by the mark that it leaves.
EVIDENCE = {
    "amex-590": lambda event: event.kind == "violation" and event.fine and "Rule 590(g)" in str(explain(event)),
    "phlx-1080-wheel": lambda event: event.kind == "trade" and "The Wheel" in str(explain(event)),
    "ise-722": lambda event: event.kind == "accepted" and event.legs,
}
# The scorecard is a report. All that the engine does for it is to keep the markets at each order's receipt.
EVIDENCE["bse-evaluation"] = lambda event: event.kind == "accepted" and event.market.spread and event.away.spread
OUTSIDE_THE_ENGINE = ("fees", "risk-limits", "live-day", "programs", "two-clocks")
"""These hold only settings, which tests/scoring, tests/bots and tests/crowd try."""


@pytest.mark.parametrize("case", CASES)
def test_case_holds(case):
    expected = 0
    for line, events, expectations, exchange in steps(case):
        for expectation in expectations:
            assert failure(expectation, events, exchange) is None, f"{case}:{line}"
        patterns = [expectation.pattern for expectation in expectations if not expectation.absent]
        unexpected = [
            to_record(event)
            for event in events
            if event.kind in MUST_BE_EXPECTED and not any(matches(pattern, event, exchange) for pattern in patterns)
        ]
        assert not unexpected, f"{case}:{line}"
        times = [event.at for event in events] + [exchange.now]
        assert times == sorted(times), f"{case}:{line}"
        assert all(event.qty > 0 for event in events if event.kind == "trade")
        expected += len(expectations)
        assert_explained(events + standing_reasons(exchange))
    assert expected, f"{case} expects nothing"


@cache
def expected_events():
    """The events that some case asks for by rule id, and all the events of all the cases."""
    asked, seen = [], []
    for case in CASES:
        for _, events, expectations, exchange in steps(case):
            seen += events
            for expectation in expectations:
                if any(condition.field == "rule" for condition in expectation.pattern.conditions):
                    asked += [event for event in events if matches(expectation.pattern, event, exchange)]
    return asked, seen


@pytest.mark.parametrize("rule", [rule for rule in CLAUSES if rule not in OUTSIDE_THE_ENGINE])
def test_every_rule_has_a_case_and_an_explanation(rule):
    asked, seen = expected_events()
    clause = CLAUSES[rule]
    assert clause.title
    assert re.fullmatch(r"[A-Z][^{}`]+\.", f"{clause.says} {clause.house}".strip())
    if rule in EVIDENCE:
        assert any(map(EVIDENCE[rule], seen))
    else:
        decided = [event for event in asked if event.rule == rule]
        assert decided, f"no case has: expect … rule={rule}"
        assert all(explain(event).clause.id == clause.id for event in decided)
