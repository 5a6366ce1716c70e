"""Why the status line says that automatic execution is off. No event carries this, so no case can check it."""

import pytest

from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import replay

ETF_FLOOR = """
venue amex-etf
list XYZ ABC
member SPEC specialist
member ACME broker
SPEC quote XYZ 1000 @ 30.00 / 1000 @ 30.05
open
"""
BUSY = ("amex-etf-x", "specialist busy")
OFF = ("amex-etf-xi", "switched off")
FAST = ("amex-etf-xi", "fast market")
PAUSED = ("amex-etf-pause", "paused")
BOTH_SIDES_PAUSED = "auto-ex pause\nACME buy 300 XYZ\nACME sell 300 XYZ\nauto-ex on\n"


@pytest.mark.parametrize(
    ("lines", "in_xyz", "in_abc"),
    [
        ("", None, None),
        ("SPEC busy on", BUSY, BUSY),
        ("SPEC busy on\nSPEC busy off", None, None),
        ("auto-ex off", OFF, OFF),
        ("fast on", FAST, FAST),
        ("fast on\nSPEC busy on", BUSY, BUSY),
        ("SPEC busy on\nauto-ex pause", PAUSED, PAUSED),
        (BOTH_SIDES_PAUSED, ("amex-etf-xiii", "pair-off due"), None),
        (f"{BOTH_SIDES_PAUSED}SPEC pair-off XYZ", None, None),
    ],
)
def test_etf_outages(lines, in_xyz, in_abc):
    exchange = replay(parse_script(ETF_FLOOR + lines)).exchange
    assert [why and (why.rule, why.sentence) for why in map(exchange.outage, exchange.listing)] == [in_xyz, in_abc]
