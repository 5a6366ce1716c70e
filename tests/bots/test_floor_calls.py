"""Floor's own calls, and the document that describes them all."""

import json
from itertools import islice

import pytest
import requests

from floor.hosting.bots import floor_calls
from floor.hosting.bots.calls import CALLS
from tests.bots.conftest import QUIET_STOCK
from tests.bots.serving import DOCUMENT, PATIENCE, ROSTER

AMEX = """
venue amex
list XYZ041015C50 XYZ041015C55
member SPEC specialist
underlying XYZ 50.00 / 50.05
SPEC quote 50C 20 @ 2.00 / 20 @ 2.20
open
"""


def kinds(reply):
    return [event["record"]["event"] for event in reply["events"]]


def test_the_document_needs_no_key_and_has_every_route(quiet):
    served = quiet.client("")
    assert served.session.get(f"{served.base}/openapi.json").json() == json.loads(json.dumps(DOCUMENT))
    documented = {(method.upper(), path) for path, methods in DOCUMENT["paths"].items() for method in methods}
    assert documented == {("GET", "/floor/stream"), *((call.method, call.path) for call in CALLS)}


def test_a_quote_and_a_complex_order(serve):
    ann = serve("option-bots", "--seed", 1).client("ann-secret")
    quote = {"ticker": "RTM50C", "bid": 1.0 - 0.1, "bid_size": 10.0, "ask": 1.15, "ask_size": 10}
    assert "quoted" in kinds(ann.post("/floor/quotes", **quote))
    assert ann.get("/floor/market", series="50 call")["ticker"] == "RTM50C"
    assert kinds(ann.post("/floor/complex-orders", legs="RTM48C:-4, RTM52C:4", price=-3.9)) == ["accepted"]
    terms = "sell 4 RTM041001C48 and buy 4 RTM041001C52 @ 3.90 credit"
    (order,) = ann.get("/floor/orders")
    assert (order["id"], order["member"], order["terms"]) == ("ann-lee:1", "ANN-LEE", terms)
    assert (order["qty"], order["price"], [leg["side"] for leg in order["legs"]]) == (4, "-3.90", ["sell", "buy"])
    assert kinds(ann.post("/floor/commands", line="cancel 1")) == ["cancelled"]
    assert "TICKER:SIZE" in ann.fails("POST", "/floor/complex-orders", legs="RTM48C,RTM52C", price=1)[2]
    score = ann.get("/floor/score")
    assert score["provisional"] is True
    assert "Presence" in [part["name"] for part in score["parts"]]


def test_a_specialists_inbox_timer_and_violation(serve):
    served = serve(text=AMEX, roster=ROSTER)
    bob, cy = served.client("bob-secret"), served.client("cy-secret")
    cy.post("/floor/commands", line="quote 50C 20 @ 2.00 / 20 @ 2.20")
    bob.order("BUY", 10, "XYZ50C", 2.10)
    (waiting,), (timer,) = cy.get("/floor/inbox")["orders"], cy.get("/floor/timers")
    assert (waiting["order"]["terms"], waiting["handling"]) == ("buy 10 XYZ041015C50 @ 2.10", "display")
    assert (timer["order"], timer["is_yours"], timer["deadline"]) == ("bob:1", True, waiting["deadline"])
    served.run_for(40)
    (violation,) = cy.get("/floor/violations")
    assert "958A" in violation["explanation"]
    assert bob.get("/floor/violations") == []


def test_a_broker_can_send_the_line_of_an_instruction(serve):
    served = serve("--venue", "ise", "--seed", 1, "--difficulty", "busy", seconds=0)
    bob = served.client("bob-secret")
    while not bob.get("/floor/inbox")["instructions"]:
        served.run_for(2)
    instruction = bob.get("/floor/inbox")["instructions"][0]
    assert kinds(bob.post("/floor/commands", line=instruction["line"]))[0] == "accepted"
    assert instruction not in bob.get("/floor/inbox")["instructions"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("halt", "Only the trainer"),
        ("wait 1m", "Only the trainer"),
        ("set api on", "Only the trainer"),
        ("BOB buy 100 ALGO", "acts only as ANN-LEE"),
        ("venue here.toml", "opens no files"),
        ("sent seat=BOB", "belongs in a script"),
        ("buy 100 ALGO\nhalt", "one line"),
        ("# nothing", "no command"),
    ],
)
def test_a_program_acts_only_as_its_member(quiet, ann, line, cause):
    ann.get("/case")
    journal = quiet.classroom.floors[1].market.journal
    before = journal.text
    assert cause in ann.fails("POST", "/floor/commands", line=line)[2]
    assert journal.text == before


def test_events_come_in_pages_with_no_gap(serve, monkeypatch):
    monkeypatch.setattr(floor_calls, "EVENTS_IN_A_REPLY", 7)
    served = serve("stock-bots", "--seed", 1, seconds=30)
    ann = served.client("ann-secret")
    pages = [ann.get("/floor/events")]
    served.run_for(10)
    while pages[-1]["more"]:
        pages.append(ann.get("/floor/events", after=pages[-1]["cursor"]))
    seen = served.do(served.classroom.floors.seat_of, served.classroom.people[0]).view.events.all
    assert len(pages) > 2
    assert [event["cursor"] for page in pages for event in page["events"]] == [f"1.1.{n + 1}" for n in range(len(seen))]
    assert [kind for page in pages for kind in kinds(page)] == [event.kind for event in seen]


def test_a_cursor_from_the_last_round_leads_to_the_start_of_this_one(serve):
    served = serve("--rounds", 2, text=QUIET_STOCK)
    ann = served.client("ann-secret")
    ann.order("BUY", 100, "ALGO")
    cursor = ann.get("/floor/seat")["cursor"]
    for line in ("end", "next", "open"):
        served.trainer(line)
    assert ann.get("/floor/events", after=cursor)["events"][0]["cursor"] == "2.1.1"
    assert ann.get("/orders", status="TRANSACTED") == []
    assert "not a cursor" in ann.fails("GET", "/floor/events", after="7")[2]


def streamed(client, count, then=lambda: None, **headers):
    with client.session.get(f"{client.base}/floor/stream", headers=headers, stream=True, timeout=PATIENCE) as response:
        then()
        lines = (line for line in response.iter_lines(chunk_size=None) if line.startswith(b"data: "))
        return [json.loads(line.removeprefix(b"data: ")) for line in islice(lines, count)]


def test_the_stream_goes_on_from_the_last_event_that_was_read(quiet, ann):
    opening = streamed(ann, len(ann.get("/floor/events")["events"]))
    quiet.types("Ann Lee", "buy 100 ALGO @ 20")
    rest = streamed(ann, 2, lambda: quiet.types("Ann Lee", "cancel 1"), **{"Last-Event-ID": opening[-1]["cursor"]})
    assert opening + rest == ann.get("/floor/events")["events"]
    assert kinds({"events": rest}) == ["accepted", "cancelled"]


def test_what_is_not_there_is_a_json_error(ann):
    for method, path in (("GET", "/nothing"), ("POST", "/tenders/1"), ("PUT", "/orders")):
        response = ann.session.request(method, ann.base + path)
        assert (response.status_code, response.json()["code"]) == (requests.codes.not_found, "NOT_FOUND")
