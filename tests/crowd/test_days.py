"""Seeded days on every venue and in every seat."""

from collections import Counter

import pytest

from floor.basics.commands import NewComplex, NewOrder, Replace
from floor.basics.events import Accepted, Held, Notice, Package, PhaseChanged, Rejected, Routed, Trade, Violation
from floor.basics.orders import STOCK_MARKET
from floor.basics.prices import PENNY
from floor.basics.roles import ROLES
from floor.exchange.language.statements import SLIPS
from floor.exchange.venues.loader import BUILT_IN
from tests.crowd.days import FIXED_STEPS, day, each_second, faults, logged, play, sent, value

SEATS = [(venue, role) for venue in BUILT_IN for role in ROLES]
ROUTES = {
    "amex-933": "disengaged size locked away held broker-dealer sign-on remainder",
    "ise": "713 803-away 804-not-firm",
    "phlx-1080": "off a b e f g h i remainder",
    "amex-etf": "pause v vi vii viii ix x xi xii xiii remainder",
}


@pytest.mark.parametrize(
    ("venue", "role", "then"),
    [*((*seat, "") for seat in SEATS), *((venue, "maker", FIXED_STEPS) for venue in BUILT_IN)],
)
def test_a_day_is_orderly(venue, role, then):
    difficulty = {"specialist": "busy", "maker": "normal", "broker": "fast", "trader": "calm"}[role]
    market = day(venue, role, difficulty, SEATS.index((venue, role)), stand_in=True, then=then, minutes=10)
    busiest, seconds = market.state.crowd.running.state.series.hot[0], 200 if difficulty == "fast" else 100
    on_the_model = []
    for exchange in each_second(market, seconds):
        assert len(exchange.orders) < 200
        assert len(exchange.inbox) < 25
        quote = exchange.listing.books[busiest].quoted_by("SPEC")
        if quote.mid:  # a side that has just been used up is missing for a moment
            on_the_model.append(abs(quote.mid - value(market, busiest)) <= quote.spread)
    assert len(on_the_model) > 0.8 * seconds
    assert sum(on_the_model) > 0.95 * len(on_the_model)
    assert faults(market) == []
    assert len(logged(market, Trade)) > 30
    accounts = [market.state.positions.account(name, exchange) for name in (*exchange.members, STOCK_MARKET)]
    assert sum(account.realised + account.open for account in accounts) == 0
    assert any(account.realised + account.open for account in accounts)


@pytest.fixture(scope="module")
def hard_days():
    """What a few fast days with every slip had in them, in both kinds of world."""
    set_ups = [
        ("composite", "set broker-dealer-match on\nset quote-assist 20s", SLIPS[1:]),
        ("amex", "", SLIPS),
        ("ise", "", SLIPS),
        ("phlx", "set book-match off\nlist XYZ041015C70", ()),
        ("amex-etf", "", ()),
    ]
    seen = {"timers": set(), "routes": set(), "violations": set(), "orders": [], "events": []}
    for venue, settings, slips in set_ups:
        for seed, world in ((1, FIXED_STEPS), (2, "")):
            market = day(venue, "maker", "fast", seed, slips=slips, then=f"{world}\n{settings}", minutes=10)
            for exchange in each_second(market, 420):
                seen["timers"] |= {timer.kind for timer in exchange.timers.running.values()}
            seen["routes"] |= {event.rule for event in logged(market, Routed)}
            seen["violations"] |= {(event.rule, event.member) for event in logged(market, Violation)}
            seen["orders"] += sent(market, NewOrder | NewComplex | Replace)
            seen["events"] += market.log
    return seen


def test_every_kind_of_timer_runs(hard_days):
    assert hard_days["timers"] == {"display", "assist", "exposure", "locked quotes", "revise", "burst limit"}


def test_every_route_is_taken(hard_days):
    assert hard_days["routes"] == {f"{rule}-{label}" for rule, labels in ROUTES.items() for label in labels.split()}


