"""A default key that a later release adds gives way to a keymap that already uses it."""

import shutil
from pathlib import Path

import pytest

from floor.basics.errors import InputError
from keymaps import loader
from keymaps.actions import ACTIONS, Action
from keymaps.loader import BUILT_IN, load_keymap


@pytest.fixture
def default_file(tmp_path, monkeypatch):
    """A copy of `default.toml` that the loader reads in place of the real one."""
    folder = shutil.copytree(Path(loader.__file__).parent, tmp_path / "keymaps")
    monkeypatch.setattr(loader, "_FOLDER", folder)
    return folder / "default.toml"


@pytest.fixture
def add_action(default_file, monkeypatch):
    """Adds the action `later` as a release would: to the table of actions and to `default.toml`, and nowhere else."""

    def add(keys, scope="floor"):
        monkeypatch.setitem(ACTIONS, "later", Action("Floor", "something new", scope))
        with default_file.open("a", encoding="utf-8") as file:
            file.write(f"later = {keys}\n")

    return add


@pytest.fixture
def load(tmp_path):
    def written(text):
        path = tmp_path / "mine.toml"
        path.write_text(text, encoding="utf-8")
        return load_keymap(str(path))

    return written


@pytest.mark.parametrize("base", BUILT_IN)
def test_the_users_key_wins_and_the_later_action_keeps_its_others(base, add_action, load):
    add_action(["alt+f11", "alt+f12"])

    keymap = load(f'extends = "{base}"\nwhy = "alt+f11"')

    assert keymap.action_for("alt+f11") == "why"
    assert keymap.keys["later"] == ("alt+f12",)


def test_the_later_action_may_be_left_with_no_key(add_action, load):
    add_action(["alt+f11"])

    assert load('why = "alt+f11"').label("later") == "(no key)"


@pytest.mark.parametrize(("base", "key", "action"), [("vim", "j", "down"), ("ladder", "Q", "smaller")])
def test_the_keys_of_vim_and_ladder_win_too(base, key, action, add_action, load):
    add_action([key])

    for keymap in (load_keymap(base), load(f'extends = "{base}"')):
        assert (keymap.action_for(key), keymap.keys["later"]) == (action, ())


def test_a_later_key_for_a_released_action_gives_way(default_file, load):
    text = default_file.read_text(encoding="utf-8")
    default_file.write_text(text.replace('display = "d"', 'display = ["d", "alt+f11"]'), encoding="utf-8")
    assert load("").keys["display"] == ("d", "alt+f11")

    keymap = load('why = "alt+f11"')

    assert (keymap.action_for("alt+f11"), keymap.keys["display"]) == ("why", ("d",))


def test_a_later_action_keeps_a_key_that_the_user_has_only_in_another_scope(add_action, load):
    add_action(["alt+f11"], scope="ticket")

    keymap = load('why = "alt+f11"')

    assert (keymap.action_for("alt+f11"), keymap.action_for("alt+f11", "ticket")) == ("why", "later")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('why = "d"', "both why and display"),
        ('extends = "VIM"\nwhy = "j"', "both why and down"),
        ('extends = "ladder"\nhint = "f"', "both hint and display"),
        ('later = "d"', "both later and display"),
        ('why = "alt+f11"\nlater = "alt+f11"', "both why and later"),
    ],
)
def test_a_clash_with_a_released_key_or_within_the_file_is_refused(text, message, add_action, load):
    add_action(["alt+f11"])

    with pytest.raises(InputError, match=message):
        load(text)
