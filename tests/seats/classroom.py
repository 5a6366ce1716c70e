"""A small market with a class in it."""

from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.starting import start_day
from keymaps.loader import load_keymap
from screens.workspace.state import ScreenState
from tests.screens.driver import Screen

CALL = "XYZ041015C50"
POST = f"""
venue amex
set broker-dealer-match on
list {CALL} XYZ041015C55
member SPEC specialist
member ANN maker
member BOB broker
member CORE broker
underlying XYZ 50.00 / 50.05
SPEC quote 50C 20 @ 2.00 / 20 @ 2.20
SPEC quote 55C 20 @ 0.40 / 20 @ 0.60
open
"""


def market_after(lines="", post=POST):
    return start_day([statement for _, statement in parse_script(post + lines).lines], Journal())


def screen_of(market, member, size=(160, 45)):
    return Screen(ScreenState(Seat.in_class(market, member), load_keymap("default")), size)


def send(seat, line):
    return seat.submit(parse_line(line, seat=seat.view.member))
