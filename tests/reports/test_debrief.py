import pytest

from floor.basics.prices import DOLLAR
from floor.simulation.market.market import Market
from floor.simulation.seats.seat import Seat
from tests.reports.days import dawdle, drill_begun, next_task, played, type_in
from tests.seating import market_of


def test_a_drill_gives_its_score_its_verdicts_and_its_mistakes():
    seat = drill_begun()
    seat.hint()
    seat.toggle_pause()
    type_in(seat, "SPEC display c1")
    next_task(seat)
    dawdle(seat, 41)
    result = seat.debrief()
    assert result.score.points == 50 - 10 - 5
    assert [(task.passed, task.verdict) for task in result.tasks] == [(True, "done"), (False, "the time ran out")]
    assert [attempt.number for attempt in result.failed] == [2]
    assert result.summary() == [
        "Show it: SPEC, to 09:30:40.",
        "Score 35 of 100: 1 of 2 tasks done.",
        "1 violation (amex-958A ×1), with $500 in fines.",
        "Used: 1 hint, 1 pause.",
    ]


def test_a_rewind_to_a_mistake_removes_it_and_is_counted():
    seat = drill_begun()
    dawdle(seat, 31)
    (mistake,) = seat.debrief().violations
    seat.rewind(market_of(seat).before(mistake))
    result = seat.debrief()
    assert (result.violations, result.rewinds) == ([], 1)
    assert [task.verdict for task in result.tasks] == ["not finished", "not reached"]


DAY = """
ACME buy 10 50C
ACME buy 1 50C @ 1.05 id=a
wait 4s
SPEC display a
ACME cancel a
BOLT buy 1 50C @ 1.05
wait 31s
close
"""


def test_a_specialists_day():
    result = Seat.solo(played("seat SPEC" + DAY)).debrief()
    assert result.score is None
    assert result.trading.account.net == (100 - 500) * DOLLAR
    assert result.summary() == [
        "The day on amex: SPEC, to 09:30:35.",
        "1 trade for a size of 10. P&L net of fines: -$400.",
        "2 display clocks, 1 late. The median time to display was 4s.",
        "Scorecard, on house thresholds. Satisfactory on executions alone: this leaves out SPEC's 1 violation.",
        "1 violation (amex-958A ×1), with $500 in fines.",
    ]


@pytest.mark.parametrize(
    ("options", "told"),
    [("ACME buy 10 50C\n", "1 option trade for 10 contracts, and 2 stock trades"), ("", "2 stock trades")],
)
def test_trades_in_the_stock_are_counted_apart(options, told):
    day = f"seat SPEC\nunderlying XYZ 50.00 / 50.02\n{options}SPEC buy 700 XYZ\nSPEC sell 500 XYZ\nclose"
    assert Seat.solo(played(day)).debrief().summary()[1].startswith(f"{told} for 1,200 shares. P&L")


def test_another_seat_is_not_blamed_for_the_specialist():
    assert Seat.solo(played("seat ACME" + DAY)).debrief().summary()[1:] == [
        "1 trade for a size of 10.",  # the P&L is the customer's
        "No violations.",
    ]


def test_a_session_in_which_nothing_happened():
    assert Seat.solo(Market()).debrief().summary() == ["The day on composite: to 09:30:00."]
