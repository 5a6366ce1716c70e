from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import Run

MEMBERS = """
list XYZ041015C50
member SPEC specialist
member MM1 maker
member MM2 maker
member ACME broker
SPEC quote 50C 20 @ 1.00 / 20 @ 1.20
open
"""


def on(venue, lines):
    """A script on an open market of 1.00 / 1.20. Its own first line is line 9."""
    return f"venue {venue}{MEMBERS}{lines}"


def events_of(text, kind):
    return [event for _, _, events in Run(parse_script(text)) for event in events if event.kind == kind]
