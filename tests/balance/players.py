"""The players of the balance table. All but the autopilot sit at the real screen, and press its real keys."""

import random
from typing import NamedTuple

from floor.basics.commands import Wait
from floor.basics.roles import ROLES
from floor.basics.times import MINUTE, SECOND
from floor.exchange.language.directives import MOST_TICKS
from floor.exchange.venues.loader import BUILT_IN, load_venue
from floor.simulation.autopilot import PilotedSeat
from floor.simulation.crowd.day import opening_statements
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.starting import start_day
from keymaps.actions import ACTIONS
from keymaps.loader import load_keymap
from screens.workspace.state import ScreenState
from tests.balance.table import OPTIONS_VENUES
from tests.screens.driver import Screen

MINUTES = 10
QUOTERS = ("specialist", "maker")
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
        """Each second of the day, counted from 0. The clock runs whatever he presses."""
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
        "broker": ("buy", "sell", "cancel", "work", "select"),
    }[hands.view.role]
    taps(keys[hands.seed % len(keys)])(hands)


def presses_at_random(hands):
    actions = [name for name, action in ACTIONS.items() if action.scope == "floor" and name not in LEAVES_THE_DAY]
    for _ in hands.seconds():
        hands.press(hands.dice.choice(actions))
        if hands.dice.random() < 0.5:
            hands.screen.press("escape")  # or he would spend the day in the first dialog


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
    """He flattens his delta every ten seconds, taps execute in between, and never looks at volatility."""
    for second in hands.seconds():
        if second % 10 == 0:
            hands.press("hedge", "select")
            hands.screen.press("escape")
        else:
            hands.press("execute")


def follows_volatility_only(hands):
    """He copies the market's volatility, and never hedges, reads the news or opens his inbox."""
    for _ in hands.seconds():
        volatility = hands.view.own.volatility
        gap = volatility.market.level - volatility.own.level
        if abs(gap) >= volatility.step:
            hands.press("volatility-up" if gap > 0 else "volatility-down")


def sends_what_the_form_offers(hands):
    """He opens each instruction's form in turn, and sends the price and the slice that are already in it."""
    for second in hands.seconds():
        if second % 2 == 0:
            hands.press("inbox", "down" if second % 16 < 8 else "up", "work", "select")
            hands.screen.press("escape")


class Player(NamedTuple):
    play: object
    """Given his `Hands`. None is the autopilot."""
    seats: tuple = ROLES
    venues: tuple = BUILT_IN


PLAYERS = {
    "nothing": Player(does_nothing),
    "taps-execute": Player(taps("execute"), ("specialist", "broker")),
    "taps-other": Player(taps_another_key),
    "random": Player(presses_at_random),
    "pulls": Player(pulls_all_quotes, QUOTERS),
    "widest": Player(types_once(f"auto-quote on width={MOST_TICKS}"), QUOTERS),
    "tightest": Player(types_once("auto-quote on width=1"), QUOTERS),
    "one-bet": Player(makes_one_large_bet),
    "taps-auction": Player(taps("auction"), ("broker",), ("ise-2024",)),
    "taps-respond": Player(taps("respond"), QUOTERS, ("ise-2024",)),
    "taps-re-enter": Player(taps("re-enter"), QUOTERS, ("ise-2024",)),
    "autopilot": Player(None),
    # These were thought of after the market was tuned.
    "hedges-only": Player(hedges_only, QUOTERS, OPTIONS_VENUES),
    "volatility-only": Player(follows_volatility_only, QUOTERS, OPTIONS_VENUES),
    "form-defaults": Player(sends_what_the_form_offers, ("broker",)),
}


def play_day(venue, role, player, seed, difficulty="normal", journal=None):
    """The seat at the close."""
    market = start_day(opening_statements(load_venue(venue), role, difficulty, seed, minutes=MINUTES), journal)
    play = PLAYERS[player].play
    if play is None:
        seat = PilotedSeat(market)
        seat.submit(Wait(MINUTES * MINUTE))
        return seat
    hands = Hands(market, seed)
    play(hands)
    return hands.seat
