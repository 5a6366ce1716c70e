"""A file that is not Unicode is read in the code page that the user names, or in one that Floor says it assumed."""

import locale
import sys
from argparse import Namespace

import pytest

from floor.basics.files.encodings import AssumedEncodingWarning
from floor.basics.files.text import decode
from screens.cli.main import main
from screens.cli.preferences import preferences
from tests.files.formats import CLEAN, place

# In cp932 the second byte of 表 is a backslash.
NAMES = {"cp1250": "Łukasz Dvořák", "cp1251": "Зина Попова", "cp932": "表 太郎", "gbk": "陈恒", "cp949": "김민준"}


def save_config(name, code_page, folder):
    path, _ = place("config", folder)
    path.write_bytes(f'seat = "maker"\nname = "{name}"\n'.encode(code_page))
    return path


def trainee():
    return preferences(Namespace(no_mouse=False)).name


@pytest.mark.parametrize("kind", CLEAN)
def test_every_kind_of_file_says_once_what_was_assumed(kind, tmp_path, capsys):
    path, arguments = place(kind, tmp_path)
    path.write_bytes(CLEAN[kind].encode("cp1252"))

    assert main(arguments) == 0

    (notice,) = [line for line in capsys.readouterr().err.splitlines() if "Windows-1252 was assumed" in line]
    assert notice.startswith(f"floor: {path}:1: ")
    assert "Café" in notice
    assert "FLOOR_ENCODING" in notice


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_unicode_needs_no_notice_whatever_code_page_is_named(encoding, tmp_path, monkeypatch, recwarn):
    monkeypatch.setenv("FLOOR_ENCODING", "cp1251")
    save_config("Zoë 陈", encoding, tmp_path)

    assert (trainee(), recwarn.list) == ("Zoë 陈", [])


@pytest.mark.parametrize("code_page", NAMES)
def test_a_name_is_never_garbled_in_silence(code_page, tmp_path, capsys):
    path = save_config(NAMES[code_page], code_page, tmp_path)

    main(["keys"])

    first_message = capsys.readouterr().err.splitlines()[0]
    assert first_message.startswith(f"floor: {path}:2: ")
    assert "FLOOR_ENCODING" in first_message


@pytest.mark.parametrize("code_page", NAMES)
def test_a_named_code_page_is_used_with_no_notice(code_page, tmp_path, monkeypatch, recwarn):
    monkeypatch.setenv("FLOOR_ENCODING", code_page)
    save_config(NAMES[code_page], code_page, tmp_path)

    assert (trainee(), recwarn.list) == (NAMES[code_page], [])


@pytest.mark.parametrize(
    ("own", "saved_in", "name", "assumed"),
    [
        ("cp1251", "cp1251", "Зина", "Windows-1251"),
        ("cp932", "cp932", "表 太郎", "cp932"),
        ("cp932", "cp1252", "Zoë", "Windows-1252"),
    ],
)
def test_windows_assumes_its_own_code_page_where_it_fits(own, saved_in, name, assumed, monkeypatch):
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(locale, "getencoding", lambda: own)
        with pytest.warns(AssumedEncodingWarning, match=f"{assumed} was assumed"):
            assert decode(f'"{name}"'.encode(saved_in)) == f'"{name}"'


@pytest.mark.parametrize("name", ["klingon", "hex", "utf-16"])
def test_a_name_that_is_no_code_page_is_refused(name, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("FLOOR_ENCODING", name)
    save_config("Zoë", "cp1252", tmp_path)

    assert main(["keys"]) == 2
    assert f"FLOOR_ENCODING is '{name}', which is not a code page" in capsys.readouterr().err


def test_a_stray_byte_does_not_garble_the_utf8_beside_it():
    with pytest.warns(AssumedEncodingWarning):
        assert decode("Zoë ".encode("cp1252") + "Müller-Gaçon\n".encode()) == "Zoë Müller-Gaçon\n"
