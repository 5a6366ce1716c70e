"""What the crowd does for the person in the seat, and what it leaves to him."""

import pytest

from floor.basics.commands import Bell, Display, MemberCommand, NewOrder, Quote
from floor.basics.events import Accepted, Trade, Violation
from floor.basics.prices import NICKEL
from floor.basics.roles import ROLES
from floor.exchange.language.statements import AutoQuote, Instruct
from floor.simulation.market.controls import StandIn
from tests.crowd.days import CALL, ONE_CALL, day, each_second, faults, logged, play, scripted, sent, value


def own_quote(market):
    return market.exchange.listing.books[CALL].quoted_by(market.state.seating.first.member)


@pytest.mark.parametrize("role", ROLES)
def test_nothing_is_sent_in_the_seats_name_unless_he_asks(role):
    market = day("composite", role, "busy", then="auto-quote off")
    market.sent.clear()
    play(market, 120)
    assert sent(market, MemberCommand)
    assert sent(market, MemberCommand, market.state.seating.first.member) == []


@pytest.mark.parametrize("role", ["specialist", "maker"])
def test_auto_quote_follows_a_change_of_width_lean_and_size_at_once(role):
    market = day("composite", role)
    play(market, 5)
    for width, lean, size in ((8, 0, 7), (10, 3, 9), (10, -3, 11)):
        market.submit(AutoQuote(True, width, lean, size))
        play(market, 0.3)
        quote = own_quote(market)
        assert (quote.spread, quote.bid_size, quote.ask_size) == (width * NICKEL, size, size)
        assert abs(quote.mid - value(market, CALL) - lean * NICKEL) <= NICKEL


def test_auto_quote_does_not_handle_the_inbox():
    market = day("composite", "specialist")
    play(market, 60)
    assert {type(command) for command in sent(market, MemberCommand, "SPEC")} == {Quote}
    assert logged(market, Violation)[0].rule == "amex-958A"


def test_auto_quote_narrows_a_width_that_would_be_illegal():
    market = day("ise", "maker", then="auto-quote on width=40\nset max-width 1.00")
    play(market, 5)
    assert 0 < own_quote(market).spread <= 20 * NICKEL
    market.submit(Bell("halt"))
    market.submit(AutoQuote(True, 30))
    play(market, 5)
    assert 0 < own_quote(market).spread <= 7 * NICKEL
    assert faults(market) == []


@pytest.mark.parametrize(
    ("quote", "order"),
    [("5 @ 2.00 / 5 @ 2.20", "buy 9 50C @ 2.20"), ("5 @ 0.05 / 5 @ 0.10", "sell 9 50C @ 0.05 ioc")],
    ids=["offer", "lowest possible bid"],
)
def test_auto_quote_revises_a_side_that_was_used_up(quote, order):
    market = scripted(f"""venue ise
        list XYZ041015C50
        member MM1 maker
        member ACME broker
        open
        MM1 quote 50C {quote}
        seat MM1
        crowd calm
        ACME {order}
        auto-quote on""")
    assert [timer.kind for timer in market.exchange.timers.running.values()] == ["revise"]
    play(market, 40)
    assert faults(market) == []


def test_makers_do_not_lock_a_hand_quote_that_nothing_would_unlock():
    market = scripted(f"""venue amex {ONE_CALL}
        underlying XYZ 50.00 / 50.02
        SPEC quote 50C 900 @ 2.00 / 900 @ 2.20
        open
        seat SPEC
        crowd calm
        wait 2s
        underlying XYZ 52.00 / 52.02
        wait 5s""")
    assert value(market, CALL) > 60 * NICKEL
    assert not any(exchange.listing.books[CALL].locked for exchange in each_second(market, 30))


def test_a_broker_who_ignores_his_instructions_has_only_a_handful():
    market = day("amex", "broker", "busy")
    assert max(len(market.state.seating.first.instructions) for _ in each_second(market, 180)) <= 10
    assert all(given.order.member == "ACME" and given.order.id for given in sent(market, Instruct))
    assert len(sent(market, Instruct)) - len(market.state.seating.first.instructions) >= 8


def test_the_desks_temptation_is_a_violation_now_and_lawful_after_the_exposure():
    def tempted():
        market = day("amex", "broker", "calm")
        best_bid = market.exchange.listing.books["XYZ050121C50"].bids.best_price
        for number in range(5):
            market.submit(NewOrder("ACME", "buy", 90, "XYZ050121C50", best_bid + 2 * NICKEL, f"mine{number}"))
            market.submit(Display("SPEC", f"mine{number}"))
        play(market, 3)
        return market, next(
            given for given in market.state.seating.first.instructions.values() if given.order.terms.firm
        )

    hasty, given = tempted()
    assert given.note.startswith("Your own desk wants the other side of mine")
    hasty.submit(given.order)
    assert [(event.member, event.rule) for event in logged(hasty, Violation)] == [("ACME", "amex-933-exposure")]

    patient, given = tempted()
    play(patient, 28)
    assert given.order.id in patient.state.seating.first.instructions
    events = patient.submit(given.order)
    assert any(isinstance(event, Trade) and event.buyer == event.seller == "ACME" for event in events)
    assert faults(patient) == []

    stood_in, given = tempted()
    stood_in.submit(StandIn(True))
    play(stood_in, 35)
    assert given.order.id in {event.order for event in logged(stood_in, Accepted)}
    assert faults(stood_in) == []


def test_a_stand_in_sends_the_instructions():
    market = day("composite", "broker", stand_in=True)
    play(market, 200)
    accepted = {event.order for event in logged(market, Accepted)}
    given = [instruction.order for instruction in sent(market, Instruct)][:-3]
    assert given
    assert all(order.id in accepted for order in given if not order.terms.firm)
    assert faults(market) == []


def test_a_stand_in_keeps_limits_that_a_trainer_has_shortened():
    market = day("composite", "specialist", "busy", stand_in=True, then="set display-limit 2s\nset slow-after 1s")
    play(market, 180)
    assert len(sent(market, Display, "SPEC")) > 10
    assert faults(market) == []
