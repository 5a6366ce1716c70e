"""Lazy players who sit at the real screen, and press its real keys."""

import random

from floor.basics.times import SECOND
from floor.simulation.seats.seat import Seat
from keymaps.actions import ACTIONS
from keymaps.loader import load_keymap
from screens.workspace.state import ScreenState
from tests.screens.driver import Screen

MINUTES = 10
LEAVES_THE_DAY = {"quit", "finish", "restart", "rewind", "new-day", "demos", "reports", "palette", "command"}
"""Random keys leave these out, with the palette and the command bar, which lead to them."""


class Hands:
    """One person at the screen for one day."""

    def __init__(self, market, seed):
        self.seat = Seat.solo(market)
        self.view = self.seat.view
        self.keymap = load_keymap("default")
        self.screen = Screen(ScreenState(self.seat, self.keymap))
        self.dice = random.Random(seed)
        self.seed = seed
        self._market = market

    def seconds(self):
        """Each second of the day, counted from 0. The clock runs whatever is pressed."""
        for second in range(MINUTES * 60):
            self._market.advance_to(self.view.now + SECOND)
            if self.view.phase != "closed":
                yield second

    def press(self, *actions):
        for action in actions:
            self.screen.press(self.keymap.keys[action][0])

    def type(self, line):
        self.screen.command(line)


def does_nothing(hands):
    for _ in hands.seconds():
        pass


def taps(action):
    def play(hands):
        for _ in hands.seconds():
            hands.press(action)

    return play


def taps_another_key(hands):
    """Each seed has the next of the keys that send something in this seat."""
    quoting = ("buy", "sell", "auto-quote", "volatility-up", "volatility-down", "skew-up", "skew-down", "hedge")
    keys = {
        "specialist": ("display", "ship", "announce", *quoting),
        "maker": quoting,
        "trader": ("buy", "sell", "hedge", "take-spread", "cancel"),
        "broker": ("buy", "sell", "cancel", "work", "select"),
    }[hands.view.role]
    taps(keys[hands.seed % len(keys)])(hands)


def presses_at_random(hands):
    actions = [name for name, action in ACTIONS.items() if action.scope == "floor" and name not in LEAVES_THE_DAY]
    for _ in hands.seconds():
        hands.press(hands.dice.choice(actions))
        if hands.dice.random() < 0.5:
            hands.screen.press("escape")  # or the day would be spent in the first dialog


def pulls_all_quotes(hands):
    for second in hands.seconds():
        if second == 0:
            hands.press("pull-quotes")


def types_once(line):
    def play(hands):
        for second in hands.seconds():
            if second == 0:
                hands.type(line)

    return play


def makes_one_large_bet(hands):
    """On a rise or a fall by the toss of a coin, at some time in the first half."""
    when, right = hands.dice.randrange(MINUTES * 30), hands.dice.choice("CP")
    for second in hands.seconds():
        if second == when and hands.view.venue.trades == "stocks":
            hands.type(f"{'buy' if right == 'C' else 'sell'} 10000 XYZ")
        elif second == when:
            nearest_expiry = min(series.expiry for series in hands.view.books.listed() if series.expiry)
            hands.type(f"buy 200 XYZ{nearest_expiry:%y%m%d}{right}50")


def hedges_only(hands):
    """Flatten the delta every ten seconds, tap execute in between, and never look at volatility."""
    for second in hands.seconds():
        if second % 10 == 0:
            hands.press("hedge", "select")
            hands.screen.press("escape")
        else:
            hands.press("execute")


def follows_volatility_only(hands):
    """Copy the market's volatility, and never hedge, read the news or open the inbox."""
    for _ in hands.seconds():
        volatility = hands.view.own.volatility
        gap = volatility.market.level - volatility.own.level
        if abs(gap) >= volatility.step:
            hands.press("volatility-up" if gap > 0 else "volatility-down")


def sends_what_the_form_offers(hands):
    """Open each instruction's form in turn, and send the price and the slice that are already in it."""
    for second in hands.seconds():
        if second % 2 == 0:
            hands.press("inbox", "down" if second % 16 < 8 else "up", "work", "select")
            hands.screen.press("escape")
