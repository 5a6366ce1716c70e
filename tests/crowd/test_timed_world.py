"""The world of a market with a `day-length`: its volatility, its headlines, price impact and arbitrage."""

import math
from statistics import correlation, mean

import pytest

from floor.api import LiveFloor, Trade
from floor.basics.commands import Quote
from floor.basics.prices import DOLLAR, PENNY, format_price
from floor.basics.times import MINUTE, SECOND, START_OF_DAY
from floor.basics.volatility import POINT
from floor.exchange.engine.options_clock import TRADING_DAYS_IN_A_YEAR
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import Truth
from floor.simulation.crowd.headlines import SOURCES, HeadlineReading, read_headline
from floor.simulation.market.journal import Journal
from floor.teaching.playback.runner import replay_in_full
from floor.teaching.playback.starting import resume
from tests.crowd.days import CALL, day, play, sent

PUT = "XYZ041015P50"


def world_of(seed, venue="ise", difficulty="normal", **options):
    return day(venue, "trader", difficulty, seed, **{"minutes": 10} | options).state.crowd.running.state.world


def live(world, seconds):
    """The stock's log return in each second, and the headlines."""
    returns, news = [], []
    for _ in range(seconds):
        before = world.stocks["XYZ"].spot
        news += world.advance_to(world.clock + SECOND)
        returns.append(math.log(world.stocks["XYZ"].spot / before))
    return returns, news


@pytest.mark.parametrize(("minutes", "difficulty", "seeds"), [(10, "normal", 30), (2, "calm", 60), (60, "busy", 8)])
def test_the_stock_moves_as_much_as_its_true_volatility_implies(minutes, difficulty, seeds):
    realised = expected = 0.0
    for seed in range(seeds):
        world = world_of(seed, difficulty=difficulty, minutes=minutes)
        for _ in range(minutes):
            expected += (world.hidden.true / POINT / 100) ** 2 / TRADING_DAYS_IN_A_YEAR / minutes
            returns, news = live(world, 60)
            realised += sum(move**2 for move in returns)
            expected += sum((item.move / POINT / 100) ** 2 for item in news)
    assert math.sqrt(realised / expected) == pytest.approx(1, abs=0.08)


def test_the_market_is_usually_close_and_sometimes_wrong_and_it_learns_within_the_day():
    errors, learnt = [], []
    for seed in range(40):
        hidden = (world := world_of(seed)).hidden
        opening, error = hidden.implied, hidden.true - hidden.implied
        live(world, 30)
        assert abs(hidden.implied - opening) < POINT
        live(world, 570)
        errors.append(error)
        learnt.append(hidden.implied - opening)
    assert 15 <= sum(abs(error) < 3 * POINT for error in errors) <= 30
    assert sum(abs(error) > 5 * POINT for error in errors) >= 5
    assert correlation(errors, learnt) > 0.6


def test_no_headline_repeats_even_in_a_whole_day():
    _, news = live(world_of(7, minutes=390), 390 * 60)
    subjects = [item.headline.split(",")[0].rpartition(": ")[2] for item in news]
    assert len(set(subjects)) == len(subjects) > 30


def test_following_every_headline_earns_little_and_reading_them_earns_more():
    followed, read = [], []
    for seed in range(40):
        world = world_of(seed)
        for _ in range(600):
            question = world.question
            world.advance_to(world.clock + SECOND)
            if question and not world.question:
                reading = question.reading
                outcome = (reading.claim * question.is_true - reading.moved) / reading.claim
                followed.append(outcome)
                read.append(outcome * math.copysign(1, reading.still_to_come / reading.claim))
    assert min(followed) < -0.7 < 0.7 < max(followed)
    assert abs(mean(followed)) < 0.15 < 0.3 < mean(read)


def test_a_headline_says_all_that_its_expected_move_depends_on():
    world = world_of(3)
    for _ in range(600):
        for item in world.advance_to(world.clock + SECOND):
            if (reading := read_headline(item.headline)) and reading.claim:
                assert reading == world.question.reading
    text = "Rumour: XYZ is fined in Ohio, costing about 0.20 a share. XYZ is down 0.18 on it."
    assert read_headline(text) == HeadlineReading("Rumour", "XYZ", -20 * PENNY, -18 * PENNY)
    assert read_headline(text).still_to_come == pytest.approx((18 - 20 * SOURCES["Rumour"]) * PENNY)
    assert read_headline("A trainer's own words: up 5") is None


def test_earnings_raise_the_near_expiry_most_until_they_come():
    seed = next(seed for seed in range(1, 9) if any(item.due for item in live(world_of(seed), 2)[1]))
    market = day("ise", "trader", seed=seed, minutes=10)
    marks = market.state.positions.marks

    def above_the_level():
        each = (marks.of(market.exchange, name).volatility for name in (CALL, "XYZ050121C50"))
        return [100 * volatility - marks.volatility.level / POINT for volatility in each]

    play(market, 0.9)
    usual, _ = above_the_level()
    play(market, 3)
    inflated, _ = above_the_level()
    market.advance_to(market.state.bulletin.news[0].due + 4 * SECOND)
    assert inflated - usual > 0.35
    assert above_the_level()[0] == pytest.approx(usual, abs=0.15)


