"""The scoring method and the crowd cannot change unless their versions do.

When one of these fails, raise the version that it names, and add the new fingerprint under the new number. Never change
the fingerprint of a version that has been released.
"""

import ast
import re
from hashlib import sha256

from floor.analysis.scoring.method import SCORING_METHOD
from floor.basics.commands import Wait
from floor.basics.roles import ROLES
from floor.basics.times import MINUTE
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import DIFFICULTIES, SLIPS, SetCrowd
from floor.exchange.venues.loader import BUILT_IN, load_venue
from floor.simulation.crowd import CROWD_VERSION
from floor.simulation.crowd.day import opening_statements
from floor.simulation.market.journal import Journal
from floor.teaching.playback.runner import replay_in_full
from floor.teaching.playback.starting import start_day
from tests.release import FIXTURES

SCORING_FINGERPRINTS = {2: "8bedc3659890a3c6", 3: "bee7f33a9421ee2e"}
CROWD_FINGERPRINTS = {3: "00df1b21562170da", 4: "075233d27fb42e57"}
SCORING_NUMBERS = {2: "53bd5bd63291f4f8", 3: "46ac816ed140cf92"}
CROWD_NUMBERS = {3: "d9e370aa75a18830", 4: "ae53166d12be3400"}

STORED = sorted((FIXTURES / "0.2").glob("d*/*.floor"))
AIDS = "used hint\nused rewind\nused answer\nused pause\n"


def fingerprint(lines):
    return sha256("\n".join(lines).encode()).hexdigest()[:16]


def numbers_in(score):
    """Its wording may change freely."""
    return " ".join(re.findall(r"-?\d+", repr(score)))


def scores_through_the_day(text):
    market = replay_in_full(parse_script(text)).market
    seat = market.state.seating.first
    yield numbers_in(seat.drill.score())
    if record := market.state.judge.record_of(seat.member):
        yield numbers_in(record.score(market.exchange))
        yield numbers_in([point.score for point in record.chart])


def test_the_same_journals_get_the_same_scores():
    texts = [path.read_text() for path in STORED]
    with_aids = [text + AIDS for text in texts if len(text) < 40_000]
    with_a_stand_in = [text.replace("\nat 09:31:0", "\nplayed-by stand-in\nat 09:31:0", 1) for text in with_aids]

    found = fingerprint(line for text in (*texts, *with_a_stand_in) for line in scores_through_the_day(text))

    assert found == SCORING_FINGERPRINTS.get(SCORING_METHOD), (
        "Add an entry to CHANGES in floor/analysis/scoring/method.py."
    )


def crowds_lines(venue, role, difficulty, minutes, slips=()):
    *opening, _ = opening_statements(load_venue(venue), role, difficulty, seed=11)
    market = start_day([*opening, SetCrowd(difficulty, 11, slips)], Journal())
    market.submit(Wait(minutes * MINUTE))
    sent = (statement for _, statement in parse_script(market.journal.text).lines[2:])
    return [to_line(statement) for statement in sent if not to_line(statement).startswith("venue ")]


def test_the_same_seeds_give_the_same_crowds():
    days = [
        (venue, role, DIFFICULTIES[(row + column) % len(DIFFICULTIES)], 1)
        for row, venue in enumerate(sorted(BUILT_IN))
        for column, role in enumerate(ROLES)
    ]
    days += [
        ("composite", "maker", "fast", 6, SLIPS),
        ("ise-2024", "broker", "calm", 6),
        ("nasdaq", "maker", "normal", 6),
    ]

    found = fingerprint(line for day in days for line in crowds_lines(*day))

    assert found == CROWD_FINGERPRINTS.get(CROWD_VERSION), "Raise CROWD_VERSION in floor/simulation/crowd/__init__.py."


def numbers_written_in(*patterns):
    """Every number in some source files but 0, 1 and 2. Moving or naming a number does not change the list."""
    paths = [path for pattern in patterns for path in FIXTURES.parents[2].glob(pattern)]
    assert paths
    nodes = (node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    numbers = [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, int | float)]
    return [repr(float(number)) for number in sorted(numbers) if number not in (0, 1, 2)]


def test_no_number_in_the_score_has_changed():
    """Some numbers matter only on rare days, which the stored ones would miss."""
    assert fingerprint(
        numbers_written_in("floor/analysis/scoring/*.py", "floor/simulation/roles/*/score.py")
    ) == SCORING_NUMBERS.get(SCORING_METHOD)


def test_no_number_in_the_crowd_has_changed():
    players = (
        f"floor/simulation/roles/*/{name}.py"
        for name in ("player", "customers", "callers", "other_side", "order_kinds")
    )
    assert fingerprint(numbers_written_in("floor/simulation/crowd/*.py", *players)) == CROWD_NUMBERS.get(CROWD_VERSION)
