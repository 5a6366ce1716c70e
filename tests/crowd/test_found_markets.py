"""The crowd starts from whatever market it finds."""

import datetime

import pytest

from floor.analysis.valuation import pricing
from floor.analysis.valuation.fitting import smile
from floor.basics.commands import Bell, Join, ListSeries, NewOrder, Quote, Underlying
from floor.basics.events import Trade
from floor.basics.prices import DOLLAR, PENNY
from floor.basics.series import option
from floor.basics.times import DEFAULT_DATE
from tests.crowd.days import CALL, FIXED_STEPS, ONE_CALL, day, faults, lines, logged, scripted, sent, value

OCTOBER = datetime.date(2004, 10, 15)
YEARS = (44 + 6.5 / 24) / 365
STOCK = "underlying XYZ 49.99 / 50.01\n"
MARKETS = {
    "no quotes or stock": f"{ONE_CALL}open",
    "no specialist": "venue ise\nlist XYZ041015C50 XYZ041015P50\nmember MM1 maker\nmember ACME broker\nopen",
    "no maker": "venue phlx\nlist XYZ041015C50\nmember SPEC specialist\nmember ACME broker\nopen",
    "no broker": "venue ise\nlist XYZ041015C50\nmember SPEC specialist\nmember MM1 maker\nopen",
    "only brokers": "venue plain\nlist XYZ\nmember ACME broker\nmember BOLT broker\nopen",
    "a stock and its option": f"venue plain\nlist XYZ {ONE_CALL}open",
    "a penny stock": "venue nasdaq\nlist XYZ\nmember MM1 maker\nmember ACME broker\nunderlying XYZ .03 / .04\nopen",
    "expiring today": f"date 2004-10-15 {ONE_CALL}{STOCK}open",
    "affiliates": f"set broker-dealer-match on {ONE_CALL}member CORE broker affiliate=ACME\nopen",
    "tight limits": f"venue ise\nset max-width 0.10\nset revise-limit 1s {ONE_CALL}open",
    "auto-ex off": f"{ONE_CALL}open\nauto-ex off",
}


@pytest.mark.parametrize("market", MARKETS.values(), ids=MARKETS)
def test_it_trades_lawfully_in_any_market(market):
    market = scripted(f"{market}\ncrowd busy seed=3\nwait 2m")
    assert logged(market, Trade)
    assert faults(market) == []


def test_it_takes_up_series_and_members_that_come_later():
    market = scripted("crowd normal\nwait 10m")
    scripted(f"{ONE_CALL}open\nwait 10s", market)
    assert market.exchange.listing.books[CALL].shown.mid
    assert 0 < len(sent(market, NewOrder)) < 40


def test_before_the_open_it_quotes_within_the_narrow_limits_and_leaves_the_bell_to_the_script():
    market = scripted(f"venue ise {ONE_CALL}crowd fast\nwait 3m")
    assert market.exchange.listing.books[CALL].shown.mid
    assert (market.exchange.phase, faults(market)) == ("pre-open", [])


@pytest.mark.parametrize("trouble", ["halt", "halt\nrotation", "fast on", "auto-ex pause", "fast on\nhalt"])
def test_it_brings_back_a_market_that_it_finds_in_trouble(trouble):
    exchange = scripted(f"{ONE_CALL}open\n{trouble}\ncrowd calm\nwait 90s").exchange
    assert (exchange.phase, exchange.fast, exchange.auto_ex) == ("trading", False, "on")


def test_it_leaves_alone_a_halt_that_a_script_calls_later():
    assert scripted(f"{ONE_CALL}open\ncrowd fast\nwait 5s\nhalt\nwait 3m").exchange.phase == "halted"


def test_values_fit_the_quotes_and_a_series_with_none_borrows_its_neighbours_volatility():
    market = scripted(f"""{ONE_CALL}{STOCK}
        list XYZ041015C55 XYZ041015C40
        open
        SPEC quote 50C 10 @ 4.00 / 10 @ 4.20
        SPEC quote 40C 10 @ 9.70 / 10 @ 9.90
        crowd normal""")
    volatility = pricing.implied_volatility("C", 4.10, 50, 50, YEARS)
    assert value(market, CALL) == pytest.approx(4.10 * DOLLAR)
    assert value(market, "XYZ041015C55") == pytest.approx(pricing.value("C", 50, 55, YEARS, volatility) * DOLLAR)
    assert value(market, "XYZ041015C40") == pytest.approx(9.80 * DOLLAR)  # below intrinsic: no volatility gives it


