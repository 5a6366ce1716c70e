import pytest
from rich.cells import cell_len

from floor.analysis.reports.model import Report, Table, count, text
from floor.simulation.seats.seat import Seat
from screens.report_text import report_lines
from tests.reports.days import played, report

DAY = "ACME buy 10 50C\nACME buy 1 50C @ 1.05\nwait 31s\nfast on\nBOLT sell 1 50C @ 1.15\nwait 1m\nBOLT sell 3 50C"


def plain(lines):
    return ["".join(words for words, _ in line) for line in lines]


@pytest.mark.parametrize("width", [20, 33, 60, 80, 140])
def test_every_report_fits_and_keeps_its_cells(width):
    for found in Seat.solo(played(DAY)).reports():
        lines = plain(report_lines(found, width))
        assert max(map(cell_len, lines)) <= width
        assert lines == [line.rstrip() for line in lines]
        shown = " ".join(lines)
        for table in found.tables:
            kept = [column for column, heading in enumerate(table.headings) if heading not in table.spare]
            words = {word for row in table.rows for column in kept for word in row[column].shown.split()}
            assert [word for word in words if word not in shown and len(word) < 18] == []


def test_wide_characters_keep_the_columns_in_line():
    table = Table("T", ("Name", "Score"), [[text("山田太郎"), count(5)], [text("Al"), count(100)]])
    assert plain(report_lines(Report("t", "T", tables=[table]), 40))[2:] == [
        "Name      Score",
        "山田太郎      5",
        "Al          100",
    ]


def test_a_long_log_shows_its_latest_rows():
    trades = report(played("".join(f"ACME buy 1 50C id=n{number}\n" for number in range(5))), "trades")
    *_, fourth, fifth, rest = plain(report_lines(trades, 80, most_rows=2))
    assert ("n3" in fourth, "n4" in fifth, rest) == (True, True, "… and 3 earlier rows")


def test_a_violation_is_marked_as_bad():
    pieces = [piece for line in report_lines(report(played(DAY), "display"), 80) for piece in line]
    assert ("late", "bad") in [(words.strip(), role) for words, role in pieces]
