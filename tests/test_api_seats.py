"""What a program can read of a floor, and of its own seat."""

import pytest

from floor.api import Floor, InputError, LiveFloor, NewOrder, Rejected, parse_price

CALL, PUT = "XYZ041015C50", "XYZ041015P50"
CHAIN = """\
date,underlying,underlying_price,expiration,type,strike,bid,ask
2024-03-01,ABC,100,2024-04-19,call,100,3.40,3.60
2024-03-01,ABC,100,2024-04-19,put,100,3.40,3.60
"""


@pytest.fixture
def options():
    made = Floor("ise")
    made.send(f"date 2004-09-15\nlist {CALL} {PUT}\nmember M maker\nmember A broker\nopen")
    made.send(f"M quote {CALL} 10 @ 1.65 / 10 @ 1.80\nM quote {PUT} 10 @ 1.65 / 10 @ 1.80")
    return made


def live(seat, **options):
    """A live floor whose crowd has gone home, so that only the test moves it."""
    made = LiveFloor("ise", seat=seat, **options)
    made.send("crowd off")
    return made


def at_the_money(floor):
    call = min(floor.series, key=lambda series: abs(floor.greeks(series).delta - 0.5))
    return call, "P".join(call.rsplit("C", 1))


def test_years_left_follows_the_options_clock(options):
    assert options.years_left("50C") == pytest.approx((30 + 6.5 / 24) / 365)
    options.send("set day-length 10m")
    before = options.years_left("50C")
    options.send("wait 5m")
    assert 0.1 / 261 < before - options.years_left("50C") <= 0.5 / 261 + 1e-12


def test_greeks_are_for_one_share_at_the_midpoint(options):
    options.send("underlying XYZ 49.99 / 50.01")
    call, put = options.greeks("50C"), options.greeks("50P")
    # At the money, an option is worth about 0.4 × the stock × volatility × √years, and 1.725 makes that 30%.
    assert call.implied_volatility == pytest.approx(30, abs=0.1)
    assert (call.delta, put.delta) == pytest.approx((0.517, -0.483), abs=0.002)
    assert (call.gamma, call.vega, call.theta) == pytest.approx((0.0922, 0.0574, -0.0285), rel=0.02)


def test_a_stock_has_a_delta_of_one_and_no_expiry(options):
    assert (options.greeks("XYZ").delta, options.greeks("XYZ").implied_volatility) == (1, None)
    with pytest.raises(InputError, match="XYZ is a stock"):
        options.years_left("XYZ")


def test_greeks_need_the_stocks_price(options):
    with pytest.raises(InputError, match="XYZ has no price"):
        options.greeks("50C")


@pytest.mark.parametrize("method", ["market", "depth", "greeks", "years_left"])
def test_a_series_is_named_in_text(options, method):
    with pytest.raises(InputError, match="named in text, not by 50"):
        getattr(options, method)(50)


def test_depth_has_only_what_is_displayed(options):
    options.send("A buy 3 50C @ 1.65\nA buy 4 50C @ 1.50\nA buy 50 50C @ 1.60 aon")
    assert options.depth("50C") == ([(16_500, 13), (15_000, 4)], [(18_000, 10)])


def test_a_floor_with_no_seat_takes_no_seats_lines(options):
    with pytest.raises(InputError, match="need a LiveFloor"):
        options.send("auto-quote on")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"minutes": 0}, "minutes must be a whole number from 1 to 390, not 0"),
        ({"minutes": 391}, "not 391"),
        ({"minutes": 2.5}, "not 2.5"),
        ({"minutes": "10"}, "not the text '10'"),
        ({"minutes": True}, "not True"),
        ({"days": 0}, "days must be a whole number"),
        ({"view": "mine"}, "unknown view 'mine'"),
        ({"advice": "lots"}, "unknown level of advice 'lots'"),
        ({"seat": None}, "unknown seat 'None'"),
        ({"chain": 5}, "chain must be the path of a file"),
        ({"chain": "missing.csv"}, "missing.csv"),
        ({"chain": "any.csv", "venue": "nasdaq"}, "trades stocks"),
    ],
)
def test_a_bad_argument_is_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        LiveFloor(**arguments)


def test_a_day_closes_after_its_minutes():
    floor = live("maker", minutes=1)
    floor.send("wait 59s")
    assert (floor.closed, floor.closes_at) == (False, floor.now + 1_000)
    floor.send("wait 1s")
    assert floor.closed


def test_without_minutes_it_is_open_until_four():
    assert LiveFloor("ise").closes_at == 16 * 3_600_000


def test_a_chain_is_listed(tmp_path):
    (tmp_path / "abc.csv").write_text(CHAIN)
    floor = LiveFloor("ise", chain=tmp_path / "abc.csv")
    assert (floor.series, str(floor.date)) == (["ABC240419C100", "ABC240419P100"], "2024-03-01")


def test_a_seat_can_auto_quote_at_its_own_volatility():
    floor = LiveFloor("ise", minutes=10)
    call, _ = at_the_money(floor)
    level = round(floor.greeks(call).implied_volatility)
    assert floor.own_quote(call).bid is None
    floor.send("auto-quote on size=1\nwait 1s")
    before = floor.own_quote(call).ask
    assert floor.send(f"volatility {level * 2}") == []
    floor.send("wait 1s")
    assert floor.own_quote(call).ask > before * 1.5


def test_what_belongs_in_a_script_is_still_refused():
    with pytest.raises(InputError, match="belong in a script"):
        live("maker").send("marks 30")


