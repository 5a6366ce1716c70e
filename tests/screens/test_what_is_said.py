"""What a live day says of an open headline, a stray volatility, an announced order and a broker's instruction."""

import pytest

from floor.exchange.language.parser import parse_line
from tests.screens.driver import POST, Screen, live_state, staged_state
from tests.screens.test_live_day import calm_day, happen, working
from tests.screens.test_trader import SIZES, words_of

HEADLINE = 'news "Newswire: XYZ wins a patent case in Ohio, worth about 0.24 a share. XYZ is up 0.06 on it."'


def with_a_headline(level="alerts", size=(120, 36)):
    return happen(calm_day("trader", "--advice", level, size=size), "set random-news off", HEADLINE)


@pytest.mark.parametrize("size", SIZES)
def test_a_headline_is_counted_down_everywhere_until_it_is_settled(size):
    screen = with_a_headline(size=size).run_for(12)
    assert "Open for 8s more: Newswire" in screen.panel("headline")
    assert "Open for 8s more: Newswire" in words_of(screen.keys("n").panel("news"))
    assert "Open for 8s more: Newswire" in screen.keys("u").panel("dialog")
    assert "Settled: Newswire" in screen.run_for(8).panel("dialog")
    assert "headline" not in screen.keys("escape").placed()


@pytest.mark.parametrize("keys", ["w", "nw"])
@pytest.mark.parametrize("level", ["coach", "alerts", "off"])
def test_why_gives_the_sources_odds_and_only_the_coach_does_the_sum(level, keys):
    page = words_of(with_a_headline(level).keys(*keys).panel("dialog"))
    assert "A newswire is right 65% of the time. A rumour is right 25%" in page
    assert ("rise about 0.10" in page) == (level == "coach")


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize(("by", "way", "side"), [(200, "above", "bids"), (-200, "below", "offers")])
def test_a_volatility_that_puts_the_quotes_through_the_marks_is_an_alert_at_once(size, by, way, side):
    screen = calm_day("specialist", "--advice", "alerts", size=size)
    happen(screen, "BOLT buy 1 XYZ050121C45 @ 0.05 no-display")
    assert "Your volatility" not in screen.panel("coach")
    level = screen.state.view.own.volatility.market.level + by
    said = words_of(screen.command(f"volatility {level / 100}").keys("up").panel("coach"))
    assert f"Your volatility is 2.0 points {way} the market's, so your {side} are at or through the mark." in said
    assert "Your volatility" not in screen.keys("P").panel("coach")


def test_so_is_one_that_has_gone_stale_but_not_with_wide_quotes_or_with_advice_off():
    screen = calm_day("maker", "--advice", "alerts")
    own = screen.keys(")", "(", "up").state.view.own.volatility.own.level
    screen.market.submit(parse_line(f"marks {(own + 300) / 100}"))
    assert "3.0 points below the market's" in words_of(screen.panel("coach"))
    assert "points below" not in screen.command("auto-quote on width=20").panel("coach")
    assert "points below" not in screen.command("auto-quote on width=4").command("advice off").panel("coach")


@pytest.mark.parametrize("wait", [0, 31])
def test_an_announced_order_is_said_to_need_nothing_more(wait):
    lines = "marks 30\nadvice alerts\nACME buy 5 OCT 50C @ 2.10 no-display id=c1"
    screen = Screen(staged_state(lines, post=f"venue amex\n{POST}"))
    assert "until the specialist displays" not in words_of(screen.keys("w").panel("dialog"))
    screen.keys("escape").run_for(wait).keys("a", "up")
    assert "announced, nothing due" in screen.panel("inbox")
    assert "waiting" not in screen.panel("coach")
    screen.panels.state.perform("inbox")
    assert "It needs nothing more." in screen.keys("w").panel("dialog")


def broker_with(instruction, *options):
    screen = calm_day("broker", "--venue", "ise", "--advice", "alerts", *options, size=(120, 36))
    return happen(screen, "decline k101", f'instruct ACME {instruction} id=big until=09:31:50 "A block"')


def sent(screen):
    return [(event.qty, event.price) for event in screen.events("accepted") if event.member == "ACME"]


def offer(screen):
    return screen.state.view.books.market("XYZ050121C45").shown.ask


BLOCK = "buy 80 XYZ050121C45 @ 9.00"
CREDIT_SPREAD = "sell 10 XYZ050121C45 and buy 10 XYZ050121C50 @ 1.00 credit"


def test_the_form_reopens_at_the_last_slices_size_and_the_crossing_price():
    screen = broker_with(BLOCK).keys("I", "down", "3", "enter")
    price = offer(screen)
    assert sent(screen.keys("I", "enter"))[1:] == [(3, price)]


def test_one_key_crosses_with_a_working_slice_and_sends_no_more_if_it_is_repeated():
    screen = broker_with(BLOCK).keys("I", "1", "down", "3", "enter")
    assert working(screen) == [(3, 10_000)]
    assert "e cross now" in screen.keys("I").panel("dialog")
    assert working(screen.keys("e", "e")) == []
    assert screen.state.view.work.progress_of("big").filled == 3


def test_crossing_keeps_to_the_customers_limit():
    screen = broker_with("buy 80 XYZ050121C45 @ 1.00").keys("I", "e")
    assert "beyond the customer's limit of 1.00" in screen.panel("dialog")
    assert sent(screen) == []


def test_typing_after_an_arrow_replaces_the_figure():
    screen = broker_with(BLOCK).keys("I", "left", "2", "down", "left", "2", "0", "enter")
    assert working(screen) == [(20, 20_000)]


def test_a_credit_spread_is_worked_as_a_credit():
    screen = broker_with(CREDIT_SPREAD).keys("I")
    form = words_of(screen.panel("dialog"))
    assert "Net credit" in form
    assert "their limit is 1.00 credit" in form
    assert "-" not in form
    assert "0.90 credit is beyond" in screen.type("0.9").keys("enter").panel("dialog")
    assert sent(screen.keys("escape", "I").type("4.9").keys("right", "enter")) == [(10, -49_500)]
    assert "10 working at 4.95 credit" in screen.panel("inbox")


def test_an_instructions_time_ends_at_the_close():
    screen = broker_with(BLOCK, "--minutes", "1")
    assert " 57s" in screen.panel("inbox")
    assert "57.9s" in screen.panel("coach")
    assert "in 57s" in words_of(screen.keys("I").panel("dialog"))


@pytest.mark.parametrize("size", SIZES[1:])
def test_the_violations_panel_says_in_whole_what_a_fine_was_for(size):
    screen = Screen(live_state("--seat", "specialist", "--difficulty", "calm"), size)
    happen(screen, "set delta-limit 1000").command("buy 2000 XYZ").run_for(12)
    assert "None. Fined for a risk limit." in screen.panel("violations")
