"""The crowd knows no rule and no role by name, so a new mix of rules or a new role needs no change to it."""

import datetime
import sys
from types import SimpleNamespace

import pytest

from floor.api import Floor
from floor.basics import roles
from floor.basics.commands import Display, Join, ListSeries, NewComplex, NewOrder, Quote, Set, SetDate, SignOn
from floor.basics.errors import InputError
from floor.basics.events import Trade
from floor.basics.flags import ISO
from floor.basics.roles import RoleRights
from floor.exchange.language.printer import to_line
from floor.exchange.language.statements import News, TakeSeat
from floor.exchange.venues.loader import load_venue
from floor.simulation.crowd import auctions, crowd, makers, players
from floor.simulation.crowd import day as set_up
from floor.simulation.crowd.day import opening_statements
from tests.crowd.days import day, faults, logged, play, sent

MIXED = """
trades = "options"
rules = [
    "manual-handling", "amex-958A-display", "amex-933-auto-ex", "amex-etf-pause", "phlx-1080-wheel", "phlx-1080-sweep",
    "ise-803-width", "ise-804-revise", "ise-722-complex", "ise-2024-pim", "ise-2024-iso", "underlying",
]
[settings]
max-width = "0.20"
delta-limit = 400
"""


@pytest.fixture
def venue_file(tmp_path):
    def written(text):
        (tmp_path / "mine.toml").write_text(text)
        return str(tmp_path / "mine.toml")

    return written


def set_up_lines(file, kind, role="maker"):
    """The opening lines of one kind, apart from the settings that every live day has."""
    lines = [line for line in opening_statements(load_venue(file), role, "normal", 1) if isinstance(line, kind)]
    return [line for line in lines if not (isinstance(line, Set) and line.name in ("day-length", "delta-limit"))]


def test_the_crowd_uses_each_rule_of_a_venue_that_mixes_exchanges(venue_file):
    market = day(venue_file(MIXED), "broker", "fast", seed=2)
    market.sent.clear()
    play(market, 30)  # before the first halt, in which another limit holds
    widths = [quote.ask - quote.bid for quote in sent(market, Quote) if quote.bid and quote.ask]
    play(market, 270)

    verbs = {" ".join(to_line(line).split()[:2]) for line in market.sent}
    assert sent(market, Display, "SPEC")
    assert "auto-ex pause" in verbs
    assert {line.member for line in sent(market, SignOn)} == {"MM1", "MM2", "MM3"}
    assert max(widths) == 2_000
    assert sent(market, NewComplex)
    assert {"BOLT pim", "MM1 respond"} <= verbs
    assert any(order.terms.has(ISO) for order in sent(market, NewOrder))
    assert {"amex-933-auto-match", "phlx-1080-sweep", "ise-2024-pim", "underlying"} <= {
        trade.rule for trade in logged(market, Trade)
    }
    assert faults(market) == []


@pytest.mark.parametrize(
    ("text", "dates", "changed"),
    [
        ('extends = "ise-2024"', ["2024-01-03"], ["risk-volume", "auction-timer"]),
        ('extends = "ise-2024"\nremove = ["ise-2024-sources", "ise-2024-pim"]', [], ["risk-volume"]),
        ('extends = "ise-2024"\n[settings]\nrisk-volume = 5', ["2024-01-03"], ["auction-timer"]),
        ('rules = ["ise-2024-sources", "price-time", "ise-2024-pim"]', ["2024-01-03"], ["auction-timer"]),
    ],
)
def test_a_file_with_no_day_takes_the_calendar_and_settings_that_go_with_its_rules(venue_file, text, dates, changed):
    file = venue_file(text)
    assert [str(line.date) for line in set_up_lines(file, SetDate)] == dates
    assert [line.name for line in set_up_lines(file, Set)] == changed


def test_only_a_seat_with_customers_gets_the_setting_meant_for_one(venue_file):
    file = venue_file('extends = "amex"\n[settings]\nbroker-dealer-match = false')
    assert set_up_lines(file, Set, "broker") == [Set("broker-dealer-match", True)]
    assert set_up_lines(file, Set, "maker") == []


def test_a_file_may_give_its_own_day_which_leaves_its_venue_line_alone(venue_file):
    without = load_venue(venue_file('extends = "ise-2024"'))
    file = venue_file(
        'extends = "ise-2024"\n[day]\ndate = 2025-06-02\nexpiries = [2025-06-20]\n'
        '[[day.settings]]\nrule = "ise-2024-pim"\nsetting = "auction-timer"\nvalue = "15s"\nnews = "Take your time"'
    )
    assert set_up_lines(file, SetDate) == [SetDate(datetime.date(2025, 6, 2))]
    assert {str(series.expiry) for series in set_up_lines(file, ListSeries)[0].series} == {"2025-06-20"}
    assert set_up_lines(file, Set | News) == [
        Set("risk-volume", 80),
        Set("auction-timer", 15_000),
        News("Take your time"),
    ]
    assert to_line(load_venue(file)) == to_line(without)
    assert Floor().send(f'venue "{file}"') == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("day = 3", "Expected `object`"),
        ("[day]\ndate = 2025-06-02", "needs a date, and expiries"),
        ("[day]\ndate = 2025-06-02\nexpiries = [2025-05-16]", "after it"),
        ("[day]\ndate = 1900-01-02\nexpiries = [1900-02-16]", "2000 to 2099"),
        ("[day]\ndates = 2025-06-02", "unknown field `dates`"),
        ('[[day.settings]]\nrule = "pim"\nsetting = "auction-timer"\nvalue = "1s"', "unknown rule"),
        ('[[day.settings]]\nrule = "ise-2024-pim"\nsetting = "timer"\nvalue = "1s"', "unknown setting"),
        ('[[day.settings]]\nrule = "ise-2024-pim"\nsetting = "auction-timer"\nvalue = "1h"', "the most allowed"),
    ],
)
def test_a_faulty_day_is_refused_with_its_cause(venue_file, text, cause):
    with pytest.raises(InputError, match=cause):
        load_venue(venue_file(f'extends = "ise-2024"\n{text}'))


def test_a_role_with_no_simulated_members_can_be_played_and_leaves_other_days_alone(monkeypatch):
    def busy_day():
        market = day("ise-2024", "maker", "busy")
        play(market, 30)
        return market.sent

    before = busy_day()
    folder = "floor.simulation.roles.onlooker"
    monkeypatch.setitem(sys.modules, f"{folder}.rights", SimpleNamespace(RIGHTS=RoleRights()))
    monkeypatch.setitem(sys.modules, f"{folder}.player", SimpleNamespace(PLAYER=players.Player()))
    for module in (roles, auctions, crowd, makers, set_up):
        monkeypatch.setattr(module, "ROLES", ("onlooker", *module.ROLES))

    assert busy_day() == before
    assert set_up_lines("ise", Join | TakeSeat, "onlooker")[-2:] == [Join("ONLOOKER", "onlooker"), TakeSeat("ONLOOKER")]
