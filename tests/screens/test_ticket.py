from pathlib import Path

import pytest

from floor.analysis.ticket.draft import Draft, DraftLeg
from floor.analysis.ticket.templates import TEMPLATES
from floor.basics.orders import Leg
from tests.screens.driver import Screen, live_state, staged_state

TO_SECOND_SIZE = ("down", "down")
TO_PRICE = ("up",)


@pytest.fixture
def screen():
    return Screen(staged_state(seat="ACME"), (80, 24))


def sent(screen):
    return [
        (event.legs, event.price) for event in screen.events("accepted") if event.member == screen.state.view.member
    ]


def test_three_keys_send_a_one_by_two_call_spread_from_the_live_floor():
    ((legs, _),) = sent(Screen(live_state()).keys("c", "r", "enter"))
    assert legs == (Leg("buy", 10, "XYZ041015C50"), Leg("sell", 20, "XYZ041015C52.5"))


def test_the_price_is_for_one_unit_and_is_said_in_words(screen):
    ticket = screen.keys("c", "r").panel("dialog")
    assert "1×2 call ratio spread" in ticket
    assert "✓ ratio 1:2, 10 units" in ticket
    assert "bid 0.90 debit  mid 1.10 debit  offer 1.30 debit" in ticket
    assert "you pay $1,100" in ticket
    assert "most gain $3,900  most loss unlimited  break-even 51.10, 58.90" in ticket


def test_a_bad_ratio_says_why_cannot_be_sent_and_is_mended_with_one_key(screen):
    ticket = screen.keys("c", *TO_SECOND_SIZE).type("40").keys("enter").panel("dialog")
    assert "✗ 1:4 is beyond 1:3" in ticket
    assert ticket.count("✗Leg") == 2
    assert sent(screen) == []
    ((legs, _),) = sent(screen.keys("!", "enter"))
    assert [leg.qty for leg in legs] == [10, 30]


def test_reversing_flips_the_legs_and_the_price_once(screen):
    screen.keys("c", *TO_PRICE).type("1.60").keys("~")
    assert "you receive $1,600" in screen.panel("dialog")
    ((legs, net),) = sent(screen.keys("enter"))
    assert ([leg.side for leg in legs], net) == (["sell", "buy"], -16_000)


def test_a_minus_sign_is_a_credit(screen):
    assert "you receive $150" in screen.keys("c", *TO_PRICE).type("-0.15").panel("dialog")


@pytest.mark.parametrize(("price", "query"), [("c1.60", "your price is 1.60 credit"), ("16", "far through the market")])
def test_an_odd_price_must_be_confirmed(screen, price, query):
    screen.keys("c", *TO_PRICE).type(price).keys("enter", "enter")
    assert query in screen.panel("dialog")
    assert sent(screen) == []
    assert len(sent(screen.keys("y"))) == 1


def test_escape_keeps_the_draft(screen):
    screen.keys("c", "b", *TO_SECOND_SIZE).type("25").keys("escape")
    assert [leg.qty for leg in screen.keys("c").state.draft.legs] == ["10", "25"]


def test_no_stray_letter_wipes_legs_that_were_built_by_hand(screen):
    screen.keys("B", "right", "S", "c", "down", "d", "escape")
    assert [(leg.side, leg.series) for leg in screen.state.draft.legs] == [("buy", "Oct 50C"), ("sell", "55C")]


def test_a_series_is_completed_as_it_is_typed(screen):
    screen.keys("c", "*").type("45").keys("tab")
    assert screen.state.draft.legs[0].series == "45P"


def test_a_calendar_is_drawn_from_the_model_and_says_so(screen):
    ticket = screen.keys("c", "c").panel("dialog")
    assert "long call calendar" in ticket
    assert "later leg from the pricing model" in ticket


def test_the_mouse_can_turn_a_leg_round_and_send(screen):
    screen.keys("c").click_on("dialog", "sell  10").click_on("dialog", "Enter send")
    ((legs, _),) = sent(screen)
    assert [leg.side for leg in legs] == ["buy", "buy"]


@pytest.mark.parametrize("opening", [(), (":",), ("c",)])
def test_a_pasted_spread_is_decoded_and_not_sent(screen, opening):
    screen.keys(*opening).paste("SELL -3 VERTICAL XYZ 100 15 OCT 04 50/55 CALL @1.60 LMT")
    assert "bear call vertical" in screen.panel("dialog")
    assert "you receive $480" in screen.panel("dialog")
    assert sent(screen) == []


def test_a_bad_paste_leaves_the_ticket_as_it_was(screen):
    screen.keys("c").paste("BUY +1 VERTICAL XYZ 100 15 OCT 04 50/51 CALL @.50 LMT")
    assert "XYZ041015C51 is not listed" in screen.text()
    assert "bull call vertical" in screen.panel("dialog")


def test_the_complex_book_says_why_an_order_waits(screen):
    book = screen.keys("c", "enter", "9").panel("strategies")
    assert "10 × +1 Oct 50C -1 55C @ 1.60 debit" in book
    assert "the legs are 0.15 away" in book


