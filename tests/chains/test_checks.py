"""A chain that does not fit itself draws a warning."""

import pytest

from tests.chains.reading import SAMPLES, notes, sample

ROWS = "5.40,5.60,45,0.30,0.40\n2.00,2.20,50,1.85,2.05\n0.45,0.55,55,5.20,5.50\n"
TERMS = {"symbol": "XYZ", "expiry": "2004-10-15"}


def warnings(text, **options):
    return [note for note in notes(text, **options).splitlines() if note.startswith("Warning")]


@pytest.mark.parametrize("name", sorted(path.name for path in SAMPLES.iterdir()))
def test_a_sound_chain_draws_none(name):
    assert warnings(sample(name)) == []


@pytest.mark.parametrize(
    ("header", "options", "warning"),
    [
        ("call ask,call bid,strike,put ask,put bid", {}, "6 of 6 bids are above their asks"),
        ("bid,ask,strike,bid,ask", {"underlying": "60"}, "3 of 3 strikes break put-call parity with XYZ at 60.00"),
        ("bid,ask,strike,bid,ask", {"underlying": "60"}, "3 of 6 options are below intrinsic value"),
    ],
)
def test_a_misreading_draws_one(header, options, warning):
    assert warnings(f"bid,ask,strike,bid,ask\n{ROWS}", **TERMS) == []
    assert warning in "\n".join(warnings(f"{header}\n{ROWS}", **TERMS, **options))


@pytest.mark.parametrize("terms", ["55,2004-10-15", "50,2004-11-19"])
def test_a_symbol_is_checked_against_the_columns_beside_it(terms):
    assert "symbols disagree" in warnings(f"symbol,strike,expiry,bid,ask\nXYZ041015C50,{terms},1,2\n")[0]
