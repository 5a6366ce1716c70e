"""The two promises: programs written against a release keep working, and what a release stored opens whole.

The first release's files are in `fixtures/`, and each later one's in a folder there. Never make them again: a failure
here means that a user's file or program has broken.
A later release may add fields, kinds of event, lessons and flags, so the tests look for what was there and allow more.
Where they can, they use the public ways in: `floor.api` and the command line.
"""

from pathlib import Path

FIXTURES = Path(__file__).parent / "fixtures"
VENUES = ("composite", "amex", "ise", "phlx", "nasdaq", "amex-etf", "plain")
NEWER_KEYWORDS = (
    "add-seat", "digest", "exam", "hedge", "iso", "marks", "mistake", "move", "news", "pim", "post-only", "re-enter",
    "judged", "release", "respond", "score", "scored", "scored-for", "seal",
    "sent", "volatility", "width",
)  # fmt: skip


def stored_lines(name):
    return (FIXTURES / name).read_text(encoding="utf-8").splitlines()
