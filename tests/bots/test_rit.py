"""RIT's calls, over HTTP."""

import pytest
import requests
import ritc

from floor.basics.series import parse_series
from floor.hosting.classroom import limits
from tests.bots.conftest import QUIET_STOCK
from tests.bots.serving import ServedClass
from tests.host.classes import arrive, connect, new_class, resumed


def pick(reply, *fields):
    return tuple(reply[field] for field in fields)


def column(replies, field):
    return [reply[field] for reply in replies]


def test_the_status_follows_the_trainer_and_a_tick_is_a_second(serve):
    served = serve(text=QUIET_STOCK, seconds=None)
    ann = served.client("ann-secret")
    seen = [pick(ann.get("/case"), "status", "tick")]
    for line, seconds in (("open", 0), ("speed 1", 1), ("halt", 2), ("pause", 5), ("open", 1), ("end", 0)):
        served.trainer(line)
        served.run_for(seconds)
        seen.append(pick(ann.get("/case"), "status", "tick"))
    assert seen == [
        ("PAUSED", 0), ("PAUSED", 0), ("ACTIVE", 1), ("ACTIVE", 3), ("PAUSED", 3), ("ACTIVE", 4), ("STOPPED", 4),
    ]  # fmt: skip
    assert pick(ann.get("/case"), "name", "period", "ticks_per_period") == ("Quiet", 1, 300)


def test_a_round_is_not_active_until_it_has_books(serve):
    late = "venue nasdaq\nlist ALGO\nmember SPEC specialist\nopen\nwait 5s\nSPEC quote ALGO 500 @ 24.95 / 500 @ 25.05"
    served = serve(text=late, seconds=4)
    ann = served.client("ann-secret")
    assert ann.get("/case")["status"] == "PAUSED"
    served.run_for(1)
    assert ann.get("/case")["status"] == "ACTIVE"


@pytest.mark.parametrize(
    ("name", "tickers"),
    [("stock-bots", ["ALGO"]), ("option-bots", ["RTM", *(f"RTM{k}{right}" for k in range(48, 53) for right in "CP")])],
)
def test_a_shipped_round_has_a_first_entry_in_everything_from_start_to_end(serve, name, tickers):
    served = serve(name, "--seed", 3)
    ann = served.client("ann-secret")
    for seconds in (0, 140, 158):
        served.run_for(seconds)
        case, securities = ann.get("/case"), ann.get("/securities")
        assert (case["status"], column(securities, "ticker")) == ("ACTIVE", tickers)
        for security in securities:
            ticker = security["ticker"]
            book, (bar,) = (
                ann.get("/securities/book", ticker=ticker),
                ann.get("/securities/history", ticker=ticker, limit=1),
            )
            assert (book["bids"][0]["price"], book["asks"][0]["price"]) == pick(security, "bid", "ask")
            assert (bar["tick"], bar["close"]) == (case["tick"], security["last"])
    served.run_for(1)
    assert pick(ann.get("/case"), "status", "tick") == ("STOPPED", 300)
    assert [event for event in served.classroom.floors[1].market.log[:50] if event.kind == "rejected"] == []


@pytest.mark.parametrize(("name", "seed"), [("stock-bots", 4), ("option-bots", 3)])
def test_the_crowd_keeps_both_sides_of_each_book_in_a_shipped_round(tmp_path, name, seed):
    classroom = new_class(tmp_path / "class", name, "--seed", seed)
    (ann,) = arrive(classroom, "Ann")
    classroom.open()
    view = classroom.floors.seat_of(ann).view
    while not view.playback.over:
        assert all(view.books.market(series.name).shown.mid for series in view.books.listed())
        classroom.floors[1].tick(100)
    classroom.close()


