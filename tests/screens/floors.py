"""Desks and workspaces for tests, made as the command line makes them."""

from floor.language.script import parse_script, read_script
from floor.training.course import find_script, lesson_name
from floor.training.sitting import Sitting
from keymaps.loader import load_keymap
from screens.app.desk import Desk
from screens.app.view import Box
from screens.app.workspace import Workspace
from screens.cli.arguments import parse_arguments
from screens.cli.preferences import preferences
from screens.cli.sittings import Sittings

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


def _desk(start, options):
    arguments = parse_arguments(options)
    preferred = preferences(arguments)
    sittings = Sittings(arguments, preferred)
    return Desk(start(sittings), load_keymap(preferred.keymap), sittings, preferred.theme)


def live_desk(*options):
    return _desk(Sittings.live, ["--seed", "7", *options])


def staged_desk(more="", *options, seat="SPEC", post=POST):
    """A market with no crowd, as these lines leave it."""
    statements = [statement for _, statement in parse_script(f"{post}\nseat {seat}\n{more}").lines]
    return _desk(lambda sittings: Sitting.live(statements, sittings.journal()), options)


def lesson_desk(name, *options):
    path = find_script(name)
    return _desk(lambda sittings: Sitting.playing(read_script(path), sittings.journal(), lesson_name(path)), options)


class Screen(Workspace):
    """A workspace with a person's hands and eyes."""

    def __init__(self, desk, size=(120, 36)):
        super().__init__(desk)
        self.screen = Box(0, 0, *size)
        self.text()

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
        self.click(self.placed()[name].view, rows[y].index(words) + offset, y)
        self.text()
        return self

    def events(self, kind):
        return [event for event in self.desk.session.log if event.kind == kind]
