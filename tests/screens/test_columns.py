"""No two columns touch, at any width or magnitude."""

import re
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from screens.text import figure_cell, plain
from tests.screens.driver import Screen, staged_state

FIGURE = re.compile(r"[-+$]*(\d{1,3}(,\d{3})+|\d+)(\.\d+)?[kMBT]?%?|[-…]")


@given(st.integers(-(10**13), 10**13), st.integers(0, 2), st.integers(2, 12))
def test_a_figure_fills_its_cell_and_leaves_a_space(number, decimals, width):
    cell = figure_cell(f"{number / 10**decimals:,.{decimals}f}", width)
    assert (len(cell), cell[0]) == (width, " ")
    assert FIGURE.fullmatch(cell.strip())


@pytest.mark.parametrize(
    ("text", "shown"),
    [("53", "   53"), ("2,615", " 2615"), ("26,150", "  26k"), ("-1,260", "  -1k"), ("112.5%", " 112%")],
)
def test_a_figure_gives_up_as_little_as_it_can(text, shown):
    assert figure_cell(text, 5) == shown


def post_at(spot):
    strike, premium = f"{spot}.5", max(2, spot // 10)
    return Screen(staged_state(post=f"""
list XYZ051216C{strike} XYZ051216P{strike}
member SPEC specialist
member ACME broker
underlying XYZ {spot}.00 / {spot}.05
SPEC quote XYZ051216C{strike} 9999 @ {premium}.10 / 9999 @ {premium}.90
SPEC quote XYZ051216P{strike} 9999 @ {premium}.10 / 9999 @ {premium}.90
open
ACME buy 9999 XYZ051216C{strike} @ {premium}.10
ACME buy 999 XYZ051216C{strike} @ {premium}.20 aon
"""))  # fmt: skip


@pytest.mark.parametrize("spot", [5, 50, 580, 5_812, 21_000])
def test_the_chain_keeps_a_figure_for_each_column(spot):
    chain = post_at(spot).panels.chain
    for width in range(27, 140):
        header, row, *_ = map(plain, chain.lines(width, 8))
        names, figures = header.split(), row.split()
        assert set(names) <= {"calls", "puts", "strike", "pos", "volume", "iv", "delta", "vega", "gamma", "theta"}, (
            width
        )
        assert all(FIGURE.fullmatch(figure) or figure == "·" for figure in figures), (width, row)
        assert len(figures) == len(names) + 2, (width, row)  # calls and puts each have a bid and an ask


@pytest.mark.parametrize("spot", [50, 21_000])
def test_the_ladder_keeps_its_sizes_apart(spot):
    ladder = post_at(spot).panels.ladder
    for width in range(21, 80):
        for line in ladder.lines(width, 14)[1:]:
            spans = [(text, role) for text, role in line if text]
            for (left, _), (right, role) in pairwise(spans):
                is_one_cell = "bid-depth" in role and not left[-1].isdigit()  # a size and its undisplayed part
                assert is_one_cell or not (left[-1].isalnum() and right[0] in "(+0123456789" and "warn" not in role), (
                    width, plain(line),
                )  # fmt: skip
