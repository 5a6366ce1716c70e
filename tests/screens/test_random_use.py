"""Seeded random keys, clicks, pastes and resizes. FLOOR_RANDOM_SEEDS asks for more of them."""

import asyncio
import os
import random

import pytest
from textual import events

from floor.exchange.language.script import parse_script
from floor.exchange.venues.loader import BUILT_IN
from floor.teaching.course.lessons import course_files
from floor.teaching.playback.runner import replay
from keymaps.loader import load_keymap
from screens.app.app import FloorApp
from screens.text import width_of
from screens.workspace.widgets.drawable import Box
from tests.screens.driver import Screen, lesson_state, live_state, staged_state

KEYS = sorted({key for keys in load_keymap("default").keys.values() for key in keys} - {"q", "ctrl+q"})
KEYS += ["enter", "escape", "down", "up", "tab"] * 8 + ["backspace", "home", "c", "c", *"0123456789.yz[é字"]
SIZES = [(80, 24), (120, 36), (200, 50), (72, 20), (110, 30), (109, 60), (300, 21), (1, 1), (40, 10)]
PASTES = [
    "buy 7 @ 0.05 id=mine",
    "sell 3",
    "buy 200 XYZ @ 45",
    "BUY +1 COLLAR XYZ 100 15 OCT 04 55/45 CALL/PUT/XYZ @50.00 LMT",
    "buy 999999999 @ 999999999",
    "buy 1 @ 0.05 aon",
    "halt",
    "open",
    "close",
    "fast on",
    "wait 40s",
    "set tick penny",
    "set tick standard",
    "list ABC",
    "list XYZ041015C51",
    "seat ACME",
    "seat SPEC",
    "crowd off",
    "point order c1",
    'say "[bold]{why} {nothing} [/"',
    "quote 1 @ 0.05 / 1 @ 900",
    "underlying XYZ - / -",
    "away 1 / -",
    "BUY +2 VERTICAL XYZ 100 15 OCT 04 50/55 CALL @.85 LMT",
    "SELL -1 XYZ 100 15 OCT 04 50 PUT @1.25 LMT GTC",
    "BUY +1 CALENDAR XYZ 100 19 NOV 04/15 OCT 04 50 CALL @.50 LMT",
    "\x1b[2J[red",
    "a\nb\nc",
    "字" * 300,
    "",
]


def some_state(chance):
    kind = chance.random()
    if kind < 0.6:
        return live_state(
            "--venue", chance.choice(BUILT_IN), "--seat", chance.choice(["specialist", "maker", "broker"])
        )
    return lesson_state(chance.choice(course_files()).stem) if kind < 0.9 else staged_state(post="", seat="NOBODY")


def one_random_act(screen, chance):
    roll = chance.random()
    if roll < 0.7:
        screen.press(chance.choice(KEYS))
    elif roll < 0.8:
        view, box = chance.choice(list(screen.placed().values()))
        screen.click(view, chance.randrange(box.width), chance.randrange(box.height))
        screen.scroll(view, chance.choice(["up", "down"]))
    elif roll < 0.87:
        screen.paste(chance.choice(PASTES))
        screen.press("enter")
    elif roll < 0.9:
        screen.screen = Box(0, 0, *chance.choice(SIZES))
    else:
        screen.tick(chance.choice([16, 250, 250, 3000]))


@pytest.mark.parametrize("seed", range(int(os.environ.get("FLOOR_RANDOM_SEEDS", "12"))))
def test_nothing_breaks_the_screen_or_its_journal(seed):
    chance = random.Random(seed)
    screen = Screen(some_state(chance))
    for _ in range(250):
        one_random_act(screen, chance)
        for view, box in screen.placed().values():
            lines = view.draw(box.width, box.height)
            assert [width_of(line) for line in lines] == [box.width] * box.height, type(view)
            assert all(text.isprintable() for line in lines for text, _ in line)
            assert 0 <= box.x <= screen.screen.width - box.width
            assert 0 <= box.y <= screen.screen.height - box.height
    market = screen.market
    market.close()
    again = replay(parse_script(market.journal.text))
    assert [(event.at, event.kind, event.rule) for event in again.log] == [
        (event.at, event.kind, event.rule) for event in market.log
    ]


def test_nothing_breaks_the_textual_app():
    async def use(app, chance):
        async with app.run_test(size=(120, 36)) as pilot:
            for _ in range(150):
                roll = chance.random()
                if roll < 0.8:
                    key = chance.choice(KEYS)
                    app.post_message(events.Key(key, key if len(key) == 1 else None))
                elif roll < 0.86:
                    await pilot.click(offset=(chance.randrange(app.size.width), chance.randrange(app.size.height)))
                elif roll < 0.94:
                    app.post_message(events.Paste(chance.choice(PASTES)))
                else:
                    await pilot.resize_terminal(*chance.choice(SIZES))
            await pilot.pause()
            return app.is_running

    app = FloorApp(live_state(), still=True)
    assert asyncio.run(use(app, random.Random(1)))
    assert app.failure is None
