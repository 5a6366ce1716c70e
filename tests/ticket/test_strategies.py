import pytest
from hypothesis import given
from hypothesis import strategies as st

from floor.analysis.ticket.naming import Part, strategy_name
from floor.analysis.ticket.payoff import Payoff
from floor.analysis.ticket.review import nearest_sizes
from floor.analysis.ticket.templates import TEMPLATES, lay_out
from floor.analysis.valuation.pricing import DEFAULT_VOLATILITY, value
from floor.basics.commands import ListSeries
from floor.basics.errors import InputError
from floor.basics.prices import DOLLAR, format_price
from floor.basics.series import parse_series
from floor.basics.settings import Settings
from floor.exchange.engine.engine import Engine
from floor.exchange.rules.ise_722_ratio import ratio_fault
from floor.exchange.venues.loader import load_venue

LISTED = [
    parse_series(f"XYZ04{day}{right}{strike}") for day in (1015, 1119) for right in "CP" for strike in range(40, 65, 5)
]
CALL, PUT = parse_series("XYZ041015C50"), parse_series("XYZ041015P50")
NAMES = {
    "vertical": "bull call vertical", "ratio": "1×2 call ratio spread", "backspread": "1×2 call backspread",
    "calendar": "long call calendar", "diagonal": "long call diagonal", "straddle": "long straddle",
    "strangle": "long strangle", "butterfly": "long call butterfly", "condor": "long call condor",
    "iron butterfly": "short iron butterfly", "iron condor": "short iron condor",
    "risk reversal": "long risk reversal", "box": "long box", "covered call": "covered call",
    "protective put": "protective put", "collar": "long collar", "conversion": "conversion",
}  # fmt: skip


def exchange_with(listed):
    exchange = Engine(load_venue("ise"))
    exchange.send(ListSeries(tuple(listed)))
    return exchange


def payoff(template, dollars):
    return Payoff(exchange_with(LISTED), lay_out(template, CALL, LISTED, 1), dollars * DOLLAR)


@pytest.mark.parametrize("template", TEMPLATES)
def test_each_template_is_named_whatever_the_order_of_its_legs(template):
    parts = lay_out(template, CALL, LISTED, 10)
    assert strategy_name(parts) == strategy_name(parts[::-1]) == NAMES[template]


def test_a_put_ladder_gives_put_strategies_that_go_downwards():
    parts = lay_out("vertical", PUT, LISTED, 1)
    assert (strategy_name(parts), parts[1].series.name) == ("bear put vertical", "XYZ041015P45")


def test_a_template_moves_in_from_the_last_strike_and_the_last_date():
    parts = lay_out("diagonal", parse_series("XYZ041119C60"), LISTED, 1)
    assert [part.series.name for part in parts] == ["XYZ041119C55", "XYZ041015C60"]


def test_a_template_that_the_listing_cannot_make_is_refused():
    with pytest.raises(InputError, match="no straddle"):
        lay_out("straddle", CALL, [CALL], 1)


def test_odd_legs_are_not_given_a_name_that_they_have_not_earned():
    assert strategy_name([Part(CALL, 1), Part(PUT, 2)]) == "custom, 2 legs"


@pytest.mark.parametrize(
    ("template", "paid", "gain", "loss", "evens"),
    [
        ("vertical", 200, 300, 200, ["52.00"]),
        ("ratio", 100, 400, None, ["51.00", "59.00"]),
        ("backspread", -100, None, 400, ["51.00", "59.00"]),
        ("straddle", 410, None, 410, ["45.90", "54.10"]),
        ("iron condor", -130, 130, 370, ["43.70", "56.30"]),
        ("risk reversal", 50, None, 4_550, ["55.50"]),
        ("box", 490, 10, -10, []),
    ],
)
def test_payoff_at_expiry(template, paid, gain, loss, evens):
    result = payoff(template, paid)
    assert (result.most_gain, result.most_loss) == (gain and gain * DOLLAR, loss and loss * DOLLAR)
    assert list(map(format_price, result.break_evens)) == evens


def test_a_calendar_is_worth_most_at_its_strike_and_can_lose_its_debit():
    result = payoff("calendar", 70)
    assert result.modelled
    assert result.most_gain == result.at(50 * DOLLAR) > 0
    assert result.most_loss == 70 * DOLLAR
    assert result.break_evens[0] < 50 * DOLLAR < result.break_evens[1]


def test_a_calendar_from_the_opening_to_the_close_keeps_the_days_time_value():
    morning, afternoon = parse_series("SPX260918P7000"), parse_series("SPXW260918P7000")
    parts = lay_out("calendar", morning, [morning, afternoon], 3)
    assert parts == [Part(afternoon, 3), Part(morning, -3)]
    assert strategy_name(parts) == "long put calendar"

    result = Payoff(exchange_with([morning, afternoon]), parts, 1_200 * DOLLAR)
    time_value = value("P", 7000, 7000, 6.5 / 24 / 365, DEFAULT_VOLATILITY)
    assert result.most_gain / DOLLAR == pytest.approx(300 * time_value - 1_200, abs=0.1)
    assert result.most_loss == 1_200 * DOLLAR
    assert [result.at(price) / DOLLAR for price in result.break_evens] == pytest.approx([0, 0], abs=2)


def test_a_covered_call_gains_up_to_its_strike():
    parts = [Part(parse_series("XYZ"), 100), Part(parse_series("XYZ041015C55"), -1)]
    result = Payoff(exchange_with(LISTED), parts, 4_900 * DOLLAR)
    assert (result.most_gain, result.most_loss, result.break_evens) == (600 * DOLLAR, 4_900 * DOLLAR, [49 * DOLLAR])


def test_minis_pay_on_ten_shares():
    minis = [parse_series("XYZ7041015C50"), parse_series("XYZ7041015C55")]
    result = Payoff(exchange_with(minis), lay_out("vertical", minis[0], minis, 1), 20 * DOLLAR)
    assert (result.most_gain, result.break_evens) == (30 * DOLLAR, [52 * DOLLAR])


@pytest.mark.parametrize(
    ("sizes", "nearest"), [([10, 40], [10, 30]), ([333, 1000], [333, 999]), ([1, 2, 4], [1, 2, 3])]
)
def test_nearest_valid_sizes(sizes, nearest):
    assert nearest_sizes(sizes, 3) == nearest


@given(st.lists(st.integers(1, 5_000), min_size=2, max_size=4))
def test_a_repair_always_passes_the_engines_check_and_leaves_good_sizes_alone(sizes):
    repaired = nearest_sizes(sizes, 3)
    assert ratio_fault(repaired, Settings()) is None
    assert (repaired == sizes) == (ratio_fault(sizes, Settings()) is None)
