"""A chain file's bytes as tables, each handed to the reader of its format."""

import re
from collections.abc import Sequence

from floor.chains.dates import only_reading
from floor.chains.delimited import has_a_header, read_delimited
from floor.chains.headings import ColumnChoice
from floor.chains.json_records import read_json
from floor.chains.notes import ImportNotes
from floor.chains.table import ChainTable, TableRow
from floor.files.sheets import naming_sheet, read_sheets
from floor.vocabulary.errors import quoted

# A bracket alone is not enough: some vendors write their headings as [QUOTE_DATE].
_JSON_START = re.compile(r'\s*(?:\{|\[\s*[\[\]{"])')
_FENCE_OR_COMMENT = re.compile(r"^(?:```|//).*", re.MULTILINE)


def read_tables(data: bytes, choices: Sequence[ColumnChoice], file_name: str, notes: ImportNotes) -> list[ChainTable]:
    sheets = read_sheets(data, file=file_name)
    bare = _FENCE_OR_COMMENT.sub("", sheets[0].text)
    if not sheets[0].name and _JSON_START.match(bare):
        return [read_json(bare, choices)]
    chains = [sheet for sheet in sheets if sheet.name and has_a_header(sheet.text, choices)]
    chains = chains or [max(sheets, key=lambda sheet: len(sheet.text))]
    tables = []
    for sheet in sheets:
        if sheet not in chains:
            notes.count("Sheets with no chain, passed over", quoted(sheet.name))
            continue
        with naming_sheet(sheet.name):
            found = read_delimited(sheet.text, choices)
        if sheet.name:  # it serves as a title: `Calls`, or the expiry of one sheet among several
            title = f"expiry {sheet.name}" if len(chains) > 1 and only_reading(sheet.name) else sheet.name
            found[0].sections[0].titles.insert(0, TableRow(0, [title]))
        tables += [table._replace(sheet=sheet.name) for table in found]
    return tables
