"""However a file was saved, it reads the same as the clean one."""

import codecs
import re

import pytest

from floor.basics.files.text import decode
from floor.basics.files.toml import Document
from screens.cli.main import main
from tests.files.formats import CLEAN, place


def curly(text):
    return re.sub(r'"(.*?)"', "\u201c\\1\u201d", text).replace("'", "\u2019")


def outside_quotes(text, old, new):
    return re.sub(f'(".*?")|{old}', lambda match: match[1] or new, text)


SAVINGS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16, unmarked": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: curly(text).replace(" ", "\u00a0").encode("cp1252"),
    "one line of Windows-1252": lambda text: curly(text).encode("utf-8-sig") + b"# \xe9\n",
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "CRLF made twice": lambda text: text.replace("\n", "\r\r\n").encode(),
    "end-of-file mark": lambda text: text.encode() + b"\x1a",
    "no final line end": lambda text: text.rstrip().encode(),
    "tabs": lambda text: outside_quotes(text, " ", "\t").encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "curly quotes": lambda text: curly(text).encode(),
    "Unicode minus": lambda text: text.replace("-", "\u2212").encode(),
    "full-width": lambda text: text.translate(str.maketrans("0e", "\uff10\uff45")).encode(),
}
SHOWN = {
    "script": "Zoë's quote has no bid",
    "chain": "SPEC quote XYZ240405C50 20 @ 2.00 / 20 @ 2.20",
    "venue": "the limit is 0.10",
    "keymap": "f5 ctrl+y",
    "config": "Keymap: vim",
}


@pytest.mark.parametrize("kind", CLEAN)
@pytest.mark.parametrize("saving", SAVINGS)
def test_reads_as_the_clean_file(kind, saving, tmp_path, capsys):
    path, arguments = place(kind, tmp_path)
    outputs = []
    for data in (CLEAN[kind].encode(), SAVINGS[saving](CLEAN[kind])):
        path.write_bytes(data)
        assert main(arguments) == 0
        outputs.append(capsys.readouterr().out)
    assert SHOWN[kind] in outputs[0]
    assert outputs[1] == outputs[0]


def test_curly_quotes_inside_a_toml_string_are_its_text(tmp_path):
    path = tmp_path / "config.toml"
    path.write_text('name = "Ann \u201cAce\u201d Lee"\n', encoding="utf-8")
    assert Document.read(path).table == {"name": "Ann \u201cAce\u201d Lee"}


def test_utf8_that_was_cut_short_is_not_taken_for_windows_1252():
    assert decode("Zoë\nZoë".encode()[:-1]) == "Zoë\nZo\ufffd"
