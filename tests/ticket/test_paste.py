from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floor.analysis.ticket.pasting import decode
from floor.basics.errors import InputError
from floor.basics.prices import parse_price
from floor.basics.series import parse_series
from floor.exchange.engine.listing import Listing
from floor.exchange.language.parser import parse_line
from floor.exchange.language.paste import looks_pasted, parse_paste


@pytest.fixture(scope="module")
def listing():
    listing = Listing()
    names = [
        f"XYZ2607{day}{right}{strike}" for day in (17, 24) for right in "CP" for strike in (40, 45, 50, 52.5, 55, 60)
    ]
    names += [f"XYZ04{day}{right}{strike}" for day in (1015, 1119) for right in "CP" for strike in (45, 50, 55)]
    for name in [*names, "DEF", "SPX260918P6000", "SPXW260918P6000", "SPXW260814P6000"]:
        listing.add(parse_series(name))
    return listing


@pytest.mark.parametrize(
    ("text", "legs", "net"),
    [
        ("BUY +1 XYZ 100 17 JUL 26 50 PUT @1.25 LMT GTC", "+1 XYZ260717P50", "1.25"),
        (
            "BUY +2 VERTICAL XYZ 100 (Weeklys) 24 JUL 26 50/52.5 CALL @.85 LMT",
            "+2 XYZ260724C50 -2 XYZ260724C52.5",
            ".85",
        ),
        ("SELL -2 VERTICAL XYZ 100 17 JUL 26 50/45 PUT @.85 LMT", "-2 XYZ260717P50 +2 XYZ260717P45", "-.85"),
        ("SELL -1 1/2 BACKRATIO XYZ 100 17 JUL 26 50/55 CALL @-.40 LMT", "+1 XYZ260717C50 -2 XYZ260717C55", ".40"),
        ("BUY +3 2/4 BACKRATIO XYZ 100 17 JUL 26 50/55 CALL @.40 LMT", "-6 XYZ260717C50 +12 XYZ260717C55", ".20"),
        (
            "BUY +1 BUTTERFLY XYZ 100 17 JUL 26 55/50/45 PUT @.90 LMT",
            "+1 XYZ260717P55 -2 XYZ260717P50 +1 XYZ260717P45",
            ".90",
        ),
        ("BUY +1 STRADDLE XYZ 100 17 JUL 26 50 CALL/PUT @4.10 LMT", "+1 XYZ260717C50 +1 XYZ260717P50", "4.10"),
        (
            "SELL -1 IRON CONDOR XYZ 100 17 JUL 26 55/60/45/40 CALL/PUT @1.30 LMT",
            "-1 XYZ260717C55 +1 XYZ260717C60 -1 XYZ260717P45 +1 XYZ260717P40",
            "-1.30",
        ),
        (
            "BUY +1 CALENDAR SPX 100 18 SEP 26 [AM]/14 AUG 26 6000 PUT @40.50 LMT",
            "+1 SPX260918P6000 -1 SPXW260814P6000",
            "40.50",
        ),
        (
            "#424 tIP BOT +2 1/3/2 ~BUTTERFLY XYZ 100 (Weeklys) 24 JUL 26 45/50/55 CALL @-.35 CBOE",
            "+2 XYZ260724C45 -6 XYZ260724C50 +4 XYZ260724C55",
            "-.35",
        ),
        (
            "SELL -1 2/2/1/1 ~IRON CONDOR XYZ 100 17 JUL 26 55/60/45/40 CALL/PUT @2 LMT",
            "-2 XYZ260717C55 +2 XYZ260717C60 -1 XYZ260717P45 +1 XYZ260717P40",
            "-2",
        ),
        ("BUY +1 CALENDAR XYZ 100 24/17 JUL 26 50 PUT @.20 LMT", "+1 XYZ260724P50 -1 XYZ260717P50", ".20"),
        ("BOT +1 CALENDAR XYZ 24/17 JUL 26 50 PUT @.20", "+1 XYZ260724P50 -1 XYZ260717P50", ".20"),
        (
            "BUY +3 CALENDAR SPX 100 (Weeklys) 18 SEP 26/18 SEP 26 [AM] 6000 PUT @4.00 LMT",
            "+3 SPXW260918P6000 -3 SPX260918P6000",
            "4.00",
        ),
        (
            "#17 PAPERMONEY BOT +2 XYZ 100 17 JUL 26 50 CALL @.72MARK=49.67 IMPL VOL=13.01% , ACCOUNT D-1",
            "+2 XYZ260717C50",
            ".72",
        ),
        ("(Replacing #12) SELL -4 XYZ 100 17 JUL 26 50 CALL @1 LMT ISE [AUTO]", "-4 XYZ260717C50", "-1"),
        ("SELL -3 COVERED XYZ 100 17 JUL 26 55 CALL/XYZ @49.00 LMT", "+3 XYZ260717C55 -300 XYZ", "-49"),
        ("BUY +1 COVERED XYZ 100 17 JUL 26 45 PUT/XYZ @51.00 LMT", "+1 XYZ260717P45 +100 XYZ", "51"),
        ("SOLD -1,200 DEF @52.10", "-1200 DEF", "-52.10"),
        ("sell\u00a0\u22121 xyz 100 17 jul 26 50 put @1.25 lmt", "-1 XYZ260717P50", "-1.25"),
    ],
)
def test_legs_and_price(listing, text, legs, net):
    assert looks_pasted(text)
    decoded = decode(text, listing)
    assert " ".join(f"{part.qty:+} {part.series.name}" for part in decoded.parts) == legs
    assert decoded.net == parse_price(net)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("BUY +1 XYZ 100 17 JUL 26 51 PUT @1.25 LMT", "XYZ260717P51 is not listed"),
        ("BUY +1 SPX 100 14 AUG 26 [AM] 6000 PUT @1 LMT", "SPX260814P6000 is not listed"),
        ("BUY +1 VERT ROLL XYZ 100 17 JUL 26 50/55 CALL @1 LMT", "2 strikes for 4 legs"),
        ("BUY +1 JADE LIZARD XYZ 100 17 JUL 26 50/55 CALL @1 LMT", "unknown shape 'JADE LIZARD'"),
        ("BUY +1 ~BUTTERFLY XYZ 100 17 JUL 26 45/50/55 CALL @1 LMT", "has no ratio"),
        ("BUY +1 CONDOR XYZ 100 24 JUL 26/17 JUL 26 45/50/55/60 CALL @1 LMT", "2 dates for 4 legs"),
        ("BUY +1 COLLAR XYZ 100 17 JUL 26 55/45 CALL/XYZ @49 LMT", "CALL does not fit COLLAR"),
        ("BUY +1 COVERED XYZ 100 17 JUL 26 55 CALL/ABC @49 LMT", "shares of ABC do not fit"),
        ("SELL -1 /ESZ26 1/50 NOV 26 (Wk4) /EW4X26 7000 PUT @37.00 LMT", "'/ESZ26' is a future"),
        ("BUY +1 XYZ 19/100 17 JUL 26 50 PUT @1.25 LMT", "for 19/100 shares"),
        ("BUY +1 XYZ 100 17 JUL 26 50 PUT @MARK+.05 LMT", "tied to the market"),
        ("BUY +1 VERTICAL XYZ 100 17 JUL 26 50/45 PUT @1.25 LMT AON", "all-or-none"),
        ("BUY +1 XYZ 100 17 JUL 26 50 PUT @1.25 LMT SOON", "'SOON' is not understood"),
        ("BOT +1 XYZ 100 17 JUL 26 50 PUT @1 ISE & SOLD -1 XYZ 100 17 JUL 26 45 PUT @.5 ISE", "2 orders"),
        ("BOT +100 ABC @52.10", "ABC is not listed"),
        ("BUY +1 BUTTERFLY XYZ 100 17 JUL 26 50/55 CALL @1 LMT", "2 strikes for 3 legs"),
        ("BUY +1 XYZ 150 17 JUL 26 50 PUT @1.25 LMT", "for 150 shares"),
        ("BUY +1 XYZ 100 17 JUL 26 50 PUT @1.25 STP", "'STP' has no stop price"),
        ("SELL -1 VERTICAL XYZ 100 17 JUL 26 50/55 CALL STP 2.00 MARK", "it is a stop order"),
        ("SELL -1 XYZ 100 17 JUL 26 50 PUT TRSTP MARK-.10", "trailing stop"),
        ("BUY +1 XYZ 100 31 FEB 26 50 PUT @1.25 LMT", "not in the calendar"),
        ("BUY +0 XYZ 100 17 JUL 26 50 PUT @1.25 LMT", "zero"),
    ],
)
def test_what_cannot_be_decoded_is_named(listing, text, cause):
    with pytest.raises(InputError, match=cause):
        decode(text, listing)


