"""A chain's carry, its closing prices, and the live day that opens on it."""

import datetime

import pytest

from floor.analysis.chains.importer import import_chain, read_chain
from floor.analysis.chains.options import parse_options
from floor.analysis.valuation.exposure import exposures
from floor.api import Floor, LiveFloor
from floor.basics.commands import Set, Wait
from floor.basics.house import CROWD_SIZE, VEGA_LIMIT
from floor.basics.times import SECOND
from floor.exchange.language.statements import AutoQuote
from floor.exchange.venues.loader import load_venue
from floor.simulation.autopilot import PilotedSeat
from floor.simulation.crowd.day import opening_statements
from floor.teaching.playback.starting import start_day
from tests.analytics.test_american import reference
from tests.chains.reading import SAMPLES, after, layout, notes, sample, script

FRIDAY = datetime.date(2025, 3, 14)
STRIKES = (90, 95, 100, 105, 110)


def name(root, days, right, strike):
    return f"{root}{FRIDAY + datetime.timedelta(days):%y%m%d}{right}{strike}"


def priced(root, lives, rate=0.0, stock_yield=0.0, dividends=(), *, spot="100", date=FRIDAY, scale=1):
    """A chain that QuantLib has priced at 24%, on an underlying at 100 times `scale`. Lives are in days."""
    rows = ["symbol,date,bid,ask,underlying_price"]
    for days in lives:
        for strike in STRIKES:
            for right in "CP":
                share = strike / 100
                paid = [(day, amount / share) for day, amount in dividends if day < days]
                terms = right, 100 / share, days, 0.24, rate, stock_yield, paid, root == "XYZ"
                value = scale * share * reference(*terms).NPV()
                series = name(root, days, right, strike * scale)
                rows.append(f"{series},{date},{max(0, value - 0.02):.2f},{value + 0.02:.2f},{spot}")
    return "\n".join(rows)


def floor_of(text):
    floor = Floor("ise")
    floor.send("\n".join(script(text)))
    return floor


def opens_on(text, **options):
    return import_chain(text.encode(), parse_options(**options), live=True).statements[0].date


@pytest.mark.parametrize("is_live", [False, True])
def test_a_call_and_a_put_show_one_volatility(is_live):
    floor = LiveFloor("ise", chain=SAMPLES / "carry.csv", minutes=10) if is_live else floor_of(sample("carry.csv"))
    call, put = (floor.greeks(f"XYZ250815{right}300").implied_volatility for right in "CP")
    assert call == pytest.approx(put, abs=0.05)
    assert call == pytest.approx(24, abs=0.4)


@pytest.mark.parametrize(
    ("root", "rate", "stock_yield", "dividends"),
    [
        ("XYZ", 0.05, 0, ()),
        ("XYZ", 0.04, 0, ((20, 0.5), (111, 0.5))),
        ("XYZ", 0.01, 0.08, ()),
        ("SPXW", 0.05, 0.02, ()),
    ],
)
def test_every_expiry_gets_its_own_carry(root, rate, stock_yield, dividends):
    floor = floor_of(priced(root, (35, 182), rate, stock_yield, dividends))
    shown = [
        floor.greeks(name(root, days, right, strike))
        for days in (35, 182)
        for right in "CP"
        for strike in (95, 100, 105)
    ]
    assert [one.implied_volatility for one in shown] == pytest.approx([24] * 12, abs=1 if dividends else 0.3)


def test_an_index_is_european_and_its_boxes_give_the_interest_rate():
    text = priced("SPXW", (364,), 0.05, 0.02, spot="5000", scale=50)
    assert after("cash-settled", text) == ["SPX"]
    assert float(after("set interest-rate", text)[0].rstrip("%")) == pytest.approx(5, abs=0.05)


def test_a_chain_without_carry_has_no_lines_for_it():
    assert [line for line in script(sample("index-limits.csv")) if "forward" in line or "interest" in line] == []


@pytest.mark.parametrize(("root", "lives"), [("SPXW", (364,)), ("XYZ", (182, 364))])
def test_a_far_expirys_forward_is_not_taken_for_the_price(root, lives):
    (quote,) = after("underlying", priced(root, lives, 0.05, spot=""))
    assert float(quote.split()[1]) == pytest.approx(100, abs=0.3)


def test_a_forward_that_cannot_be_discounted_is_called_one():
    one_strike = "\n".join(priced("XYZ", (364,), 0.05, spot="").splitlines()[:3])
    assert "gives the forward price" in notes(one_strike)


def test_a_chosen_far_expiry_takes_its_price_from_the_near_one():
    text = layout("far-expiry-no-spot.csv")
    assert after("underlying", text, symbol="SPX", expiry="2026-03-20") == ["SPX 5005.99 / 5006.01"]


@pytest.mark.parametrize("is_live", [False, True])
def test_series_that_have_just_expired_are_left_out(is_live):
    path = SAMPLES / "closing-file-on-expiry-day.csv"
    assert "250314" not in " ".join(script(path.read_text()))
    floor = LiveFloor("ise", chain=path, minutes=10) if is_live else floor_of(path.read_text())
    assert floor.greeks("XYZ250321C700").implied_volatility == pytest.approx(24, abs=0.5)


def test_series_that_expire_today_stay_while_they_have_time_value():
    text = priced("XYZ", (1, 7)).replace("250315", "250314")
    assert "XYZ250314C100" in " ".join(script(text))
    assert opens_on(text) == FRIDAY


def test_a_chain_of_nothing_but_expired_series_is_listed_with_a_warning():
    assert "every series has just expired" in notes(sample("closing-file-on-expiry-day.csv"), expiry="2025-03-14")


@pytest.mark.parametrize(
    ("days", "date", "options", "opens"),
    [
        (7, "2025-03-14", {}, 17),
        (7, "2025-03-14 15:59:00", {}, 17),
        (7, "2025-03-14 10:00:00", {}, 14),
        (7, "2025-03-14", {"date": "2025-03-14"}, 14),
        (35, "2025-03-14", {}, 14),
        (35, "2025-03-15", {}, 17),
    ],
)
def test_the_day_on_which_a_live_floor_opens(days, date, options, opens):
    assert opens_on(priced("XYZ", (days,), date=date), **options) == FRIDAY.replace(day=opens)


def opening(chain, venue="composite", minutes=10):
    return opening_statements(load_venue(venue), "maker", "normal", 3, minutes=minutes, chain=list(chain.statements))


def test_the_autopilot_stays_within_its_vega_limit_on_an_index():
    statements = opening(read_chain(SAMPLES / "index-limits.csv", live=True))
    market = start_day(statements, None)
    seat, vegas = PilotedSeat(market), []
    for _ in range(90):
        seat.submit(Wait(2 * SECOND))
        vegas += [abs(one.vega) for one in exposures(market.exchange, market.state.positions, "MM1").values()]
    assert VEGA_LIMIT.default < max(vegas) < market.exchange.settings[VEGA_LIMIT]
    assert market.exchange.settings[CROWD_SIZE] == 25
    assert [line.size for line in statements if isinstance(line, AutoQuote)] == [5]


def test_only_a_fast_day_needs_wider_quotes_than_the_files():
    chain = read_chain(SAMPLES / "index-limits.csv", live=True)
    names = [{line.name for line in opening(chain, minutes=minutes) if isinstance(line, Set)} for minutes in (10, None)]
    assert names[0] - names[1] == {"least-increment", "max-width"}
