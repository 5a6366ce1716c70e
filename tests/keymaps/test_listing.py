import pytest

from keymaps.loader import BUILT_IN, load_keymap
from screens.cli.main import main


@pytest.mark.parametrize("name", BUILT_IN)
def test_floor_keys_prints_keys_as_a_file_names_them_and_in_ascii(capsys, name):
    assert main(["keys", "--keymap", name]) == 0
    _, *lines = capsys.readouterr().out.splitlines()
    rows = {line.split()[0]: line.split()[1:] for line in lines if line.startswith(" ")}
    for action, keys in load_keymap(name).keys.items():
        assert rows[action][: len(keys)] == list(keys)
    assert "".join(lines).isascii()
