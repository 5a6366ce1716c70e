"""The shape in which a chain is read, whether it came as delimited text or as JSON."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Final, NamedTuple

from floor.exchange.engine.listing import MAX_SERIES

MAX_ROWS: Final = 10 * MAX_SERIES
MAX_COLUMNS: Final = 500

TRUTH: Final = dict.fromkeys(("true", "yes", "y", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)
_BLANKS: Final = frozenset(("", "-", "--", "\u2014", "n/a", "na", "<na>", "<empty>", "nan", "nat", "none", "null"))
# Bloomberg adds a reason, as in `#N/A Field Not Applicable`.
_SPREADSHEET_ERROR = re.compile(r"#N/A.*|#[A-Z/0]+!", re.IGNORECASE)


class TableRow(NamedTuple):
    """The cells of one line or record. `line` is zero for JSON, which has no useful lines."""

    line: int
    cells: list[str]


class ChainCell(NamedTuple):
    """One cell with its line, so that a refusal can point at it."""

    line: int
    text: str


@dataclass
class ChainSection:
    """A run of rows, and the title lines above them. A broker's export has one for each expiry."""

    titles: list[TableRow] = field(default_factory=list)
    rows: list[TableRow] = field(default_factory=list)


class ChainTable(NamedTuple):
    """The sections that share a header. Every row is as wide as the header. A footer is a section with no rows."""

    header: TableRow
    sections: list[ChainSection]
    usual_decimal_mark: str | None
    """The mark that the format implies, if it implies one."""
    sheet: str = ""

    @property
    def rows(self) -> list[TableRow]:
        return [row for section in self.sections for row in section.rows]


@lru_cache(maxsize=16_384)
def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or holds what some program writes for nothing."""
    if cell.startswith("#"):
        return _SPREADSHEET_ERROR.fullmatch(cell) is not None
    return cell.lower() in _BLANKS and cell != "NAT"  # a ticker; pandas writes NaT


def on_line(what: str, line: int) -> str:
    return f"{what} on line {line}" if line else what