def test_an_order_from_sending_to_filling(quiet, ann, bob):
    bob.order("BUY", 100, "ALGO", 20)
    sent = ann.order("BUY", 300.0, "algo", 25.00 - 0.02)
    assert sent == {
        "order_id": 1, "period": 1, "tick": 1, "trader_id": "ANN-LEE", "ticker": "ALGO", "type": "LIMIT",
        "quantity": 300, "action": "BUY", "price": 24.98, "quantity_filled": 0, "vwap": None, "status": "OPEN",
    }  # fmt: skip
    assert pick(bob.order("SELL", 100, "ALGO"), "order_id", "price", "vwap", "status") == (2, None, 24.98, "TRANSACTED")
    assert [pick(one, "quantity_filled", "status") for one in ann.get("/orders")] == [(100, "OPEN")]
    assert bob.order("SELL", 300, "ALGO")["vwap"] == 24.97
    assert (ann.get("/orders"), column(ann.get("/orders", status="TRANSACTED"), "order_id")) == ([], [1])
    ann.order("SELL", 100, "ALGO")
    (held,) = ann.get("/securities", ticker="ALGO")
    assert pick(held, "position", "vwap", "realized", "last", "volume") == (200, 24.98, -3, 24.95, 500)
    assert pick(held, "unrealized", "nlv") == (4, 5_000)
    assert ann.get("/trader") == {"trader_id": "ANN-LEE", "first_name": "Ann", "last_name": "Lee", "nlv": 1}
    assert [pick(limit, "name", "net", "net_limit") for limit in ann.get("/limits")] == [("position", 200, 4_000)]


@pytest.mark.parametrize("price", ["24.979999999999997", "24.980000000000004", "24.979999542236328", "2.498e1"])
def test_a_price_that_a_float_has_bent_is_the_one_that_was_meant(ann, price):
    assert ann.order("BUY", "99.99999999999999", "ALGO", price)["price"] == 24.98


@pytest.mark.parametrize(
    ("change", "code", "cause"),
    [
        ({"price": 24.985}, "REJECTED", "Off tick (rule tick): 24.985"),
        ({"price": 24.98001}, "BAD_REQUEST", "'24.98001' is off tick (rule tick)"),
        ({"price": "nan"}, "BAD_REQUEST", "'nan' is not a number"),
        ({"price": "1e999"}, "BAD_REQUEST", "too large"),
        ({"price": None}, "BAD_REQUEST", "Price is missing"),
        ({"quantity": 1.5}, "BAD_REQUEST", "quantity: '1.5' is not a whole number"),
        ({"quantity": 0}, "REJECTED", "(rule order-entry): A size must be above zero"),
        ({"action": "HOLD"}, "BAD_REQUEST", "'HOLD' is not BUY or SELL"),
        ({"ticker": "THOR_A"}, "BAD_REQUEST", "no security 'THOR_A'"),
        ({"ticker": None}, "BAD_REQUEST", "query string"),
        ({"dry_run": 1}, "BAD_REQUEST", "only for a MARKET order"),
    ],
)
def test_a_bad_order_is_refused_with_its_cause(ann, change, code, cause):
    order = {"ticker": "ALGO", "type": "LIMIT", "quantity": 100, "action": "BUY", "price": 24.98} | change
    status, given_code, message = ann.fails("POST", "/orders", **order)
    assert (status, given_code) == (400, code)
    assert cause in message
    assert ann.get("/orders") == []


def test_a_market_order_has_its_price_passed_over_and_a_dry_run_sends_nothing(ann):
    order = {"ticker": "CRZY_M", "type": "market", "quantity": 200, "action": "buy", "price": "None"}
    assert pick(ann.post("/orders", **order, dry_run=1), "order_id", "quantity_filled", "vwap") == (0, 200, 10.05)
    assert ann.get("/securities", ticker="CRZY_M")[0]["position"] == 0
    assert pick(ann.post("/orders", **order, dry_run=0), "order_id", "quantity_filled", "vwap") == (1, 200, 10.05)


def test_cancelling(ann, bob):
    for ticker in ("ALGO", "ALGO", "ALGO", "CRZY_M", "ALGO", "CRZY_M"):
        ann.order("BUY", 100, ticker, 5)
    assert bob.fails("DELETE", "/orders/{id}", id=1) == (404, "NOT_FOUND", "You have no order 1.")
    assert [ann.succeeds("DELETE", "/orders/{id}", id=1)["success"] for _ in range(2)] == [True, False]
    assert ann.post("/commands/cancel", ids="1, 2,99")["cancelled_order_ids"] == [2]
    assert ann.post("/commands/cancel", all=0, ticker="CRZY_M", ids="3")["cancelled_order_ids"] == [4, 6]
    assert ann.fails("POST", "/commands/cancel", query="Price > 1")[0] == 400
    assert ann.post("/commands/cancel", all=1, ticker="CRZY_M")["cancelled_order_ids"] == [3, 5]
    assert column(ann.get("/orders", status="CANCELLED"), "order_id") == [1, 2, 3, 4, 5, 6]


