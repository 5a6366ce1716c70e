from fractions import Fraction

import pytest

from floor.analysis.reports.day import Day
from floor.analysis.reports.scorecard import scorecard
from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import replay
from tests.reports.days import played, report, rows

CENT, SECOND = 100, 1_000

# Four customer orders, 100 contracts in all. The displayed market is 1.00 / 1.20 when each arrives.
#
#   order  size  best market  midpoint  price  effective  quoted  against the quote  took
#   buy     40   1.00 / 1.20   1.10     1.20     0.20      0.20   at                   0s
#   sell    30   1.00 / 1.20   1.10     1.05     0.10      0.20   better              10s
#   buy     20   1.00 / 1.10   1.05     1.20     0.30      0.10   outside             25s
#   sell    10   1.00 / 1.20   1.10     1.00     0.20      0.20   at                  40s
EXAMPLE = """
ACME buy 40 50C
SPEC quote 50C 50 @ 1.00 / 50 @ 1.20
auto-ex off
ACME sell 30 50C id=b
wait 10s
SPEC execute b @ 1.05
away 50C 0.95 / 1.10
BOLT buy 20 50C id=c
wait 25s
away 50C - / -
SPEC execute c
BOLT sell 10 50C id=d
wait 40s
SPEC execute d
"""


def day_of(market):
    return Day(market.log, market.exchange, market.state.positions)


def card(lines, venue="amex"):
    return scorecard(day_of(played(lines, venue)))


def figures(lines, venue="amex"):
    return {measure.name: measure.value for measure in card(lines, venue).measures}


def test_the_worked_example():
    assert figures(EXAMPLE) == {
        "Average effective spread": Fraction(40 * 20 + 30 * 10 + 20 * 30 + 10 * 20, 100) * CENT,  # 0.19
        "Average quoted spread": Fraction(40 * 20 + 30 * 20 + 20 * 10 + 10 * 20, 100) * CENT,  # 0.18
        "Effective to quoted": 100 * Fraction(19, 18),
        "Better than the quote": 30,
        "At the quote": 40 + 10,
        "Outside the quote": 20,
        "Average time to execute": Fraction(40 * 0 + 30 * 10 + 20 * 25 + 10 * 40, 100) * SECOND,  # 12s
        "Done within 10s": 40 + 30,
        "Done within 30s": 40 + 30 + 20,
    }


def test_the_notice_names_each_missed_measure_and_a_figure_at_its_threshold_passes():
    found = report(played(EXAMPLE), "scorecard")
    verdict, notice = (finding.shown for finding in found.findings)
    assert verdict == "Deficient: SPEC missed 2 of 5 thresholds."
    assert "Notice of deficiency to SPEC" in notice
    assert "Outside the quote: 20.0%, and it must be at most 15.0%." in notice
    assert "Average time to execute: 12s, and it must be at most 10s." in notice
    results = {row["measure"]: row["result"] for row in rows(found)}
    assert results["Done within 10s"] == results["Done within 30s"] == "met"
    assert "house settings, not an exchange's" in found.notes[0]


@pytest.mark.parametrize(
    ("setting", "missed"),
    [
        ("min-improved 30", []),
        ("min-improved 31", ["Better than the quote"]),
        ("max-effective-spread 0.19", []),
        ("max-effective-spread 0.18", ["Average effective spread"]),
        ("max-spread-ratio 106", []),
        ("max-spread-ratio 105", ["Effective to quoted"]),
        ("min-within-10s 71", ["Done within 10s"]),
        ("min-within-30s 91", ["Done within 30s"]),
    ],
)
def test_the_thresholds_are_settings_and_any_one_makes_the_period_deficient(setting, missed):
    found = card(f"set max-outside off\nset max-average-time 12s\nset {setting}\n{EXAMPLE}")
    assert [measure.name for measure in found.missed] == missed
    assert found.verdict.shown.startswith("Deficient" if missed else "Satisfactory")


