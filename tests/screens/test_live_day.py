"""A scored day on the screen: risk, news, volatility, advice, a broker's work, the autopilot and the debrief."""

import re

import pytest

from floor.basics.files.folders import data_folder
from floor.basics.times import START_OF_DAY
from floor.exchange.language.parser import parse_line
from floor.teaching.course.progress import Progress
from screens.text import plain
from tests.rivals.days import hold_the_rivals
from tests.screens.driver import Screen, live_state
from tests.screens.newcomer import advice_on, follow_the_advice, play_the_day

SMALL = (80, 24)


def calm_day(seat, *options, size=SMALL):
    return Screen(live_state("--seat", seat, "--difficulty", "calm", *options), size).run_for(2)


def happen(screen, *lines):
    """As a script would, so that the day still counts."""
    for line in lines:
        screen.market.submit(parse_line(line))
    return screen.run_for(0.1)


def delta_limit(screen):
    return screen.state.view.own.risk.delta.limit


def to_the_close(screen):
    while not screen.state.playback.over:
        screen.tick(250)
    return screen


@pytest.mark.parametrize("keys", ["", "6", "8", "$", "n", "c", "o", "0"])
@pytest.mark.parametrize("size", [SMALL, (72, 20), (120, 36)])
def test_the_stock_the_risk_and_the_score_stay_in_view(size, keys):
    screen = calm_day("specialist", size=size).keys(*keys)
    status, gauges, *_ = screen.text().split("\n")
    assert re.match(r" XYZ 50\.\d\d ", status)
    assert re.match(rf" delta \S+/{delta_limit(screen):,} .*vega \S+/1,500 .*score \d+", gauges)


def test_early_in_a_day_he_sees_how_he_is_doing_and_what_ending_it_would_score():
    screen = calm_day("maker", size=(200, 50)).run_for(13)
    score = screen.state.view.own.score
    earned = sum(part.points for part in score.parts)
    assert score.points <= 5 < earned
    assert f"score {earned} so far" in screen.panel("gauges")
    assert "It counts in full from 5 minutes." in screen.panel("score")
    assert "Capped" not in screen.text()
    assert f"Ending at once scores only {score.points}." in screen.keys("O").panel("dialog")
    assert "so far" not in screen.keys("enter", "escape").panel("gauges")


def test_an_early_score_hides_no_other_cap():
    screen = calm_day("maker", size=(200, 50)).command("MM2 buy 1 @ 0.05")
    assert "score 0 capped" in screen.panel("gauges")
    assert "Capped at 0. You acted" in screen.panel("score")


def test_a_limit_is_warned_of_before_it_is_passed():
    screen = happen(calm_day("maker"), "set delta-limit 3000").keys("P").command("buy 2500 XYZ")
    assert "NEAR" in screen.panel("gauges")
    assert "against a limit of 3,000: near it" in screen.panel("coach")
    assert "Press F" in screen.keys("A").panel("coach")
    assert "OVER" in screen.command("buy 2500 XYZ").panel("gauges")
    assert "delta +0/3,000" in screen.keys("F", "enter").panel("gauges")


def test_a_fresh_headline_has_a_banner_and_then_stays_in_the_news():
    screen = happen(calm_day("maker"), "set random-news off", 'news "Fire at [b]XYZ[/b]"')
    *_, banner, advice, reason, more, keys = screen.text().split("\n")
    assert "NEWS  Fire at [b]XYZ[/b]" in banner
    assert f"{advice} {reason} {more}".split() == screen.panel("coach").split()
    assert "P pull" in keys
    assert "NEWS  Fire at" in screen.keys(":").panel("footer")
    screen.keys("escape")
    assert "NEWS" not in screen.run_for(11).text()
    assert "09:30:02 Fire at" in screen.keys("n").panel("news")


def test_an_announcement_is_counted_down():
    screen = happen(calm_day("maker"), "set random-news off", 'news due=09:30:32 "Earnings"').run_for(12)
    assert "news in 18s" in screen.panel("gauges")
    assert "NEWS  In 8s: Earnings" in screen.run_for(10).panel("headline")


