"""Judging a column by its cells, which can confirm its heading, overrule it, or stand in for an unknown one."""

import re
from collections.abc import Callable, Sequence
from typing import Final

from floor.analysis.chains import dates
from floor.analysis.chains.headings import CHOSEN_RANK, ChainColumn, is_optionmetrics, letters
from floor.analysis.chains.numbers import is_number
from floor.analysis.chains.symbols import read_option, read_right, read_ticker, read_type
from floor.analysis.chains.table import TableRow, is_blank

BY_CONTENTS_RANK: Final = 50
_SAMPLE_SIZE: Final = 60
_NUMBER_ROLES: Final = ("underlying-price", "underlying-bid", "underlying-ask", "days", "years")
_UNIX_MILLIS = re.compile("0|[0-9]{13}")
_LINK_TEXT = re.compile("[Qq]uote|[Tt]rade|[Vv]iew|[Dd]etails")  # what a web page shows in place of a symbol
_EXPIRY_WORD = re.compile("exp(?!ort)|matur")
TIME_WORD: Final = re.compile("date|time|stamp|^ts")
_OTHER_EVENT = re.compile("div|earn|list|issue|creat|settle|prev|interest|split|last|first|start|end|notice|greek")


def with_contents(columns: Sequence[ChainColumn], rows: Sequence[TableRow]) -> list[ChainColumn]:
    """The columns, with the roles that a sample of their cells bears out."""
    sample = sample_of(rows)
    chosen = {column.place for column in columns if column.rank == CHOSEN_RANK}
    from_optionmetrics = is_optionmetrics([column.heading for column in columns])
    revised = []
    for column in columns:
        cells = [row.cells[column.place] for row in sample if not is_blank(row.cells[column.place])]
        if not cells or column.place in chosen:
            revised.append(column)
        elif from_optionmetrics and letters(column.heading) == "symbol":
            # `XYZ 190215C50000` would pass for a strike of 50,000, so only its root is taken.
            revised.append(column._replace(role="root" if " " in cells[0] else ""))
        else:
            revised.append(_revised(column, cells))
    return revised


def sample_of(rows: Sequence[TableRow]) -> Sequence[TableRow]:
    step = max(1, len(rows) // _SAMPLE_SIZE)
    return rows[:: step if step % 2 else step + 1]  # odd, since calls and puts often alternate


def _mostly(test: Callable[[str], object], cells: list[str]) -> bool:
    return 2 * sum(1 for cell in cells if test(cell)) >= len(cells)


def _revised(column: ChainColumn, cells: list[str]) -> ChainColumn:
    role = column.role
    if role == "symbol" and any(map(read_option, cells)):
        return column
    if _mostly(read_option, cells):
        return column._replace(role="symbol", rank=BY_CONTENTS_RANK)
    if role in ("symbol", "root", "underlying"):
        return _as_a_name(column, cells)
    if role == "type" and not _mostly(lambda cell: read_type(cell, column.heading), cells):
        return column._replace(role="")
    if role == "date" and letters(column.heading) == "tradedate" and all(map(_UNIX_MILLIS.fullmatch, cells)):
        return column._replace(role="last-trade")  # Tradier's name for it
    if role == "time" and _mostly(dates.is_only_a_time, cells):
        return column
    if role in ("expiry", "time", "last-trade") and _mostly(is_number, cells) and not _mostly(dates.readings, cells):
        return column._replace(role="")  # a count of days or years, or a price
    if role and (role not in _NUMBER_ROLES or _mostly(is_number, cells)):
        return column
    return column._replace(role=_role_of_unknown(column, cells), rank=BY_CONTENTS_RANK)


def _as_a_name(column: ChainColumn, cells: list[str]) -> ChainColumn:
    """The role of a column that is headed as a symbol of some kind, but names no option."""
    if column.role == "underlying" and _mostly(is_number, cells):
        return column._replace(role="underlying-price", rank=BY_CONTENTS_RANK)
    if column.role == "symbol" and _mostly(read_right, cells) and not all(len(cell) == 1 for cell in cells):
        return column._replace(role="type", rank=BY_CONTENTS_RANK)
    if _mostly(_LINK_TEXT.fullmatch, cells):
        return column._replace(role="")
    is_tickers = _mostly(read_ticker, cells)
    if column.role != "symbol":
        return column if is_tickers else column._replace(role="")
    if is_tickers and letters(column.heading).endswith(("symbol", "ticker")):
        return column._replace(role="underlying", rank=BY_CONTENTS_RANK)
    return column._replace(role="unread-symbol")


def _role_of_unknown(column: ChainColumn, cells: list[str]) -> str:
    # A column that holds only C or only P may as well be an exchange's code.
    if all(map(read_right, cells)) and (len(cells[0]) > 1 or len(set(cells)) > 1):
        return "type"
    name = letters(column.heading) or column.heading
    is_dates = all(dates.has_date(cell) and len(cell) < 40 for cell in cells)
    if _mostly(is_number, cells):  # any large number could be a spreadsheet's day or a Unix time
        is_dates = bool(TIME_WORD.search(name)) and all(map(dates.readings, cells))
    if not is_dates:
        return ""
    if _EXPIRY_WORD.search(name):
        return "expiry"
    return "" if _OTHER_EVENT.search(name) else "other-date"
