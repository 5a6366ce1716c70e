"""The charts on a report's page."""

import re
from xml.etree import ElementTree

import pytest

from floor.analysis.reports.chart import Chart, Curve, Marker, Upright
from floor.analysis.reports.svg import to_svg
from screens.cli.main import main

HOSTILE = "</svg><script>alert(1)</script>"
TWO_DAYS = f"""
venue ise
set day-length 60s
list XYZ041015C50 XYZ041015C55
member SPEC specialist
member YOU trader
underlying XYZ 50.00 / 50.02
SPEC quote 50C 20 @ 2.00 / 20 @ 2.20
SPEC quote 55C 20 @ 0.45 / 20 @ 0.55
open
seat YOU
marks 30
YOU buy 10 50C
wait 10s
news "{HOSTILE}"
underlying XYZ 50.40 / 50.42
marks 31
next-day
underlying XYZ 51.00 / 51.02
open
marks 32
wait 10s
underlying XYZ 50.80 / 50.82
marks 31
close
"""


@pytest.fixture
def page(tmp_path, capfd):
    def written(script, *options):
        (tmp_path / "day.floor").write_text(script)
        assert main(["report", str(tmp_path / "day.floor"), "--format", "html", *options]) == 0
        return capfd.readouterr().out

    return written


def charts_in(html):
    """The words on each chart, by its title."""
    charts = map(ElementTree.fromstring, re.findall("<svg.*?</svg>", html))
    return {chart.get("aria-label"): list(chart.itertext()) for chart in charts}


def test_two_days_get_every_chart(page):
    html = page(TWO_DAYS)
    charts = charts_in(html)
    assert list(charts) == [
        "P&L through the days",
        "The price of XYZ",
        "XYZ's implied volatility",
        "P&L of the closing position, against the price of XYZ",
        "The closing smile of XYZ, for 15 Oct",
    ]
    assert {"day 2", "1", "△"} <= set(charts["The price of XYZ"])
    assert "+10" in charts["The closing smile of XYZ, for 15 Oct"]
    assert "The worst case in the grid is a loss of" in html
    assert "<script" not in html
    assert "&lt;script&gt;" in html


def test_a_file_with_nothing_to_draw_has_no_charts(page):
    assert "Charts" not in page("list XYZ041015C50\nmember SPEC specialist\nopen")
    assert "Charts" not in page(TWO_DAYS, "--only", "trades")


def test_a_charts_own_text_is_escaped():
    chart = Chart("price", "money", [Curve([(0, 0), (9, 9)])], [Marker(1, 1, HOSTILE)], [Upright(2, HOSTILE)])
    assert charts_in(to_svg(chart, f'"{HOSTILE}'))[f'"{HOSTILE}'].count(HOSTILE) == 2


def test_a_chart_stays_small_however_long_the_day():
    points = [(at * 1_000, 500_000 + at * 7_919 % 101 + at) for at in range(20_000)]
    chart = Chart("time", "price", [Curve(points)], [Marker(x, y, "△") for x, y in points])
    assert len(to_svg(chart, "")) < 10_000
