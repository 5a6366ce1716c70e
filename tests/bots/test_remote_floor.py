"""`RemoteFloor` beside `LiveFloor`."""

import inspect
import re
import subprocess
import sys
import threading

import pytest

from floor.api import Cancel, InputError, LiveFloor, NewOrder, Quote, Rejected, RemoteFloor, Trade, explain, to_record
from floor.basics.events import Accepted
from floor.hosting.classroom import limits
from floor.hosting.remote.events import event_from
from floor.simulation.seats import program_view
from screens.host.addresses import bind
from tests.bots.conftest import QUIET_STOCK
from tests.manual.test_manual import PAGES, blocks

SERIES = "XYZ041015C50"
AS_MM1 = "name,seat,key\nAnn,maker,ann-secret\n"


@pytest.fixture
def served(serve):
    return serve("--venue", "ise", "--seed", 7, roster=AS_MM1)


@pytest.fixture
def remote(served):
    assert served.client("ann-secret").get("/case")["status"] == "ACTIVE"  # or the next line would wait for ever
    return RemoteFloor(served.address, "ann-secret")


@pytest.fixture
def local():
    made = LiveFloor("ise", seat="maker", seed=7)
    made.send("wait 1s")
    return made


def public_members(kind):
    members = {name: member for name, member in inspect.getmembers(kind) if not name.startswith("_")}
    return {name: inspect.signature(getattr(member, "fget", member)) for name, member in members.items()}


def test_it_has_the_same_methods():
    assert public_members(RemoteFloor) == public_members(LiveFloor)


def test_importing_the_api_loads_no_client_and_the_client_needs_no_extra():
    code = """
import sys, floor.api
assert "http.client" not in sys.modules
floor.api.RemoteFloor
assert "http.client" in sys.modules and not {"aiohttp", "requests", "screens"} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def told(seat, command):
    """What a bot can learn from sending it, with the member's own name left out."""
    try:
        events = seat.send(command)
    except InputError as error:
        return str(error)
    # An explanation is the host's own text, which has an id as the class writes it.
    accounts = [(type(event), to_record(event), explain(event).replace("ann:", "")) for event in events]
    return repr(accounts).replace(seat.member, "ME")


@pytest.mark.parametrize(
    "commands",
    [
        lambda me: [NewOrder(me, "buy", 2, SERIES, 500, "a1"), "replace a1 1", Cancel(me, "a1")],
        lambda me: [Quote(me, SERIES, 5_000, 10, 90_000, 10), "buy 1 OCT 50C @ 0.051 id=a"],
        lambda me: [NewOrder(me, "buy", 1.5, SERIES), NewOrder(me, "buy", 1, SERIES, 10.05), "buy 1 ABC"],
        lambda me: ["at 09:00:00", "wait 15h", "wait 0s", "", 5, "buy 1 OCT 50C\nbyu 1", "marks 30"],
    ],
)
def test_the_same_commands_give_the_same_events_explanations_and_errors(local, remote, commands):
    there, here = ([told(seat, command) for command in commands(seat.member)] for seat in (remote, local))
    assert there == here
    assert (remote.now, remote.series, remote.position("OCT 50C")) == (local.now, local.series, 0)


@pytest.mark.parametrize("series", ["ABC", "50C", "!"])
def test_a_series_that_cannot_be_found_is_the_same_error(local, remote, series):
    with pytest.raises(InputError) as here:
        local.market(series)
    with pytest.raises(InputError) as there:
        remote.market(series)
    assert str(there.value) == str(here.value)


def test_the_manuals_bot_runs_on_both_with_one_line_changed(served, monkeypatch, capsys):
    bot = blocks("python", "api.md")[-1].values[0].replace("range(300)", "range(60)")
    (in_class,) = re.findall(r"`(floor = RemoteFloor\(.*?\))`", PAGES["api.md"])
    in_class = in_class.replace("localhost:9999", served.address).replace("YOUR-KEY", "ann-secret")
    seat = served.do(served.classroom.floors.seat_of, served.classroom.people[0])
    seat.rate = limits.Allowance(1_000, 1_000)  # as the clock is fast too
    exec(bot, {})
    with served.running(speed=20):
        exec(re.sub(r"floor = LiveFloor.*", in_class, bot), {})
    here, there = re.findall(r"Traded (\d+) .* holds (-?\d+)", capsys.readouterr().out)
    fills = [event.qty for event in seat.view.events.own if isinstance(event, Trade)]
    assert int(here[0]) > 0
    assert 0 < int(there[0]) <= sum(fills)


def test_a_wait_lasts_the_markets_time_and_each_event_comes_once(served, remote):
    seat = served.do(served.classroom.floors.seat_of, served.classroom.people[0])
    earlier = len(seat.view.events.all)
    served.run_for(5)  # while the bot is thinking
    sent = remote.send("buy 1 OCT 50C")
    began = remote.now
    with served.running(speed=20):
        waited = remote.send("wait 5s")
        assert served.do(lambda: seat.view.now) >= began + 5_000
    waited += remote.send("wait 0s")
    given = [event for event in sent + waited if event.kind not in ("bbo", "quoted")]
    assert isinstance(sent[0], Accepted)
    assert sorted((event.at, event.kind) for event in given) == sorted(
        (event.at, event.kind) for event in seat.view.events.all[earlier:]
    )
    assert remote.position(SERIES) == 1
    assert remote.market(SERIES) == seat.view.books.market(SERIES).shown


