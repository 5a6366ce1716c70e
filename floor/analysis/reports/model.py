"""The parts of a report (cells, tables and histograms), whatever format it is written in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Final, Literal, TypeAlias

from msgspec import Struct

from floor.analysis.reports.chart import Chart
from floor.basics.errors import printable
from floor.basics.prices import DOLLAR, PENNY, format_money, format_price
from floor.basics.times import SECOND

Tone: TypeAlias = Literal["plain", "dim", "good", "bad"]
Amount: TypeAlias = int | Fraction | None


class Cell(Struct, frozen=True, gc=False):
    """One value in a report, as both a program and a person read it. The functions below make each kind."""

    value: str | int | Decimal | None
    """The value for a program: dollars, seconds, per cent, or a full name."""
    shown: str
    """The text for a person."""
    is_number: bool = False
    tone: Tone = "plain"
    link: str = ""
    """A relative address, which only a page uses."""
    is_money: bool = False
    """Whether the cell is an amount of dollars, which a CSV file rounds to the cent. A price is not one."""


BLANK: Final = Cell(None, "")


def text(words: str | None, tone: Tone = "plain") -> Cell:
    if not words:
        return BLANK
    safe = printable(words)
    return Cell(safe, safe, False, tone)


def count(number: int | None, tone: Tone = "plain") -> Cell:
    return BLANK if number is None else Cell(number, f"{number:,}", True, tone)


def price(amount: Amount) -> Cell:
    """A price cell, whose value is a string, as it is in an event."""
    if amount is None:
        return BLANK
    written = format_price(round(amount))
    return Cell(written, written, True)


def money(amount: int) -> Cell:
    return Cell(Decimal(format_price(amount)), format_money(amount), True, is_money=True)


def profit(amount: int) -> Cell:
    tone: Tone = "good" if amount > 0 else "bad" if amount else "plain"
    return Cell(Decimal(format_price(amount)), format_money(amount, signed=True), True, tone, is_money=True)


def to_the_cent(amount: int) -> int:
    """An amount in price units, rounded as the screen rounds it: half a cent goes away from zero."""
    size = (abs(amount) + PENNY // 2) // PENNY * PENNY
    return size if amount >= 0 else -size


def fine(dollars: int | None) -> Cell:
    return Cell(dollars, format_money(dollars * DOLLAR), True, "bad") if dollars else BLANK


def percent(share: Amount) -> Cell:
    if share is None:
        return BLANK
    value = Decimal(round(share * 10)).scaleb(-1)
    return Cell(value, f"{value}%", True)


def span(millis: Amount) -> Cell:
    if millis is None:
        return BLANK
    seconds = Decimal(round(millis)) / SECOND
    return Cell(seconds, f"{seconds}s", True)


def counted(number: int, noun: str) -> str:
    """A number with its noun, such as `1 trade` or `1,200 trades`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def key(heading: str) -> str:
    """A heading as JSON and CSV spell it."""
    return re.sub("[^a-z0-9]+", "_", heading.lower().replace("p&l", "pnl")).strip("_")


@dataclass(frozen=True)
class Table:
    """Rows of cells under headings, with hints for the writers that must fit it to a width."""

    title: str
    headings: tuple[str, ...]
    rows: Sequence[Sequence[Cell]]
    in_time_order: bool = False
    spare: tuple[str, ...] = ()
    """Columns whose facts are elsewhere too, so that a narrow screen may leave them out."""
    asides: tuple[str, ...] = ()
    """Columns of remarks that few rows have. Text and pages put them beneath the row."""

    def filled(self, rows: Sequence[Sequence[Cell]]) -> list[int]:
        """The columns that have something in one of these rows."""
        return [column for column in range(len(self.headings)) if any(row[column].shown for row in rows)]

    def is_numeric(self, column: int) -> bool:
        return any(row[column].is_number for row in self.rows)


@dataclass(frozen=True)
class Histogram:
    """Counts by label, which the text and HTML writers draw as bars."""

    title: str
    bars: dict[str, Cell]

    def shares(self) -> list[tuple[str, Cell, float]]:
        """Each bar with its length, as a share of the longest."""
        sizes = [cell.value if isinstance(cell.value, int) else 0 for cell in self.bars.values()]
        longest = max([1, *sizes])
        return [(label, cell, size / longest) for (label, cell), size in zip(self.bars.items(), sizes, strict=True)]


@dataclass(frozen=True)
class Report:
    """One report, with its parts in reading order. The text, HTML, JSON and CSV writers all take it."""

    name: str
    title: str
    findings: Sequence[Cell] = ()
    figures: dict[str, Cell] = field(default_factory=dict)
    histogram: Histogram | None = None
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Picture:
    """A chart, with what is said beneath it. Only a page shows one."""

    title: str
    chart: Chart
    notes: Sequence[str] = ()
    table: Table | None = None


@dataclass(frozen=True)
class FileReports:
    """The reports on one file. Those that draw on several files have no `file`."""

    title: str
    file: str | None
    reports: Sequence[Report]
    pictures: Sequence[Picture] = ()
