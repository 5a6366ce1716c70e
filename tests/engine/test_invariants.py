"""A state machine over every venue. For a longer hunt, with new seeds: FLOOR_DAYS=1000 pytest tests/engine"""

import os
import pickle
from collections import Counter
from itertools import pairwise

import pytest
from hypothesis import HealthCheck, Phase, note, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from floor.basics import commands as c
from floor.exchange.engine.engine import Engine
from floor.exchange.engine.hooks import RulesByHook
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from floor.exchange.language.records import to_record
from floor.exchange.venues.loader import BUILT_IN, load_venue
from tests.engine import invariants
from tests.engine.explained import assert_explained, standing_reasons
from tests.engine.traffic import Traffic, set_up

DAYS = os.environ.get("FLOOR_DAYS")
SETTINGS = settings(
    max_examples=int(DAYS or 10),
    stateful_step_count=30,
    derandomize=not DAYS,
    phases=[Phase.generate],  # shrinking a day takes minutes; a failure prints it as a script instead
    report_multiple_bugs=False,
    suppress_health_check=list(HealthCheck),
)
DICE = st.randoms(use_true_random=True)
COMMANDS_IN_A_STEP = 8

# The kinds of event and the rules that a run must reach, or it has shown nothing.
EVERYWHERE = {"trade", "rejected", "cancelled", "replaced", "elected", "opening"}
COMPLEX = {"ise-722-legs", "ise-722-book", "routed", "manual", "underlying"}
MUST_REACH = {
    "plain": {"price-time"},
    "amex": COMPLEX | {"amex-933-auto-ex", "amex-933-auto-match", "held", "late"},
    "composite": COMPLEX | {"amex-933-auto-ex", "late", "ise-804-timer", "phlx-1080-sweep"},
    "ise": COMPLEX | {"ise-713", "ise-804-timer", "ise-804-revise", "ise-803-away"},
    "ise-2024": {"ise-722-legs", "ise-722-book", "underlying", "auction", "responded", "purged", "re-entered"}
    | {f"ise-2024-{name}" for name in ("priority", "aon", "protection", "iso", "post-only", "self-trade", "pim")},
    "phlx": COMPLEX | {"phlx-1080-auto-x", "phlx-1080-sweep"},
    "nasdaq": {"nasdaq-4710"},
    "amex-etf": {"amex-etf-auto-ex", "routed", "manual"},
}


class Day(RuleBasedStateMachine):
    """Beside the floor runs a twin, which takes its waits in short pieces and is now and then pickled."""

    def __init__(self, venue, reached):
        super().__init__()
        self.exchange, self.twin = Engine(venue), Engine(venue)
        self.ledger = invariants.Ledger()
        self.reached = reached

    @initialize(dice=DICE)
    def begin(self, dice):
        for command in set_up(self.exchange.venue):
            self.send(command, dice)
        self.exchange.hooks = RulesByHook([*self.exchange.rules, invariants.Witness(self.exchange)])

    @rule(dice=DICE, pickled=st.booleans())
    def trade(self, dice, pickled):
        if pickled:
            self.twin = pickle.loads(pickle.dumps(self.twin))
        traffic = Traffic(self.exchange, dice)
        for _ in range(COMMANDS_IN_A_STEP):
            self.send(traffic.command(), dice)

    @invariant()
    def the_twins_agree(self):
        assert invariants.picture(self.twin) == invariants.picture(self.exchange)

    @invariant()
    def whatever_waits_can_be_explained(self):
        assert_explained(standing_reasons(self.exchange))

    def teardown(self):
        self.send(c.Bell("close"), None)

    def send(self, command, dice):
        exchange, line = self.exchange, to_line(command)
        note(line)
        assert parse_line(line) == command
        before, quoted = invariants.picture(exchange), invariants.quoted_sizes(exchange)
        auctions = invariants.in_auctions(exchange)
        events = exchange.send(command)

        if any(event.kind == "rejected" for event in events):
            assert {event.kind for event in events} <= {"rejected", "violation"}
            assert invariants.picture(exchange) == before
        self.ledger.record(events)
        invariants.assert_conserved(self.ledger, exchange, quoted, command, events)
        invariants.assert_displayed_from_scratch(self.ledger, exchange)
        invariants.assert_legs_in_ratio(self.ledger, events)
        invariants.assert_auctions_fill_whole(auctions, exchange, events)
        invariants.assert_settled(exchange)
        assert_explained(events)

        echoes = [event for piece in in_pieces(command, dice) for event in self.twin.send(piece)]
        assert list(map(to_record, echoes)) == list(map(to_record, events))
        for event in events:
            self.reached.update((event.kind, event.rule, getattr(event, "outcome", None)))


def in_pieces(command, dice):
    if not isinstance(command, c.Wait):
        return [command]
    cuts = sorted({0, command.millis - 1, command.millis, *(dice.randint(0, command.millis) for _ in range(4))})
    return [c.Wait(end - start) for start, end in pairwise(cuts)]


@pytest.mark.parametrize("venue", BUILT_IN)
def test_invariants_hold(venue):
    reached = Counter()
    run_state_machine_as_test(lambda: Day(load_venue(venue), reached), settings=SETTINGS)
    assert not (EVERYWHERE | MUST_REACH[venue]) - set(reached)