def test_a_command_is_held_through_a_pause_and_the_rate(served, remote):
    served.do(served.classroom.floors.seat_of, served.classroom.people[0]).rate = limits.Allowance(50, 1)
    served.trainer("pause")
    threading.Timer(0.1, served.trainer, ["open"]).start()
    assert [event.kind for event in remote.send("buy 1 OCT 50C @ 0.05\n" * 3)] == ["accepted"] * 3


def test_after_the_close_orders_are_rejected_and_waits_still_end(served, remote):
    served.trainer("end")
    began = remote.now
    assert [type(event) for event in remote.send("buy 1 OCT 50C")] == [Rejected]
    assert "closed" in [getattr(event, "phase", None) for event in remote.send("wait 1h")]
    assert remote.now == began + 3_600_000


def test_what_only_the_trainer_may_do_is_rejected(remote):
    (rejected,) = remote.send("halt")
    assert rejected.reason.startswith("Only the trainer can do that.")


def test_a_wrong_key_or_address_is_an_input_error(served):
    with pytest.raises(InputError, match="not a key of this class"):
        RemoteFloor(f"http://{served.address}/v1/", "wrong")
    with pytest.raises(InputError, match="not Floor's API"):
        RemoteFloor(f"{served.address}/elsewhere", "ann-secret")
    with pytest.raises(InputError, match="not a host's address"):
        RemoteFloor("ftp://", "ann-secret")
    with bind("127.0.0.1", 0, "--port") as listener:
        threading.Thread(target=lambda: listener.accept()[0].close()).start()
        with pytest.raises(InputError, match="no answer"):
            RemoteFloor(f"127.0.0.1:{listener.getsockname()[1]}", "ann-secret")


def test_an_event_from_a_newer_floor_is_left_out():
    assert event_from({"record": {"event": "not-yet-invented"}, "explanation": ""}, "ANN") is None


def test_it_reads_what_the_seats_view_holds(served, remote):
    call = min(remote.series, key=lambda series: abs(remote.greeks(series).delta - 0.5))
    put = "P".join(call.rsplit("C", 1))
    remote.send(f"buy 3 {call}\nquote {put} 1 @ 0.05 / -\nsell 4 {call} and sell 8 {put} @ 90.00 credit id=s1")
    remote.send(NewOrder(remote.member, "buy", 2, call, 500, 7))
    view = served.do(served.classroom.floors.seat_of, served.classroom.people[0]).view

    for name in ("depth", "greeks", "years_left"):
        assert getattr(remote, name)(call) == getattr(program_view, name)(view, call)
    for name in ("news", "risk", "positions", "inbox", "instructions"):
        assert getattr(remote, name) == getattr(program_view, name)(view)
    assert (remote.pnl, remote.positions) == (view.own.account.net, {call: 3})
    assert (remote.own_quote(put).bid, remote.market("XYZ")) == (500, view.books.market("XYZ").shown)
    assert (remote.date, remote.closes_at) == (view.exchange.date, view.exchange.closes_at)
    spread, simple = remote.orders
    assert (spread.id, spread.price, simple.id, remote.complex_book) == ("s1", -900_000, 7, [spread])


def test_it_reads_realised_volatility_once_there_is_any(served, remote):
    assert remote.realised_volatility("XYZ") is None
    served.run_for(25)
    view = served.do(served.classroom.floors.seat_of, served.classroom.people[0]).view
    assert remote.realised_volatility("XYZ").so_far == view.world.realised("XYZ").so_far / 100


def test_it_takes_a_seats_own_lines_and_knows_when_the_round_is_over(served, remote):
    assert remote.send("auto-quote on width=6\nvolatility 40") == []
    own = served.do(served.classroom.floors.seat_of, served.classroom.people[0]).view.own
    assert (own.auto_quote.on, own.auto_quote.width, own.volatility.own.level) == (True, 6, 4_000)
    assert not remote.closed
    served.trainer("end")
    assert remote.closed


@pytest.mark.parametrize(("seat", "work"), [("broker", "instructions"), ("specialist", "inbox")])
def test_it_reads_the_work_that_waits_for_a_seat(serve, seat, work):
    served = serve("--venue", "amex", "--seed", 7, roster=AS_MM1.replace("maker", seat), seconds=3)
    remote = RemoteFloor(served.address, "ann-secret")
    view = served.do(served.classroom.floors.seat_of, served.classroom.people[0]).view
    for _ in range(120):
        served.run_for(1)
        if waiting := getattr(remote, work):
            break
    assert waiting
    assert waiting == getattr(program_view, work)(view)


def test_a_wait_spans_a_night_and_rits_ticks_count_on(serve, monkeypatch):
    served = serve("--days", 2, text=QUIET_STOCK.replace("09:35:00", "09:30:05"), roster=AS_MM1)
    remote = RemoteFloor(served.address, "ann-secret")
    request = remote._link.request

    def while_the_market_runs(method, path, **parameters):
        if path == "/events":
            served.run_for(9)
            parameters["wait"] = 0
        return request(method, path, **parameters)

    monkeypatch.setattr(remote._link, "request", while_the_market_runs)
    events = remote.send("wait 26s")
    assert [event.date for event in events if event.kind == "day"] == ["2004-09-02"]
    assert (remote.now, remote.closed) == (remote.closes_at - 2_000, False)
    case = served.client("ann-secret").get("/case")
    assert (case["tick"], case["ticks_per_period"]) == (28, 30)
