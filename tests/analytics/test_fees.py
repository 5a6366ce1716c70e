"""Fees and rebates, which are set for a contract or for 100 shares."""

import pytest

from floor.basics.prices import PENNY
from tests.scoring.floors import ScoredFloor

STOCK = "list KLM\nSPEC quote KLM 5000 @ 20.00 / 5000 @ 20.02\n"
MINI = "list XYZ7041015C55\nSPEC quote 55C 200 @ 0.40 / 200 @ 0.60\n"


def cents_paid(floor, member):
    return floor.market.state.positions.account(member, floor.market.exchange).fees / PENNY


@pytest.mark.parametrize("side", ["buy", "sell"])
@pytest.mark.parametrize(
    ("venue", "listed", "order", "fee", "rebate"),
    [
        pytest.param("ise", "", "7 50C", 210, 70, id="contracts"),
        pytest.param("plain", STOCK, "700 KLM", 210, 70, id="a listed stock"),
        pytest.param("plain", STOCK, "50 KLM", 15, 5, id="an odd lot"),
        pytest.param("ise", MINI, "70 55C", 210, 70, id="a mini is a tenth of a contract"),
        pytest.param("ise", "", "700 XYZ", 210, 0, id="a hedge"),
    ],
)
def test_the_taker_pays_30_cents_and_the_maker_gets_10(side, venue, listed, order, fee, rebate):
    floor = ScoredFloor("MM1", listed, venue).then(f"MM1 {side} {order}\n" * 2)
    assert (cents_paid(floor, "MM1"), cents_paid(floor, "SPEC")) == (2 * fee, -2 * rebate)


def test_a_trade_in_an_auction_has_no_fee():
    floor = ScoredFloor("MM1", venue="amex").then("halt\nACME buy 5 50C @ 2.10\nBOLT sell 5 50C @ 2.10\nopen")
    assert floor.market.state.positions.held("ACME", "XYZ041015C50") == 5
    assert (cents_paid(floor, "ACME"), cents_paid(floor, "BOLT")) == (0, 0)


def test_a_fee_is_a_whole_number_of_price_units():
    """One share at a tenth of a cent for each hundred is a tenth of a unit, which is rounded down."""
    floor = ScoredFloor("MM1", STOCK + "set take-fee 0.001\nset make-rebate 0.001\n", "plain").then("MM1 buy 1 KLM")
    assert (cents_paid(floor, "MM1"), cents_paid(floor, "SPEC")) == (0, 0)
