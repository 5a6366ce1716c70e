import pytest

from floor.basics.errors import InputError
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import read_script
from floor.exchange.venues.loader import BUILT_IN, about, load_venue
from floor.teaching.playback.runner import Run
from tests.language.scripts import on

AMEX = load_venue("amex").rules


@pytest.fixture
def load(tmp_path):
    def written(text):
        (tmp_path / "mine.toml").write_text(text)
        return load_venue("mine.toml", tmp_path)

    return written


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_built_in_venue_loads_in_any_case(name):
    assert load_venue(name.upper()).name == name
    assert about(name)


def test_composite_is_amex_and_five_more():
    added = {"ise-803-width", "ise-804-timer", "phlx-1080-sweep", "phlx-1080-burst", "stock-option"}
    assert set(load_venue("composite").rules) == {*AMEX, *added}


def test_extends_brings_rules_and_settings(load):
    venue = load('extends = "plain"')
    assert (venue.name, venue.rules, venue.settings) == ("mine", load_venue("plain").rules, (("tick", "penny"),))


def test_add_goes_last_or_after_a_named_rule(load):
    venue = load('extends = "amex"\nadd = ["ise-803-width", "ise-804-timer after amex-154-not-held"]')
    assert venue.rules == (AMEX[0], "ise-804-timer", *AMEX[1:], "ise-803-width")


def test_remove(load):
    assert set(AMEX) - set(load('extends = "amex"\nremove = ["AMEX-590-FINES"]').rules) == {"amex-590-fines"}


def test_rules_replace_what_was_inherited(load):
    venue = load('extends = "amex"\nrules = ["price-time"]')
    assert (venue.trades, venue.rules) == ("options", ("price-time",))


def test_settings_take_tomls_own_types_and_go_into_a_journal_whole(load):
    venue = load(
        'extends = "amex"\n[settings]\nfines = [1, 2]\nprice-match = true\nquote-assist = false\nmax-width = 0.5\n'
        'display-size = 10\nexposure = "1m"'
    )
    assert dict(venue.settings) == {
        "fines": (1, 2), "price-match": True, "quote-assist": None, "max-width": 5_000, "display-size": 10,
        "exposure": 60_000,
    }  # fmt: skip
    assert parse_line(to_line(venue)) == venue


def test_a_script_finds_its_venue_beside_it(load, tmp_path):
    load('extends = "amex"\nremove = ["amex-590-fines"]\n[settings]\ndisplay-limit = "5s"')
    script = tmp_path / "day.floor"
    script.write_text(on("mine.toml", "ACME buy 1 50C @ 1.10\nwait 6s\nexpect violation at=09:30:05 fine=-"))
    assert Run(read_script(script)).finish().failures == []


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("rule = []", "unknown key 'rule'. Did you mean 'rules'?"),
        ('trades = "option"', "trades: unknown kind of thing to trade 'option'. Did you mean 'options'?"),
        ("trades = 1", "'trades' has the wrong type"),
        ('add = ["ise-803-widht"]', "add: unknown rule 'ise-803-widht'. Did you mean 'ise-803-width'?"),
        ('add = ["ise-803-width after amex-590"]', "add: unknown rule 'amex-590'. Did you mean 'amex-590-fines'?"),
        ('add = "ise-803-width"', "'add' has the wrong type. It takes a list."),
        ("add = [1]", "It takes a list of names in quotes."),
        ('add = ["amex-590-fines"]', "the rule 'amex-590-fines' is there twice"),
        ('add = ["price-time"]', "exactly one matching rule"),
        ('remove = ["amex-590-fine"]', "remove: unknown rule 'amex-590-fine'. Did you mean 'amex-590-fines'?"),
        ('remove = ["amex-958A-display"]', "'amex-958A-assist' needs 'amex-958A-display'"),
        ('remove = ["amex-933-auto-ex"]', "exactly one matching rule"),
        ('settings.display-limt = "5s"', "unknown setting 'display-limt'. Did you mean 'display-limit'?"),
        ("settings.display-limit = 5", "display-limit: '5' is not a length of time"),
        ("settings.display-size = true", "display-size has the wrong type. It takes a value like '100'."),
        ('settings.quote-timer = "2s"', "quote-timer is 2s, and the most allowed is 1s"),
        ("settings.wheel-lot = 0", "wheel-lot is 0, and the least allowed is 1"),
        ('settings.quote-assist = "31s"', "quote-assist is 31s, which is more than display-limit 30s"),
        ("about = unquoted", "this is not valid TOML"),
    ],
)
def test_a_refusal_gives_the_file_the_line_and_the_nearest_name(load, tmp_path, line, message):
    with pytest.raises(InputError) as refusal:
        load(f'extends = "amex"\n{line}\n')
    assert str(refusal.value).startswith(f"{tmp_path / 'mine.toml'}:2: ")
    assert message in str(refusal.value)


def test_only_a_built_in_venue_can_be_extended(load):
    with pytest.raises(InputError, match=r"toml:1: extends: unknown built-in venue 'amx'\. Did you mean 'amex'"):
        load('extends = "amx"')


@pytest.mark.parametrize(("name", "message"), [("phlz", "Did you mean 'phlx'"), ("gone.toml", "no such file")])
def test_a_venue_that_is_not_there(name, message):
    with pytest.raises(InputError, match=message):
        load_venue(name)


@pytest.mark.parametrize(
    ("text", "suggestion"),
    [('extends = "ise"\nadd = ["amex-958A"]', "'amex-958A-display'"), ('display-limit = "5s"', "[settings]")],
)
def test_the_likeliest_slips_get_the_right_suggestion(tmp_path, text, suggestion):
    (tmp_path / "own.toml").write_text(text)
    with pytest.raises(InputError) as refusal:
        load_venue("own.toml", tmp_path)
    assert suggestion in refusal.value.suggestion
    with pytest.raises(InputError, match=r"own\.toml"):
        load_venue("own", tmp_path)