def test_keys_and_the_quote_editor_steer_the_seats_own_volatility():
    screen = calm_day("maker")
    before = screen.state.view.own.volatility
    after = screen.keys(")", ")", "(", "{").state.view.own.volatility.own
    assert (after.level, after.skew) == (before.own.level + before.step, before.own.skew - before.step)
    view = screen.keys("o", "up", "up").type("41.5").keys("enter").state.view
    assert view.own.volatility.own.level == 4_150
    assert view.own.auto_quote.on
    assert "out of range" in screen.keys("o", "up", "up").type("0").keys("enter").panel("dialog")


def test_a_message_does_not_hide_what_needs_doing():
    coach = calm_day("maker").keys("P").panel("coach")
    assert "Pulled your quotes" in coach
    assert "▸ You have no quotes" in coach


def test_the_specialists_keys_act_on_the_order_that_the_advice_names():
    screen = calm_day("specialist").keys("P", "A")
    happen(screen, "BOLT buy 5 NOV 45C @ 1 no-display id=quiet", "SPEC announce quiet")
    while "to display it" not in advice_on(screen):
        screen.run_for(0.5)
    advised = advice_on(screen).split()[2]
    assert f"▸{advised}" in screen.panel("inbox")
    assert f"Displayed {advised}" in screen.keys("d").panel("coach")


@pytest.fixture
def broker():
    screen = Screen(live_state("--seat", "broker", "--venue", "ise", "--difficulty", "calm"), SMALL).run_for(2)
    return happen(screen, "decline k101", 'instruct ACME buy 80 XYZ050121C45 @ 9.00 id=big until=09:30:50 "A block"')


def working(screen):
    return [(order.open, order.price) for order in screen.state.view.orders.own()]


def test_the_form_opens_at_the_offer_so_that_bettering_it_is_his_own_work(broker):
    offer = broker.state.view.books.market("XYZ050121C45").shown.ask
    (sent,) = (event for event in broker.keys("I", "enter").events("accepted") if event.member == "ACME")
    assert (sent.qty, sent.price) == (20, offer)


def test_a_broker_sends_a_slice_at_his_own_price_and_moves_it(broker):
    broker.keys("I").type("5").keys("down", "left", "enter")
    assert working(broker) == [(15, 50_000)]
    assert "15 working at 5.00, mark" in broker.panel("inbox")
    assert working(broker.keys("I", "right", "enter")) == [(15, 51_000)]
    assert [event.qty for event in broker.keys("e").events("accepted") if event.member == "ACME"][-1] == 65


def test_a_slice_of_nothing_cancels_the_working_order_and_keeps_the_instruction(broker):
    assert working(broker.keys("I").type("5").keys("enter"))
    assert working(broker.keys("I", "down").type("0").keys("enter")) == []
    assert "0/80" in broker.panel("inbox")


def test_the_form_repeats_the_whole_of_an_open_headline(broker):
    happen(
        broker, 'news "Newswire: XYZ wins a large contract in Ohio, worth about 0.30 a share. XYZ is up 0.05 on it."'
    )
    words = " ".join(broker.keys("I").panel("dialog").replace("┃", "").split())
    assert "XYZ is up 0.05 on it. This order's delta is +0." in words


def test_an_urgent_instruction_goes_to_the_top_with_its_cost(broker):
    happen(broker, 'instruct ACME sell 5 XYZ050121C45 id=now until=09:31:50 waiting-cost=30 "Urgent"')
    inbox = broker.panel("inbox")
    assert inbox.index("now sell 5") < inbox.index("$30/s") < inbox.index("big buy 80")
    assert "$30." in broker.keys("I").panel("dialog")


@pytest.mark.parametrize(
    ("keys", "fault"), [("9.1", "beyond the customer's limit of 9.00"), (("down", "8", "1"), "from 1 to 80")]
)
def test_he_cannot_go_beyond_the_instruction(broker, keys, fault):
    assert fault in broker.keys("I", *keys, "enter").panel("dialog")
    assert working(broker) == []