@pytest.mark.parametrize(
    "line",
    [
        "buy 10 XYZ 17 JUL 26 50 PUT @ 1.25",
        "buy 100 17 JUL 26 50 PUT",
        "sell -1 50C",
        "buy +100 LMT @ 450",
        "buy 1 LMT 17 JUL 26 50 PUT @ 1.25",
        "buy 1 XYZ 100 17 JUL 26 50 PUT @ 1.25 id=a",
        "ACME buy 1 XYZ 100 17 JUL 26 50 PUT",
        'say "BOT +1 XYZ 100 17 JUL 26 50 PUT @1.25"',
    ],
)
def test_the_floors_own_language_is_not_taken_for_a_paste(line):
    assert not looks_pasted(line)


SAMPLE_LINES = (Path(__file__).parent / "pastes.txt").read_text(encoding="utf-8").splitlines()
SAMPLE_ORDERS = [
    ("+1 XYZ041015P50", "1.25"),
    ("-2 XYZ041015C50 +2 XYZ041015C55", "-1.50"),
    ("+1 XYZ041015C50 -1 XYZ041015C55", "1.50"),
    ("-2 XYZ041015P50", "-1.25"),
    ("+1 XYZ041119C55 +1 XYZ041119P45 -1 XYZ041015C55 -1 XYZ041015P45", "1.00"),
    ("-1 XYZ041119C50 +1 XYZ041119C55 +1 XYZ041015C50 -1 XYZ041015C55", "-.30"),
    ("-1 XYZ041015C55 +100 XYZ", "49.00"),
    ("-1 XYZ041015C55 +1 XYZ041015P45 +100 XYZ", "50.00"),
]


