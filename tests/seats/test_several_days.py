"""A market that plays several days: its timetable, its accounts, and its journal."""

import pytest

from floor.api import LiveFloor
from floor.basics import events as e
from floor.basics.commands import Wait
from floor.basics.errors import InputError
from floor.basics.prices import DOLLAR
from floor.basics.times import MIDNIGHT, MINUTE, SECOND, START_OF_DAY, format_time
from floor.exchange.language import statements as s
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from floor.exchange.language.timetable import TIME_FOR_NOTICES
from floor.exchange.venues.loader import load_venue
from floor.simulation.autopilot import PilotedSeat
from floor.simulation.crowd.day import opening_statements
from floor.simulation.crowd.nights import last_days_series
from floor.simulation.market.journal import Journal
from floor.simulation.market.market import Market
from floor.simulation.seats.seat import Seat
from floor.teaching.grading.regrade import regrade
from floor.teaching.playback.differences import first_broken_seal, first_difference
from floor.teaching.playback.runner import Run
from floor.teaching.playback.starting import resume, start_day

DAY = 10 * SECOND
DAY_AND_NIGHT = DAY + TIME_FOR_NOTICES
SECOND_MORNING = MIDNIGHT + START_OF_DAY


def short_days(days, venue="ise", role="maker"):
    """A built-in market whose bell rings after ten seconds."""
    opening = opening_statements(load_venue(venue), role, "calm", 3, minutes=1, days=days)
    bell = s.ClosesAt(START_OF_DAY + DAY)
    return start_day([bell if isinstance(line, s.ClosesAt) else line for line in opening], Journal("Sam"))


def send(seat, *lines):
    return [event for line in lines for event in seat.submit(parse_line(line, seat=seat.view.seated_as))]


def played(text):
    run = Run(parse_script(text), market=Market(Journal())).finish()
    assert not run.failures
    return run.market


def kinds(events, kind):
    return [event for event in events if isinstance(event, kind)]


def test_a_wait_runs_through_the_nights_and_the_last_day_is_cleared_before_it_is_scored():
    market = short_days(3)
    seat = Seat.solo(market)
    seat.submit(Wait(2 * DAY_AND_NIGHT + DAY))
    assert [event.date for event in kinds(market.log, e.DayBegun)] == ["2004-09-02", "2004-09-03"]
    assert (market.exchange.phase, format_time(market.exchange.now)) == ("closed", "09:30:10.000")
    assert not market.state.is_over
    assert "scored " not in market.journal.text
    seat.submit(Wait(TIME_FOR_NOTICES))
    assert market.state.is_over
    assert market.journal.text.index("\nclear\n") < market.journal.text.index("\nscored ")
    assert not any("040903" in name for name in market.exchange.listing.books)


@pytest.mark.parametrize("venue", ["composite", "amex", "ise", "phlx", "ise-2024", "plain", "nasdaq", "amex-etf"])
def test_each_morning_opens_by_itself_with_every_series_quoted(venue):
    market = short_days(2, venue)
    seat = Seat.solo(market)
    send(seat, "auto-quote on width=6", "volatility 33")
    own = market.state.seating.first
    quoting = own.auto_quote, own.volatility
    seat.submit(Wait(DAY_AND_NIGHT))
    assert (market.exchange.now, market.exchange.phase) == (SECOND_MORNING, "trading")
    assert all(book.shown.ask for book in market.exchange.listing)
    assert quoting == (own.auto_quote, own.volatility)
    assert not kinds(market.log, e.Rejected)


def test_the_solo_clock_waits_at_the_close_until_the_person_goes_on():
    market = short_days(2)
    seat = Seat.solo(market)
    for _ in range(40):
        seat.tick(SECOND)
    assert (market.exchange.now, seat.view.playback.over) == (START_OF_DAY + DAY, False)
    send(seat, "next-day")
    assert (market.exchange.now, market.running) == (SECOND_MORNING, True)
    assert not market.state.seating.first.intervened


