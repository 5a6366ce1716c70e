"""Reading a remote keyboard, and painting a remote screen."""

import random
from itertools import pairwise

import pyte
import pytest
from hypothesis import given
from hypothesis import strategies as st

from screens.host.painter import Layer, Painter, style_codes
from screens.keyboard.gestures import LONGEST_PASTE, Clicked, KeyPressed, PastedText
from screens.keyboard.reader import KeyboardReader
from screens.workspace.widgets.drawable import Box

TYPED = "b é\r\t\x7f\x10\x1b[A\x1bOP\x1b[Z\x1b[1;5D\x1b[5~\x1b[3~"
TYPED += "\x1b[<0;5;7M\x1b[<0;5;7m\x1b[<65;1;1M\x1b[200~a\x1b[Ab\x1b[201~\x1b[I?"
NAMES = "b space é enter tab backspace ctrl+p up f1 shift+tab ctrl+left pageup delete"
MEANT = [*map(KeyPressed, NAMES.split()), Clicked(4, 6), Clicked(0, 0, "down"), PastedText("a\x1b[Ab"), KeyPressed("?")]


@given(st.lists(st.integers(0, len(TYPED))))
def test_input_reads_the_same_however_it_is_cut(cuts):
    reader, edges = KeyboardReader(), [0, *sorted(cuts), len(TYPED)]
    pieces = [TYPED[start:end] for start, end in pairwise(edges)]
    assert [gesture for piece in pieces for gesture in reader.feed(piece)] == MEANT


def test_a_lone_escape_waits_to_see_what_follows():
    reader = KeyboardReader()
    assert (reader.feed("\x1b"), reader.is_waiting) == ([], True)
    assert reader.flush() == [KeyPressed("escape")]
    assert reader.feed("\x1b\x1b:") == [KeyPressed("escape"), KeyPressed("escape"), KeyPressed(":")]


@pytest.mark.parametrize("opening", ["\x1b[200~", "\x1b["])
def test_what_never_ends_is_not_kept(opening):
    reader = KeyboardReader()
    reader.feed(opening)
    for _ in range(20):
        reader.feed("1" * 1_000)
    assert len(str(vars(reader))) < LONGEST_PASTE + 300


def test_a_paste_that_is_too_long_is_refused_whole():
    assert KeyboardReader().feed(f"\x1b[200~{'b' * 5_000}\x1b[201~") == [PastedText("", too_long=True)]


def shown(*frames):
    screen = pyte.Screen(30, 10)
    pyte.Stream(screen).feed("\x1b[?7l" + "".join(frames))
    return screen.display


def test_painting_only_changes_leaves_what_painting_everything_would():
    chance, screen, codes = random.Random(1), Box(0, 0, 30, 10), style_codes("dark", "256")
    painter, layers, sent = Painter(codes), {}, []
    for _ in range(150):
        name = chance.choice("abcd")
        box = Box(chance.randrange(15), chance.randrange(5), chance.randint(1, 15), chance.randint(1, 5))
        box = layers[name].box if name in layers and chance.random() < 0.6 else box
        layers[name] = Layer(box, [[(chance.choice([name, name.upper()]) * box.width, "")] for _ in range(box.height)])
        layers = {key: layers[key] for key in sorted(layers) if chance.random() < 0.9}
        sent.append(painter.frame(screen, layers))
        assert shown(*sent) == shown(Painter(codes).frame(screen, layers))
    assert painter.frame(screen, layers) == ""


def test_text_never_reaches_a_terminal_as_a_control_sequence():
    layer = Layer(Box(0, 0, 12, 1), [[("a\x1b]0;x\x07\x9b2Jb", "")]])
    frame = Painter(style_codes("dark", "basic")).frame(Box(0, 0, 30, 10), {"one": layer})
    assert shown(frame)[0].rstrip() == "a\ufffd]0;x\ufffd\ufffd2Jb"