@pytest.mark.parametrize(("text", "order"), list(zip(SAMPLE_LINES, SAMPLE_ORDERS, strict=True)))
def test_each_sample_line(listing, text, order):
    test_legs_and_price(listing, text, *order)


def test_a_stock_leg_reaches_the_ticket_in_the_underlyings_symbol(listing):
    leg = decode(SAMPLE_LINES[6], listing).as_draft(listing).legs[-1]
    assert (leg.side, leg.qty, leg.series) == ("buy", "100", "XYZ")


@pytest.mark.parametrize(
    ("pasted", "typed"),
    [
        ("MKT IOC", "ioc"),
        ("STP .65 MARK", "stop=0.65"),
        ("@.60 STPLMT .65", "@ 0.60 stop=0.65"),
        ("MOC", "on-close"),
        ("@1 LOC", "@ 1 on-close"),
        ("@1 LMT AON", "@ 1 aon"),
    ],
)
def test_a_single_leg_keeps_its_order_type(listing, pasted, typed):
    decoded = decode(f"SELL -5 XYZ 100 17 JUL 26 50 PUT {pasted}", listing)
    assert decoded.as_order("A") == parse_line(f"A sell 5 XYZ260717P50 {typed}")


def test_a_fill_says_that_it_is_offered_again(listing):
    assert decode(SAMPLE_LINES[3], listing).notes == ["This reports a fill. It is offered as the same order."]


@pytest.mark.parametrize(
    "condition",
    [
        "OCO #1007",
        "TRG BY #1007",
        "CANCEL AT 7/10/26 14:01:19",
        "SUBMIT AT 7/10/26 09:45:00",
        "WHEN XYZ MARK AT OR ABOVE 57.37",
    ],
)
def test_a_condition_is_never_dropped_in_silence(listing, condition):
    decoded = decode(f"BUY +1 XYZ 100 17 JUL 26 50 PUT @1.25 LMT {condition} FOK [TO OPEN]", listing)
    assert decoded.notes == [f"The condition '{condition}' is dropped: the order stands alone, now."]
    assert decoded.ending.lasts == "fok"


@settings(max_examples=300)
@given(st.sampled_from(SAMPLE_LINES), st.integers(0, 90), st.integers(0, 8), st.text("019/ ,.@-~[(A\x1b", max_size=4))
def test_a_damaged_paste_is_read_or_refused(listing, line, start, cut, typed):
    try:
        said = decode(line[:start] + typed + line[start + cut :], listing).notes
    except InputError as error:
        said = [str(error)]
    assert all(sentence.isprintable() for sentence in said)


@pytest.mark.parametrize(
    ("text", "sizes", "net"),
    [
        ("SELL -2 1/3/2 ~BUTTERFLY XYZ 17 JUL 26 45/50/55 CALL @.25 cr LMT", [-2, 6, -4], "-.25"),
        ("#7 BOT +1 CONDOR XYZ 17 JUL 26 40/45/50/60 CALL @-.95cr CBOE (half size)", [1, -1, -1, 1], "-.95"),
        ("SOLD -1 1/2 BACKRATIO XYZ 100 17 JUL 26 50/45 PUT @.05db ISE", [1, -2], ".05"),
        ("#9 BOT +1 XYZ 100 17 JUL 26 50 PUT @1.85LAST=50.14 BID=50.13 ASK=50.15 , ACCOUNT 1", [1], "1.85"),
        ('7/2/26,09:40:16,TRD,="12",BOT +1 XYZ 100 17 JUL 26 50 PUT @1.85,-0.02,-0.65,-185.00,"3,016.95"', [1], "1.85"),
        ("SOLD -4 DBL DIAG XYZ 100 24 JUL 26/17 JUL 26 55/45/50/40 PUT @6.75 CBOE", [-4, -4, 4, 4], "-6.75"),
        ("BUY +1 COVERED XYZ 10 (Mini) 17 JUL 26 55 CALL/XYZ @49 LMT", [-1, 10], "49"),
    ],
)
def test_fills_as_alerts_statements_and_people_pass_them_on(text, sizes, net):
    assert looks_pasted(text)
    pasted = parse_paste(text)
    assert [leg.qty for leg in pasted.legs] == sizes
    assert pasted.net == parse_price(net)


def test_ten_shares_make_a_mini():
    assert parse_paste("BUY +1 XYZ 10 17 JUL 26 50 PUT @1.25 LMT").legs[0].series.name == "XYZ7260717P50"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("BOT -1 XYZ 100 17 JUL 26 50 PUT @1.25", "its size is negative"),
        ("SELL -1 XYZ 100 17 JUL 26 50 PUT STP TRG-50.00% MARK", "is tied to the market"),
    ],
)
def test_a_doubtful_side_or_stop_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_paste(text)