def test_every_slip_is_caught_and_none_is_the_seats(hard_days):
    assert {rule for rule, _ in hard_days["violations"]} == {
        "amex-958A", "amex-933-sign-on", "amex-950-trading-ahead", "ise-803-width", "ise-804-revise",
        "amex-933-exposure",
    }  # fmt: skip
    assert "MM1" not in {member for _, member in hard_days["violations"]}
    assert {event.rule for event in hard_days["events"] if isinstance(event, Rejected)} == {"amex-933-exposure"}


def test_a_jump_locks_quotes_until_the_timer_trades_them(hard_days):
    assert any(isinstance(event, Trade) and event.rule == "ise-804-timer" for event in hard_days["events"])


def test_the_flow_is_mostly_small_and_of_every_kind(hard_days):
    orders = [order for order in hard_days["orders"] if isinstance(order, NewOrder) and len(order.series) > 3]
    sizes = sorted(order.qty for order in orders)
    assert sizes[len(sizes) // 2] <= 10
    assert sizes[-1] > 100
    for flag in ("firm", "ioc", "fok", "aon", "stop", "on-open", "on-close", "display", "no-display"):
        assert any(flag in order.terms.flags() for order in orders), flag
    assert any(isinstance(order, Replace) for order in hard_days["orders"])
    packages = {event.rule for event in hard_days["events"] if isinstance(event, Package)}
    assert packages == {"ise-722-legs", "ise-722-book"}


def test_nasdaq_gets_reserve_size_and_both_anti_internalization_flags():
    market = day("nasdaq", "maker", "busy")
    play(market, 150)
    terms = [order.terms for order in sent(market, NewOrder)]
    assert {each.flags().get("aiq") for each in terms} == {None, "y", "i"}
    assert any("show" in each.flags() for each in terms)


def test_a_fast_day_has_a_fast_market_a_halt_and_a_reopening():
    market = day("ise", "maker", "fast")
    play(market, 300)
    assert [event.phase for event in logged(market, PhaseChanged)] == ["trading", "halted", "rotation", "trading"]
    assert [event.value for event in logged(market, Notice) if event.subject == "fast"] == ["on", "off"]


@pytest.mark.parametrize("venue", ["composite", "amex"])
def test_the_books_are_alive_and_a_display_clock_ticks_within_three_seconds(venue):
    for seed in range(25):
        market = day(venue, "specialist", seed=seed)
        exchange, clocks = market.exchange, set()
        for _ in range(30):  # another order may trade with the held one, which stops its clock
            play(market, 0.1)
            clocks |= {timer.series for timer in exchange.timers.running.values() if timer.kind == "display"}
        assert clocks == {"XYZ041015C50"}
        for strike in ("C47.5", "C50", "C52.5", "P50"):
            assert all(len(list(side)) >= 3 for side in exchange.listing.books[f"XYZ041015{strike}"].sides)


@pytest.mark.parametrize(("stand_in", "then", "most_lines"), [(False, "", 20), (True, "", 13), (False, FIXED_STEPS, 8)])
def test_a_normal_day_needs_the_specialist_about_every_ten_seconds(stand_in, then, most_lines):
    """`most_lines` is for a second. It is higher on a live day, whose makers keep every quote clear of arbitrage."""
    market = day("composite", "specialist", stand_in=stand_in, then=then, minutes=10)
    assert max(len(exchange.inbox) for exchange in each_second(market, 600)) <= 12
    assert 8 <= 600 / len(logged(market, Held | Routed)) <= 13
    assert 4 <= len(market.sent) / 600 <= most_lines
    busiest = Counter(event.series for event in logged(market, Accepted)).most_common(3)
    assert all(series.startswith("XYZ041015") for series, _ in busiest)


def test_the_day_closes_after_its_minutes():
    market = day("amex", "broker", minutes=1)
    play(market, 90)
    assert logged(market, PhaseChanged)[-1].at == market.state.closes_at == (9 * 60 + 31) * 60_000
    assert (market.exchange.phase, faults(market)) == ("closed", [])


def test_the_stock_opens_near_fifty_at_a_price_that_depends_on_the_seed():
    prices = {day("composite", "specialist", seed=seed).exchange.underlyings["XYZ"].bid // PENNY for seed in range(6)}
    assert len(prices) > 1
    assert all(5_000 <= price <= 5_050 for price in prices)
