"""Reading a class's roster, as a spreadsheet saves it."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Final

from floor.analysis.chains.table import is_blank
from floor.basics.errors import InputError, nearest, quoted
from floor.basics.files.sheets import Sheet, naming_sheet, read_sheets
from floor.basics.files.text import display_name, plain_punctuation, read_bytes, split_lines
from floor.basics.roles import ROLES, Role
from floor.exchange.language.words import one_of
from floor.hosting.classroom.limits import MOST_PEOPLE
from floor.hosting.classroom.people import LONGEST_KEY, Person, new_key, personal_name, same_name

_COLUMNS: Final = ("name", "seat", "floor", "key")
_DELIMITERS: Final = ",;\t|"
_MOST_TITLE_LINES: Final = 10
_WHOLE_NUMBER = re.compile(r"([0-9]{1,4})(?:[.,]0+)?")
_EXAMPLE: Final = "Its first line names the columns, such as: name,seat,floor,key"


def read_roster(path: str | Path) -> list[Person]:
    """Read everyone on a roster, in its order. Anyone who has no key there gets a new one."""
    try:
        sheet = _sheet_of_names(read_sheets(read_bytes(path), keep_quotes=True, file=display_name(path)))
        with naming_sheet(sheet.name):
            return _people(sheet.text)
    except InputError as error:
        raise error.within(display_name(path)) from None


def _sheet_of_names(sheets: list[Sheet]) -> Sheet:
    with_names = [sheet for sheet in sheets if _heading_line(sheet.text.split("\n"))]
    if len(with_names) > 1:
        cause = f"the sheets {quoted(with_names[0].name)} and {quoted(with_names[1].name)} both have a name column"
        raise InputError(cause, "Hide or delete every sheet but this class's.")
    return (with_names or sheets)[0]


def _people(text: str) -> list[Person]:
    people: list[Person] = []
    floor_labels: list[str] = []
    for line, row in _rows(text):
        try:
            person = _person(row)
            _check_against(people, person)
        except InputError as error:
            raise InputError(error.cause, error.suggestion, line=line) from None
        people.append(person)
        floor_labels.append(row.get("floor", "").casefold())
    if not people:
        raise InputError("there is nobody on the roster", "Put one name on each line, below the heading.")
    numbers = _floor_numbers(floor_labels)
    for person, label in zip(people, floor_labels, strict=True):
        person.floor_number = numbers.get(label)
    return people


def _rows(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row that holds something, with its line."""
    lines = split_lines(text)
    heading_line, delimiter, headings = _find_headings(lines)
    body = (f"{line}\n" for line in lines[heading_line:])
    reader = csv.reader(body, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = heading_line + 1
    try:
        for record in reader:
            cells = [plain_punctuation(cell).strip() for cell in record]
            if any(cells[len(headings) :]):
                cause = f"this row has {len(cells)} cells, but the heading has {len(headings)}"
                raise InputError(cause, f"Put quotes round a name that holds {delimiter!r}.", line=line)
            if any(cells) and [cell.lower() for cell in cells] != headings:
                row = zip(headings, cells, strict=False)
                # What a spreadsheet writes for nothing, such as NaN, may still be somebody's name.
                yield line, {heading: cell for heading, cell in row if heading == "name" or not is_blank(cell)}
            line = heading_line + reader.line_num + 1
    except csv.Error:
        raise InputError("a quoted cell is not closed properly", 'End it with ".', line=line) from None


def _heading_line(lines: list[str]) -> tuple[int, str] | None:
    """The number of the line that heads a name column, and its delimiter."""
    for number, line in enumerate(lines[:_MOST_TITLE_LINES], 1):
        for delimiter in _DELIMITERS:
            if "name" in (cell.strip(' \t"').lower() for cell in line.split(delimiter)):
                return number, delimiter
    return None


def _find_headings(lines: list[str]) -> tuple[int, str, list[str]]:
    found = _heading_line(lines)
    if found is None:
        raise InputError("there is no name column", _EXAMPLE, line=1)
    number, delimiter = found
    try:
        cells = next(csv.reader([lines[number - 1]], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        raise InputError("a heading is too long", _EXAMPLE, line=number) from None
    headings = [cell.strip().lower() for cell in cells]
    _check_headings(headings, number)
    if len(headings) == 1:
        delimiter = "\t"  # in a list of names alone, a comma is part of a name
    return number, delimiter, headings


def _check_headings(headings: list[str], line: int) -> None:
    """Refuse a repeated or misspelt heading. Unrelated columns, such as an address, are passed over."""
    for heading in headings:
        if heading in _COLUMNS and headings.count(heading) > 1:
            raise InputError(f"there are two {heading} columns", "Keep one.", line=line)
        missing = [column for column in _COLUMNS if column not in headings]
        if meant := nearest(heading, missing, cutoff=0.75):
            raise InputError(f"unknown column {quoted(heading)}", f"Did you mean '{meant[0]}'?", line=line)


def _person(row: dict[str, str]) -> Person:
    key = row.get("key") or new_key()
    if len(key) > LONGEST_KEY or not key.isprintable():
        raise InputError("this key cannot be typed", f"Use up to {LONGEST_KEY} ordinary characters, or leave it out.")
    return Person(personal_name(row.get("name", "")), key, role=_role(row.get("seat", "")))


def _role(cell: str) -> Role | None:
    word = re.sub("^market[ -]?", "", cell.lower())
    return one_of(word, ROLES, "seat") if cell else None


def _check_against(people: list[Person], newcomer: Person) -> None:
    if len(people) == MOST_PEOPLE:
        raise InputError("there are too many people", f"A class holds {MOST_PEOPLE}.")
    for person in people:
        if same_name(person.name, newcomer.name):
            raise InputError(f"{quoted(newcomer.name)} is on the roster twice", "Add an initial to tell them apart.")
        if person.key == newcomer.key:
            raise InputError(f"{newcomer.name} has the same key as {person.name}", "Leave it out, and one is made.")


def _floor_numbers(labels: list[str]) -> dict[str, int]:
    """Number the roster's floors. One that has a name, such as `red`, takes the lowest number that is free."""
    numbers = {}
    for label in labels:
        if (whole := _WHOLE_NUMBER.fullmatch(label)) and int(whole[1]):
            numbers[label] = int(whole[1])
    for label in labels:
        if label and label not in numbers:
            numbers[label] = min(set(range(1, len(numbers) + 2)) - set(numbers.values()))
    return numbers
