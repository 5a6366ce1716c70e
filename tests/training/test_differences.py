"""A replay that is not what the trainee saw never passes in silence, and one that is raises no alarm."""

from pathlib import Path

import pytest

from floor.basics.commands import Command
from floor.basics.times import SECOND, START_OF_DAY
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import parse_script, read_script
from floor.exchange.language.statements import DIGEST_WIDTH, PlaybackOf
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.differences import first_difference
from floor.teaching.playback.runner import replay_in_full
from floor.teaching.playback.starting import resume, start_script
from screens.cli import interactive
from screens.cli.main import main
from tests.release import FIXTURES as RELEASED
from tests.seating import market_of
from tests.seats.classroom import market_after, send
from tests.training.post import enter, live_day

FIXTURES = Path(__file__).parent / "fixtures"
FORMAT_2 = FIXTURES / "format-2.floor"
# This line is an ioc order that reaches a held one. It was cancelled then, and is represented today.
FORMAT_2_CORRECTED_LINE = 55
ARRANGEMENT = FIXTURES / "corrected" / "arrangement.floor"
# The release wrote each of these journals. The line is the first whose outcome is another today.
FIRST_CORRECTED_LINE = {
    "aiq-at-the-opening": 8,
    "aiq-resting": 10,
    "arrangement": 13,
    "auto-match-in-a-locked-market": 15,
    "close-customers-before-specialist": 14,
    "customer-first-as-principal": 13,
    "exposure-by-hand": 15,
    "fast-market": 14,
    "new-clock-after-a-halt": 15,
    "no-display-stays-hidden": 9,
    "price-match-does-not-skip-the-book": 14,
    "replace-down-starts-the-clock": 13,
    "reserve-keeps-its-time": 12,
    "top-up-keeps-the-remainder-in-place": 12,
}


def journal_of(market):
    market.close()
    return parse_script(market.journal.text, "day.floor")


def assert_covered_and_the_same(script):
    commands = sum(isinstance(statement, Command) for _, statement in script.lines)
    assert len(script.digest) == commands * DIGEST_WIDTH
    assert first_difference(script) is None
    assert replay_in_full(script).difference is None


def typed_by(script, member):
    return [to_line(statement) for _, statement in script.sent_by(member)]


def above_the_correction():
    return "".join(FORMAT_2.read_text().splitlines(keepends=True)[: FORMAT_2_CORRECTED_LINE - 1])


def with_a_changed_rule():
    """The stored journal as a release with another quote-assist would play it, and the first line to differ."""
    text = FORMAT_2.read_text().replace("set quote-assist 25s", "set quote-assist 24s")
    return text, text.split("\n").index("at 09:30:26.000") + 1


@pytest.mark.parametrize(("name", "line"), FIRST_CORRECTED_LINE.items())
def test_a_format_1_journal_names_the_line_of_its_first_corrected_rule(name, line):
    path = FIXTURES / "corrected" / f"{name}.floor"
    difference = first_difference(read_script(path))
    assert (difference.line, difference.cause) == (line, "corrected rule")
    assert replay_in_full(read_script(path)).difference == difference

    lines_above = path.read_text().splitlines(keepends=True)[: line - 1]
    assert first_difference(parse_script("".join(lines_above))) is None


@pytest.mark.parametrize("path", sorted((RELEASED / "journals").glob("*.floor")), ids=lambda path: path.stem)
def test_a_format_1_journal_that_meets_no_corrected_rule_raises_no_alarm(path):
    assert first_difference(read_script(path)) is None


def test_the_stored_format_2_journal_replays_as_it_was_seen_as_far_as_a_corrected_rule():
    difference = first_difference(read_script(FORMAT_2))
    assert (difference.line, difference.cause) == (FORMAT_2_CORRECTED_LINE, "digest")

    assert_covered_and_the_same(parse_script(above_the_correction()))