@pytest.mark.parametrize(("view", "is_named"), [("whole", True), ("own", False)])
def test_the_own_view_hides_the_other_side(view, is_named):
    floor = live("trader", view=view)
    trade = next(event for event in floor.send(f"buy 1 {at_the_money(floor)[0]}") if event.kind == "trade")
    assert bool(trade.seller) == is_named


def test_a_program_can_hedge_and_read_its_profit():
    floor = live("trader")
    call, _ = at_the_money(floor)
    assert (floor.pnl, floor.positions) == (0, {})
    floor.send(f"buy 5 {call}")
    delta = next(limit.value for limit in floor.risk if limit.name == "delta")
    assert delta == pytest.approx(500 * floor.greeks(call).delta, abs=15)
    floor.send(NewOrder(floor.member, "sell", delta, "XYZ", floor.market("XYZ").bid))
    assert floor.positions == {call: 5, "XYZ": -delta}
    assert next(limit.value for limit in floor.risk if limit.name == "delta") == 0
    assert floor.pnl < 0  # it has paid two spreads


def test_orders_have_the_callers_ids_and_complex_ones_their_legs():
    floor = live("trader")
    call, put = at_the_money(floor)
    floor.send(NewOrder(floor.member, "buy", 2, call, parse_price("0.05"), ("mine", 1)))
    floor.send(f"sell 4 {call} and sell 8 {put} @ 90.00 credit id=s1")
    simple, spread = floor.orders
    assert (simple.id, simple.side, simple.qty, simple.series, simple.price) == (("mine", 1), "buy", 2, call, 500)
    assert (spread.id, spread.qty, spread.series, spread.price) == ("s1", 4, None, -900_000)
    assert [(leg.side, leg.qty, leg.series) for leg in spread.legs] == [("sell", 1, call), ("sell", 2, put)]
    assert floor.complex_book == [spread]


def test_an_instruction_shows_its_limit_its_time_and_its_progress():
    floor = LiveFloor("ise", seat="broker")
    floor.send("wait 1s")
    call, _ = at_the_money(floor)
    floor.send(f'instruct buy 10 {call} @ 50.00 id=c9 until=09:35:00 "No hurry."')
    offer = floor.market(call).ask
    floor.send(f"buy 3 {call} @ {offer / 10_000}\nbuy 2 {call} @ 0.05 id=c9")
    (job,) = floor.instructions
    assert (job.id, job.side, job.qty, job.series, job.price) == ("c9", "buy", 10, call, 500_000)
    assert (job.note, job.until, job.filled, job.working, job.unsent) == ("No hurry.", 34_500_000, 3, 2, 5)
    assert (job.orders, job.average_price, job.arrival_price) == (("c9",), offer, offer)
    assert job.line == f"buy 5 {call} @ 50.00"
    floor.send("decline c9")
    assert floor.instructions == []


def test_the_specialist_sees_what_waits_and_when_it_is_due():
    floor = LiveFloor("amex", seat="specialist", minutes=10)
    call, _ = at_the_money(floor)
    floor.send(f"crowd off\nquote {call} 10 @ 1.00 / 10 @ 1.25\nACME buy 5 {call} @ 1.10 id=a1")
    (waiting,) = floor.inbox
    assert (waiting.id, waiting.qty, waiting.price, waiting.handling) == ("a1", 5, 11_000, "display")
    assert waiting.deadline == floor.now + 30_000
    assert not any(isinstance(event, Rejected) for event in floor.send("display a1"))
    assert floor.inbox == []


def test_news_has_its_time_and_when_an_announcement_is_due():
    floor = live("trader")
    floor.send('wait 2s\nnews due=09:31:00 "XYZ reports soon"')
    latest = floor.news[-1]
    assert (latest.at, latest.headline, latest.due) == (34_202_000, "XYZ reports soon", 34_260_000)


def test_realised_volatility_is_in_points_once_there_is_enough_to_go_on():
    floor = live("trader", minutes=10)
    assert floor.realised_volatility("XYZ") is None
    price = floor.market("XYZ").mid
    step = round(price * 0.5 / (261 * 600) ** 0.5, -2)  # a second's move at about 50%
    for second in range(40):
        mid = price + step * (1 - second % 2)
        floor.send(f"wait 1s\nunderlying XYZ {(mid - 100) / 10_000} / {(mid + 100) / 10_000}")
    assert floor.realised_volatility(floor.series[0]).so_far == pytest.approx(50, rel=0.15)


def test_the_level_of_advice_is_off_unless_it_is_asked_for():
    assert [LiveFloor(**options)._view.advice_level for options in ({}, {"advice": "alerts"})] == ["off", "alerts"]
    floor = LiveFloor()
    assert (floor.send("wait 1s") and floor.send("advice coach"), floor._view.advice_level) == ([], "coach")


def test_waits_cross_the_nights_and_only_the_last_day_closes_the_floor():
    floor = LiveFloor("ise", seat="trader", difficulty="calm", minutes=1, days=2)
    first_day, call = floor.date, floor.series[0]
    assert floor.years_left(call) < 2.01 / 261
    floor.send(f"buy 1 {call}\nwait 70s")
    assert (floor.closed, floor.date, floor.now) == (False, first_day, floor.closes_at + 10_000)

    events = floor.send("wait 15s")
    assert (floor.closed, floor.now, floor.closes_at) == (False, 34_205_000, 34_260_000)
    assert floor.date > first_day
    assert [event.date for event in events if event.kind == "day"] == [str(floor.date)]

    events += floor.send("wait 74s")
    assert not floor.closed
    events += floor.send("wait 1s")
    assert floor.closed
    assert all(34_200_000 <= event.at <= 34_280_000 for event in events)
    assert call not in floor.positions
