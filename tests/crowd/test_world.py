"""The seed alone fixes the world, and a trainer can move it."""

import pytest

from floor.basics.commands import Bell, Fast, NewOrder, Underlying, Wait
from floor.basics.errors import InputError
from floor.basics.events import Trade
from floor.basics.orders import STOCK_MARKET
from floor.basics.prices import DOLLAR, PENNY
from floor.basics.times import SECOND
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import Instruct, News, PublishMarks
from floor.simulation.autopilot import PilotedSeat
from floor.simulation.crowd import stories
from floor.simulation.market.journal import Journal
from floor.simulation.roles.broker.player import Brokers
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.starting import resume
from tests.crowd.days import CALL, FIXED_STEPS, ONE_CALL, day, each_second, logged, play, scripted, sent, value

QUIET = "set random-news off"


@pytest.mark.parametrize(("then", "hedges"), [(FIXED_STEPS, True), ("", False)])
def test_two_people_on_one_seed_meet_the_same_world(then, hedges, monkeypatch):
    """On a live day a person's own trades in the stock push it, so there the maker quotes and does not hedge."""
    wishes = []
    send = Brokers._routine

    def overhear(self, customer, kind, own):
        if self._filled_the_books and customer.dice is not customer.state.dice:
            wishes[-1].append((customer.now, kind.__name__, own.side, own.book.name, customer.dice.getstate()))
        return send(self, customer, kind, own)

    monkeypatch.setattr(Brokers, "_routine", overhear)
    worlds, trades = [], []
    for role, piloted in (("specialist", False), ("maker", hedges)):
        wishes.append([])
        market = day("composite", role, "fast", seed=3, then=then, minutes=10)
        market.sent.clear()
        (PilotedSeat(market) if piloted else Seat.solo(market)).submit(Wait(200 * SECOND))
        worlds.append(sent(market, Underlying | PublishMarks | News | Bell | Fast))
        trades.append(len(logged(market, Trade)))
    assert trades[0] != trades[1]
    assert worlds[0] == worlds[1]
    assert {type(line) for line in worlds[0]} == {Underlying, PublishMarks, News, Bell, Fast}
    assert wishes[0] == wishes[1] != []


def test_two_brokers_on_one_seed_get_the_same_instructions():
    given = []
    for piloted in (False, True):
        market = day("ise", "broker", seed=4)
        (PilotedSeat(market) if piloted else Seat.solo(market)).submit(Wait(150 * SECOND))
        given.append([(line.order, line.note, line.until) for line in sent(market, Instruct)])
    assert given[0] == given[1] != []


def test_a_resumed_day_goes_on_in_the_same_world():
    market = day("ise", "maker", journal=Journal())
    play(market, 70)
    resumed = resume(parse_script(market.journal.text), Journal()).market
    for one in (market, resumed):
        one.advance_to(market.state.crowd.started + 200 * SECOND)
    assert (
        [item.headline for item in resumed.state.bulletin.news]
        == [item.headline for item in market.state.bulletin.news]
        != []
    )
    assert resumed.state.crowd.running.state.world.volatility == market.state.crowd.running.state.world.volatility
    assert resumed.exchange.underlyings == market.exchange.underlyings


def test_some_news_is_scheduled_some_is_not_and_some_means_nothing():
    world = day("ise", "maker", then=FIXED_STEPS).state.crowd.running.state.world
    news = world.advance_to(world.clock + 1_800 * SECOND)
    unscheduled = [item.headline for item in news if item.due is None]
    assert len(unscheduled) < len(news)
    assert any(map(stories.warns_of_a_jump, unscheduled))
    assert {wording.format(symbol="XYZ") for wording in stories.NOISE} & set(unscheduled)


def test_a_headline_that_warns_of_a_jump_is_followed_by_one_and_no_other_is():
    state = day("ise", "maker", then=FIXED_STEPS).state.crowd.running.state
    world, warned, jumps = state.world, set(), set()
    for _ in range(1_800):
        for item in world.advance_to(world.clock + SECOND):
            if item.due or stories.warns_of_a_jump(item.headline):
                warned.add(item.due or world.clock + state.pace.news_warning)
        jumps.add(world.jumped_at)
    assert {time for time in warned if time <= world.clock} == jumps - {0} != set()


