"""The programs that release 0.2 showed for a host still trade on one."""

import re

import pytest

from floor import api
from floor.exchange.language.script import parse_script
from floor.hosting.classroom import limits
from tests.release import FIXTURES

PROGRAMS = FIXTURES / "0.2" / "programs"


@pytest.fixture
def served(serve):
    return serve("--seat", "maker", "--venue", "ise", "--seed", 7)


def seat_for_a_fast_clock(served):
    seat = served.do(served.classroom.floors.seat_of, served.classroom.people[0])
    seat.rate = limits.Allowance(1_000, 1_000)
    return seat


def test_the_bot_written_for_rit(serve, monkeypatch, capsys):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    served = serve("stock-bots", "--seed", 1, "--minutes", 1, seconds=0)
    code = (PROGRAMS / "rit_bot.py").read_text()
    seat = seat_for_a_fast_clock(served)

    with served.running(speed=20):
        exec(code.replace("localhost:9999", served.address).replace("YOUR-KEY", "ann-secret"), {})

    assert seat.view.events.own
    assert capsys.readouterr().out.startswith("P&L")


def test_the_trading_bot_with_its_one_line_changed(served, capsys):
    code = (PROGRAMS / "trading_bot.py").read_text().replace("range(300)", "range(60)")
    seat_for_a_fast_clock(served)

    with served.running(speed=20):
        exec(re.sub("floor = LiveFloor.*", f"floor = RemoteFloor({served.address!r}, 'ann-secret')", code), {})

    assert re.match("Traded [1-9]", capsys.readouterr().out)


@pytest.mark.parametrize("order", ["bid@1.05", "a b", 7, "x" * 60, "x" * 200])
def test_a_host_takes_any_order_id_and_its_journal_can_be_read(order, served):
    floor = api.RemoteFloor(served.address, "ann-secret")

    accepted, *_ = floor.send(api.NewOrder(floor.member, "buy", 1, floor.series[0], api.parse_price("0.05"), order))
    cancelled, *_ = floor.send(api.Cancel(floor.member, order))

    assert [(event.kind, event.order) for event in (accepted, cancelled)] == [("accepted", order), ("cancelled", order)]
    journal = parse_script(served.do(lambda: served.classroom.floors[1].market.journal.text))
    assert [type(sent) for _, sent in journal.sent_by(floor.member)] == [api.NewOrder, api.Cancel]
