"""A key that the screen names does what the screen says, whatever the seat, the keymap, the focus and the dialog."""

import random
import re
from collections import Counter
from functools import partial
from itertools import pairwise

import pytest

from floor.basics import commands as c
from floor.exchange.language.statements import AutoQuote, Decline, SetVolatility
from keymaps.loader import BUILT_IN
from screens.host.seat_canvas import SeatCanvas
from screens.keyboard.gestures import KeyPressed
from screens.text import plain
from screens.workspace.alerts import action_named, advice_shown
from tests.screens.driver import Screen, lesson_state, live_state, staged_state

STEPS = 70
WANDERING = (
    "inbox", "inbox", "timers", "blotter", "strategies", "chain", "tape", "ladder", "up", "down", "down", "right",
    "stock", "bigger", "buy", "command", "complex", "palette", "work",
)  # fmt: skip
FIXED_KEYS = {"Esc": "escape", "Enter": "enter", "Tab": "tab", "Space": "space"}
FIXED_KEYS |= {"↑": "up", "↓": "down", "←": "left", "→": "right"}
DIALOGS = {
    "why": "WhyReader", "why it waits": "WhyReader", "command": "CommandBar", "complex": "Ticket", "help": "Help",
    "edit and send": "Ticket", "course": "Course", "menu": "CommandPalette", "reports": "Reports", "new day": "NewDay",
    "quote": "QuoteEditor", "work it": "WorkDialog", "rewind": "Rewind", "rewind and try again": "Rewind",
    "strategies": "Menu", "end the day": "Menu", "stock": "StockDialog", "straddle": "StraddleDialog",
    "spreads": "SpreadsDialog",
}  # fmt: skip
"""What these words promise to open."""
SENDS = {
    "display": c.Display, "execute": c.Execute, "announce": c.Announce, "ship": c.Ship, "decline": Decline,
    "cancel": c.Cancel, "all": c.Cancel, "move a tick": c.Replace, "buy/sell": c.NewOrder, "vol": SetVolatility,
    "pull": c.Quote | AutoQuote, "cross now": c.NewOrder | c.NewComplex | c.Replace | c.Cancel,
    **dict.fromkeys(("send", "send it", "choose", "auction", "respond"), object),
}  # fmt: skip
"""What these words may send. No others may send anything."""


class Watched(Screen):
    """A screen that keeps what its seat sends."""

    def __init__(self, state, size=(120, 36)):
        super().__init__(state, size)
        self.sent, submit = [], state.seat.submit
        state.seat.submit = lambda statement: (self.sent.append(statement), submit(statement))[1]

    def key_for(self, label):
        keymap = self.state.keymap
        by_label = {keymap.label(action): keys[0] for action, keys in keymap.keys.items() if keys}
        return FIXED_KEYS.get(label) or by_label.get(label, label)

    def follow(self, labels):
        """Press these, and return what was sent."""
        self.sent.clear()
        self.keys(*map(self.key_for, labels))
        return list(self.sent)

    def do(self, action):
        return self.keys(self.state.keymap.keys[action][0])

    @property
    def dialog(self):
        return self.state.dialogs[-1] if self.state.dialogs else None

    def advice_keys(self):
        self.state.message = None
        lines = self.panels.coach.lines(400, 5)
        return [text for line in lines if "▸" in plain(line) for text, role in line if role == "key"]

    def hints(self):
        """Each panel, the keys that it names, and its words for them, from the frames and the footer as drawn."""
        for panel, box in self.placed().values():
            if not (panel.boxed or panel.name == "footer"):
                continue
            line, first = panel.draw(box.width, box.height)[-1], []
            for (labels, role), (words, _) in pairwise(line):
                if "key" in role.split() and words.strip() == "then:":
                    first = [labels]
                elif "key" in role.split():
                    yield from (
                        (panel, [*first, one], words.strip()) for one in labels.split("/") if one and one != "0-9"
                    )


