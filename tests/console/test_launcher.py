import pytest

from floor.basics.errors import InputError
from floor.exchange.venues.loader import load_venue
from tests.console.support import journals, launcher

CHAIN = "symbol,bid,ask\nABC041015C00020000,1.00,1.20\nABC041015P00020000,0.80,1.00\n"


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "chain.csv").write_text(CHAIN)


def test_another_day_keeps_the_name_and_the_chain_and_goes_beside_the_first(capsys):
    days = launcher("--journal", "day.floor", "--name", "Sam", "--chain", "chain.csv", "--seed", 0)
    first, second = days.live()._market, days.live(load_venue("ise"), "maker", "calm")._market
    assert (first.journal.path.name, second.journal.path.name) == ("day.floor", "day-2.floor")
    assert (first.state.crowd.config.seed, second.state.crowd.config.difficulty) == (0, "calm")
    assert second.state.crowd.config.seed != 0
    assert (second.exchange.venue.name, second.exchange.members[second.state.seating.first.member].role) == (
        "ise",
        "maker",
    )
    assert (second.journal.trainee, list(second.exchange.listing.books)) == ("Sam", ["ABC041015C20", "ABC041015P20"])
    assert capsys.readouterr().err.count("inferred ABC") == 1
    assert "XYZ" in days.live(load_venue("nasdaq"))._market.exchange.listing.books


def test_without_a_crowd_a_chain_is_listed_and_quoted():
    market = launcher("--chain", "chain.csv").empty()._market
    assert (str(market.exchange.listing.find("20C").shown), market.state.crowd.running) == ("1.00 / 1.20", None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--venue", "amx"], "unknown venue"),
        (["--chain", "missing.csv"], "no such file"),
        (["--chain", "chain.csv", "--date", "2004-02-31"], "not in the calendar"),
        (["--chain", "chain.csv", "--venue", "nasdaq"], "trades stocks"),
        (["--date", "2004-09-01"], "--chain"),
        (["--journal", ""], "name of a file"),
        (["--journal", "chain.csv"], "never overwrites"),
    ],
)
def test_bad_input_leaves_nothing_behind(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        launcher(*options).live()
    assert journals() == []
    assert (tmp_path / "chain.csv").read_text() == CHAIN
