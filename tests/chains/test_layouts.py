import pytest

from screens.cli.main import main
from tests.chains.reading import SAMPLES, after, notes, plain, sample, script


def test_cboe_download():
    assert script(sample("cboe.csv")) == [
        "date 2024-03-04",
        "set tick penny",
        "list XYZ240405C200 XYZ240405P200 XYZ240405C1250 XYZ240405P1250 XYZ240503C1252.5 XYZ240503P1252.5",
        "member SPEC specialist",
        "underlying XYZ 1250.10 / 1250.15",
        "open",
        "SPEC quote XYZ240405C200 20 @ 1049.10 / 20 @ 1052.35",
        "SPEC quote XYZ240405P200 - / 20 @ 0.01",
        "SPEC quote XYZ240405C1250 20 @ 44.10 / 20 @ 44.65",
        "SPEC quote XYZ240405P1250 20 @ 44.00 / 20 @ 44.51",
        "SPEC quote XYZ240503C1252.5 20 @ 59.20 / 20 @ 60.05",
        "SPEC quote XYZ240503P1252.5 20 @ 61.55 / 20 @ 62.40",
    ]


def test_cboe_dat_with_two_roots_and_a_wide_index_quote():
    assert script(sample("cboe-2019.dat"))[:4] == [
        "date 2019-06-03",
        "list SPXW190607C2000 SPXW190607P2000 SPXW190607C2800 SPXW190607P2800 SPX190621C2800 SPX190621P2800",
        "member SPEC specialist",
        "underlying SPX 2801.24 / 2801.26",
    ]


def test_oldest_cboe_dat_keeps_the_quote_of_all_exchanges():
    text = sample("cboe-2013.dat")
    assert script(text) == [
        "date 2013-12-02",
        "list XYZ131221C50 XYZ131221P50 XYZ140118C52.5 XYZ140118P52.5",
        "member SPEC specialist",
        "underlying XYZ 50.10 / 50.15",
        "open",
        "SPEC quote XYZ131221C50 20 @ 1.35 / 20 @ 1.45",
        "SPEC quote XYZ131221P50 20 @ 1.25 / 20 @ 1.35",
        "SPEC quote XYZ140118C52.5 20 @ 1.15 / 20 @ 1.25",
        "SPEC quote XYZ140118P52.5 20 @ 3.50 / 20 @ 3.70",
    ]
    assert "XYZ131221C50 on line 5" in notes(text)


def test_yfinance_with_and_without_its_index_column():
    text = sample("yfinance.csv")
    indexed = "".join(f"{number - 1 if number else ''},{line}\n" for number, line in enumerate(text.splitlines()))
    assert script(indexed) == script(text)
    assert after("SPEC quote", text)[1] == "XYZ240419C50 20 @ 2.01 / 20 @ 2.08"


@pytest.mark.parametrize(
    ("symbol", "name"),
    [
        ("XYZ   041015C00052500", "XYZ041015C52.5"),
        ("XYZ041015C00001000", "XYZ041015C1"),
        ("XYZ1041015P00000125", "XYZ1041015P0.125"),
        ("o:xyz041015c00052500", "XYZ041015C52.5"),
        (".XYZ041015P50", "XYZ041015P50"),
        ("XYZ 15 OCT 04 52.5 CALL", "XYZ041015C52.5"),
        ("2018 Oct 15 1700.00 (SPXW1815V1700)", "SPXW181015P1700"),
        ("13 Jan 50.00 (XYZ71319A50-4)", "XYZ7130119C50"),
        ("XYZ1319M50", "XYZ130119P50"),
    ],
)
def test_symbols(symbol, name):
    assert after("list", plain(f"{symbol},1,2")) == [name]


@pytest.mark.parametrize(
    "text",
    [
        "Ask Size,Offer,Note,Bid Size,Best_Bid,Ticker\n7,1.20,x,9,1.00,XYZ041015C50\n",
        "Symbol,Option Symbol,Bid ($),Ask ($)\nXYZ,XYZ041015C50,$1.00,$1.20\n",
        "symbol,expiration,strike,type,bid,ask\nXYZ,10/15/2004,50.0,call,1,1.2\n",
        "Call Symbol,Put Symbol,Put Bid,Put Ask,Call Bid,Call Ask\nXYZ041015C50,,,,1,1.2\n",
        "Puts,Bid,Ask,Calls,Bid.1,Ask.1\n,0,0,XYZ041015C50,1,1.2\n",
    ],
)
def test_columns_are_found_by_name(text):
    assert after("SPEC quote", text) == ["XYZ041015C50 20 @ 1.00 / 20 @ 1.20"]


def test_two_files_joined_end_to_end():
    assert after("list", plain("XYZ041015C50,1,2") + plain("XYZ041015P50,1,2")) == ["XYZ041015C50 XYZ041015P50"]


def test_a_long_chain_lists_every_series_and_says_little():
    text = plain(*(f"XYZ041015C{strike},0,0.05" for strike in range(1, 501)))
    assert " ".join(after("list", text)).split() == [f"XYZ041015C{strike}" for strike in range(1, 501)]
    assert notes(text, date="2004-09-01", underlying="50") == (
        "Zero or empty bids, quoted with no bid: 500 in all, such as XYZ041015C1, XYZ041015C2, XYZ041015C3."
    )


def test_the_command_prints_the_script_and_keeps_its_notes_apart(capsys):
    assert main(["import", str(SAMPLES / "yfinance.csv"), "--underlying", "51"]) == 0
    output, errors = capsys.readouterr()
    assert output.startswith("# ")
    assert output.splitlines()[1:] == script(sample("yfinance.csv"), underlying="51")
    assert "floor: The file gives no date: inferred 2024-03-14" in errors