def test_a_book_names_only_his_own_orders(quiet, ann, bob):
    for client, price in ((bob, 24.98), (ann, 24.98), (bob, 24.98), (bob, 24.99)):
        client.order("BUY", 100, "ALGO", price)
    bids = ann.get("/securities/book", ticker="ALGO")["bids"]
    assert [pick(bid, "price", "quantity", "trader_id", "order_id") for bid in bids] == [
        (24.99, 100, "(ANON)", 0), (24.98, 200, "(ANON)", 0), (24.98, 100, "ANN-LEE", 1), (24.95, 500, "(ANON)", 0),
    ]  # fmt: skip
    assert ann.get("/securities/book", ticker="ALGO", limit=1)["bid"] == bids[:1]


def test_history_and_sales_are_newest_first(quiet, ann, bob):
    for actions, seconds in ((["BUY", "SELL"], 2), (["BUY"], 0)):
        for action in actions:
            bob.order(action, 100, "ALGO")
        quiet.run_for(seconds)
    bars = [pick(bar, "tick", "open", "high", "low", "close") for bar in ann.get("/securities/history", ticker="ALGO")]
    assert bars == [(3, *[25.05] * 4), (2, *[24.95] * 4), (1, 25.05, 25.05, 24.95, 24.95), (0, *[25.05] * 4)]
    sales = [pick(sale, "id", "tick", "price") for sale in ann.get("/securities/tas", ticker="ALGO")]
    assert sales == [(3, 3, 25.05), (2, 1, 24.95), (1, 1, 25.05)]
    for parameters, ids in (({"after": 1}, [3, 2]), ({"limit": 1}, [3]), ({"period": 2}, []), ({"after": 9}, [])):
        assert column(ann.get("/securities/tas", ticker="ALGO", **parameters), "id") == ids


def test_news_keeps_its_ids_when_the_oldest_is_dropped(quiet, ann):
    for number in range(1, 104):
        quiet.trainer(f"news Story {number} on ALGO")
    latest = ann.get("/news")
    assert (len(latest), pick(latest[0], "news_id", "ticker", "headline")) == (20, (103, "ALGO", "Story 103 on ALGO"))
    for parameters in ({"since": 101}, {"after": 101}, {"limit": 2}):
        assert column(ann.get("/news", **parameters), "news_id") == [103, 102]


def test_a_stock_is_hedged_in_and_an_option_is_called_in_full_where_months_compete(serve):
    ann = serve("--venue", "ise", "--seed", 1).client("ann-secret")
    stock, option, *_ = ann.get("/securities")
    assert pick(stock, "ticker", "type", "size") == ("XYZ", "STOCK", 1)
    assert pick(option, "ticker", "type", "size", "underlying_tickers") == ("XYZ041015C42.5", "OPTION", 100, ["XYZ"])
    assert pick(ann.order("SELL", 100, "XYZ"), "status", "vwap") == ("TRANSACTED", stock["bid"])
    assert ann.order("BUY", 100, "XYZ", 40)["status"] == "OPEN"
    assert ann.post("/commands/cancel", ticker="XYZ")["cancelled_order_ids"] == [2]
    assert ann.get("/securities", ticker="OCT 50C")[0]["ticker"] == "XYZ041015C50"


@pytest.mark.parametrize(
    ("text", "name", "right"),
    [("crzy_m", "CRZY_M", None), ("RTM48C", "RTM48C", None), ("XYZ_101504C50", "XYZ041015C50", "C")],
)
def test_a_ticker_with_an_underscore_is_a_stock_and_other_spellings_keep_their_meaning(text, name, right):
    assert (parse_series(text).name, parse_series(text).right) == (name, right)


