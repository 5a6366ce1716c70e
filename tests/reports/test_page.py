"""The HTML page's template."""

import subprocess
import sys
from html import unescape

from floor.analysis.reports.model import Cell, FileReports, Histogram, Report, Table
from floor.analysis.reports.page import to_html

HOSTILE = "\"><script a='&amp;{{ 7 * 7 }}{% raw %}"


def page_of(words):
    cell = Cell(words, words, link=words)
    table = Table(f"{words}1", (words, "Remark"), [[cell, cell]], asides=("Remark",))
    report = Report(words, f"{words}2", [cell], {words: cell}, Histogram(words, {words: cell}), [table], [words])
    return to_html([FileReports(words, None, [report]), FileReports(words, words, [report, report])])


def test_text_stays_text_in_every_part_of_a_report():
    hostile, harmless = page_of(HOSTILE), page_of("a_harmless_long_word")
    assert [hostile.count(mark) for mark in "<>\"'"] == [harmless.count(mark) for mark in "<>\"'"]
    assert unescape(hostile) == harmless.replace("a_harmless_long_word", HOSTILE)


def test_jinja2_is_not_loaded_until_a_page_is_written():
    modules = "floor.api, screens.cli.main, screens.cli.interactive, screens.cli.report, screens.app.app"
    program = f"import sys, {modules}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "floor.analysis.reports.page" in loaded
    assert "jinja2" not in loaded