def check_the_advice(screen):
    advice, labels = advice_shown(screen.state), screen.advice_keys()
    if not (advice and labels):
        return None
    if screen.state.playback.paused and not screen.state.dialogs:
        labels.pop()  # the key that plays on
    action, (wanted, *_), sent = action_named(advice), advice.commands, screen.follow(labels)
    if action == "work":
        assert (screen.dialog.instruction_id, sent) == (advice.topic.split()[0], [])
    elif action in ("hedge", "quote", "palette", "take-spread"):
        assert (screen.state.opened_by, sent) == ((action, screen.dialog), [])
    elif action in ("buy", "sell"):
        price = wanted.price or sent[0].price  # the ladder gives a market order a limit
        assert [(one.side, one.series, one.price) for one in sent] == [(wanted.side, wanted.series, price)]
        assert sent[0].qty <= max(wanted.qty, screen.state.sizes[0])
    elif isinstance(wanted, SetVolatility):
        assert [type(one) for one in sent] == [SetVolatility]
    elif action == "pull-quotes":
        assert (screen.state.view.own.auto_quote.on, list(screen.state.view.books.quoted_series())) == (False, [])
    else:
        assert sent == list(advice.commands), advice.text
    return action


def check_a_hint(screen, panel, labels, words):
    state, dialog, was_paused = screen.state, screen.dialog, screen.state.playback.paused
    named_order = marked_in(screen, panel)
    sent = screen.follow(labels)
    is_refused = state.message is not None and state.message.line[0][1] in ("warn", "bad")
    if dialog is None or words not in SENDS:
        assert all(isinstance(one, SENDS.get(words, ())) for one in sent) or words.startswith("move "), (words, sent)
    if named_order and words in ("display", "execute", "announce", "ship", "decline", "cancel", "move a tick"):
        assert {one.order for one in sent} <= {named_order}, (panel.name, words)
        assert sent or is_refused or screen.dialog, (panel.name, words)
    if words in DIALOGS and not is_refused:
        assert type(screen.dialog).__name__ == DIALOGS[words], words
        assert screen.dialog is not dialog
    if words in ("pause", "play"):
        assert (was_paused, state.playback.paused) == (words == "play", words == "pause")
    if words.startswith("back") and labels == ["Esc"]:
        assert dialog not in state.dialogs
        assert words == "back" or not state.dialogs
    if dialog:
        assert panel is dialog or labels == ["Esc"], (panel.name, words)
    assert state.quitting == (words == "quit")
    state.quitting = False


def marked_in(screen, panel):
    """The id on the row of this panel that its keys are said to act on."""
    if panel.name in ("blotter", "strategies"):
        return getattr(panel.selected, "id", None)
    rows = re.findall(r"▸.*", screen.panel(panel.name)) if panel.name in ("inbox", "timers") else []
    return next(
        (item.order.id for item in screen.panels.inbox.items() if rows and f"{item.order.id} " in rows[0]), None
    )


DAYS = [
    ("specialist", "composite"), ("specialist", "amex-etf"), ("maker", "ise-2024"), ("maker", "nasdaq"),
    ("broker", "composite"), ("broker", "ise-2024"), ("trader", "ise"),
]  # fmt: skip


@pytest.mark.parametrize("keymap", BUILT_IN)
@pytest.mark.parametrize(("seat", "venue"), DAYS)
def test_on_a_live_day(seat, venue, keymap):
    chance, checked = random.Random(f"{seat} {venue} {keymap}"), Counter()
    state = live_state("--seat", seat, "--venue", venue, "--keymap", keymap, "--seed", str(chance.randrange(99)))
    screen = Watched(state, chance.choice([(80, 24), (120, 36), (200, 50)]))
    for _ in range(STEPS):
        state.dialogs.clear()
        state.seat.set_paused(False)
        if state.view.has_advice and not checked["advice"]:
            state.seat.set_advice("coach")  # a hint may have turned it down
        for _ in range(8):
            screen.tick(250)
        screen.text()
        for action in chance.choices(WANDERING, k=chance.randrange(4)):
            if not state.dialogs:
                screen.do(action)
        if (chance.random() < 0.5 or not checked["advice"]) and check_the_advice(screen):
            checked["advice"] += 1
        elif hints := [hint for hint in screen.hints() if hint[2] != "choose"]:
            check_a_hint(screen, *chance.choice(hints))
            checked["hint"] += 1
    assert checked["advice"]
    assert checked["hint"]


