"""Broken input ends with status 2 and one short message, and nothing is run."""

import subprocess
import sys

import pytest

from floor.basics.files.text import MAX_FILE_BYTES
from screens.cli.main import main
from tests.files.formats import CHAIN, CLEAN, SCRIPT, place

ESCAPES = "\x1b]0;title\x07\x1b[2J\x9b31m"


@pytest.fixture
def refused(capsys):
    def check(arguments, where, cause, suggestion):
        assert main(arguments) == 2
        output, message = capsys.readouterr()
        assert output == ""
        assert message.startswith(f"floor: {where}: ")
        assert cause in message
        assert suggestion in message.partition(cause)[2]
        assert message.removesuffix("\n").isprintable()
        assert len(message) < len(str(where)) + 250

    return check


@pytest.mark.parametrize(
    ("line", "cause", "suggestion"),
    [
        ("SPEC byu 10 50C @ 1.10", "unknown action 'byu'", "'buy'"),
        ("opne", "unknown command 'opne'", "'open'"),
        ("SPEC buy 10 50C @ 1,10", "decimal comma", "'1.10'"),
        ("SPEC buy 10 50C @ nan", "'nan' is not a price", "1.10"),
        ("SPEC buy 10 [50C @ 1.10", "is not a series", "XYZ041015C50"),
        ("[bold", "unknown command '[bold'", "ACME buy"),
        ('say "unfinished', "not closed", 'End it with "'),
        (f"SPEC buy {'9' * 9000} 50C @ 1.10", "too large for a size", "9 digits"),
        ("date 2004-02-31", "not in the calendar", "Check its month"),
        ("list XYZ040231C50", "not in the calendar", "Check its month"),
        ("wait -5s", "negative", "forward"),
        ("wait 15h", "past midnight", "next-day"),
        (f"SPEC buy 10 50C @ {ESCAPES}", "is not a price", "1.10"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_a_bad_line_of_a_script(line, cause, suggestion, tmp_path, refused):
    path, arguments = place("script", tmp_path)
    path.write_text(f"{SCRIPT}{line}\nclose\n", encoding="utf-8")
    refused(arguments, f"{path}:7", cause, suggestion)


@pytest.mark.parametrize("kind", ["venue", "keymap", "config"])
@pytest.mark.parametrize(
    ("line", "cause", "suggestion"),
    [
        ("[keys", "not valid TOML", "brackets"),
        ("```toml", "not valid TOML", "Remove the ``` lines"),
        ('add = ["a", ', "not valid TOML", "brackets"),
        (f"size = {'9' * 9000}", "not valid TOML", "Check"),
        (f"deep = {'[' * 9000}", "nested too deeply", "brackets"),
        ('keymap = "C:\\Users\\keys.toml"', "not valid TOML", "single quotes"),
        ('"extnds\\u001b[2J" = "x"', "unknown", "Did you mean"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_line_of_toml(kind, line, cause, suggestion, tmp_path, refused):
    path, arguments = place(kind, tmp_path)
    path.write_text(f"# Mine\n{line}\n", encoding="utf-8")
    refused(arguments, f"{path}:2", cause, suggestion)


@pytest.mark.parametrize("kind", CLEAN)
@pytest.mark.parametrize(
    ("data", "line", "cause", "suggestion"),
    [
        (lambda: b"\x7fELF\x02\x01\x01" + bytes(range(256)), 1, "not a text file", "Save it as"),
        (lambda: b"PK\x03\x04\x14\x00", 1, "a workbook", "CSV"),
        (lambda: b"# one\n# \x81\x8d\n", 2, "not a text file in UTF-8", "Save it as UTF-8"),
        (lambda: "# one\n# two".encode("utf-16")[:-1], 2, "not a text file in UTF-8", "Save it as UTF-8"),
        (lambda: b"# one\n" + b"x" * 20_000_000, 2, "the line is too long", "200,000"),
    ],
    ids=["binary", "workbook", "other code page", "torn UTF-16", "20 MB line"],
)
def test_a_file_that_is_not_lines_of_text(kind, data, line, cause, suggestion, tmp_path, refused):
    path, arguments = place(kind, tmp_path)
    path.write_bytes(data())
    refused(arguments, f"{path}:{line}", cause, suggestion)
    path.unlink()


@pytest.mark.parametrize("kind", CLEAN)
def test_a_folder(kind, tmp_path, refused):
    path, arguments = place(kind, tmp_path)
    path.mkdir()
    refused(arguments, path, "this is a folder", "Name a file")


@pytest.mark.parametrize("kind", ["script", "chain", "venue", "keymap"])
def test_a_missing_file(kind, tmp_path, refused):
    path, arguments = place(kind, tmp_path)
    refused(arguments, path.name if kind == "venue" else path, "no such file", "Check the name")


def test_a_file_past_the_limit(tmp_path, refused):
    path, arguments = place("script", tmp_path)
    with path.open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    refused(arguments, path, "too large", "256 MB")
    path.unlink()


@pytest.mark.parametrize(
    ("kind", "text"),
    [("script", f'{SCRIPT}say "mark {ESCAPES}"\n'), ("chain", f"{ESCAPES}{CHAIN}mark {ESCAPES}\n")],
    ids=["script", "chain"],
)
def test_escape_sequences_in_a_sound_file_never_reach_the_terminal(kind, text, tmp_path, capsys):
    path, arguments = place(kind, tmp_path)
    path.write_text(text, encoding="utf-8")
    assert main(arguments) == 0
    shown = "".join(capsys.readouterr())
    assert "mark \ufffd]0;title" in shown
    assert shown.replace("\n", "").isprintable()


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("script", SCRIPT + "SPEC buy 1 50C @ 1.00\n" * 5_000),
        ("chain", CHAIN + "".join(f"XYZ240405P{strike},0,1,2\n" for strike in range(1, 5_000))),
    ],
    ids=["script", "chain"],
)
def test_a_reader_that_stops_early_ends_the_command_quietly(kind, text, tmp_path):
    path, arguments = place(kind, tmp_path)
    path.write_text(text, encoding="utf-8")
    command = [sys.executable, "-c", "from screens.cli.main import main; raise SystemExit(main())", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline()
        process.stdout.close()
        said = process.stderr.read().decode().splitlines()
    # An import always says what it read, and warns of these made-up prices.
    expected = ("floor: Read", "floor: Columns", "floor:   ", "floor: Put-call parity", "floor: Warning")
    assert [line for line in said if not line.startswith(expected)] == []
    assert process.returncode == 0
