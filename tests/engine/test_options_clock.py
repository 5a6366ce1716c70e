import pytest

from floor.api import Floor
from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import replay_in_full

TRADING_DAY = 1 / 261


def years_after(lines, series="XYZ041015C50"):
    exchange = replay_in_full(parse_script(f"list {series}\n{lines}")).market.exchange
    return exchange.years_left(exchange.listing.books[series].series)


def test_without_a_day_length_options_age_by_the_calendar():
    assert years_after("wait 30m") == pytest.approx((44 + 6 / 24) / 365)


@pytest.mark.parametrize(
    ("lines", "trading_days"),
    [
        ("set day-length 10m", 33),
        ("set day-length 10m\nwait 5m", 32.5),
        ("set day-length 10m\nwait 30m", 30),
        ("set day-length 2m\nset night-share 80%", 32.2),
        ("set day-length 2m\nset night-share 80%\nwait 2m", 32),
        ("set day-length 10m\nwait 5m\nset day-length 1m\nwait 15s", 32.25),
        ("at 12:45:00\nset day-length 10m", 32.5),
        ("set day-length 10m\ndate 2004-10-15", 1),
    ],
)
def test_with_a_day_length_options_age_by_trading_days(lines, trading_days):
    assert years_after(lines) == pytest.approx(trading_days * TRADING_DAY)


def test_a_morning_series_has_no_session_on_its_last_day():
    assert years_after("set day-length 10m", "SPX041015C1100") == pytest.approx(32 * TRADING_DAY)


def test_the_setting_never_closes_the_floor():
    events = Floor().send("set day-length 1m\nlist XYZ041015C50\nopen\nwait 5m")
    assert [event.phase for event in events if event.kind == "phase"] == ["trading"]
