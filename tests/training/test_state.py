import pytest

from floor.basics.prices import DOLLAR
from floor.exchange.engine.engine import Engine
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import replay


@pytest.mark.parametrize("time", ["00:00:00", "09:00:00"])
def test_a_closing_time_that_has_passed_rings_the_bell_at_once(time):
    assert replay(parse_script(f"list XYZ\nopen\ncloses-at {time}\nwait 1s")).exchange.phase == "closed"


@pytest.mark.parametrize(("series", "symbol"), [("SPXW041015C50", "SPXW"), ("XYZ041015C50", "XYZ1"), ("AB1", "AB1")])
def test_a_trail_is_kept_under_the_underlying_of_the_series(series, symbol):
    state = replay(parse_script(f"venue plain\nlist {series}\nunderlying {symbol} 49 / 51")).state
    underlying = state.exchange.listing.find(series).underlying
    assert {name: (trail.opening, *trail.prices) for name, trail in state.bulletin.trails.items()} == {
        underlying: (50 * DOLLAR, 50 * DOLLAR)
    }


TWO_STOCKS = """\
venue ise
date 2004-09-02
list XYZ041015C50 ABC041015C35
member SPEC specialist
member ACME broker affiliate=SPEC
underlying XYZ 50.00 / 50.02
underlying ABC 35.00 / 35.02
SPEC quote 50C 20 @ 2.00 / 20 @ 2.20
SPEC quote 35C 20 @ 2.40 / 20 @ 2.60
open
"""


def test_the_calendar_instruments_members_and_accounts_outlive_the_exchange():
    state = replay(parse_script(TWO_STOCKS + "ACME buy 5 50C\nACME buy 1 50C @ 1.00\nwait 1m\n")).state
    first = state.exchange

    second = Engine(first.venue, state.register)

    assert (second.date, second.underlyings, list(second.listing.books)) == (
        first.date,
        first.underlyings,
        list(first.listing.books),
    )
    assert (second.specialist.name, second.members["ACME"].group) == ("SPEC", "SPEC")
    assert (second.phase, second.orders, [book.shown.bid for book in second.listing]) == ("pre-open", {}, [None, None])
    for line in ("SPEC quote 50C 20 @ 2.00 / 20 @ 2.20", "open", "ACME sell 2 50C"):
        state.positions.record(second.send(parse_line(line)))
    assert [(one.qty, one.realised) for one in state.positions.account("ACME", second).holdings] == [(3, -40 * DOLLAR)]


def test_each_underlying_has_its_own_volatility_and_marks():
    def marks_after(lines):
        state = replay(parse_script(TWO_STOCKS + lines)).state
        marks = state.positions.marks
        return [
            (marks.underlyings[book.underlying].volatility.level, marks.of(state.exchange, book.name).price)
            for book in state.exchange.listing
        ]

    xyz, abc = marks_after("marks 30\n")
    xyz_alone, abc_higher = marks_after("marks 30\nmarks 70 symbol=ABC\n")
    xyz_higher, abc_in_step = marks_after("marks 35\n")

    assert abc[0] > 50_00  # its call is dearer, on a cheaper stock
    assert (xyz_alone, abc_higher[0]) == (xyz, 70_00)
    assert abc_higher[1] > abc[1]
    assert (xyz_higher[0], abc_in_step[0]) == (35_00, abc[0] + 5_00)
