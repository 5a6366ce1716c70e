from decimal import Decimal
from pathlib import Path

import pytest

from floor.basics.orders import STOCK_MARKET
from floor.exchange.language.script import parse_script, read_script
from floor.teaching.playback.runner import replay
from tests.reports.days import column, played, report, rows

CASES = sorted((Path(__file__).parents[1] / "cases").rglob("*.floor"))


def displayed_after(*waits):
    return "".join(f"ACME buy 1 50C @ 1.10 id=a\nwait {wait}\nSPEC display a\nACME cancel a\n" for wait in waits)


def test_a_late_clock_is_listed_with_its_market_and_its_fine():
    found = report(played("wait 2s\nACME buy 10 50C @ 1.10 id=c1\nwait 1m"), "display")
    assert rows(found) == [
        {
            "received": "09:30:02.000", "order": "c1", "side": "buy", "size": 10, "series": "XYZ041015C50",
            "price": "1.10", "bid": "1.00", "ask": "1.20", "outcome": "late", "took": 30, "ended": "09:30:32.000",
            "fine": 500, "exemption": None,
        }
    ]  # fmt: skip
    assert found.findings[0].tone == "bad"


def test_the_histogram_puts_a_boundary_in_the_earlier_bar():
    found = report(played(displayed_after("0s", "5s", "5.001s", "30s", "30.001s")), "display")
    assert {label: cell.value for label, cell in found.histogram.bars.items()} == {
        "up to 5s": 2, "up to 10s": 1, "up to 15s": 0, "up to 20s": 0, "up to 25s": 0, "up to 30s": 1, "late": 1,
    }  # fmt: skip
    assert found.figures["Longest to display"].value == 30


@pytest.mark.parametrize(("waits", "median"), [(("9s", "1s", "2s"), 2), (("9s", "1s", "2s", "3s"), Decimal("2.5"))])
def test_the_median_time_to_display(waits, median):
    assert report(played(displayed_after(*waits)), "display").figures["Median to display"].value == median


def test_the_histogram_loses_nothing_when_the_limit_is_shortened():
    found = report(played(displayed_after("24s") + "set display-limit 6s"), "display")
    assert found.histogram.bars["up to 24s"].value == 1


def test_a_running_clock_is_listed_with_the_market_of_the_latest_order_of_its_id():
    lines = displayed_after("1s") + "SPEC quote 50C 5 @ 0.95 / 5 @ 1.15\nACME buy 3 50C @ 1.05 id=a\nwait 7s"
    found = report(played(lines), "display")
    assert [(row["outcome"], row["size"], row["bid"], row["took"], row["ended"]) for row in rows(found)] == [
        ("displayed", 1, "1.00", 1, "09:30:01.000"),
        ("running", 3, "0.95", 7, None),
    ]


def test_a_replacement_ends_one_clock_and_starts_another():
    found = report(played("ACME buy 5 50C @ 1.05 id=a\nwait 4s\nACME replace a 5 @ 1.10\nwait 2s"), "display")
    assert [(row["price"], row["outcome"], row["took"]) for row in rows(found)] == [
        ("1.05", "cancelled", 4),
        ("1.10", "running", 2),
    ]


def test_an_excuse_is_given_as_the_exemption():
    found = report(played("fast on\nACME buy 5 50C @ 1.05\nwait 1m"), "display")
    assert (column(found, "outcome"), column(found, "exemption")) == (["excused"], ["fast market"])
    assert found.findings[0].tone == "good"


@pytest.mark.parametrize(
    ("script", "says"),
    [("venue ise", "has no display clock"), ("venue amex", "no specialist"), ("member S specialist", "No order")],
)
def test_an_empty_display_report_says_why(script, says):
    assert says in report(replay(parse_script(script)), "display").findings[0].shown


def test_fines_add_up_by_member_and_the_fourth_breach_is_referred():
    found = report(played("ACME buy 1 50C @ 1.10\nwait 31s\n" * 4), "violations")
    assert rows(found) == [
        {
            "member": "SPEC", "role": "specialist", "violations": 4, "fines": 500 + 1_000 + 2_500, "referred": 1,
            "rules": "amex-958A ×4",
        }
    ]  # fmt: skip
    assert column(found, "fine", table=1) == [500, 1_000, 2_500, None]
    assert "house setting" in found.notes[0]


def test_a_trade_names_both_sides():
    assert rows(report(played("ACME sell 5 50C id=s", "plain"), "trades")) == [
        {
            "time": "09:30:00.000", "series": "XYZ041015C50", "size": 5, "price": "1.00", "buyer": "SPEC", "buy": None,
            "seller": "ACME", "sell": "s", "rule": "price-time",
        }
    ]  # fmt: skip


def test_profit_is_given_before_and_after_fines():
    # SPEC sells 10 at 1.20 and buys 4 back at 1.00: 4 × 0.20 × 100 is realised, and 6 × 0.10 × 100 is open at 1.10.
    found = report(played("ACME buy 10 50C\nBOLT sell 4 50C\nACME buy 1 50C @ 1.05\nwait 31s"), "positions")
    assert rows(found)[0] == {
        "member": "SPEC", "role": "specialist", "realised": 80, "open": 60, "before_fines": 140, "fines": 500,
        "net": -360,
    }  # fmt: skip
    assert column(found, "position", table=1) == [-6, 10, -4]


def test_in_every_case_profit_before_fines_sums_to_zero_and_the_reports_agree_on_fines():
    with_profit = 0
    for path in CASES:
        market = replay(read_script(path))
        positions = report(market, "positions")
        if market.state.positions.account(STOCK_MARKET, market.exchange).holdings:
            continue  # the other side of a hedge is no member
        assert sum(column(positions, "before_fines")) == 0, path
        fines = sum(filter(None, column(report(market, "violations"), "fines")))
        assert sum(column(positions, "net")) == -fines, path
        with_profit += any(column(positions, "before_fines"))
    assert with_profit > 50
