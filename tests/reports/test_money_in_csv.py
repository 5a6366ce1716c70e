"""Money in a CSV file is to the cent. Prices and times keep their decimals, and so does JSON."""

import csv

import pytest

from floor.analysis.reports.exports import to_csv, to_json
from floor.analysis.reports.model import FileReports, Report, Table, key, money, price, profit, span
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.record import ClassFolder
from floor.hosting.classroom.results import grades
from floor.hosting.classroom.standings import RoundResult


def holding(*cells):
    table = Table("Money", tuple(f"Column {number}" for number in range(len(cells))), [cells])
    return [FileReports("A day", None, [Report("money", "Money", tables=[table])])]


@pytest.mark.parametrize(
    ("amount", "written"),
    [
        (12_340, "1.23"),
        (12_350, "1.24"),
        (-12_350, "-1.24"),
        (-49, "0.00"),
        (0, "0.00"),
        (10**13 + 50, "1000000000.01"),
    ],
)
def test_money_is_rounded_as_the_screen_rounds_it(amount, written):
    assert to_csv(holding(money(amount), profit(amount))).splitlines()[1] == f"money,{written},{written}"


def test_nothing_else_is_rounded():
    assert to_csv(holding(price(21_250), span(1_234))).splitlines()[1] == "money,2.125,1.234"
    assert "1.235" in to_json(holding(profit(12_350)))


def test_the_grades_total_is_the_sum_of_the_rounds_as_they_are_written(tmp_path):
    table = grades([Person("Ann", "key", "ANN")], [{"ANN": RoundResult(1, "maker", 50, 12_350, 0)}] * 2)
    folder = ClassFolder(tmp_path)
    folder.write_table(folder.grades, list(map(key, table.headings)), table.rows)
    (row,) = csv.DictReader(folder.grades.read_text().splitlines())
    assert (row["round_1_pnl"], row["round_2_pnl"], row["pnl"]) == ("1.24", "1.24", "2.48")