@pytest.mark.parametrize(("seat", "key"), [("broker", "I"), ("maker", "F")])
def test_a_key_that_proposes_an_order_never_sends_it(seat, key):
    screen = calm_day(seat).run_for(20)
    if key == "F":
        screen.command("buy 500 XYZ")  # so that there is a delta to hedge
    sent = len(screen.events("accepted"))
    assert screen.keys(key, key, key).state.dialogs
    assert screen.events("accepted")[sent:] == []


def test_the_autopilot_is_marked_and_can_be_taken_over():
    screen = calm_day("maker", "--autopilot")
    assert "AUTOPILOT" in screen.panel("status")
    assert "t take over" in screen.panel("footer")
    assert "The autopilot has this seat. t takes over" in screen.keys("b").panel("coach")
    assert "AUTOPILOT" not in screen.keys("t").text()
    assert "Sent" in screen.keys("b").panel("coach")
    assert "does not count for your best" in screen.keys("O", "enter").panel("dialog")
    assert not (data_folder() / "progress.json").exists()


def test_the_debrief_adds_up_and_rewinds_to_a_costly_moment():
    screen = to_the_close(calm_day("maker", "--minutes", "3"))
    text, day = "".join(screen.keys("right").panel("dialog") for _ in range(3)), screen.state.seat.debrief().day
    assert f"Score {day.score.points} of 100" in text
    for words in ("Presence", "Spread earned", "Adverse selection", "Fees", "┤", "09:33", "r rewind there"):
        assert words in text
    assert day.moments[0].better[:40] in text
    assert "Debrief" in screen.keys("escape", "$").panel("dialog")
    screen.keys("right", "down", "r")
    assert screen.state.view.now == max(START_OF_DAY, day.moments[1].rewind_to)


def test_the_best_score_is_kept_for_each_seat_and_difficulty_beside_a_format_1_file(monkeypatch):
    data_folder().mkdir(parents=True, exist_ok=True)
    (data_folder() / "progress.json").write_text('{"version": 1, "lessons": {"old": {"finished": 2, "best": 90}}}')
    screen = calm_day("maker").run_for(10).keys("O", "enter")
    first = screen.state.view.own.score.points
    assert "Your first score as maker on calm" in screen.panel("dialog")
    monkeypatch.setattr("random.randrange", lambda *bounds: 7)  # the seed of each further day
    monkeypatch.setattr("screens.day_words.times_noted", lambda seed: 1)  # as if it were new each time
    screen.keys("enter").run_for(40).keys("O", "enter")
    assert f"A new best as maker on calm: it was {first}" in screen.panel("dialog")
    best = screen.state.view.own.score.points
    assert f"Your best as maker on calm is {best}" in screen.keys("enter").run_for(2).keys("O", "enter").panel("dialog")
    assert "Your first score as broker" in calm_day("broker").keys("O", "enter").panel("dialog")
    assert Progress().standing("old") == "✓ best 90"


@pytest.mark.parametrize("name", ["easy", "composite"])
def test_a_day_on_a_venue_file_is_never_his_best(tmp_path, name):
    venue = tmp_path / f"{name}.toml"
    venue.write_text('extends = "composite"\n[settings]\nfull-score-after = "1s"')
    screen = calm_day("maker", "--venue", str(venue)).keys("O", "enter")
    assert "a venue of your own does not count for your best" in screen.panel("dialog")
    assert not (data_folder() / "progress.json").exists()


def test_the_verdict_and_the_best_score_do_not_run_together():
    _, verdict, best, *_ = calm_day("specialist").keys("O", "enter").panel("dialog").split("\n")
    assert verdict.strip("┃ ").endswith("short of a pass")
    assert best.strip("┃ ") == "Practice, with the coach. Your first score as specialist on calm."


@pytest.mark.parametrize(
    ("seat", "listed", "left_out"),
    [
        ("specialist", "ship it to another", "work an instruction"),
        ("maker", "raise your volatility", "ship it to another"),
        ("broker", "send it as given", "raise your volatility"),
    ],
)
def test_help_lists_the_keys_of_his_own_seat(seat, listed, left_out):
    page = calm_day(seat, size=(120, 100)).keys("?").panel("dialog")
    assert listed in page
    assert left_out not in page
    assert "what a good member would do now" in page