def test_the_autopilot_goes_through_the_night_by_itself():
    market = short_days(2)
    seat = PilotedSeat(market)
    for _ in range(2 * DAY_AND_NIGHT // SECOND + 5):
        seat.tick(SECOND)
    assert seat.view.playback.over
    assert market.exchange.now == SECOND_MORNING + DAY_AND_NIGHT


def test_a_day_past_the_last_is_an_intervention():
    market = short_days(1)
    send(Seat.solo(market), "wait 1s", "next-day")
    assert market.state.seating.first.intervened


@pytest.mark.parametrize("role", ["specialist", "maker", "broker", "trader"])
def test_a_journal_of_several_days_replays_resumes_and_keeps_its_seals(role):
    market = short_days(3, "composite", role)
    seat = Seat.solo(market)
    send(seat, "buy 5 3 SEP 50C", "wait 35s", "buy 5 3 SEP 50P", "wait 35s")
    market.close()
    journal = parse_script(market.journal.text)
    assert (first_difference(journal), first_broken_seal(journal)) == (None, None)
    assert journal.ends_at == market.exchange.now
    again, notices = resume(journal, Journal("Sam"))
    resumed = Seat.solo(again)
    assert not notices
    assert (resumed.view.own.account, resumed.view.own.score) == (seat.view.own.account, seat.view.own.score)
    resumed.go_on()
    assert again.state.is_over
    assert first_difference(parse_script(again.journal.text)) is None


def test_a_rewind_across_a_night_comes_to_the_same_market():
    market = short_days(3)
    seat = Seat.solo(market)
    send(seat, "wait 1s", "buy 5 3 SEP 45C", "wait 12s")
    at_the_close = market.moment, seat.view.own.account
    send(seat, "exercise 5 3 SEP 45C", "next-day", "buy 100 XYZ", "wait 3s")
    second_day = market.moment, seat.view.own.account, list(market.log)
    send(seat, "wait 30s")
    seat.rewind(second_day[0])
    assert (seat.view.own.account, market.log) == second_day[1:]
    assert seat.view.own.position("XYZ") == 600
    seat.rewind(at_the_close[0])
    assert (seat.view.own.account, seat.view.phase) == (at_the_close[1], "closed")
    send(seat, "next-day")
    assert seat.view.own.position("XYZ") == 0
    assert first_difference(parse_script(market.journal.text)) is None


def test_the_registers_positions_are_the_accounts_and_the_causes_add_up():
    market = short_days(2)
    seat = Seat.solo(market)
    send(seat, "set interest-rate 5", "dividend XYZ 0.40 2004-09-02", "buy 5 2 SEP 45C", "sell 5 2 SEP 55P")
    send(seat, "buy 300 XYZ", "wait 2m")
    register, positions = market.state.register, market.state.positions
    for member in market.exchange.members:
        held = {name: by_member[member] for name, by_member in register.held.items() if by_member[member]}
        assert held == positions.open_positions(member)
        account = positions.account(member, market.exchange)
        worth = sum(one.qty * one.mark * one.series.multiplier for one in account.holdings)
        assert account.net == register.cash[member] + worth - account.fees - account.fines
    assert seat.debrief().day.profit.total == seat.view.own.account.net


CLEARED = """
venue plain
date 2004-10-15
list XYZ041015C50 XYZ041015P50 IDX041015C100
cash-settled IDX
member A maker
member T trader
underlying XYZ 51.00 / 51.00
underlying IDX 102.00 / 102.00
dividend XYZ 0.25 2004-10-18
open
A sell 2 XYZ 50C @ 0.80
T buy 2 XYZ 50C
A sell 3 50P @ 0.10
T buy 3 50P
A sell 1 100C @ 1.50
T buy 1 100C
next-day
"""


def test_an_account_keeps_what_expired_series_made():
    market = played(CLEARED)
    account = market.state.positions.account("T", market.exchange)
    made = {one.series.name: (one.qty, one.realised // DOLLAR, one.open // DOLLAR) for one in account.holdings}
    assert made == {
        "IDX041015C100": (0, 50, 0),
        "XYZ": (200, 0, 200),
        "XYZ041015C50": (0, -160, 0),
        "XYZ041015P50": (0, -30, 0),
    }
    assert (account.carry, account.net) == (50 * DOLLAR, 110 * DOLLAR)
    assert market.state.positions.account("A", market.exchange).net == -110 * DOLLAR


def test_a_member_sees_only_their_own_clearing():
    market = played(CLEARED.replace("next-day", "A exercise 0 50P\nnext-day"))
    seen = Seat.in_class(market, "T").view.events.all
    assert {event.member for event in kinds(seen, e.ClearingEvent | e.Notice)} == {"T", None}
    assert len(kinds(seen, e.DayBegun)) == 1


WITH_A_CROWD = """
venue ise
date 2004-10-05
set day-length 10m
list XYZ041015C40 XYZ041015P40 XYZ041015C50 XYZ041015P50 XYZ050318P90 XYZ041005C50
member SPEC specialist
member MM1 maker
member T trader
underlying XYZ 50.00 / 50.02
SPEC quote 15 OCT 50C 10 @ 0.90 / 10 @ 1.10
open
seat T
T sell 5 40C @ 10.00
MM1 buy 5 40C
T sell 5 15 OCT 50C @ 1.00
MM1 buy 5 15 OCT 50C
T sell 5 90P @ 40.00
MM1 buy 5 90P
{carry}
crowd calm
next-day
"""


@pytest.mark.parametrize(
    ("carry", "assigned"),
    [
        ("", []),
        ("dividend XYZ 0.30 2004-10-06", ["XYZ041015C40"]),
        ("dividend XYZ 0.30 2004-10-07", []),
        ("set interest-rate 5", ["XYZ050318P90"]),
    ],
)
def test_the_crowd_exercises_early_only_when_it_pays(carry, assigned):
    market = played(WITH_A_CROWD.format(carry=carry))
    assert [event.series for event in kinds(market.log, e.Assigned)] == assigned


def test_a_series_that_expires_is_replaced_a_week_on():
    listed = played(WITH_A_CROWD.format(carry="")).exchange.listing.books
    assert "XYZ041012C50" in listed
    assert "XYZ041005C50" not in listed


def test_a_drill_with_a_night_and_a_crowd_can_be_regraded():
    task = 'wait 2s\nopen\ntask "Cover."\ngoal trade member=T\nwithin 5s\nsolution T buy 100 XYZ\n'
    drill = parse_script(WITH_A_CROWD.format(carry="dividend XYZ 0.30 2004-10-06") + task)
    market = Run(drill, market=Market(Journal())).finish().market
    journal = parse_script(market.journal.text)
    assert regrade(journal, drill).state.seating.first.drill.score().points == 100


def test_a_script_with_days_is_checked_by_its_own_timetable():
    script = "closes-at 09:31:00\ndays 2\nlist XYZ\nopen\nwait 90s\nexpect day date=2004-09-02\n"
    assert played(script + "at 09:30:30\n").exchange.now == SECOND_MORNING + 30 * SECOND
    with pytest.raises(InputError, match="it is already 09:30:10"):
        parse_script(script + "at 09:30:05\n")
    with pytest.raises(InputError, match="cannot play 0 days"):
        parse_script("days 0")


def test_a_program_gets_times_of_day():
    floor = LiveFloor("ise", difficulty="calm", minutes=1, days=2)
    floor.send("close")
    events = floor.send(Wait(TIME_FOR_NOTICES + SECOND))
    assert (floor.now, floor.closes_at, floor.closed) == (START_OF_DAY + SECOND, START_OF_DAY + MINUTE, False)
    assert max(event.at for event in events) < MIDNIGHT


def test_the_reports_show_the_day_and_the_clearing():
    market = played(CLEARED.replace("venue plain", "venue ise") + "open\nT sell 100 XYZ\n")
    trades, positions = (Seat.solo(market).reports(name)[0] for name in ("trades", "positions"))
    assert [row[0].shown for row in trades.tables[0].rows[-2:]] == ["day 1 09:30:00.000", "day 2 09:30:00.000"]
    by_member, _, clearing = positions.tables
    figures = dict(zip(by_member.headings, (cell.shown for cell in by_member.rows[1]), strict=True))
    assert (figures["Dividends and interest"], figures["Net"]) == ("+$50", "+$110")
    assert [cell.shown for cell in clearing.rows[-1][1:]] == ["T", "paid", "XYZ", "", "", "+$50"]


def test_a_chain_gains_options_that_expire_on_the_last_day():
    strikes = range(1_050, 1_151, 10)
    text = "date 2004-10-13\nlist " + " ".join(f"SPX041119{right}{strike}" for strike in strikes for right in "CP")
    chain = [line for _, line in parse_script(text + "\nunderlying SPX 1081.00 / 1081.10").lines]
    (added,) = last_days_series(chain, 3)
    assert {(one.root, str(one.expiry)) for one in added.series} == {("SPXW", "2004-10-15")}
    assert [one.strike // DOLLAR for one in added.series if one.right == "P"] == list(strikes[:7])
    assert not list(last_days_series([*chain, added], 3))