@pytest.mark.parametrize(
    ("template", "name", "legs"),
    [
        ("covered", "covered call", ["buy 300 XYZ", "sell 3 XYZ041015C55"]),
        ("protective", "protective put", ["buy 300 XYZ", "buy 3 XYZ041015P45"]),
        ("collar", "long collar", ["buy 300 XYZ", "sell 3 XYZ041015C55", "buy 3 XYZ041015P45"]),
        ("conversion", "conversion", ["buy 300 XYZ", "sell 3 XYZ041015C50", "buy 3 XYZ041015P50"]),
    ],
)
def test_a_strategy_with_stock(screen, template, name, legs):
    screen.keys("c", "3", "/").type(template).keys("enter")
    assert f"Complex order  {name}" in screen.panel("dialog")
    ((legs_sent, _),) = sent(screen.keys("enter"))
    assert [f"{leg.side} {leg.qty} {leg.series}" for leg in legs_sent] == legs


def test_a_covered_call_is_priced_by_the_share_and_charted(screen):
    ticket = screen.keys("c", "1", "/").type("covered").keys("enter").panel("dialog")
    assert "bid 49.45 debit  mid 49.525 debit  offer 49.60 debit" in ticket
    assert "most gain $548  most loss $4,952  break-even 49.52" in ticket
    for label in ("+$548┤", "$0┤", "◆49.52", "▲50.02"):
        assert label in ticket


def test_an_odd_lot_of_stock_is_marked(screen):
    screen.keys("c", "/").type("covered").keys("enter", "down", "down").type("50")
    assert "✗Leg 2" in screen.panel("dialog")
    assert "not in whole hundreds" in screen.panel("dialog")


def test_the_quantity_sets_every_leg_and_leaves_the_price(screen):
    screen.keys("c", "r", *TO_PRICE).type("1.15").keys("down").type("125").keys("backspace", "]")
    assert sent(screen.keys("enter")) == [((Leg("buy", 13, "XYZ041015C50"), Leg("sell", 26, "XYZ041015C55")), 11_500)]


@pytest.mark.parametrize("keys", [("0",), ("5", "backspace"), ("1", ".", "5")])
def test_an_unfinished_quantity_is_not_sent(screen, keys):
    assert sent(screen.keys("c", *keys, "enter")) == []
    assert "the quantity needs a whole number" in screen.text()


STRIKES = range(41, 57)
MANY_SERIES = "".join(
    f"list XYZ041015C{strike}\nSPEC quote XYZ041015C{strike} 9 @ 1 / 9 @ 1.10\n" for strike in STRIKES
)


def ticket_of(legs, size):
    screen = Screen(staged_state(f"{MANY_SERIES}set max-legs {legs}", seat="ACME"), size).keys("c", "*")
    for number, strike in enumerate(STRIKES[:legs]):
        if number:
            screen.keys("down" if number == 1 else "&")  # a cleared ticket has two legs
        screen.type(f"oct {strike}c")
    return screen


def test_ten_legs_are_all_in_view_at_80_by_24_and_the_chart_is_a_key_away():
    screen = ticket_of(10, (80, 24)).keys("down")
    for shown in ("Leg 1 ", "Leg 10", "Net price", "✓ ratio", "break-even", "Enter send", "% chart"):
        assert shown in screen.panel("dialog")
    assert "▲50.02" in screen.keys("%").panel("dialog")
    assert "This venue takes 10 legs" in screen.keys("&").text()
    ((legs, _),) = sent(screen.keys("enter"))
    assert len(legs) == 10


@pytest.mark.parametrize("last_leg", ["mar 55p", "may 50c"], ids=["one expiry", "two expiries"])
def test_on_a_live_day_figures_give_way_to_ten_legs_and_are_a_key_away(last_leg):
    screen = Screen(live_state("--venue", "ise-2024", "--seat", "maker"), (80, 24)).keys("c", "*")
    legs = [f"mar {strike}{right}" for strike in (45, 47.5, 50, 52.5, 55) for right in "cp"]
    for number, series in enumerate([*legs[:9], last_leg]):
        if number:
            screen.keys("down" if number == 1 else "&")
        screen.type(series)
    ticket = screen.keys("down").panel("dialog")
    for shown in ("Leg 1 ", "Leg 10", "✓ ratio", " mid ", "× 100 shares", "Enter send", "% chart and more figures"):
        assert shown in ticket
    ticket = screen.keys("%").panel("dialog")
    assert "it adds delta" in ticket
    assert "break-even" in ticket


def test_legs_that_do_not_fit_scroll_with_the_cursor():
    screen = ticket_of(16, (72, 20))
    assert "Leg 16" in screen.panel("dialog")
    assert "of 16" in screen.panel("dialog")
    assert "Leg 1 " in screen.keys(*["up"] * 15).panel("dialog")
    assert "✓ ratio" in screen.panel("dialog")