@pytest.mark.parametrize(
    ("seat", "words", "has_it", "lacks_it"),
    [
        ("maker", "respond to an auction", "ise-2024", "ise"),
        ("maker", "re-enter", "ise-2024", "composite"),
        ("broker", "auction what is left", "ise-2024", "amex"),
        ("specialist", "ship it", "amex", "ise-2024"),
        ("specialist", "Inbox", "ise", "ise-2024"),
        ("maker", "your volatility", "phlx", "nasdaq"),
        ("broker", "complex order ticket", "ise", "amex-etf"),
    ],
)
@pytest.mark.parametrize("key", ["?", "ctrl+p"], ids=["help", "palette"])
def test_lists_of_keys_leave_out_what_the_venue_lacks(key, seat, words, has_it, lacks_it):
    def listed_on(venue):
        screen = calm_day(seat, "--venue", venue, size=(120, 120)).keys(key)
        if key == "ctrl+p":
            return any(words in plain(option.label) for option in screen.state.dialogs[-1].options)
        return words in screen.panel("dialog")

    assert (listed_on(has_it), listed_on(lacks_it)) == (True, False)


def test_help_keeps_the_keys_that_work_on_a_venue_for_stocks():
    page = calm_day("maker", "--venue", "nasdaq", size=(120, 120)).keys("?").panel("dialog")
    assert "flattens delta" in page
    assert "the stock's ladder" in page


def test_a_maker_with_a_large_stock_position_is_told_to_quote_smaller_and_then_larger_again():
    screen = Screen(live_state("--venue", "nasdaq", "--seat", "maker"), SMALL)
    happen(screen, "MM2 sell 4000 XYZ @ 49.91", "MM1 buy 4000 XYZ @ 49.91 ioc")
    assert "auto-quote a size of 500" in advice_on(screen)
    follow_the_advice(screen)
    assert screen.state.view.own.auto_quote.size == 500

    happen(screen, "MM2 buy 4000 XYZ @ 49.91", "MM1 sell 4000 XYZ @ 49.91 ioc")
    follow_the_advice(screen)
    assert screen.state.view.own.auto_quote.size == 1_500


@pytest.mark.parametrize("seat", ["specialist", "maker", "broker"])
def test_a_newcomer_who_follows_the_advice_passes_a_calm_day(seat, monkeypatch):
    monkeypatch.delenv("FLOOR_RIVALS")  # a solo day is scored against the simulated players
    rivals = hold_the_rivals(monkeypatch)
    screen = play_the_day(calm_day(seat, "--minutes", "10"), pace=2)
    rivals.have_finished = True
    screen.tick(250)
    assert "PASSED" in screen.panel("dialog")


def test_enter_sets_the_ladder_for_the_trade_that_would_cut_a_position():
    screen = happen(calm_day("maker", "--venue", "nasdaq"), "MM1 buy 4000 KLM")
    while "Trade some away" not in advice_on(screen):
        happen(screen, "MM1 buy 500 KLM").run_for(1)
    (order,) = screen.state.view.advice.commands
    held = screen.state.view.own.position("KLM")
    screen.keys("enter")
    assert (screen.panels.ladder.series, screen.panels.ladder.column.cursor) == ("KLM", order.price)
    assert screen.state.size == order.qty
    assert screen.keys("s").state.view.own.position("KLM") == held - screen.state.size


def test_enter_sets_the_ladder_for_advice_that_names_no_price():
    screen = happen(calm_day("trader"), "set random-news off", "set delta-limit 6000").command("buy 7300 XYZ")
    happen(screen, 'news "Company statement: XYZ wins, worth about 0.40 a share. XYZ is up 0.02 on it."')
    assert "Your delta is too large. Press Enter, then s" in advice_on(screen)
    (order,) = screen.state.view.advice.commands
    assert screen.keys("enter", "s").state.view.own.position("XYZ") == 7_300 - order.qty
    assert screen.keys("[").state.size == max(size for size in screen.state.sizes if size < order.qty)


def test_a_broker_is_not_offered_a_hedge_of_his_customers_trades():
    assert "A broker has nothing to hedge" in calm_day("broker").keys("F").panel("coach")
