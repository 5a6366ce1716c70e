import pytest

from floor.basics.errors import InputError
from keymaps.actions import ACTIONS
from keymaps.loader import BUILT_IN, load_keymap


@pytest.fixture
def load(tmp_path):
    def written(text):
        (tmp_path / "mine.toml").write_text(text)
        return load_keymap(str(tmp_path / "mine.toml"))

    return written


@pytest.mark.parametrize("name", BUILT_IN)
def test_each_key_of_a_built_in_keymap_reaches_its_action(name):
    keymap = load_keymap(name)
    for action, about in ACTIONS.items():
        for key in keymap.keys[action]:
            assert keymap.action_for(key, about.scope) == action


def test_the_default_keymap_has_a_key_for_every_action():
    keys = load_keymap("default").keys
    assert [action for action in ACTIONS if not keys[action]] == []


@pytest.mark.parametrize("heading", ["", "[keys]\n"])
def test_a_file_overrides_only_what_it_names(load, heading):
    assert load(f'{heading}why = ["f9", "é"]').keys == load_keymap("default").keys | {"why": ("f9", "é")}


def test_a_file_may_extend_another_keymap(load):
    assert load('extends = "vim"\nwhy = "f9"').keys == load_keymap("vim").keys | {"why": ("f9",)}


def test_two_actions_may_swap_keys(load):
    keymap = load('buy = "s"\nsell = "b"')
    assert (keymap.action_for("s"), keymap.action_for("b")) == ("buy", "sell")


def test_an_action_may_have_no_key(load):
    keymap = load("why = []")
    assert (keymap.action_for("w"), keymap.label("why")) == (None, "(no key)")


@pytest.mark.parametrize(
    ("written", "key", "label"),
    [("Shift + Ctrl + Y", "ctrl+shift+y", "Ctrl+Shift+Y"), ("shift+y", "Y", "Y"), ("HOME", "home", "Home")],
)
def test_a_key_has_one_spelling(load, written, key, label):
    keymap = load(f'why = "{written}"')
    assert (keymap.keys["why"], keymap.label("why")) == ((key,), label)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('dispaly = "f9"', "unknown action 'dispaly'. Did you mean 'display'?"),
        ('why = "d"', "'d' is given to both why and display. Give display another key, or use a free key"),
        ('why = "shift+b"', "'B' is given to both why and buy-leg"),
        ('why = "pagup"', "unknown key 'pagup'. Did you mean 'pageup'?"),
        ('why = "crtl+y"', "unknown modifier 'crtl'. Did you mean 'ctrl'?"),
        ('why = "ctrl+c"', "always quits"),
        ("why = 1", "why has the wrong type"),
        ('ticket-add = "a"', "needed for typing"),
        ('extends = "vi"', "Did you mean 'vim'?"),
        ("[key]", "unknown table 'key'. Did you mean 'keys'?"),
    ],
)
def test_a_refusal_gives_the_file_the_line_and_the_way_out(load, tmp_path, line, message):
    with pytest.raises(InputError) as refusal:
        load(f"# why not\n{line}\n")
    assert str(refusal.value).startswith(f"{tmp_path / 'mine.toml'}:2: ")
    assert message in str(refusal.value)


def test_an_unknown_keymap():
    with pytest.raises(InputError, match="Did you mean 'ladder'"):
        load_keymap("lader")
