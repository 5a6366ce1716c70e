"""Marks and the greeks of positions, against vollib. The floor's day is 44 days and 6½ hours before the expiry."""

import math

import pytest
from vollib.black_scholes import black_scholes
from vollib.black_scholes.greeks import analytical
from vollib.black_scholes.implied_volatility import implied_volatility

from floor.analysis.valuation.exposure import exposures
from floor.analysis.valuation.greeks import account_greeks, greeks_by_underlying
from floor.basics.prices import DOLLAR, PENNY
from tests.crowd.days import scripted

YEARS = (44 + 6.5 / 24) / 365
CALL, PUT, WING = "XYZ041015C50", "XYZ041015P45", "XYZ041015C70"
SERIES = {CALL: ("c", 50, 2.10), PUT: ("p", 45, 0.40)}
"""The right, the strike and the midpoint of each."""
FLOOR = f"""
venue ise
list {CALL} {PUT} {WING}
member SPEC specialist
member MM1 maker
SPEC quote 50C 99 @ 2.00 / 99 @ 2.20
SPEC quote 45P 99 @ 0.30 / 99 @ 0.50
open
"""
QUOTED = "underlying XYZ 49.99 / 50.01\n"
LEVEL = 30.2
"""What the call's price implies, to a tenth of a point."""


def implied(name):
    right, strike, price = SERIES[name]
    return implied_volatility(price, 50, strike, YEARS, 0, right)


def floor_after(lines):
    market = scripted(FLOOR + lines)
    return market.exchange, market.state.positions


def mark(lines, name):
    exchange, positions = floor_after(lines)
    return positions.marks.of(exchange, name)


def test_the_day_opens_at_the_volatility_of_the_option_nearest_the_money():
    _, positions = floor_after(f"{QUOTED}marks 40")
    assert positions.marks.model.lead.volatility.level == round(implied(CALL) * 1_000) * 10 == LEVEL * 100


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize(("spot", "points", "skew", "hours"), [(50, 0, 0, 0), (47, 5, 0, 0), (52, -5, 2, 6)])
def test_a_mark_is_black_scholes_at_the_stocks_price_and_the_published_volatility(name, spot, points, skew, hours):
    """Each series keeps its own volatility, moved by the change of level, and by the skew for each tenth of strike."""
    right, strike, _ = SERIES[name]
    volatility = implied(name) + (points + skew * 10 * math.log(50 / strike)) / 100
    inputs = right, spot, strike, YEARS - hours / 24 / 365, 0, volatility
    moved = f"wait {60 * hours}m\nunderlying XYZ {spot - 0.01} / {spot + 0.01}\nmarks {LEVEL + points:.1f} skew={skew}"
    found = mark(f"{QUOTED}marks {LEVEL}\n{moved}", name)
    assert found.price == pytest.approx(black_scholes(*inputs) * DOLLAR, abs=1)
    assert (found.delta, found.vega / DOLLAR) == pytest.approx(
        (analytical.delta(*inputs), analytical.vega(*inputs)), rel=1e-5
    )


def test_a_series_with_no_market_borrows_the_volatility_of_the_nearest_that_has_one():
    expected = analytical.vega("c", 50, 70, YEARS, 0, implied(CALL))
    assert mark(f"{QUOTED}marks {LEVEL}", WING).vega / DOLLAR == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("quote", "price"),
    [("9 @ 0.20 / -", 20), ("9 @ 0.05 / 9 @ 0.25", 15), ("- / 9 @ 0.05", pytest.approx(0.1, abs=0.1))],
)
def test_a_series_opens_at_its_midpoint_or_else_within_the_one_side_that_it_has(quote, price):
    assert mark(f"SPEC quote 70C {quote}\n{QUOTED}marks {LEVEL}", WING).price / PENNY == price


def test_a_series_that_is_only_offered_opens_at_three_quarters_of_the_offer_at_most():
    lines = f"list XYZ041015C45\nSPEC quote 45C - / 9 @ 4.00\n{QUOTED}marks {LEVEL}"
    assert mark(lines, "XYZ041015C45").price == 3 * DOLLAR


