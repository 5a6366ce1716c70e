"""A trainee will quote a citation, so each says exactly what its notice does to the rule."""

import pytest

import floor.exchange.rules  # noqa: F401  (a clause exists once its module is imported)
from floor.basics.clauses import CLAUSES
from floor.exchange.language.explanations import explain
from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import replay

# All that the notices themselves propose. Every other rule in those notices was already in force.
PROPOSED = {
    "amex-958A", "amex-590", "amex-933-auto-match", "amex-933-remainder", "amex-933-broker-dealer",
    "amex-933-exposure", "amex-933-arrangement", "amex-933-sign-on", "ise-803-width", "phlx-1080-sweep",
    "bse-evaluation",
}  # fmt: skip


def test_only_what_a_notice_proposes_is_called_proposed():
    assert {rule for rule, clause in CLAUSES.items() if "proposed" in str(clause.source)} == PROPOSED


@pytest.mark.parametrize(("rule", "release"), [("amex-958A-assist", "34-49797"), ("amex-590", "34-50283")])
def test_a_rule_from_another_release_names_it(rule, release):
    assert release in CLAUSES[rule].says


def test_a_brokers_quote_is_refused_under_a_real_rule():
    (rejected,) = replay(parse_script("venue ise\nlist XYZ041015C50\nmember A broker\nA quote 50C 1 @ 1 / -")).log[-1:]
    assert rejected.rule == "order-entry"
    assert "ISE Rule 804(a); described in SEC Release 34-49931" in str(explain(rejected))
