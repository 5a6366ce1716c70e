"""Each form in which the kitty keyboard protocol may report a key, and the key that repaints."""

import string

import pytest

from screens.keyboard.reader import KeyboardReader
from tests.screens.driver import Screen, staged_state

SHIFTED = {letter: letter.upper() for letter in string.ascii_lowercase + "éж"}
SHIFTED |= dict(zip("1234567890-=[];,./`", "!@#$%^&*()_+{}:<>?~", strict=True))
FORMS = [
    f"{key};{modifiers}{event}{text}"
    for key in ("{key}", "{key}:{shifted}", "{key}:{shifted}:{key}", "{key}::{key}", "{shifted}")
    for modifiers in ("2", "130")  # Shift, and Shift with Num Lock
    for event in ("", ":1", ":2")
    for text in ("", ";{shifted}")
]


def keys_from(sent):
    return [key.name for key in KeyboardReader().feed(sent)]


def test_every_form_of_a_shifted_letter_or_symbol_is_the_character():
    for form in FORMS:
        reports = (form.format(key=ord(key), shifted=ord(shifted)) for key, shifted in SHIFTED.items())
        assert keys_from("".join(f"\x1b[{report}u" for report in reports)) == list(SHIFTED.values()), form


@pytest.mark.parametrize(
    ("report", "keys"),
    [
        ("100u", ["d"]),
        ("100;129u", ["d"]),
        ("100;65u", ["D"]),  # Caps Lock
        ("100;66u", ["d"]),
        ("49;65u", ["1"]),
        ("0;;68u", ["D"]),
        ("55:47;2u", ["/"]),  # a German keyboard
        ("55;2;47u", ["/"]),
        ("100;2:3u", []),  # a release
        ("99999999;2u", []),
        ("108;5u", ["ctrl+l"]),
        ("108;133:1u", ["ctrl+l"]),
        ("9;2u", ["shift+tab"]),
        ("13;129u", ["enter"]),
        ("32;1;32u", ["space"]),
        ("1;1:2A", ["up"]),
        ("6;129~", ["pagedown"]),
    ],
)
def test_other_reports(report, keys):
    assert keys_from(f"\x1b[{report}") == keys


@pytest.mark.parametrize("before", [[], ["?"], [":"], ["c"]])
def test_ctrl_l_asks_for_a_repaint_and_changes_nothing(before):
    screen = Screen(staged_state()).keys("]", *before)
    text = screen.text()
    assert screen.keys("ctrl+l").state.repaint_wanted
    assert screen.text() == text


def test_a_users_own_binding_of_ctrl_l_wins(tmp_path):
    keymap = tmp_path / "mine.toml"
    keymap.write_text('pause = "ctrl+l"')
    state = Screen(staged_state("", "--keymap", str(keymap))).keys("ctrl+l").state
    assert state.playback.paused
    assert not state.repaint_wanted
