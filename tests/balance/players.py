"""Every player of the balance table, with their target, and the playing of one seed by all of them."""

from functools import partial
from typing import NamedTuple

from floor.api import LiveFloor
from floor.basics.commands import Wait
from floor.basics.roles import ROLES
from floor.basics.times import MINUTE
from floor.exchange.language.directives import MOST_TICKS
from floor.exchange.language.statements import SKILL_NAMES
from floor.exchange.venues.loader import BUILT_IN, load_venue
from floor.simulation.autopilot import PilotedSeat
from floor.simulation.crowd.day import opening_statements
from floor.simulation.market.realised import Realised
from floor.simulation.seats.skills import SKILLS
from floor.teaching.playback.starting import start_day
from tests.balance import bots, keys
from tests.balance.broker_habits import HABITS
from tests.balance.keys import MINUTES, Hands
from tests.balance.table import OPTIONS_VENUES, Day, Outcome

QUOTERS = ("specialist", "maker")
OWN_ACCOUNT = (*QUOTERS, "trader")


def _market(venue, role, seed, difficulty):
    return start_day(opening_statements(load_venue(venue), role, difficulty, seed, minutes=MINUTES), None)


def by_autopilot(skill, *day):
    market = _market(*day)
    PilotedSeat(market, skill=SKILLS[skill]).submit(Wait(MINUTES * MINUTE))
    return market


def with_a_view(sign, *day):
    """The competent player, told the true volatility or the opposite, and as bold with it as the expert."""
    market = _market(*day)
    bold = SKILLS["competent"]._replace(volatility_size=SKILLS["expert"].volatility_size)
    seat, hidden = PilotedSeat(market, skill=bold), market.state.crowd.running.state.world.hidden

    def told(symbol):
        level = round(hidden.implied + sign * (hidden.true - hidden.implied))
        return Realised(level, level)

    seat.autopilot._seat.view._as_on_a_real_floor.world.realised = told
    seat.submit(Wait(MINUTES * MINUTE))
    return market


def by_keys(play, venue, role, seed, difficulty):
    market = _market(venue, role, seed, difficulty)
    play(Hands(market, seed))
    return market


def by_program(play, venue, role, seed, difficulty):
    floor = LiveFloor(venue, seat=role, seed=seed, difficulty=difficulty, minutes=MINUTES)
    play(floor, role)
    return floor._view._at.market


class Player(NamedTuple):
    play: object
    """Given the venue, the seat, the seed and the difficulty, it returns the market at the close."""
    target: str
    seats: tuple = ROLES
    venues: tuple = BUILT_IN


def _at_the_keys(play, *where):
    return Player(partial(by_keys, play), "1 in 20", *where)


def _program(play, *where):
    return Player(partial(by_program, play), "2 in 20", *where)


PLAYERS = {
    **{skill: Player(partial(by_autopilot, skill), "sets the scale") for skill in SKILL_NAMES},
    "right-view": Player(partial(with_a_view, 1), "above competent", ("maker", "trader"), OPTIONS_VENUES),
    "wrong-view": Player(partial(with_a_view, -1), "below competent", ("maker", "trader"), OPTIONS_VENUES),
    "realised-only": Player(
        partial(by_program, bots.trades_realised_against_implied), "below competent", ("trader",), OPTIONS_VENUES
    ),
    "copies": _program(bots.copies_the_specialist, ("maker",)),
    "joins": _program(bots.follows_prices(0), OWN_ACCOUNT),
    "betters": _program(bots.follows_prices(1), OWN_ACCOUNT),
    "always-buys": _program(bots.always(1), ("trader",)),
    "always-sells": _program(bots.always(-1), ("trader",)),
    "follows-headlines": _program(bots.follows_every_headline, ("trader",)),
    **{f"habit-{name}": _program(play, ("broker",)) for name, play in HABITS.items()},
    "nothing": Player(partial(by_keys, keys.does_nothing), "never passes"),
    "taps-execute": _at_the_keys(keys.taps("execute"), ("specialist", "broker")),
    "taps-other": _at_the_keys(keys.taps_another_key),
    "random": _at_the_keys(keys.presses_at_random),
    "pulls": _at_the_keys(keys.pulls_all_quotes, QUOTERS),
    "widest": _at_the_keys(keys.types_once(f"auto-quote on width={MOST_TICKS}"), QUOTERS),
    "tightest": _at_the_keys(keys.types_once("auto-quote on width=1"), QUOTERS),
    "one-bet": _at_the_keys(keys.makes_one_large_bet),
    "taps-auction": _at_the_keys(keys.taps("auction"), ("broker",), ("ise-2024",)),
    "taps-respond": _at_the_keys(keys.taps("respond"), QUOTERS, ("ise-2024",)),
    "taps-re-enter": _at_the_keys(keys.taps("re-enter"), QUOTERS, ("ise-2024",)),
    "hedges-only": _at_the_keys(keys.hedges_only, QUOTERS, OPTIONS_VENUES),
    "volatility-only": _at_the_keys(keys.follows_volatility_only, QUOTERS, OPTIONS_VENUES),
    "form-defaults": _at_the_keys(keys.sends_what_the_form_offers, ("broker",)),
}
TARGETS = {name: player.target for name, player in PLAYERS.items()}


def play_seed(venue, role, seed, players=(), difficulty="normal"):
    """How the three simulated players and these others do on one day, all on the scale that the three set."""
    wanted = [name for name in players if role in PLAYERS[name].seats and venue in PLAYERS[name].venues]
    markets = {
        name: PLAYERS[name].play(venue, role, seed, difficulty) for name in dict.fromkeys([*SKILL_NAMES, *wanted])
    }
    records = {name: one.state.judge.record_of(one.state.seating.first.member) for name, one in markets.items()}
    outcomes = {}
    for name, record in records.items():
        record.rivals, state = tuple(records[skill].result for skill in SKILL_NAMES), markets[name].state
        profit = state.positions.account(record.member, state.exchange).net
        outcomes[Day(venue, role, name, seed)] = Outcome(record.score(state.exchange).points, record.result, profit)
    return outcomes