def test_with_no_quotes_it_uses_a_skewed_smile():
    market = scripted(f"{ONE_CALL}{STOCK}crowd normal")
    assert value(market, CALL) == pytest.approx(pricing.value("C", 50, 50, YEARS, 0.30) * DOLLAR)
    assert smile(50, 45) > smile(50, 50) > smile(50, 55)


def test_with_no_underlying_line_it_works_out_the_stock_from_the_options():
    market = scripted(f"{ONE_CALL}open\nSPEC quote 50C 10 @ 10.00 / 10 @ 10.20\ncrowd normal\nwait 1s")
    assert 59 * DOLLAR < market.exchange.underlyings["XYZ"].mid < 61 * DOLLAR


def test_a_maker_leans_against_what_he_holds():
    def mean_bid_after(trade):
        market = scripted(f"""venue plain {ONE_CALL}{STOCK}open
            MM1 {trade[0]} 5000 50C @ 2.10
            ACME {trade[1]} 5000 50C @ 2.10
            SPEC quote 50C 10 @ 2.00 / 10 @ 2.20
            crowd calm
            wait 25s""")
        bids = [quote.bid for quote in sent(market, Quote, "MM1")]
        return sum(bids) / len(bids)

    assert mean_bid_after(("buy", "sell")) < mean_bid_after(("sell", "buy")) - 4 * PENNY


def test_its_ids_are_short_and_miss_the_live_ones():
    market = scripted(f"{ONE_CALL}open\nseat ACME\ncrowd normal\nACME buy 1 50C @ 0.05 id=c102\nwait 30s")
    ids = [order.id for order in sent(market, NewOrder, "BOLT")]
    assert "c102" not in ids
    assert {len(name) for name in ids} == {4}
    assert faults(market) == []


def large_chain():
    expiries = [OCTOBER + datetime.timedelta(weeks=week) for week in range(10)]
    listed = [
        option("BIG", expiry, right, strike * DOLLAR)
        for expiry in expiries
        for strike in range(450, 550)
        for right in "CP"
    ]
    quotes = []
    for series in listed:
        years = ((series.expiry - DEFAULT_DATE).days + 6.5 / 24) / 365
        cents = round(100 * pricing.value(series.right, 500, series.strike / DOLLAR, years, 0.2))
        quotes.append(Quote("SPEC", series.name, (cents - 4) * PENNY, 10, (cents + 4) * PENNY, 10))
    stock = Underlying("BIG", 500 * DOLLAR, 500 * DOLLAR + PENNY)
    return [
        *lines("set tick penny"),
        ListSeries(tuple(listed)),
        Join("SPEC", "specialist"),
        stock,
        Bell("open"),
        *quotes,
    ]


@pytest.mark.parametrize(("then", "most_solved", "most_lines"), [(FIXED_STEPS, 200, 15), ("", 4_200, 110)])
def test_a_large_chain_is_fitted_as_needed_and_followed_where_the_seat_trades(
    then, most_solved, most_lines, monkeypatch
):
    """On a live day, firms look over every series for arbitrage, a few at a time, so each is fitted and requoted."""
    solved, solve = [], pricing.implied_volatility
    monkeypatch.setattr(pricing, "implied_volatility", lambda *terms: solved.append(terms) or solve(*terms))
    market = day("composite", "maker", chain=large_chain(), then=then)
    assert len(solved) < 20
    far = "BIG041217C460"
    market.sent.clear()
    scripted(f"MM1 buy 1 {far} @ 1.00\nwait 10s\nunderlying BIG 502.00 / 502.01\nwait 50s", market)
    assert len(solved) < most_solved
    assert len(market.sent) < most_lines * 60
    assert market.state.seating.first.auto_quote.width == 8
    assert abs(market.exchange.listing.books[far].quoted_by("SPEC").mid - value(market, far)) < 10 * PENNY
    assert {order.series[:9] for order in sent(market, NewOrder, "ACME")} >= {"BIG041015"}
    assert faults(market) == []


def test_a_maker_revises_in_time_when_the_specialist_executes_an_order_that_has_almost_used_up_the_limit():
    market = scripted(f"""venue ise {ONE_CALL}open
        MM1 quote 50C 5 @ 2.00 / 5 @ 2.20
        fast on
        ACME buy 9 50C @ 2.20 id=old
        wait 29.99s
        crowd calm
        wait 1s""")
    first = logged(market, Trade)[0]
    assert (first.buy, first.seller, first.qty) == ("old", "MM1", 5)
    assert faults(market) == []
