"""The lessons in which days pass, played at the screen."""

import pytest

from floor.exchange.language.printer import member_words
from floor.exchange.language.script import parse_script
from tests.screens.driver import Screen, lesson_state, script_state

LESSONS = ["time-decay-and-gamma", "implied-and-realised", "earnings", "expiry-and-pin-risk", "early-exercise"]
NOTHING_LEFT = """
date 2004-10-15
list XYZ041015C45
member T trader
seat T
underlying XYZ 50.00 / 50.02
open
next-day
open
task "Sell the stock."
goal trade seller=T
"""


def step_to_a_task(screen):
    for _ in range(200):
        if screen.state.view.playback.open_task or screen.state.view.playback.over:
            break
        screen.keys(".")
    return screen.state.view.playback.open_task


@pytest.mark.parametrize("name", LESSONS)
def test_typing_the_model_answers_earns_full_marks(name):
    screen = Screen(lesson_state(name), (80, 24))
    tasks = iter(screen.market.playback.script.tasks)
    while step_to_a_task(screen):
        for step in next(tasks).solution:
            screen.command(member_words(step.command))
    assert screen.state.seat.debrief().points == 100


@pytest.mark.parametrize("keys", [(), ("u",), ("u", "u"), ("F", "escape"), ("left", "right", "b", "escape")])
def test_the_stock_can_be_traded_once_every_option_has_expired(keys):
    screen = Screen(script_state(parse_script(NOTHING_LEFT)), (80, 24))
    step_to_a_task(screen)
    screen.keys(*keys).command("sell 100 XYZ")
    assert screen.state.view.own.position("XYZ") == -100