def test_a_trainer_moves_the_stock_and_quick_firms_take_stale_quotes():
    market = day("ise", "maker", then=QUIET)
    play(market, 5)
    before, logged_before = market.exchange.underlyings["XYZ"].mid, len(market.log)
    market.submit(parse_line("move stock=+2"))
    play(market, 0.3)
    assert abs(market.exchange.underlyings["XYZ"].mid - before - 2 * DOLLAR) < 5 * PENNY
    taken = [event for event in market.log[logged_before:] if isinstance(event, Trade) and event.buyer != "MM1"]
    assert any(trade.price < value(market, trade.series) - DOLLAR / 2 for trade in taken)


def test_a_move_in_volatility_is_published_late_and_auto_quoting_never_sees_it():
    market = day("ise", "maker", then=f"{QUIET}\n{FIXED_STEPS}")
    view = Seat.solo(market, "own").view
    play(market, 5)
    opening = view.own.volatility.own.level
    market.submit(parse_line("move volatility=+10"))
    play(market, 1)
    assert abs(view.own.volatility.market.level - opening) < 50
    play(market, 8)
    assert abs(view.own.volatility.market.level - opening - 1_000) < 50
    assert view.own.volatility.own.level == opening
    assert view.own.volatility.is_stale
    assert view.books.own_quote(CALL).bid < value(market, CALL) - 50 * PENNY

    market.submit(parse_line("volatility 60"))
    play(market, 0.3)
    assert view.books.own_quote(CALL).ask > value(market, CALL) + DOLLAR / 2


def test_news_can_be_scripted_and_the_seeds_own_turned_off():
    market = day("ise", "maker", then=f'{QUIET}\nnews due=09:31:00 "Results"')
    play(market, 100)
    assert [(item.headline, item.due) for item in market.state.bulletin.news] == [
        ("Results", (9 * 60 + 31) * 60 * SECOND)
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("move ABC stock=1", "trades no ABC"),
        ("move XYZ", "say what moves"),
        ("move volatility=lots", "not a volatility"),
        ("volatility 0", "out of range"),
        ("volatility 30.123", "too many decimals"),
        ("volatility 30 seat=MM2", "nobody is seated"),
        ("marks 99", "belongs in a script"),
        ("played-by person", "belongs in a script"),
        ("news", "double quotes"),
    ],
)
def test_a_bad_line_is_refused_with_its_cause(line, cause):
    with pytest.raises(InputError, match=cause):
        Seat.solo(day("ise", "maker")).submit(parse_line(line))


def test_the_wildest_moves_leave_a_market_that_works():
    market = day("composite", "maker", journal=Journal())
    for line in ("move stock=-999 volatility=-999 skew=999", "move stock=+999 volatility=+99999 skew=-99999"):
        market.submit(parse_line(line))
        play(market, 8)
    assert parse_script(market.journal.text).is_journal


def test_a_classmate_cannot_move_the_world_and_with_no_crowd_nobody_can():
    market = day("ise", "maker")
    for line in ("move stock=1", 'news "Buy"'):
        with pytest.raises(InputError, match="only the trainer"):
            Seat.in_class(market, "MM2").submit(parse_line(line))
    with pytest.raises(InputError, match="only a crowd's world"):
        Seat.solo(scripted(ONE_CALL)).submit(parse_line("move stock=1"))


def test_the_crowds_makers_hedge_and_nobody_hedges_for_a_person():
    market = day("ise", "maker", "busy")
    for _ in each_second(market, 120):
        pass
    hedgers = {order.member for order in sent(market, NewOrder) if order.series == "XYZ"}
    assert "SPEC" in hedgers
    assert "MM1" not in hedgers
    assert market.state.positions.open_positions(STOCK_MARKET)