def in_a_lesson(keymap, action):
    screen = Screen(lesson_state("2", "--keymap", keymap), (80, 24)).run_for(1)
    return Watched(screen.state, (80, 24)).do(action)


def after_the_close(keymap, action):
    screen = Watched(live_state("--keymap", keymap), (80, 24)).run_for(2).command("close")
    return screen if action == "score" else screen.keys("escape").do(action)


@pytest.mark.parametrize("keymap", BUILT_IN)
@pytest.mark.parametrize(
    ("start", "actions"),
    [
        (in_a_lesson, ("why", "help", "reports", "new-day", "glossary", "demos", "chain", "violations")),
        (after_the_close, ("score",)),
    ],
)
def test_away_from_trading_every_named_key_changes_something(start, actions, keymap):
    opened = partial(start, keymap)
    for action in actions:
        for number in range(len(list(opened(action).hints()))):
            screen = opened(action)
            _, labels, words = list(screen.hints())[number]
            if labels[-1] in ("↑", screen.state.keymap.label("up")) and screen.dialog:
                screen.keys("down")  # it is already at the top
            before = [panel.draw(box.width, box.height) for panel, box in screen.placed().values()]
            screen.follow(labels)
            after = [panel.draw(box.width, box.height) for panel, box in screen.placed().values()]
            assert after != before or screen.state.quitting, (action, labels, words)


def test_the_key_that_declines_leaves_the_customers_working_order_alone():
    screen = Watched(live_state("--seat", "broker", "--difficulty", "calm", "--seed", "3"))
    screen.run_for(2).command("decline k101")
    screen.command('instruct ACME buy 10 XYZ041015C50 @ 0.50 id=patient until=09:35:00 "No hurry"')
    screen.keys("I", "enter").command('instruct ACME sell 10 XYZ041015C50 @ 0.50 firm id=desk "Your own desk"')
    assert "Decline it with k." in screen.run_for(0.5).text()
    working = screen.state.view.orders.own()
    assert working
    assert "k decline" in screen.panel("footer")
    assert screen.follow(["k"]) == [Decline("desk")]
    assert screen.state.view.orders.own() == working


@pytest.mark.parametrize(("venue", "is_offered"), [("composite", True), ("nasdaq", False)])
def test_the_chain_offers_another_expiry_only_where_there_is_one(venue, is_offered):
    screen = Screen(live_state("--venue", venue, "--seat", "maker")).keys("6")
    assert ("PgDn expiry" in screen.panel("chain")) == is_offered


def test_an_action_with_no_key_is_not_offered(tmp_path):
    keymap = tmp_path / "mine.toml"
    keymap.write_text("display = []\ntimers = []", encoding="utf-8")
    assert "(no key)" not in Screen(staged_state("", "--keymap", str(keymap))).text()


def test_keys_bunched_in_a_hosted_seat_trade_at_the_price_of_the_ladder_that_they_reach():
    one_by_one, bunched = Watched(live_state("--seat", "maker")), Watched(live_state("--seat", "maker"))
    canvas = SeatCanvas(bunched)
    canvas.layers()
    for key in "0b":
        canvas.handle(KeyPressed(key))
    assert bunched.sent == one_by_one.follow("0b")
    assert bunched.sent[0].series == "XYZ"
