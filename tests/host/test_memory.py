"""What the seats of a class share, so that sixty do not each keep a copy."""

from hypothesis import given
from hypothesis import strategies as st

from floor.basics.events import Trade
from floor.simulation.seats.event_lists import Selection
from tests.host.classes import arrive, new_class, send

ROUND = """
venue ise
list XYZ041015C50
member MM1 maker
member MM2 maker
underlying XYZ 50.00 / 50.05
open
"""
QUOTES = "MM1 quote 50C 50 @ 2.00 / 50 @ 2.20\nMM2 quote 50C 50 @ 2.00 / 50 @ 2.20\n"


def test_trades_that_are_alike_share_their_words(tmp_path):
    script = tmp_path / "round.floor"
    script.write_text(ROUND + QUOTES)
    classroom = new_class(tmp_path / "class", script)
    ann, bob = arrive(classroom, "Ann", "Bob")
    classroom.open()
    market = classroom.floors[1].market
    for line in ("buy 10 50C @ 2.20", "sell 10 50C @ 2.00", "buy 10 50C @ 2.20"):
        send(classroom, ann, line)

    working = [phrase for event in market.log if isinstance(event, Trade) for phrase in event.why.working]
    assert len(set(map(id, working))) == len(set(map(repr, working))) < len(working)
    stories = [event.why.story for event in classroom.floors.seat_of(bob).view.events.tape if isinstance(event, Trade)]
    assert len(set(map(id, stories))) == len(set(map(repr, stories))) < len(stories)


@given(st.lists(st.booleans()), st.integers(0, 9), st.lists(st.booleans()))
def test_a_selection_reads_as_the_list_that_it_stands_for(before, rewound_to, after):
    events, chosen = [], []
    selection = Selection(events)

    def grow(choices):
        for is_chosen in choices:
            events.append(len(events))
            if is_chosen:
                chosen.append(events[-1])
                selection.add_newest()

    grow(before)
    del events[rewound_to:]
    chosen[:] = [event for event in chosen if event < rewound_to]
    selection.keep_first(len(chosen))
    grow(after)
    assert (list(selection), selection[-3:], list(reversed(selection))) == (chosen, chosen[-3:], chosen[::-1])