@pytest.mark.parametrize(("quote", "cents"), [("2.00 / 9 @ 2.20", 5), ("1.90 / 9 @ 2.30", 10), ("2.00 / 9 @ 2.35", 5)])
def test_an_increment_is_a_tick_or_a_quarter_of_the_opening_spread(quote, cents):
    assert mark(f"SPEC quote 50C 9 @ {quote}\n{QUOTED}marks {LEVEL}", CALL).increment == cents * PENNY


def test_a_series_is_found_at_its_middling_quote_and_not_at_an_order_inside_it():
    others = (
        "member MM2 maker\nMM1 quote 50C 9 @ 2.05 / 9 @ 2.20\nMM2 quote 50C 9 @ 2.00 / 9 @ 2.25\nMM1 buy 1 50C @ 2.15"
    )
    assert mark(f"{others}\n{QUOTED}marks {LEVEL}", CALL).price == 210 * PENNY


def test_with_no_quote_for_the_stock_its_price_is_read_from_its_options():
    """The call's 2.10 is its value at a volatility of about 30%, which is assumed, with the stock at 50."""
    _, positions = floor_after(f"SPEC quote 45P - / -\nmarks {LEVEL}")
    assert positions.marks.spot("XYZ") == pytest.approx(50 * DOLLAR, abs=5 * PENNY)


@pytest.mark.parametrize(
    ("quote", "price"), [("51.00 / 51.10", 5_105), ("51.00 / -", 5_100), ("- / 51.10", 5_110), ("- / -", 5_000)]
)
def test_the_stock_is_marked_at_its_midpoint_its_one_side_or_its_last_price(quote, price):
    found = mark(f"{QUOTED}marks {LEVEL}\nunderlying XYZ {quote}", "XYZ")
    assert (found.price, found.delta, found.vega) == (price * PENNY, 1, 0)


def test_before_any_marks_an_option_stands_at_its_displayed_midpoint():
    found = mark(QUOTED, CALL)
    assert (found.price, found.delta) == (210 * PENNY, 0)


HELD = "MM1 buy 10 50C\nMM1 sell 30 45P\nMM1 sell 200 XYZ\n"


def greek(name, series, qty, points=0):
    right, strike, _ = SERIES[series]
    return 100 * qty * getattr(analytical, name)(right, 50, strike, YEARS, 0, implied(series) + points / 100)


@pytest.mark.parametrize(("marks", "points"), [("", 0), (f"marks {LEVEL + 5}\n", 5)])
def test_greeks_and_exposure_add_up_options_and_shares(marks, points):
    """Delta and vega follow the published volatility if there is one. Gamma and theta follow the displayed prices."""
    exchange, positions = floor_after(QUOTED + marks + HELD)
    delta, vega = (greek(name, CALL, 10, points) + greek(name, PUT, -30, points) for name in ("delta", "vega"))
    gamma, theta = (greek(name, CALL, 10) + greek(name, PUT, -30) for name in ("gamma", "theta"))

    account = positions.account("MM1", exchange)
    totals = greeks_by_underlying(account, account_greeks(exchange, account, positions.marks))
    assert totals == {"XYZ": pytest.approx((delta - 200, gamma, vega, theta), rel=1e-4)}
    exposure = exposures(exchange, positions, "MM1")["XYZ"]
    assert (exposure.delta, exposure.vega) == pytest.approx((delta - 200, vega), rel=1e-4)
    assert (exposure.largest, exposure.largest_in) == (-30, PUT)


def test_greeks_are_unknown_while_the_stock_has_no_price():
    exchange, positions = floor_after("MM1 buy 10 50C")
    account = positions.account("MM1", exchange)
    assert greeks_by_underlying(account, account_greeks(exchange, account)) == {"XYZ": None}


def test_an_option_whose_price_implies_no_volatility_has_its_greeks_at_30_percent():
    exchange, positions = floor_after("MM1 buy 10 50C\nunderlying XYZ 55.00 / -")
    expected = 1_000 * analytical.delta("c", 55, 50, YEARS, 0, 0.30)
    assert exposures(exchange, positions, "MM1")["XYZ"].delta == pytest.approx(expected)


