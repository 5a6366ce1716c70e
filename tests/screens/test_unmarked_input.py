"""From a terminal's characters to the screen: pastes without marks, Alt keys, other layouts and long pastes."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from keymaps.loader import BUILT_IN
from screens.app.keyboard import KeyParser, TerminalInput
from screens.keyboard.key_queue import KeyQueue
from screens.keyboard.reader import KeyboardReader
from screens.workspace.bursts import WorkspaceJudge
from tests.screens.driver import Screen, staged_state


class Typist(Screen):
    """A broker's screen behind the reader and the queue that both front ends use, on a clock of its own."""

    def __init__(self, keymap="default"):
        super().__init__(staged_state("ACME buy 1 OCT 50C @ 0.10 id=k1", "--keymap", keymap, seat="ACME"))
        self._reader, self._queue, self._now = KeyboardReader(), KeyQueue(WorkspaceJudge(self.state)), 0.0
        self._logged = len(self.market.log)

    def arrive(self, *reads, gap=1.0):
        """Each read comes `gap` seconds after the last, and then all is quiet."""
        for read in reads:
            self._queue.add(self._reader.feed(read), self._now)
            self.wait(gap)
        self._queue.add(self._reader.flush(), self._now)
        self.wait(1)
        return self

    def wait(self, seconds):
        for _ in range(2):
            while gesture := self._queue.take(self._now):
                self.handle(gesture)
                self.text()
            self._now, seconds = self._now + seconds, 0

    @property
    def happened(self):
        return [event.kind for event in self.market.log[self._logged :]]

    @property
    def orders(self):
        return [(order.side, order.open) for order in self.state.view.orders.own() if order.id != "k1"]

    @property
    def line(self):
        return self.state.dialogs[-1].typed.text


TEXTS = [
    "buy 2 50C @ 0.05", "buy 2 50C @ 0.05\r", "sell 3 50C @ 9\r\nbuy 1 50C @ 1\r\n", "sell", "cancel k1\r", "k1",
    "ACME buy 2 50C", "\rbuy 2 50C @ 1\r", "buy\t2\t50C", "50C", "-0.05", "SPX", "basket", "k101", "market order\r",
    "Note: buy these\r", "so I said\r", "blue-heron-42", "https://example.org/bs", "купить b s",
    "BUY +1 VERTICAL XYZ 100 15 OCT 04 50/55 CALL @1.75 LMT\r\n",
]  # fmt: skip


@pytest.mark.parametrize("keymap", BUILT_IN)
def test_text_without_marks_sends_nothing_however_it_arrives(keymap):
    for text in TEXTS:
        for reads, gap in (([text], 1), (text, 0.002), ([text[:8], text[8:]], 0.1)):
            screen = Typist(keymap).arrive(*reads, gap=gap)
            assert screen.happened == [], (text, gap)
            assert screen.state.dialogs or gap == 0.002, text


def test_such_text_waits_in_the_command_bar_for_enter():
    screen = Typist().arrive("buy 2 50C @ 0.05\r")
    assert (screen.line, "taken as a paste" in screen.text()) == ("buy 2 50C @ 0.05", True)
    assert screen.arrive("\r").orders == [("buy", 2)]


@pytest.mark.parametrize("opener", ["c", "?", "m", "w", ":"])
def test_lines_pasted_into_a_dialog_send_nothing(opener):
    assert Typist().arrive(opener, "buy 2 50C @ 0.05\rsell 1 50C @ 9\r").happened == []


@pytest.mark.parametrize(
    ("keymap", "keys", "orders"),
    [
        ("default", ":buy 2 50C @ 1.00\r", [("buy", 2)]),
        ("default", "7:buy 2 50C @ 1.00\r:sell 3 50C @ 9\r", [("buy", 2), ("sell", 3)]),
        ("default", "\x1b[B" * 5 + "]]b", [("buy", 50)]),
        ("default", "\x1b[B" * 5 + "bbbb", [("buy", 10)] * 4),
        ("default", "\x1b[B" * 5 + "[b+k", []),
        ("default", "mhelp\r\x1b:buy 2 50C @ 1.00\r", [("buy", 2)]),
        ("vim", "jjjjjkb", [("buy", 10)]),
        ("vim", "lhkkkkks", [("sell", 10)]),
        ("ladder", "eqsssssQa", [("buy", 5)]),
    ],
)
def test_keys_do_the_same_bunched_as_one_at_a_time(keymap, keys, orders):
    bunched = Typist(keymap).arrive(keys)
    slow = Typist(keymap).keys(*(key.name for key in KeyboardReader().feed(keys)))
    assert sorted(bunched.orders) == orders
    assert bunched.text() == slow.text()


