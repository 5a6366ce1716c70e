"""A program that runs the release's `floor` command, and reads what it prints, keeps working."""

import json
import re
import tomllib

import pytest

from floor.teaching.course.lessons import find_script, lesson_name
from screens.cli.arguments import build_parser
from screens.cli.main import main
from tests.release import FIXTURES, stored_lines
from tests.release.fields import csv_headers, event_fields, json_fields

FLAGS = tomllib.loads((FIXTURES / "flags.toml").read_text(encoding="utf-8"))
EVERY_EVENT = FIXTURES / "every-event.floor"
REPORTED_FILES = (EVERY_EVENT, FIXTURES / "journals" / "drill.floor")
NEEDS_A_FILE = ("run", "snapshot", "report", "compare", "import")


@pytest.fixture
def help_after(capsys):
    """Gives the help that follows some arguments. A value that a flag refuses ends the command before its help."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([*arguments, "--help"])
        assert stop.value.code == 0
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags_and_their_values(command, help_after):
    _, *subcommand = command.split()

    listed = re.findall(r"--[a-z-]+", help_after(*subcommand))

    assert set(FLAGS[command]) <= set(listed)
    for flag, values in FLAGS[command].items():
        for value in values:
            assert flag in help_after(*subcommand, flag, value)


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (["check", FIXTURES / "settings" / "strict.floor"], "1 of 1"),
        (["compare", EVERY_EVENT, "--venues", "amex,ise"], "ise"),
        (["report", EVERY_EVENT, "--format", "html"], "</html>"),
        (["rules", "amex-958A"], "amex-958A"),
        (["snapshot", EVERY_EVENT, "--size", "80x24"], "09:30:48"),
        (["completion", "bash"], "--venue"),
    ],
    ids=["check", "compare", "report", "rules", "snapshot", "completion"],
)
def test_a_command_keeps_its_arguments(arguments, printed, floor_command):
    assert printed in floor_command(*arguments)


@pytest.mark.parametrize(("script", "status"), [("open\n", 0), ("open\nexpect trade\n", 1), ("opne\n", 2)])
def test_run_keeps_its_exit_statuses(script, status, tmp_path):
    path = tmp_path / "day.floor"
    path.write_text(script, encoding="utf-8")

    assert main(["run", str(path)]) == status


def test_events_keep_their_json_fields(floor_command):
    fields = event_fields(floor_command("run", EVERY_EVENT, "--json"))

    assert set(stored_lines("event-fields.txt")) <= fields


def test_reports_keep_their_json_fields(floor_command):
    document = json.loads(floor_command("report", *REPORTED_FILES, "--format", "json"))

    assert set(stored_lines("report-fields.txt")) <= set(json_fields(document))


def test_reports_keep_their_csv_columns_in_place(floor_command):
    headers = csv_headers(floor_command("report", *REPORTED_FILES, "--format", "csv"))

    for line in stored_lines("report-columns.txt"):
        table, stored_header = line.split(": ")
        columns = stored_header.split(",")
        # A spreadsheet finds a column by its position, so new ones go at the end.
        assert headers[table][: len(columns)] == columns


def test_lessons_keep_their_names_and_numbers(floor_command):
    listed = {" ".join(line.split()[:2]) for line in floor_command("demos").splitlines()}

    assert set(stored_lines("lessons.txt")) <= listed


def abbreviations(flag, others):
    """Every beginning of a flag that fits none of the others."""
    beginnings = [flag[:length] for length in range(3, len(flag))]
    return [short for short in beginnings if not any(other.startswith(short) for other in others)]


@pytest.mark.parametrize("command", FLAGS)
def test_a_flag_keeps_every_abbreviation_that_fitted_it_alone(command):
    parser = build_parser()
    _, *words = command.split()
    if words and words[0] in NEEDS_A_FILE:
        words.append("day.floor")

    for flag, values in FLAGS[command].items():
        others = {*FLAGS[command], *FLAGS["floor"], "--help"} - {flag}
        in_full = parser.parse_args([*words, flag, *values[:1]])
        for short in abbreviations(flag, others):
            assert parser.parse_args([*words, short, *values[:1]]) == in_full, short


def test_a_part_of_a_name_that_fitted_one_lesson_still_finds_it():
    names = [line.split()[1] for line in stored_lines("lessons.txt")]

    for name in names:
        parts = {name[start : start + length] for start in range(len(name)) for length in (2, 3, 7)}
        for part in parts:
            if sum(part in other for other in names) == 1:
                assert lesson_name(find_script(part)) == name, part
