import pytest
from hypothesis import given
from hypothesis import strategies as st

from floor.analysis.valuation.greeks import account_greeks
from floor.analysis.valuation.positions import Position
from floor.basics.prices import DOLLAR, format_price
from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import replay

CALL = "XYZ041015C50"
OPEN = f"list {CALL}\nmember SPEC specialist\nmember ACME broker\nopen\n"


def account(lines, member="ACME", opening=f"venue plain\n{OPEN}"):
    market = replay(parse_script(opening + lines))
    return market.state.positions.account(member, market.exchange)


def trades(*fills):
    """ACME trades with SPEC, who then shows a market whose midpoint is 2.00."""
    other = {"buy": "sell", "sell": "buy"}
    lines = [
        f"SPEC {other[side]} {qty} 50C @ {price}\nACME {side} {qty} 50C\n" for side, qty, price in map(str.split, fills)
    ]
    return "".join(lines) + "SPEC quote 50C 1 @ 1.90 / 1 @ 2.10\n"


@pytest.mark.parametrize(
    ("fills", "qty", "average", "realised", "still_open"),
    [
        pytest.param(["buy 10 1.00", "buy 30 1.40"], 40, "1.30", 0, 40 * 70, id="adding averages the price"),
        pytest.param(["buy 10 1.00", "buy 30 1.40", "sell 15 1.50"], 25, "1.30", 15 * 20, 25 * 70, id="selling some"),
        pytest.param(["buy 10 1.00", "sell 10 0.80"], 0, "-", 10 * -20, 0, id="flat"),
        pytest.param(["sell 10 2.50", "buy 4 2.20"], -6, "2.50", 4 * 30, 6 * 50, id="covering some of a short"),
        pytest.param(["buy 10 1.00", "sell 25 1.60"], -15, "1.60", 10 * 60, 15 * -40, id="from long to short"),
        pytest.param(["sell 5 1.00", "buy 8 1.50"], 3, "1.50", 5 * -50, 3 * 50, id="from short to long"),
    ],
)
def test_average_price_and_profit(fills, qty, average, realised, still_open):
    """A cent on one contract is a dollar."""
    (held,) = account(trades(*fills)).holdings
    assert (held.qty, format_price(held.average)) == (qty, average)
    assert (held.realised, held.open) == (realised * DOLLAR, still_open * DOLLAR)
    assert account(trades(*fills), "SPEC").net == -(realised + still_open) * DOLLAR


def test_a_share_has_no_multiplier():
    opening = "venue plain\n" + OPEN.replace(CALL, "XYZ")
    assert account(trades("buy 100 1.50").replace("50C", "XYZ"), opening=opening).open == 50 * DOLLAR


def test_with_no_two_sided_market_the_mark_is_the_last_trade():
    (held,) = account(trades("buy 1 1.00", "buy 1 1.30") + "SPEC quote 50C 1 @ 0.50 / -").holdings
    assert format_price(held.mark) == "1.30"


def test_the_close_keeps_the_marks():
    assert account(trades("buy 10 1.00") + "close\nclose").open == 1_000 * DOLLAR


def test_fines_come_off_the_net_of_the_member_who_was_fined():
    lines = "SPEC quote 50C 20 @ 1.00 / 20 @ 1.20\nACME buy 10 50C\n" + "ACME buy 1 50C @ 1.05\nwait 31s\n" * 2
    specialist = account(lines, "SPEC", f"venue amex\n{OPEN}")
    assert (specialist.fines, specialist.net) == (1_500 * DOLLAR, (100 - 1_500) * DOLLAR)
    assert account(lines, "ACME", f"venue amex\n{OPEN}").fines == 0


@given(st.lists(st.tuples(st.integers(-50, 50).filter(bool), st.integers(100, 90_000)), min_size=1))
def test_the_average_stays_among_the_prices_paid(fills):
    position = Position()
    for qty, price in fills:
        position.trade(qty, price)
    prices, rounding = [price for _, price in fills], len(fills)
    if position.qty:
        assert min(prices) - rounding <= position.cost / position.qty <= max(prices) + rounding
    else:
        assert position.cost == 0


@pytest.mark.parametrize(
    ("then", "marked_at", "made"),
    [
        ("underlying XYZ 51.00 / 51.10", "51.05", 200),
        ("underlying XYZ - / -", "50.05", 0),
        ("underlying XYZ 51.00 / 51.10\nclose\nunderlying XYZ 60.00 / 60.10", "51.05", 200),
    ],
)
def test_a_hedge_is_marked_at_the_underlyings_midpoint(then, marked_at, made):
    session = replay(parse_script(f"venue amex\n{OPEN}underlying XYZ 50.00 / 50.05\nSPEC buy 200 XYZ\n{then}"))
    hedged = session.state.positions.account("SPEC", session.exchange)
    (held,) = hedged.holdings
    assert (held.series.name, held.qty, format_price(held.mark), held.open) == ("XYZ", 200, marked_at, made * DOLLAR)
    assert account_greeks(session.exchange, hedged)[0].delta == 200
