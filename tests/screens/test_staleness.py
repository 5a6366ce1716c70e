"""What is on the screen is the floor as it is now: after a rewind, after a refusal, and when only time has passed."""

import asyncio

from floor.basics.commands import Quote
from floor.simulation.market.history import COMMANDS_BETWEEN_CHECKPOINTS
from screens.app.app import FloorApp
from tests.screens.driver import Screen, staged_state

BETWEEN_TASKS = """
crowd calm seed=1
instruct ACME buy 1 55C @ 0.30 id=k1 "A customer"
task "Buy something"
goal trade
"""


def test_a_clock_that_ends_with_no_event_leaves_the_timers_panel():
    state = staged_state("set broker-dealer-match on\nACME buy 10 55C @ 0.50 id=c1\nSPEC display c1\nwait 29s")

    async def picture_after_two_seconds(app):
        async with app.run_test(size=(120, 36)) as pilot:
            for _ in range(20):
                app.advance(100)
            await pilot.pause()
            return app.export_screenshot(simplify=True).replace("&#160;", " ")

    assert "exposure" in Screen(state).panel("timers")
    assert "No clock is running" in asyncio.run(picture_after_two_seconds(FloorApp(state, still=True)))


def test_after_a_rewind_the_ladder_has_the_size_of_the_trade_that_is_last_again():
    screen = Screen(staged_state("ACME buy 3 OCT 50C\nwait 1s"))
    for _ in range(COMMANDS_BETWEEN_CHECKPOINTS):  # so that the rewind does not play the first trade again
        screen.state.send(Quote("MM1", "XYZ041015C60"))
    screen.run_for(5).command("ACME buy 7 OCT 50C")
    assert "7▸" in screen.panel("ladder-0")
    assert "3▸" in screen.keys("r").type("2s").keys("enter").panel("ladder-0")


def test_the_chain_forgets_a_series_that_a_rewind_has_unlisted():
    screen = Screen(staged_state(), (80, 24)).command("list XYZ041015C52.5").keys("6", "escape")
    screen.keys("r", "enter").command("list XYZ041015C57.5").keys("6")
    assert "57.5" in screen.panel("chain")
    assert "52.5" not in screen.panel("chain")


def test_a_refused_decline_is_not_reported_as_done():
    screen = Screen(staged_state(BETWEEN_TASKS, seat="ACME")).keys("4", "k")
    assert "k1" in screen.market.state.seating.first.instructions
    assert "No task is open" in screen.panel("coach")


def test_refused_auto_quoting_is_not_reported_as_done():
    screen = Screen(staged_state(BETWEEN_TASKS, seat="MM1")).keys("o", *["down"] * 4, "right", "enter")
    assert not screen.state.view.own.auto_quote.on
    assert "No task is open" in screen.panel("coach")


def test_quotes_that_go_on_being_made_are_not_reported_as_pulled():
    screen = Screen(staged_state(f"auto-quote on\n{BETWEEN_TASKS}", seat="MM1")).keys("P")
    assert screen.state.view.own.auto_quote.on
    assert "No task is open" in screen.panel("coach")
