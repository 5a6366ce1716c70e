"""Screen states and workspaces for tests, made as the command line makes them."""

from floor.exchange.language.script import parse_script, read_script
from floor.simulation.seats.seat import Seat
from floor.teaching.course.lessons import find_script, lesson_name
from floor.teaching.playback.starting import start_day
from keymaps.loader import load_keymap
from screens.cli.arguments import parse_arguments
from screens.cli.launcher import Launcher
from screens.cli.preferences import preferences
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box
from screens.workspace.workspace import Workspace
from tests.seating import market_of

FRAME = 100

POST = """
list XYZ041015C50 XYZ041015C55 XYZ041015C60 XYZ041015P50 XYZ041015P45 XYZ041119C50
member SPEC specialist
member MM1 maker
member ACME broker
member BOLT broker
underlying XYZ 50.00 / 50.05
SPEC quote OCT 50C 20 @ 2.00 / 20 @ 2.20
SPEC quote 55C 20 @ 0.45 / 20 @ 0.55
SPEC quote 60C 20 @ 0.05 / 20 @ 0.15
SPEC quote 50P 20 @ 1.90 / 20 @ 2.10
SPEC quote 45P 20 @ 0.30 / 20 @ 0.50
SPEC quote NOV 50C 20 @ 2.70 / 20 @ 2.90
open
"""


def _state(start, options):
    arguments = parse_arguments(options)
    preferred = preferences(arguments)
    launcher = Launcher(arguments, preferred)
    return ScreenState(start(launcher), load_keymap(preferred.keymap), launcher, preferred.theme)


def live_state(*options):
    return _state(Launcher.live, ["--seed", "7", *options])


def staged_state(more="", *options, seat="SPEC", post=POST, view="whole"):
    """A market with no crowd, as these lines leave it."""
    statements = [statement for _, statement in parse_script(f"{post}\nseat {seat}\n{more}").lines]
    return _state(lambda launcher: Seat.solo(start_day(statements, launcher.journal()), view), options)


def lesson_state(name, *options):
    path = find_script(name)
    return _state(lambda launcher: launcher.script(read_script(path), lesson_name(path)), options)


def script_state(script):
    return _state(lambda launcher: launcher.script(script, ""), ())


def class_state(member, market):
    """A remote seat, as a host makes one."""
    return ScreenState(Seat.in_class(market, member), load_keymap("default"))


class Screen(Workspace):
    """A workspace with a person's hands and eyes."""

    def __init__(self, state, size=(120, 36)):
        super().__init__(state)
        self.screen = Box(0, 0, *size)
        self.text()

    @property
    def market(self):
        return market_of(self.state.seat)

    def keys(self, *keys):
        for key in keys:
            self.press(key)
            self.text()
        return self

    def type(self, text):
        return self.keys(*("space" if character == " " else character for character in text))

    def command(self, line):
        return self.keys(":").type(line).keys("enter")

    def run_for(self, seconds):
        for _ in range(round(seconds * 1000 / FRAME)):
            self.tick(FRAME)
        return self

    def panel(self, name):
        """The text of one panel, or of the open dialog, with its frame."""
        view, box = self.placed()[name]
        return "\n".join("".join(text for text, _ in line) for line in view.draw(box.width, box.height))

    def click_on(self, name, words, offset=0):
        rows = self.panel(name).split("\n")
        y = next(y for y, row in enumerate(rows) if words in row)
        self.click(self.placed()[name].panel, rows[y].index(words) + offset, y)
        self.text()
        return self

    def events(self, kind):
        return [event for event in self.market.log if event.kind == kind]
