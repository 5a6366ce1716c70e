"""The JSON of `floor run --json`, which is a public contract."""

import json

import pytest

from floor.exchange.language.records import json_lines, to_record
from tests.language.scripts import events_of, on

DAY = """\
list XYZ041015C55
SPEC quote 55C 20 @ 0.50 / -
ACME buy 25 50C id=big
SPEC ship big
SPEC quote 50C 20 @ 1.00 / 20 @ 1.20
ACME buy 1 50C @ 1.01
ACME sell 2 55C and sell 2 50C @ 1.50 credit id=both
ACME buy 10 50C @ 1.10 id=late
wait 31s
SPEC display late
ACME cancel late
"""
CALL, AT_THE_OPEN = "XYZ041015C50", "09:30:00.000"


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("accepted", {"at": AT_THE_OPEN, "order": "big", "member": "ACME", "price": None}),
        ("rejected", {"rule": "tick", "reason": "1.01 is off tick: prices here step by 0.05.", "member": "ACME"}),
        ("trade", {"series": CALL, "price": "1.20", "qty": 20, "buyer": "ACME", "seller": "SPEC", "buy": "big",
                   "sell": None, "rule": "amex-933-auto-ex"}),
        ("package", {"order": "both", "units": 2, "net": "-1.50", "rule": "ise-722-legs"}),
        ("routed", {"order": "big", "qty": 5, "rule": "amex-933-remainder"}),
        ("shipped", {"order": "big"}),
        ("displayed", {"order": "late", "at": "09:30:31.000"}),
        ("cancelled", {"order": "late", "qty": 10}),
        ("violation", {"at": "09:30:30.000", "rule": "amex-958A", "member": "SPEC", "fine": 500, "order": "late"}),
        ("bbo", {"series": CALL, "bid": "1.00", "bid_size": 20, "ask": "1.20", "ask_size": 20}),
    ],
)  # fmt: skip
def test_fields(kind, fields):
    record = json.loads(json_lines([to_record(events_of(on("amex", DAY), kind)[0], 7)]))
    assert record.items() >= {"line": 7, "event": kind, **fields}.items()


def test_a_missing_side_is_null_and_zero_and_an_undecided_event_has_no_rule():
    assert to_record(events_of(on("amex", DAY), "bbo")[1]) == {
        "line": 0, "at": AT_THE_OPEN, "event": "bbo", "series": "XYZ041015C55", "bid": "0.50", "bid_size": 20,
        "ask": None, "ask_size": 0,
    }  # fmt: skip


def test_a_clock_that_ends_under_an_exemption_names_it():
    lines = "ACME buy 1 50C @ 1.05 no-display id=a\nACME buy 1 50C @ 1.05 id=b\nSPEC announce a\nSPEC ship b"
    exemptions = [to_record(clock)["exemption"] for clock in events_of(on("amex", lines), "clock")]
    assert exemptions == ["announced at the customer's request", "sent to another exchange"]
