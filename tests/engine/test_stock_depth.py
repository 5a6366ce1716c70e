"""What the screens are given of the stock's own market."""

from itertools import islice

from floor.basics.prices import DOLLAR, PENNY
from floor.exchange.engine.custody import MOST_STOCK_PRICES, StockDepth
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from floor.exchange.rules.underlying import UnderlyingMarket
from floor.teaching.playback.runner import replay
from tests.language.scripts import on

OFFER = 50 * DOLLAR + 5 * PENNY


def market_after(lines):
    return replay(parse_script(on("amex", f"underlying XYZ 50.00 / 50.05\n{lines}"))).exchange.rule(UnderlyingMarket)


def test_the_depth_that_is_left():
    market = market_after("MM1 buy 7000 XYZ")
    assert list(islice(market.depth("XYZ", "buy").levels(), 2)) == [(OFFER + PENNY, 3_000), (OFFER + 2 * PENNY, 5_000)]
    assert next(market.depth("XYZ", "sell").levels()) == (50 * DOLLAR, 5_000)
    assert market.depth("ABC", "buy").fills(100) == []


def test_the_fills_are_what_the_order_then_gets():
    market = market_after("MM1 buy 7000 XYZ")
    fills = market.depth("XYZ", "buy").fills(9_000)
    _, *trades = market.exchange.send(parse_line("MM2 buy 9000 XYZ"))
    assert fills == [(trade.price, trade.qty) for trade in trades]
    assert (sum(fill.shares for fill in fills), fills[-1].price) == (9_000, OFFER + 3 * PENNY)


def test_the_largest_order_makes_a_bounded_number_of_trades():
    assert len(StockDepth("buy", OFFER, 1, 0).fills(999_999_999)) == MOST_STOCK_PRICES


def test_waiting_orders_are_live_orders_like_any_other():
    market = market_after("MM1 buy 1 XYZ @ 49.00 id=a\nMM1 buy 1 50C @ 0.50 id=b\nMM2 buy 1 XYZ @ 49.00 id=c")
    assert [order.id for order in market.waiting("XYZ") if order.member.name == "MM1"] == ["a"]
    assert [order.id for order in market.exchange.live_orders()] == ["a", "b", "c"]


def test_waiting_orders_fill_oldest_first_and_only_a_smaller_replacement_keeps_its_time():
    orders = "".join(f"MM1 buy 200 XYZ @ 49.00 id={name}\n" for name in "abc")
    market = market_after(f"{orders}MM1 replace a 300\nMM1 replace b 100")
    trades = market.exchange.send(parse_line("underlying XYZ 48.00 / 48.05"))
    assert [trade.buy for trade in trades] == ["b", "c", "a"]