def test_the_digest_names_the_first_line_that_differs():
    text, line = with_a_changed_rule()
    difference = first_difference(parse_script(text))
    assert (difference.line, difference.cause) == (line, "digest")


def test_a_format_2_journal_cut_anywhere_raises_no_alarm():
    text = above_the_correction()
    for length in range(text.index("\nlist"), len(text), 7):
        assert first_difference(parse_script(text[:length])) is None


@pytest.mark.parametrize("command", ["run", "report", "demo", "resume"])
@pytest.mark.parametrize("journal_format", [1, 2])
def test_each_command_says_so_once(command, journal_format, tmp_path, capsys, monkeypatch):
    text, line = with_a_changed_rule() if journal_format == 2 else (ARRANGEMENT.read_text(), 13)
    path = tmp_path / "day.floor"
    path.write_text(text)
    on_screen = []

    def open_app(arguments, start, notices, remarks):
        start(interactive.Launcher(arguments, interactive.preferences(arguments))).close_market()
        on_screen.extend(notices)
        return 0

    monkeypatch.setattr(interactive, "_open_app", open_app)

    assert main([command, str(path)]) == 0
    told = "\n".join(on_screen) if command in ("demo", "resume") else capsys.readouterr().err
    assert told.count("differs from what the trainee saw") == told.count(f"day.floor:{line}: ") == 1


def test_the_digest_and_the_senders_survive_a_rewind_and_a_resume():
    seat = live_day("auto-quote on\ncrowd fast\nwait 20s")
    enter(seat, "quote 50C 7 @ 1.00 / 7 @ 4.00", "wait 3m", "sign-off")
    market = market_of(seat)
    seat.rewind(market.history.moment_at(START_OF_DAY + 190 * SECOND))
    rewound = journal_of(market)
    assert_covered_and_the_same(rewound)

    again = Seat.solo(resume(rewound, Journal()).market)
    enter(again, "wait 20s", "sign-on")
    resumed = journal_of(market_of(again))
    assert_covered_and_the_same(resumed)
    assert typed_by(resumed, "SPEC") == ["SPEC quote 50C 7 @ 1.00 / 7 @ 4.00", "SPEC sign-on"]
    assert resumed.senders_known_from == 1


def test_each_seats_own_lines_are_told_from_the_scripts():
    market = market_after()
    ann, bob = Seat.in_class(market, "ANN"), Seat.in_class(market, "BOB")
    send(ann, "quote 50C 5 @ 1.95 / -")
    send(bob, "buy 1 50C id=a")
    market.submit(parse_script("BOB buy 2 50C").lines[0][1])
    script = journal_of(market)
    assert typed_by(script, "ANN") == ["ANN quote 50C 5 @ 1.95 / -"]
    assert typed_by(script, "BOB") == ["BOB buy 1 50C id=bob:a"]
    assert_covered_and_the_same(script)


def test_a_playback_says_of_what_and_claims_none_of_its_lines():
    market = start_script(read_script(FORMAT_2), Journal())
    for _ in range(30):
        market.tick(SECOND)
    assert not market.scripted
    playback = journal_of(market)
    assert playback.text_of(PlaybackOf) == "format-2.floor"
    assert not playback.sent_from
    assert_covered_and_the_same(playback)
    assert journal_of(resume(playback, Journal()).market).text_of(PlaybackOf) == "format-2.floor"


def test_a_resume_and_a_rewind_do_not_hide_that_the_parent_differed():
    market = resume(read_script(ARRANGEMENT), Journal()).market
    market.rewind(market.history.moment_at(market.exchange.now - 1))
    child = journal_of(market)
    difference = first_difference(child)
    assert difference.cause == "parent"
    assert "line 13" in difference.message
    assert child.senders_known_from == difference.line


def test_members_may_have_the_names_of_the_new_lines():
    script = parse_script("member DIGEST broker\nmember SENT broker\ndigest buy 1 XYZ\nsent cancel a\n")
    assert [statement.member for _, statement in script.lines[2:]] == ["DIGEST", "SENT"]