def test_the_makers_differ_in_their_estimates():
    state = day("ise", "trader", minutes=10).state.crowd.running.state
    assert len({round(state.opinion(name, START_OF_DAY), 2) for name in ("SPEC", "MM1", "MM2", "MM3")}) == 4


@pytest.mark.parametrize("slices", [1, 50])
def test_a_large_purchase_moves_the_stock_and_half_of_the_move_lasts(slices):
    untouched, pushed = (LiveFloor("ise", seat="trader", minutes=10) for _ in range(2))
    for _ in range(slices):
        pushed.send(f"buy {1_000_000 // slices} XYZ")

    def gap_after(wait):
        return [floor.send(wait) and floor.market("XYZ").mid for floor in (pushed, untouched)]

    assert (lambda a, b: a - b)(*gap_after("wait 0.5s")) == pytest.approx(DOLLAR, abs=2 * PENNY)
    assert (lambda a, b: a - b)(*gap_after("wait 90s")) == pytest.approx(DOLLAR / 2, abs=3 * PENNY)


@pytest.mark.parametrize("venue", ["ise", "amex", "phlx", "composite"])
def test_the_crowd_takes_a_conversion_in_a_persons_quotes_within_half_a_second(venue):
    floor = LiveFloor(venue, seat="maker", minutes=10)
    floor.send("wait 8.4s")
    state = floor._view._at.market.state
    call, put = (state.positions.marks.of(state.exchange, name).price for name in (CALL, PUT))
    bid, offer = (call // (5 * PENNY) + 1) * 5 * PENNY, put // (5 * PENNY) * 5 * PENNY
    assert PENNY < bid - call + put - offer < 10 * PENNY
    events = floor.send(
        f"quote {CALL} 10 @ {format_price(bid)} / -\nquote {PUT} - / 10 @ {format_price(offer)}\nwait 0.5s"
    )
    assert sum(event.qty for event in events if isinstance(event, Trade) and "MM1" in (event.buyer, event.seller)) >= 10


def test_a_quote_at_the_money_usually_stays_good_for_three_seconds():
    for venue, series in (("ise", CALL), ("ise-2024", "XYZ240216C50")):
        market = day(venue, "trader", minutes=10)
        opening = next(quote for quote in sent(market, Quote) if quote.series == series)
        moves = [abs(sum(live(market.state.crowd.running.state.world, 3)[0])) * 50 * DOLLAR / 2 for _ in range(150)]
        assert sum(move < (opening.ask - opening.bid) / 2 for move in moves) > 0.9 * len(moves)


def test_the_truth_reaches_the_journal_only_after_the_last_close_and_a_replay_scores_alike():
    market = day("ise", "maker", minutes=1, days=2, journal=Journal())
    market.submit(parse_line("wait 139s"))
    assert not sent(market, Truth)
    market.submit(parse_line("wait 30s"))
    assert sent(market, Truth)[-1].since > 24 * 60 * MINUTE
    replay = replay_in_full(parse_script(market.journal.text)).market
    rows = [one.state.judge.record_of("MM1").result_rows() for one in (market, replay)]
    assert rows[0] == rows[1]
    assert next(row.amount for row in rows[0] if row.name == "Views on volatility")


def test_a_day_that_is_resumed_on_its_second_morning_goes_on_in_the_same_world():
    market = day("ise", "trader", minutes=1, days=3, seed=2, journal=Journal())
    market.submit(parse_line("wait 100s"))
    resumed = resume(parse_script(market.journal.text), Journal()).market
    for one in (market, resumed):
        one.submit(parse_line("wait 80s"))
    assert resumed.exchange.date == market.exchange.date
    assert resumed.exchange.underlyings["XYZ"].mid == pytest.approx(
        market.exchange.underlyings["XYZ"].mid, abs=2 * PENNY
    )


def test_the_stock_drops_by_a_dividend_on_its_ex_date():
    def morning_price(then):
        market = day("nasdaq", "trader", minutes=1, days=2, then=then)
        market.submit(parse_line("wait 81s"))
        return market.exchange.underlyings["XYZ"].mid

    assert morning_price("") - morning_price("dividend XYZ 2.00 2004-09-02") == pytest.approx(2 * DOLLAR, abs=PENNY)


def test_auto_quoting_at_a_volatility_that_is_far_out_stops_adding_soon_after_the_limit():
    floor = LiveFloor("ise", seat="specialist", minutes=10)
    floor.send("auto-quote on\nwait 3s\nvolatility 22\nwait 20s")
    soon = next(limit for limit in floor.risk if limit.name == "vega")
    floor.send("wait 60s")
    assert 1.2 * soon.value < next(limit.value for limit in floor.risk if limit.name == "vega") < -soon.limit
