"""What a specialist earns for each order, and what counts as presence. The call's market is 2.00 / 2.20."""

import pytest

from tests.scoring.floors import ScoredFloor

ROUTED = "set auto-ex-size 5\nACME buy 10 50C id=a"
"""A customer's market order, too large to trade automatically."""


def specialist(lines, venue="amex"):
    return ScoredFloor("SPEC", venue=venue).then(lines)


def credits_of(post):
    """The credit and the number of orders: for being in time, for those handled by hand, and for automatic trades."""
    duties = post.market.state.judge.record_of("SPEC").scorer
    return [(pytest.approx(one.total), one.count) for one in (duties.in_time, duties.by_hand, duties.automatic)]


@pytest.mark.parametrize(
    ("side", "price", "credit"),
    [("buy", "2.15", 1), ("buy", "2.20", 1), ("buy", "2.30", 0.6), ("buy", "2.60", 0), ("sell", "1.95", 0.8)],
)
def test_an_order_loses_a_fifth_for_each_increment_worse_than_the_best_price_on_its_arrival(side, price, credit):
    post = specialist(ROUTED.replace("buy", side) + "\nSPEC quote 50C - / -")
    post.type(f"execute a @ {price}")
    assert credits_of(post) == [(1, 1), (credit, 1), (0, 0)]


def test_the_best_price_may_be_another_exchanges():
    post = specialist("away 50C 2.00 / 2.10\n" + ROUTED + "\naway 50C - / -")
    post.type("execute a @ 2.20")
    assert credits_of(post)[1] == (0.6, 1)


def test_a_firms_order_counts_for_time_but_not_for_price():
    post = specialist(ROUTED + " firm")
    post.type("execute a @ 2.20")
    assert credits_of(post) == [(1, 1), (0, 0), (0, 0)]


@pytest.mark.parametrize(("away", "credit"), [("2.15", 1), ("2.20", 1), ("2.25", 0.5)])
def test_shipping_an_order_has_half_credit_if_the_price_here_was_better(away, credit):
    post = specialist(f"away 50C 1.90 / {away}\n{ROUTED}")
    post.type("ship a")
    assert credits_of(post) == [(1, 1), (credit, 1), (0, 0)]


def test_an_order_is_late_after_15_seconds_and_is_counted_once():
    post = specialist(ROUTED).run_for(15)
    assert credits_of(post) == [(0, 0), (0, 0), (0, 0)]
    assert credits_of(post.run_for(3))[:2] == [(0, 1), (0, 1)]


def test_a_limit_order_that_could_not_trade_counts_only_for_time():
    post = specialist("ACME buy 5 50C @ 2.05 id=a\nBOLT sell 5 50C @ 2.15 id=b")
    post.type("display a")
    assert credits_of(post.run_for(16)) == [(1, 2), (0, 0), (0, 0)]


def test_announcing_deals_with_an_order_whose_customer_asked_for_it():
    post = specialist("ACME buy 5 50C @ 2.05 no-display id=a")
    post.type("announce a")
    assert credits_of(post.run_for(16))[0] == (1, 1)


def test_an_order_that_its_broker_cancels_does_not_count():
    assert credits_of(specialist(ROUTED + "\nACME cancel a").run_for(16)) == [(0, 0), (0, 0), (0, 0)]


def test_a_halt_is_not_held_against_the_specialist():
    post = specialist("ACME buy 5 50C @ 2.05 id=a").run_for(10).then("halt").run_for(20).then("open").run_for(10)
    assert credits_of(post)[0] == (0, 0)
    assert credits_of(post.run_for(6))[0] == (0, 1)


@pytest.mark.parametrize(
    ("quote", "side", "credit"),
    [
        ("2.10 / 9 @ 2.30", "buy", 1),
        ("2.10 / 9 @ 2.35", "buy", 0),
        ("1.90 / 9 @ 2.10", "sell", 1),
        ("1.85 / 9 @ 2.10", "sell", 0),
    ],
)
def test_a_trade_against_the_quote_has_credit_if_its_price_was_competitive(quote, side, credit):
    assert credits_of(specialist(f"SPEC quote 50C 9 @ {quote}\nBOLT {side} 1 50C", "ise"))[2] == (credit, 1)


def test_hedges_the_specialists_own_orders_and_others_trades_are_not_executions():
    others = "MM1 quote 50C 9 @ 2.05 / 9 @ 2.15\nBOLT buy 1 50C\nSPEC sell 1 50C\nSPEC buy 100 XYZ"
    assert credits_of(specialist(others, "ise")) == [(0, 0), (0, 0), (0, 0)]


def presence(lines, listed="", venue="ise"):
    note = ScoredFloor("MM1", listed, venue).then(lines).run_for(1).part("Presence").note
    return int(note.split()[-4].rstrip("%"))


@pytest.mark.parametrize(
    ("lines", "percent"),
    [
        pytest.param("MM1 quote 50C 5 @ 2.05 / 5 @ 2.30", 100, id="an offer four increments away"),
        pytest.param("MM1 quote 50C 5 @ 2.10 / 5 @ 2.35", 0, id="an offer five away"),
        pytest.param("MM1 quote 50C 5 @ 2.10 / 5 @ 2.15", 100, id="at the mark"),
        pytest.param("MM1 quote 50C - / 5 @ 2.15", 0, id="no bid"),
        pytest.param("MM1 quote 50C 3 @ 2.05 / 5 @ 2.15\nMM1 buy 2 50C @ 1.95", 100, id="a quote and an order add up"),
        pytest.param("MM1 quote 50C - / 5 @ 2.15\nMM1 buy 5 50C @ 2.10", 100, id="an order at the mark"),
        pytest.param("MM1 quote 50C - / 5 @ 2.15\nMM1 buy 4 50C @ 2.05", 0, id="too small an order"),
        pytest.param("MM1 quote 50C - / 5 @ 2.15\nMM1 buy 5 50C @ 1.85", 0, id="too distant an order"),
        pytest.param(
            "MM1 quote 50C - / 5 @ 2.25\nMM1 buy 5 50C @ 2.15", 100, id="an order through the mark, as a view may be"
        ),
        pytest.param("MM1 quote 50C - / 5 @ 2.15\nBOLT buy 5 50C @ 2.05", 0, id="somebody else's order"),
    ],
)
def test_what_is_competitive(lines, percent):
    assert presence(lines) == percent


@pytest.mark.parametrize(("quote", "percent"), [("- / 5 @ 0.15", 50), ("- / -", 0), ("1 @ 0.05 / 5 @ 0.15", 0)])
def test_an_option_worth_little_needs_no_bid_and_is_one_series_of_those_watched(quote, percent):
    listed = "list XYZ041015C60\nSPEC quote 60C 9 @ 0.05 / 9 @ 0.15\n"
    assert presence(f"MM1 quote 60C {quote}", listed) == percent


@pytest.mark.parametrize(("shares", "percent"), [(500, 50), (499, 0)])
def test_a_stock_takes_500_shares(shares, percent):
    listed = "list KLM\nunderlying KLM 20.00 / 20.02\n"
    assert presence(f"MM1 quote KLM {shares} @ 20.00 / 500 @ 20.02", listed, "plain") == percent


def test_displaying_a_routed_order_that_can_no_longer_trade_has_full_credit():
    post = specialist("set auto-ex-size 5\nACME buy 10 50C @ 2.20 id=a\nSPEC quote 50C 9 @ 2.10 / 9 @ 2.30")
    post.type("display a")
    assert credits_of(post)[:2] == [(1, 1), (1, 1)]
