"""What the Timers panel is given. No event shows a running timer, so no case can check this."""

import pytest

from floor.basics.times import START_OF_DAY
from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import replay
from tests.language.scripts import on

CALL = "XYZ041015C50"
HELD = "ACME buy 5 50C @ 1.10 id=c\n"
EXPOSED = f"set broker-dealer-match on\n{HELD}SPEC display c\n"
DISPLAY_CLOCK = ("display", 1_000, 31_000, "SPEC", "c", CALL)


@pytest.mark.parametrize(
    ("venue", "lines", "running"),
    [
        ("amex", HELD, [DISPLAY_CLOCK]),
        ("amex", f"set quote-assist 5s\n{HELD}", [("assist", 1_000, 6_000, None, "c", CALL), DISPLAY_CLOCK]),
        ("amex", f"{HELD}SPEC display c", []),
        ("amex", EXPOSED, [("exposure", 1_000, 31_000, "ACME", "c", CALL)]),
        ("amex", f"{EXPOSED}ACME cancel c", []),
        ("amex", f"{EXPOSED}set broker-dealer-match off", []),
        ("amex", f"{EXPOSED}wait 30s", []),
        ("ise", "MM1 quote 50C 5 @ 1.20 / -", [("locked quotes", 1_000, 2_000, None, None, CALL)]),
        ("ise", "ACME buy 21 50C @ 1.20", [("revise", 1_000, 31_000, "SPEC", None, CALL)]),
        ("ise", "ACME buy 21 50C @ 1.20\nclose", []),
        ("phlx", "set disengage-size 9\nACME buy 10 50C", [("burst limit", 1_000, 31_000, None, None, None)]),
    ],
)
def test_running_timers(venue, lines, running):
    timers = replay(parse_script(on(venue, f"wait 1s\n{lines}"))).exchange.timers.by_urgency()
    assert [
        (t.kind, t.started - START_OF_DAY, t.deadline - START_OF_DAY, t.member, t.order, t.series) for t in timers
    ] == running


def exchange_after(venue, lines):
    return replay(parse_script(on(venue, lines))).exchange


@pytest.mark.parametrize(
    ("venue", "lines", "label", "public"),
    [
        ("amex", HELD, "display", False),
        ("amex", "ACME buy 5 50C @ 1.10 no-display", "announce", False),
        ("amex", EXPOSED, "exposure", False),
        ("ise", "ACME buy 21 50C @ 1.20", "revise", False),
        ("ise", "MM1 quote 50C 5 @ 1.20 / -", "locked quotes", True),
        ("phlx", "set disengage-size 9\nACME buy 10 50C", "burst limit", True),
    ],
)
def test_label_and_who_may_know(venue, lines, label, public):
    (timer,) = exchange_after(venue, lines).timers.by_urgency()
    assert (timer.label, timer.public) == (label, public)


@pytest.mark.parametrize(
    ("lines", "duty", "ended"),
    [
        (f"set quote-assist 5s\n{HELD}", "display", False),
        (f"{HELD}wait 31s", None, True),
        (f"{HELD}fast on\nwait 31s", None, True),
        (f"{HELD}wait 31s\nSPEC display c", None, False),
        (EXPOSED, None, False),
        ("ACME buy 5 50C @ 1.10 no-display id=c\nSPEC announce c", None, True),
        ("ACME buy 5 50C @ 1.10 firm id=c", None, False),
    ],
)
def test_the_specialists_duty(lines, duty, ended):
    exchange = exchange_after("amex", lines)
    order = exchange.orders["c"]
    timer = exchange.timers.duty_on(order)
    assert (timer and timer.kind, order.clock_ended) == (duty, ended)