PASTED_LINES = (Path(__file__).parents[1] / "ticket" / "pastes.txt").read_text().splitlines()
BOTH_MONTHS = " ".join(
    f"XYZ04{day}{right}{strike}" for day in (1015, 1119) for right in "CP" for strike in (45, 50, 55)
)
PASTED_ORDERS = [
    ("buy 1 1015P50", 12_500),
    ("sell 2 1015C50, buy 2 1015C55", -15_000),
    ("buy 1 1015C50, sell 1 1015C55", 15_000),
    ("sell 2 1015P50", 12_500),
    ("buy 1 1119C55, buy 1 1119P45, sell 1 1015C55, sell 1 1015P45", 10_000),
    ("sell 1 1119C50, buy 1 1119C55, buy 1 1015C50, sell 1 1015C55", -3_000),
    ("buy 100 XYZ, sell 1 1015C55", 490_000),
    ("buy 100 XYZ, sell 1 1015C55, buy 1 1015P45", 500_000),
]


@pytest.mark.parametrize("way_in", ["pasted in the bar", "typed in the bar", "pasted in the ticket"])
@pytest.mark.parametrize(("line", "order"), zip(PASTED_LINES, PASTED_ORDERS, strict=True))
def test_a_thinkorswim_line_becomes_the_order_that_it_means(way_in, line, order):
    screen = Screen(staged_state(f"list {BOTH_MONTHS}", seat="ACME"), (80, 24))
    if way_in.startswith("typed"):
        screen.command(line)
    else:
        screen.keys(":" if way_in.endswith("bar") else "c").paste(line)
    assert ("reports a fill" in screen.text()) == line.startswith(("BOT", "SOLD"))
    assert sent(screen) == []
    if not sent(screen.keys("enter")):
        screen.keys("y")
    (accepted,) = screen.events("accepted")
    legs = ", ".join(f"{leg.side} {leg.qty} {leg.series.removeprefix('XYZ04')}" for leg in accepted.legs or [accepted])
    assert (legs, accepted.price) == order


@pytest.mark.parametrize("opening", [":", "c"])
def test_a_morning_and_an_afternoon_expiry_make_a_calendar_that_can_gain(opening):
    post = """date 2026-09-14
list SPX260918P7000 SPXW260918P7000
member SPEC specialist
underlying SPX 7000 / 7000
SPEC quote SPX260918P7000 10 @ 40 / 10 @ 41
SPEC quote SPXW260918P7000 10 @ 44 / 10 @ 45
open"""
    screen = Screen(staged_state(post=post), (80, 24)).keys(opening)
    screen.paste("BUY +3 CALENDAR SPX 100 (Weeklys) 18 SEP 26/18 SEP 26 [AM] 7000 PUT @4.00 LMT")
    assert "long put calendar" in screen.panel("dialog")
    assert "most gain about $" in screen.panel("dialog")
    legs = Leg("buy", 3, "SPXW260918P7000"), Leg("sell", 3, "SPX260918P7000")
    assert sent(screen.keys("enter")) == [(legs, 40_000)]


@pytest.mark.parametrize("other_leg", ["XYZ041015C55", "XYZ"])
def test_a_mini_beside_a_full_size_leg_is_queried_and_shows_no_cost(other_leg):
    state = staged_state("list XYZ7041015C50\nSPEC quote XYZ7041015C50 20 @ 2.00 / 20 @ 2.20", seat="ACME")
    size = "100" if other_leg == "XYZ" else "1"
    state.draft = Draft([DraftLeg("sell", "1", "XYZ7041015C50"), DraftLeg("buy", size, other_leg)])
    ticket = Screen(state).keys("c").panel("dialog")
    assert "different numbers of shares" in ticket
    assert not any(words in ticket for words in ("you pay", "you receive", "shares)", "break-even"))


@pytest.mark.parametrize("name", [name for name, template in TEMPLATES.items() if template.with_stock])
def test_a_stock_template_on_a_mini_makes_an_order_that_the_venue_takes(name):
    state = staged_state("list XYZ7041015C50 XYZ7041015C55 XYZ7041015P50 XYZ7041015P45", seat="ACME")
    state.follow_the_listing()
    screen = Screen(state)
    state.ladders.open("XYZ7041015C50")
    screen.keys("c", "/").type(name).keys("enter")
    assert "full-size options" in screen.text()
    assert state.draft.template == name
    assert screen.keys("enter").events("accepted")
    assert not screen.events("rejected")


def test_with_only_minis_listed_a_stock_template_says_why_it_cannot_be_made():
    post = "list XYZ7041015C50 XYZ7041015C55\nmember ACME broker\nunderlying XYZ 50.00 / 50.05\nopen"
    screen = Screen(staged_state(post=post, seat="ACME")).keys("c", "/").type("covered").keys("enter")
    assert "needs full-size options" in screen.text()
    assert screen.state.draft.template == "vertical"
