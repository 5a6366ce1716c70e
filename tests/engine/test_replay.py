import os
import random
import subprocess
import sys

from floor.basics.commands import Bell
from floor.exchange.language.records import json_lines, to_record
from floor.exchange.venues.loader import BUILT_IN, load_venue
from floor.simulation.market.journal import Journal
from floor.simulation.market.market import Market
from tests.engine.traffic import Traffic, set_up

# Every journal in one process, since starting Python is most of the cost.
REPLAY = """
import sys
from floor.exchange.language.records import json_lines, to_record
from floor.exchange.language.script import read_script
from floor.teaching.playback.runner import Run

for path in sys.argv[1:]:
    sys.stdout.buffer.write(json_lines([to_record(e) for _, _, events in Run(read_script(path)) for e in events]))
"""


def live_a_day(venue, path):
    market = Market(Journal().keep_at(path))
    events = [event for command in set_up(load_venue(venue)) for event in market.submit(command)]
    traffic = Traffic(market.exchange, random.Random(venue))
    for _ in range(400):
        events += market.submit(traffic.command())
    events += market.submit(Bell("close"))
    market.close()
    assert any(event.kind == "trade" for event in events)
    return json_lines(list(map(to_record, events)))


def test_a_journal_replays_to_the_same_events_under_any_hash_seed(tmp_path):
    journals = {venue: tmp_path / f"{venue}.floor" for venue in BUILT_IN}
    lived = b"".join(live_a_day(venue, path) for venue, path in journals.items())
    for seed in ("1", "2"):
        replayed = subprocess.run(
            [sys.executable, "-c", REPLAY, *journals.values()],
            env=os.environ | {"PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        )
        assert replayed.stdout.splitlines() == lived.splitlines()
