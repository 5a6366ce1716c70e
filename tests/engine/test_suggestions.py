import pytest

from floor.exchange.engine.engine import Engine
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from floor.exchange.venues.loader import load_venue


@pytest.mark.parametrize(
    ("venue", "role", "offered"),
    [
        ("composite", "specialist", ["A sign-on", "A sign-off", "A sweep XYZ041015C50"]),
        ("composite", "maker", []),
        ("phlx", "specialist", ["A sweep XYZ041015C50"]),
        ("phlx", "maker", ["A sign-on", "A sign-off"]),
        ("phlx", "broker", []),
        ("amex-etf", "specialist", ["A busy on", "A busy off", "A pair-off XYZ"]),
        ("ise", "specialist", []),
    ],
)
def test_each_rule_offers_its_own_commands(venue, role, offered):
    exchange = Engine(load_venue(venue))
    exchange.send(parse_line("list XYZ" if exchange.venue.trades == "stocks" else "list XYZ041015C50"))
    exchange.send(parse_line(f"member A {role}"))
    (book,) = exchange.listing
    assert [to_line(one.command) for one in exchange.suggestions(exchange.members["A"], book)] == offered