def test_orders_past_the_rate_get_the_wait_and_reads_go_on(quiet, ann):
    seat = quiet.do(quiet.classroom.floors.seat_of, quiet.classroom.people[0])
    seat.rate = limits.Allowance(limits.COMMANDS_A_SECOND, 2, lambda: 0)
    order = {"ticker": "ALGO", "type": "LIMIT", "quantity": 100, "action": "BUY", "price": 20}
    *taken, refused = (ann.request("POST", "/orders", **order) for _ in range(3))
    assert [response.headers["X-Wait-Until"] for response in taken] == ["0.0", "0.1"]
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "1")
    assert pick(refused.json(), "code", "wait") == ("RATE_LIMIT_EXCEEDED", 0.1)
    assert len(ann.get("/orders")) == 2


def test_his_screen_and_his_program_share_one_seat_and_one_journal(quiet, ann):
    screen, _ = quiet.do(connect, quiet.host, quiet.classroom.people[0], (200, 50))
    ann.order("BUY", 700, "ALGO", 24.97)
    assert "buy 700" in quiet.do(screen.canvas.workspace.text).lower()
    assert "ANN-LEE buy 700 ALGO @ 24.97 id=ann-lee:1\n" in quiet.classroom.floors[1].market.journal.text
    quiet.types("Ann Lee", "replace 1 200")
    assert [pick(one, "order_id", "quantity") for one in ann.get("/orders")] == [(1, 200)]
    quiet.types("Ann Lee", "replace 1 200 @ 24.96")
    assert [pick(one, "order_id", "price") for one in ann.get("/orders")] == [(2, 24.96)]


def test_ids_and_cursors_outlive_the_host(serve):
    served = serve("stock-bots", "--seed", 3, seconds=5)
    ann = served.client("ann-secret")
    for price in (None, 20, 21):
        ann.order("BUY", 100, "ALGO", price)
    served.run_for(5)
    served.trainer("pause")
    served.do(served.classroom.close)
    with ServedClass(served.do(resumed, served.classroom)[0]) as again:
        assert again.client("ann-secret").everything("ALGO") == ann.everything("ALGO")


def test_the_ritc_package_works_unchanged(serve, monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    served = serve("option-bots", "--seed", 3, seconds=10)
    rit = ritc.RIT("ann-secret", "127.0.0.1", served.port)
    assert rit.get_case().status == ritc.Case.Status.ACTIVE
    assert rit.get_trader().trader_id == "ANN-LEE"
    assert [limit.name for limit in rit.get_limits()] == ["delta", "vega", "position"]
    assert "20%" in rit.get_news(since=0)[0].body
    assert [
        list(rit.get_tenders()),
        list(rit.get_assets()),
        list(rit.get_leases()),
        list(rit.get_assets_history()),
    ] == [[]] * 4
    assert set(rit.get_securities()[0]) == set(ritc.Security.__annotations__)
    assert rit.get_securities(ticker="RTM50C")[0].type == ritc.Security.Type.OPTION
    ask = rit.get_securities_book(ticker="RTM50C", limit=1).asks[0].price
    buy = {"ticker": "RTM50C", "quantity": 1.0, "action": ritc.Order.Action.BUY}
    assert rit.post_orders(type=ritc.Order.Type.MARKET, **buy).vwap == ask
    assert (
        rit.get_securities_tas(ticker="RTM50C")[0].price == rit.get_securities_history(ticker="RTM50C")[0].close == ask
    )

    seat = served.do(served.classroom.floors.seat_of, served.classroom.people[0])
    seat.rate = limits.Allowance(limits.COMMANDS_A_SECOND, 1)  # so that it has to wait and send again
    ids = [rit.post_orders(True, type=ritc.Order.Type.LIMIT, price=0.1 + 0.2, **buy).order_id for _ in range(3)]
    assert [order.order_id for order in rit.get_orders(status=ritc.Order.Status.OPEN)] == ids
    assert rit.delete_orders(ids[0]).success
    assert rit.get_orders(ids[0]).status == ritc.Order.Status.CANCELLED
    assert list(rit.post_commands_cancel(all=1).cancelled_order_ids) == ids[1:]
    with pytest.raises(requests.HTTPError, match="401"):
        ritc.RIT("wrong", "127.0.0.1", served.port).get_case()
