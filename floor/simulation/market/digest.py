"""What counts as an outcome, and the running digest of a day's outcomes that a journal carries."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Any, Final
from zlib import crc32

from msgspec import json

from floor.basics.events import Event

# This table is part of the journal's format. It gains only kinds of event that no stored journal can cause.
_FIELDS_OF: Final = {
    "accepted": ("order", "member", "qty", "price"),
    "rejected": ("member",),
    "trade": ("series", "price", "qty", "buyer", "seller", "buy", "sell"),
    "package": ("order", "units", "net"),
    "bbo": ("series", "bid", "bid_size", "ask", "ask_size"),
    "held": ("order",),
    "routed": ("order", "qty"),
    "displayed": ("order",),
    "announced": ("order",),
    "shipped": ("order",),
    "elected": ("order",),
    "blocked": ("order",),
    "replaced": ("order", "qty"),
    "violation": ("rule", "member", "fine", "order"),
    "clock": ("order", "started", "outcome"),
    "phase": ("phase",),
    "exercised": ("member", "series", "qty"),
    "assigned": ("member", "series", "qty"),
    "expired": ("member", "series", "qty"),
    "delivered": ("member", "series", "qty", "price"),
    "paid": ("member", "series", "amount"),
    "day": ("date",),
}
_READ: Final[dict[str, Callable[[Any], tuple[object, ...]]]] = {
    **{kind: attrgetter("kind", "at", *fields) for kind, fields in _FIELDS_OF.items()},
    # Stored digests have an empty id, and not None, for a side of a quote.
    "cancelled": lambda event: (event.kind, event.at, event.order or "", event.qty),
}
_encode: Final = json.Encoder().encode


def outcome_of(event: Event) -> tuple[object, ...] | None:
    """The facts of an event that a replay must repeat, or None if it is no outcome."""
    read = _READ.get(event.kind)
    return read(event) if read else None


def digest_after(digest: int, events: Iterable[Event]) -> int:
    """A CRC-32 that runs on from event to event, so it does not matter how a wait was cut into pieces."""
    for event in events:
        if read := _READ.get(event.kind):
            digest = crc32(_encode(read(event)), digest)
    return digest


def short_digest(digest: int) -> str:
    """The four digits that a journal keeps for each line."""
    return f"{digest & 0xFFFF:04x}"
