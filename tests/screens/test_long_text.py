"""Text of any length can be read to its end at any size."""

from itertools import cycle, islice

from hypothesis import example, given, settings
from hypothesis import strategies as st

from floor.exchange.language.script import parse_script
from floor.exchange.language.words import LONGEST_ID, LONGEST_NAME
from screens.text import width_of
from tests.screens.driver import POST, Screen, script_state, staged_state

SIZES = st.tuples(st.integers(72, 220), st.integers(20, 60))
NARROW = list(map(chr, range(0x1401, 0x166D)))  # the screen has none of these letters of its own
WIDE = list(map(chr, range(0x4E00, 0x5E00)))
WORD_LENGTHS = st.lists(st.sampled_from([1, 4, 9, 250]), min_size=1, max_size=5)
PLACES = {
    "narration": ('say "{}"', "narration", []),
    "title": ('title "{}"\nsay "Hello"', "narration", []),
    "task": ('task "{}"\ngoal trade', "narration", []),
    "hint": ('task "Trade"\nhint "{}"\ngoal trade', "narration", ["h"]),
    "instruction": ('instruct ACME buy 1 55C id=k1 "{}"\ntask "Trade"\ngoal trade', "inbox", ["4"]),
    "headline": ('news "{}"\ntask "Trade"\ngoal trade', "news", ["n"]),
    "failed task": ('task "{}"\ngoal trade', "dialog", ["G", "enter"]),
    "debrief's title": ('title "{}"\ntask "Trade"\ngoal trade', "dialog", ["G", "enter"]),
}


def text_of(word_lengths, length):
    """No letter comes twice, so that any which is never shown is missed."""
    letters, lengths, text = iter(NARROW + WIDE), cycle(word_lengths), ""
    while len(text) < length:
        text += "".join(islice(letters, next(lengths))) + " "
    return text[:length].strip()


def assert_whole(screen):
    for view, box in screen.placed().values():
        assert [width_of(line) for line in view.draw(box.width, box.height)] == [box.width] * box.height
        assert 0 <= box.y <= screen.screen.height - box.height


def read_through(screen, panel):
    pages = []
    while not pages or pages[-1] != screen.panel(panel):
        pages.append(screen.panel(panel))
        screen.press("pagedown")
    return "".join(pages)


@settings(max_examples=30)
@given(st.sampled_from(list(PLACES)), WORD_LENGTHS, st.integers(1, 2_500), SIZES)
@example("narration", [4], 2_500, (120, 36))
@example("narration", [4], 2_500, (110, 30))
@example("title", [9], 300, (80, 24))
@example("task", [250], 2_500, (72, 20))
@example("hint", [1, 9], 2_500, (80, 24))
@example("instruction", [4], 2_500, (72, 20))
@example("headline", [9], 2_500, (120, 36))
@example("failed task", [4], 2_500, (72, 20))
@example("debrief's title", [4], 2_500, (80, 24))
def test_long_text_wraps_or_scrolls(place, word_lengths, length, size):
    lines, panel, keys = PLACES[place]
    text = text_of(word_lengths, length)
    screen = Screen(script_state(parse_script(f"{POST}\nseat ACME\n{lines.format(text)}")), size)
    screen.run_for(0.2).keys(*keys)
    if panel == "dialog":
        screen.run_for(10)
    assert_whole(screen)
    assert set(text) - set(read_through(screen, panel)) == set()
    assert_whole(screen)


@settings(max_examples=10)
@given(SIZES)
def test_the_longest_names_leave_an_order_readable(size):
    member, order = "M" * LONGEST_NAME, "".join(WIDE[:LONGEST_ID])
    lines = f"member {member} broker\n{member} buy 17 55C @ 0.50 id={order}"
    for seat, key, panel in ((member, "7", "blotter"), ("SPEC", "4", "inbox")):
        screen = Screen(staged_state(lines, seat=seat), size).keys(key)
        assert_whole(screen)
        assert set(order + "buy17") <= set(read_through(screen, panel))
