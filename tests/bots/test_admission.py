"""Keys, the switch that turns the API off, presence, and fair turns."""

import asyncio
import time
from collections import Counter

import pytest
import requests

from floor.hosting.bots import rit_account
from floor.hosting.classroom.limits import TooFast
from screens.host import gate
from screens.host.bots import routes, turns
from tests.bots.conftest import QUIET_STOCK
from tests.bots.serving import PATIENCE
from tests.host.classes import run_until_a_task_is_set
from tests.terminal.harness import wait_until


@pytest.mark.parametrize("key", ["", "ann-secre", "ANN-SECRET"])
def test_a_wrong_key_is_slowed_and_not_repeated(quiet, key):
    began = time.monotonic()
    status, code, message = quiet.client(key).fails("GET", "/case")
    assert time.monotonic() - began >= gate.WRONG_TRY_SECONDS
    assert (status, code) == (401, "UNAUTHORIZED")
    assert "secre" not in message.lower()


def test_the_key_may_be_a_parameter_and_reaches_no_journal(quiet):
    order = {"ticker": "ALGO", "type": "MARKET", "quantity": 100, "action": "BUY"}
    assert quiet.client("").post("/orders", **order, key="bob-secret")["trader_id"] == "BOB"
    files = [path for path in quiet.classroom.folder.path.rglob("*") if path.is_file()]
    assert {path.name for path in files if "bob-secret" in path.read_text()} == {"keys.csv", "class.json"}


def test_the_browsers_cookie_is_no_key_so_another_site_cannot_trade(quiet):
    client = quiet.client("")
    client.session.headers["Cookie"] = "floor-key=ann-secret"
    assert client.fails("POST", "/commands/cancel", all=1)[0] == 401


def test_a_removed_persons_key_stops_working(quiet, ann):
    ann.get("/case")
    quiet.trainer("remove Ann Lee")
    assert ann.fails("GET", "/case")[0] == 401


def test_the_trainer_turns_the_api_off_and_the_person_trades_on(quiet, ann):
    quiet.trainer("api off")
    assert ann.fails("GET", "/case") == (403, "API_OFF", "The trainer has turned the API off.")
    assert ann.fails("POST", "/floor/commands", line="buy 100 ALGO")[0] == 403
    assert quiet.types("Ann Lee", "buy 100 ALGO")[0].kind == "accepted"
    assert not quiet.classroom.folder.load().api_on
    quiet.trainer("api on")
    assert ann.get("/securities")[0]["position"] == 100


def test_a_round_turns_the_api_off(serve):
    served = serve(text=f"{QUIET_STOCK}at 09:30:10\nset api off\n")
    ann = served.client("ann-secret")
    ann.get("/case")
    served.run_for(10)
    assert ann.fails("GET", "/case") == (403, "API_OFF", "The API is off in this round.")


@pytest.mark.parametrize(("switch", "status"), [("on", 200), ("off", 403)])
def test_so_does_a_drill_in_which_a_program_otherwise_plays_the_drills_member(serve, switch, status):
    task = 'seat MM1\ntask "Buy."\ngoal trade buyer=MM1\nsolution MM1 buy 100 ALGO\n'
    served = serve(text=f"{QUIET_STOCK}set api {switch}\n{task}", seconds=0)
    ann = served.client("ann-secret")
    ann.request("GET", "/case")
    served.do(run_until_a_task_is_set, served.classroom)
    order = ann.request("POST", "/orders", ticker="ALGO", type="MARKET", quantity=100, action="BUY")
    assert (order.status_code, order.json().get("trader_id")) == (status, "MM1" if switch == "on" else None)


def test_nothing_is_sent_in_a_pause_or_after_the_close(quiet, ann):
    for line, code in (("pause", "PAUSED"), ("end", "REJECTED")):
        quiet.trainer(line)
        assert ann.fails("POST", "/orders", ticker="ALGO", type="MARKET", quantity=100, action="BUY")[1] == code