def test_a_held_key_acts_while_it_is_held():
    screen = Typist().arrive("\x1b[B" * 5)
    for _ in range(12):
        screen._queue.add(screen._reader.feed("b"), screen._now)
        screen.wait(0.01)
    assert len(screen.orders) >= 9


def test_more_of_one_letter_than_a_held_key_could_bunch_is_a_paste():
    assert Typist().arrive("b" * 500).happened == []


def test_a_fast_typist_types_keys():
    assert Typist().arrive("\x1b[B" * 5, *"bike", gap=0.04).happened[0] == "accepted"


@pytest.mark.parametrize(
    ("sent", "line"),
    [
        *((left + "X", "sell 3 50C @ X9") for left in ("\x1bb", "\x1b[1;3D", "\x1b\x1b[D", "\x1b[98;3u", "\x1bOd")),
        *(("\x01" + right + "X", "sellX 3 50C @ 9") for right in ("\x1bf", "\x1b[1;3C", "\x1b[1;5C")),
        *((back, "sell 3 50C @ ") for back in ("\x1b\x7f", "\x1b[127;3u", "\x17")),
        *(("\x01" + delete, " 3 50C @ 9") for delete in ("\x1bd", "\x1b\x1b[3~")),
    ],
)
def test_alt_and_option_edit_the_line(sent, line):
    screen = Typist().arrive(":sell 3 50C @ 9", sent)
    assert (screen.line, screen.happened) == (line, [])


def test_no_alt_key_or_strange_sequence_acts_as_its_letters():
    strange = ["\x1b[M bs", "\x1b[?62;4c", "\x1b[3$", "\x1b[99;99b", "\x1b[98;9u", "\x1b[98;3;98u", "\x1b[1;2S"]
    screen = Typist()
    for sent in [*strange, *(f"\x1b{chr(code)}" for code in range(32, 127) if chr(code) != ":")]:
        assert (screen.arrive(sent).happened, screen.state.dialogs) == ([], []), sent


def test_an_arrow_that_a_slow_link_cuts_after_its_escape_is_still_an_arrow():
    reader = KeyboardReader()
    keys = [*reader.feed("\x1b"), *reader.flush(), *reader.feed("[C")]
    assert [key.name for key in keys] == ["escape", "right"]


def test_a_cyrillic_key_acts_by_its_place_and_types_its_own_letter():
    report = "\x1b[1080::98;1;1080u"
    assert Typist().arrive("\x1b[B" * 5, report).orders == [("buy", 10)]
    assert Typist().arrive("\x1b[1083:1051:107;2;1051u").happened == ["cancelled"]  # Shift and the key of k
    assert Typist().arrive(":", report).line == "и"
    assert Typist().arrive(":", "\x1b[1089::99;5u").state.quitting


@pytest.mark.parametrize("reads", [["и"], ["β"], ["ש"], ["\x1b[1089;5u"], [":", "\x1b[1089;5u"], ["?", "й"]])
def test_without_a_base_key_the_layout_is_named_as_the_cause(reads):
    screen = Typist().arrive(*reads)
    assert ("Your keyboard layout" in screen.text(), screen.happened) == (True, [])


@pytest.mark.parametrize("opener", ["", ":", "m", "c"])
@pytest.mark.parametrize("length", [1_500, 5_000])
@pytest.mark.parametrize("marks", ["\x1b[200~{}\x1b[201~", "{}"])
def test_a_paste_that_is_too_long_is_refused_with_a_message(opener, length, marks):
    screen = Typist().arrive(opener, marks.format(("buy 2 50C @ 1 " * 400)[:length]))
    assert "Nothing was pasted" in screen.text()
    assert screen.happened == []


def test_a_refused_paste_leaves_the_line_as_it_was():
    assert Typist().arrive(":sell 3", f"\x1b[200~{'9' * 999}\x1b[201~").line == "sell 3"


@given(st.lists(st.sampled_from([*"\x1b[O;:<u~MAb19$ é\r\n", "\x1b[200~", "\x1b[201~"])).map("".join))
def test_the_solo_app_reads_what_a_hosted_seat_reads(sent):
    hosted = KeyboardReader(lambda sequence: [])
    solo = [gesture for read in KeyParser().feed(sent) if isinstance(read, TerminalInput) for gesture in read.gestures]
    assert solo == [gesture for character in sent for gesture in hosted.feed(character)]


def test_textual_still_hears_the_mouse_and_the_focus():
    messages = KeyParser().feed("b\x1b[<0;5;7M\x1b[I")
    assert [type(message).__name__ for message in messages] == [TerminalInput.__name__, "MouseDown", "AppFocus"]
