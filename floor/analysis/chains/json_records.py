"""JSON as a table: the records that hold quotes, wherever in a reply they are nested."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, Final, TypeAlias

from floor.analysis.chains.dates import has_date
from floor.analysis.chains.headings import DATE_KEY, NUMBER_KEY, OUTER, ColumnChoice, read_headings
from floor.analysis.chains.numbers import is_number
from floor.analysis.chains.symbols import read_option
from floor.analysis.chains.table import MAX_COLUMNS, MAX_ROWS, ChainSection, ChainTable, TableRow
from floor.analysis.chains.titles import is_date_line
from floor.basics.errors import InputError

Fields: TypeAlias = dict[str, str]
RecordTest: TypeAlias = Callable[[tuple[str, ...]], bool]

_QUOTE: Final = frozenset({"bid", "ask"})
_LIST_HEADING: Final = "(list)"
_CALLS_OR_PUTS = re.compile(r"[cp]e?|(?:call|put)(?:s|s?_?(?:options|chain|data|expdatemap))?", re.IGNORECASE)
_NOT_SPACE = re.compile(r"\S")


def read_json(text: str, choices: Sequence[ColumnChoice]) -> ChainTable:
    @cache
    def has_a_quote(names: tuple[str, ...]) -> bool:
        return not _QUOTE.isdisjoint(column.role for column in read_headings(names, choices))

    try:
        documents = list(_documents(text))
        records = list(_records(documents, {}, has_a_quote))
        if not records and (names := _list_of_headings(documents)):
            records = list(_records(_with_named_cells(documents, names), {}, has_a_quote))
        # Without a quote anywhere, the innermost records are taken, so that the refusal can show their fields.
        records = records or list(_records(documents, {}, bool))
    except RecursionError:
        raise InputError("this JSON is nested too deeply", "Save the list of options alone.") from None
    if not records:
        raise InputError("this JSON holds no records", "A chain is a list of records with a symbol, a bid and an ask.")
    return _table(records)


def _documents(text: str) -> Iterator[Any]:
    """The JSON documents in `text`, which may hold one on each line. Numbers are kept as they are written."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
    position = 0
    while start := _NOT_SPACE.search(text, position):
        try:
            document, position = decoder.raw_decode(text, start.start())
        except json.JSONDecodeError as error:
            cause = f"this JSON is damaged or cut short at column {error.colno}"
            raise InputError(cause, "Fetch the file again.", line=error.lineno) from None
        yield document


def _list_of_headings(node: Any) -> list[str]:
    """The first list of names that has a bid and an ask in it. Some replies give one, and then rows as bare lists."""
    if isinstance(node, dict):
        node = list(node.values())
    elif not isinstance(node, list):
        return []
    elif all(isinstance(name, str) for name in node[:MAX_COLUMNS]):
        names = node[:MAX_COLUMNS]
        return names if {column.role for column in read_headings(names)} >= _QUOTE else []
    return next(filter(None, map(_list_of_headings, node)), [])


def _with_named_cells(node: Any, names: list[str]) -> Any:
    """A copy of `node` in which each list that is a row under `names` has become a record."""
    if isinstance(node, dict):
        return {name: _with_named_cells(value, names) for name, value in node.items()}
    if not isinstance(node, list) or node == names:
        return node
    if len(node) == len(names) and not any(isinstance(cell, list | dict) for cell in node):
        return dict(zip(names, node, strict=True))
    return [_with_named_cells(item, names) for item in node]


def _table(records: list[Fields]) -> ChainTable:
    headings = list(dict.fromkeys(name for record in records for name in record))
    if len(records) > MAX_ROWS or len(headings) > MAX_COLUMNS:
        cause = "this JSON has too many records or fields"
        raise InputError(cause, f"The limits are {MAX_ROWS:,} records and {MAX_COLUMNS} fields.")
    rows = [TableRow(0, [record.get(heading, "") for heading in headings]) for record in records]
    # A sentence outside the records serves as a title: `LAST TRADE: $50.15 (AS OF MAR 14, 2024)`.
    outer = [value for name, value in records[0].items() if name.startswith(OUTER)]
    titles = [TableRow(0, [value]) for value in outer if is_date_line(value)]
    return ChainTable(TableRow(0, headings), [ChainSection(titles, rows)], ".")


def _records(node: Any, inherited: Fields, is_record: RecordTest) -> Iterator[Fields]:
    """The innermost objects that pass the test, each with the fields of the objects around it."""
    if isinstance(node, list):
        for item in node:
            yield from _records(item, inherited, is_record)
    if not isinstance(node, dict):
        return
    fields: Fields = {}
    collections: list[tuple[Fields, Any]] = []
    _take_apart(node, "", {}, fields, collections)
    found_inside = False
    if collections:
        outer = inherited | {OUTER + name: value for name, value in fields.items()}
        for keys, collection in collections:
            for record in _records(collection, outer | keys, is_record):
                found_inside = True
                yield record
    if not found_inside and is_record(tuple(fields)):
        yield fields | inherited


def _take_apart(
    node: dict[str, Any], path: str, keys: Fields, fields: Fields, collections: list[tuple[Fields, Any]]
) -> None:
    """Sort an object's members into plain fields, under dotted names, and collections that may hold records."""
    if rows := _transposed(node):
        collections.append((keys, rows))
        node = {name: value for name, value in node.items() if not isinstance(value, list | dict)}
    for name, value in node.items():
        if not isinstance(value, list | dict):
            fields[path + name] = "" if value is None else str(value).strip()
        elif heading := _key_heading(name):
            collections.append((keys | {heading: name}, value))
        else:
            side = "call" if name[:1] in "Cc" else "put"
            inner_keys = keys | {_LIST_HEADING: side} if _CALLS_OR_PUTS.fullmatch(name) else keys
            if isinstance(value, list):
                collections.append((inner_keys, value))
            else:
                _take_apart(value, f"{path}{name}.", inner_keys, fields, collections)


def _key_heading(name: str) -> str | None:
    """The heading for a key that is itself data, as in a map from expiries or symbols to quotes."""
    if not any(map(str.isdigit, name)):
        return None
    if read_option(name):
        return "(symbol key)"
    if has_date(name):
        return DATE_KEY
    return NUMBER_KEY if is_number(name) else None


def _transposed(node: dict[str, Any]) -> list[dict[str, Any]]:
    """The rows of an object that holds a table by its columns, as pandas and some vendors write one."""
    names, rows = node.get("columns"), node.get("data")
    if isinstance(names, list) and isinstance(rows, list) and all(isinstance(row, list) for row in rows):
        return [dict(zip(map(str, names), row, strict=False)) for row in rows]
    columns = {name: cells for name, value in node.items() if (cells := _column_cells(value))}
    if len(columns) < 3 or not _QUOTE & {column.role for column in read_headings(list(columns))}:
        return []
    labels = dict.fromkeys(label for cells in columns.values() for label in cells)
    return [{name: cells.get(label) for name, cells in columns.items()} for label in labels]


def _column_cells(value: Any) -> dict[str, Any]:
    """A column's cells by the labels of their rows. Empty if `value` is not a column."""
    if isinstance(value, list):
        value = {str(place): cell for place, cell in enumerate(value)}
    if not isinstance(value, dict) or not all(label.isdigit() for label in value):
        return {}
    return {} if any(isinstance(cell, list | dict) for cell in value.values()) else value