def test_a_listed_stock_gives_its_options_their_price_and_nets_with_them():
    listed = "list XYZ\nSPEC quote XYZ 900 @ 49.99 / 900 @ 50.01\nMM1 buy 10 50C\nMM1 sell 200 XYZ"
    market = scripted(FLOOR.replace("ise", "plain") + listed)
    exposure = exposures(market.exchange, market.state.positions, "MM1")["XYZ"]
    assert exposure.delta == pytest.approx(greek("delta", CALL, 10) - 200)


def test_with_marks_an_account_is_valued_at_them_and_not_at_the_displayed_prices():
    exchange, positions = floor_after(f"{QUOTED}marks {LEVEL}\nMM1 buy 10 50C\nSPEC quote 50C 9 @ 2.50 / 9 @ 2.70")
    account = positions.account("MM1", exchange)
    assert (account.holdings[0].mark, account.open, account.net) == (210 * PENNY, -100 * DOLLAR, -103 * DOLLAR)


def test_a_call_away_from_the_money_has_the_volatility_that_its_own_price_implies():
    volatility = implied_volatility(0.15, 50, 70, YEARS, 0, "c")
    found = mark(f"SPEC quote 70C 9 @ 0.05 / 9 @ 0.25\n{QUOTED}marks {LEVEL}", WING)
    assert found.delta == pytest.approx(analytical.delta("c", 50, 70, YEARS, 0, volatility), rel=1e-4)


def test_with_no_markets_at_all_options_are_marked_on_the_house_smile():
    """It is 30% at the money, less a quarter of the log of strike over price, plus 0.8 of its square."""
    pulled = f"SPEC quote 50C - / -\nSPEC quote 45P - / -\n{QUOTED}marks 30"
    for name, right, strike, volatility in ((CALL, "c", 50, 0.30), (PUT, "p", 45, 0.33522), (WING, "c", 70, 0.30645)):
        expected = black_scholes(right, 50, strike, YEARS, 0, volatility)
        assert mark(pulled, name).price == pytest.approx(expected * DOLLAR, abs=1)


def test_a_series_listed_later_is_marked_at_its_display_until_the_next_marks_and_changes_no_other():
    later = f"{QUOTED}marks {LEVEL}\nlist XYZ041119C50\nSPEC quote NOV 50C 9 @ 5.00 / 9 @ 5.20\n"
    assert mark(later, "XYZ041119C50").price == 510 * PENNY
    assert mark(f"{later}marks {LEVEL}", CALL).price == 210 * PENNY


def test_an_increment_follows_the_tick_as_the_mark_rises_past_three_dollars():
    market = scripted(f"{FLOOR}{QUOTED}marks {LEVEL}")
    marks, increments = market.state.positions.marks, []
    for line in (QUOTED, "underlying XYZ 53.00 / 53.02", "set tick penny\nunderlying XYZ 53.00 / 53.02"):
        increments.append(marks.of(scripted(line, market).exchange, CALL).increment / PENNY)
    assert increments == [5, 10, 5]  # at a penny tick, it is a quarter of the opening spread


def test_a_unit_of_volatility_moves_the_option_at_the_money_by_one_increment():
    _, positions = floor_after(f"{QUOTED}marks {LEVEL}")
    assert positions.marks.model.lead.volatility_unit == round(100 * 0.05 / (greek("vega", CALL, 1) / 100))


@pytest.mark.parametrize("marks", ["", "marks 30"])
def test_a_listed_stock_is_marked_at_its_own_market_with_a_delta_of_one(marks):
    market = scripted(
        f"venue nasdaq\nlist KLM\nmember MM1 maker\nMM1 quote KLM 100 @ 20.00 / 100 @ 20.02\nopen\n{marks}"
    )
    found = market.state.positions.marks.of(market.exchange, "KLM")
    assert (found.price, found.delta, found.vega) == (2_001 * PENNY, 1, 0)


def test_shares_that_were_bought_first_do_not_hide_the_options_bought_later():
    exchange, positions = floor_after(f"{QUOTED}MM1 sell 200 XYZ\nMM1 buy 10 50C")
    assert exposures(exchange, positions, "MM1")["XYZ"].delta == pytest.approx(greek("delta", CALL, 10) - 200)
    assert [positions.held(*asked) for asked in (("MM1", "XYZ"), ("MM1", PUT), ("NOBODY", CALL))] == [-200, 0, 0]
    assert positions.marks.of(exchange, "XYZ").price == 50 * DOLLAR