def test_a_program_that_falls_silent_has_its_quotes_pulled_and_its_orders_kept(quiet, ann, monkeypatch):
    monkeypatch.setattr(routes, "GONE_AFTER_SECONDS", 0.2)
    ann.order("BUY", 100, "ALGO", 20)
    assert ann.post("/floor/commands", line="quote ALGO 100 @ 24.99 / 100 @ 25.01")["events"][0]["record"]["bid"]
    wait_until(lambda: not quiet.do(lambda: quiet.classroom.attendance[quiet.classroom.people[0]].here))
    assert ann.get("/securities")[0]["bid"] == 24.95
    assert len(ann.get("/orders")) == 1


def test_further_connections_are_answered_and_then_closed(quiet):
    clients = [quiet.client("ann-secret") for _ in range(routes.CONNECTIONS_KEPT + 2)]
    responses = [client.request("GET", "/case") for client in clients]
    assert [response.status_code for response in responses] == [200] * len(clients)
    assert [response.headers.get("Connection") for response in responses][-3:] == [None, "close", "close"]


def test_requests_whose_client_has_hung_up_do_not_pile_up(quiet, ann, monkeypatch):
    monkeypatch.setattr(routes, "MOST_UNANSWERED", 5)
    cursor = ann.get("/floor/seat")["cursor"]
    tasks_before = quiet.do(lambda: len(asyncio.all_tasks()))
    for _ in range(40):
        with pytest.raises(requests.Timeout):
            ann.session.get(f"{ann.base}/floor/events", params={"after": cursor, "wait": 10}, timeout=(PATIENCE, 0.005))
    ann.get("/case")
    assert quiet.do(lambda: len(asyncio.all_tasks())) - tasks_before < 20


def test_an_order_that_makes_a_flood_of_events_has_to_be_waited_off(serve):
    served = serve("option-bots", "--seed", 1)
    served.client("ann-secret").order("BUY", 49_000_000, "RTM")
    with pytest.raises(TooFast):
        served.types("Ann Lee", "buy 1 RTM")


def test_an_internal_error_is_told_without_its_words(quiet, ann, monkeypatch):
    monkeypatch.setattr(rit_account, "dollars", lambda amount: {}["ann-secret"])
    assert ann.fails("GET", "/trader")[:2] == (500, "INTERNAL_ERROR")
    assert quiet.reports.pop() == "A program's request met an internal error: KeyError."


def test_a_long_call_is_cut_into_turns(serve, monkeypatch):
    monkeypatch.setattr(routes, "LONGEST_TURN_SECONDS", -1)
    taken, take_some = [], routes._take_some
    monkeypatch.setattr(routes, "_take_some", lambda steps: taken.append(steps) or take_some(steps))
    securities = serve("option-bots").client("ann-secret").get("/securities")
    assert len(taken) > len(securities) == 11


def turns_taken(pollers, in_all=60):
    """Each name has so many requests open at once, of so many seconds each, and sends another as each is answered."""
    counts = Counter()

    async def poll(queue, name, taker, seconds):
        while counts.total() < in_all:
            async with queue.turn(taker, seconds):
                counts[name] += counts.total() < in_all

    async def run():
        queue, polls = turns.Turns(), []
        for name, (at_once, seconds) in pollers.items():
            taker = turns.TurnTaker()
            polls += [poll(queue, name, taker, seconds) for _ in range(at_once)]
        await asyncio.gather(*polls)

    asyncio.run(run())
    return counts


def test_more_connections_get_no_more_turns():
    counts = turns_taken({"greedy": (20, 0), "modest": (1, 0)})
    assert abs(counts["greedy"] - counts["modest"]) <= 2


def test_programs_together_are_held_to_their_share():
    began = time.monotonic()
    counts = turns_taken(dict.fromkeys("abcdef", (1, 0.002)))
    owed = ((counts.total() - 1) * 0.002 - turns.SECONDS_IN_HAND) / turns.SHARE_FOR_PROGRAMS
    assert time.monotonic() - began >= owed > 0.3


def test_costly_requests_get_fewer_turns():
    counts = turns_taken({"costly": (1, 0.05), "cheap": (1, 0)}, in_all=20)
    assert counts["cheap"] > 3 * counts["costly"]