@pytest.mark.parametrize(
    "lines",
    [
        "ACME buy 10 50C firm",
        "MM buy 10 50C",
        "ACME buy 10 50C @ 1.20 aon",
        "ACME buy 10 50C @ 1.20 fok",
        "ACME buy 10 50C stop=1.20\nMM buy 1 50C",
        "ACME buy 10 50C @ 1.10\nMM sell 10 50C",
        "ACME buy 10 50C @ 1.10 id=a\nSPEC execute a @ 1.10",
        "halt\nACME buy 10 50C\nwait 1m\nopen",
    ],
)
def test_only_plain_marketable_customer_orders_received_in_trading_are_measured(lines):
    market = played(lines, "ise")
    assert any(event.kind == "trade" for event in market.log)
    found = scorecard(day_of(market))
    assert found.outcomes.orders == 0
    assert found.verdict.shown.startswith("Not judged")


def test_an_order_that_reaches_a_held_order_is_marketable():
    found = figures("ACME buy 10 50C @ 1.10\nBOLT sell 10 50C @ 1.10 id=b\nwait 4s\nSPEC execute b")
    assert (found["Better than the quote"], found["Average time to execute"]) == (100, 4 * SECOND)


def test_a_remainder_is_not_measured_once_it_rests():
    found = card("ACME buy 60 50C @ 1.20\nwait 5m\nMM sell 10 50C", "plain")
    assert [(one.qty, one.took) for one in found.outcomes.executions] == [(50, 0)]


@pytest.mark.parametrize("ending", ["", "close", "ACME cancel a"])
def test_ignoring_the_inbox_does_not_earn_a_perfect_card(ending):
    found = figures(f"ACME buy 10 50C\nauto-ex off\nACME buy 30 50C id=a\nwait 20s\n{ending}")
    assert (found["Done within 10s"], found["Done within 30s"]) == (25, 100)


def test_a_shipped_order_does_not_count_against_the_specialist():
    assert figures("ACME buy 10 50C\nauto-ex off\nACME buy 30 50C id=a\nSPEC ship a\nwait 1m")["Done within 10s"] == 100


def test_a_reused_id_is_a_new_order():
    found = card("ACME buy 10 50C id=a\nwait 1m\nMM buy 5 50C id=a\nwait 1m\nACME sell 7 50C id=a")
    assert [(one.side, one.qty, one.took) for one in found.outcomes.executions] == [("buy", 10, 0), ("sell", 7, 0)]


@pytest.mark.parametrize(
    ("replacement", "executed", "unserved"),
    [("4", (4, 8 * SECOND), (6, 5 * SECOND)), ("12", (12, 3 * SECOND), (10, 5 * SECOND))],
)
def test_a_smaller_order_keeps_its_time_and_any_other_replacement_starts_again(replacement, executed, unserved):
    lines = f"auto-ex off\nACME buy 10 50C @ 1.20 id=a\nwait 5s\nACME replace a {replacement}\nwait 3s\nSPEC execute a"
    outcomes = card(lines).outcomes
    assert [(one.qty, one.took) for one in outcomes.executions] == [executed]
    assert outcomes.unserved == [unserved]


@pytest.mark.parametrize("market", ["SPEC quote 50C - / 50 @ 1.20", "away 50C 1.25 / 1.40"])
def test_a_one_sided_or_crossed_market_gives_no_spread(market):
    found = figures(f"{market}\nACME buy 10 50C", "plain")
    assert (found["Average effective spread"], found["Effective to quoted"], found["At the quote"]) == (None, None, 100)


def test_a_locked_market_gives_no_ratio():
    found = figures("away 50C 1.20 / 1.40\nACME buy 10 50C", "plain")
    assert (found["Average quoted spread"], found["Effective to quoted"]) == (0, None)


def test_a_floor_with_no_specialist_has_no_scorecard():
    found = report(replay(parse_script("member ACME broker")), "scorecard")
    assert [finding.shown for finding in found.findings] == ["This floor has no specialist to evaluate."]
