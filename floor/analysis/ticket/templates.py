"""The ticket's templates: the usual strategies, laid out around one series."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Final, Literal, NamedTuple

from floor.analysis.ticket.naming import Part
from floor.basics.errors import InputError
from floor.basics.series import Series, stock


class Slot(NamedTuple):
    """One leg of a template, placed by its distance from the series that the trader chose."""

    ratio: int
    """The leg's ratio, which is negative if it is sold."""
    strikes_out: int = 0
    """How many strikes from the anchor: upwards for calls and mixed strategies, and downwards for puts."""
    right: Literal["C", "P"] | None = None
    """Call or put, or None to follow the anchor."""
    later: bool = False


class Template(NamedTuple):
    """A strategy that the ticket offers: its line in the list, and its legs."""

    about: str
    slots: tuple[Slot, ...]
    with_stock: bool = False
    """Whether the strategy also buys the shares that the options cover."""


TEMPLATES: Final = {
    "vertical": Template("buy one strike, sell the next", (Slot(1), Slot(-1, 1))),
    "ratio": Template("1×2: buy one, sell two further out", (Slot(1), Slot(-2, 1))),
    "backspread": Template("sell one, buy two further out", (Slot(-1), Slot(2, 1))),
    "calendar": Template("buy a far date, sell a near one", (Slot(1, later=True), Slot(-1))),
    "diagonal": Template("a calendar across two strikes", (Slot(1, later=True), Slot(-1, 1))),
    "straddle": Template("buy a call and a put at one strike", (Slot(1, 0, "C"), Slot(1, 0, "P"))),
    "strangle": Template("buy a higher call and a lower put", (Slot(1, 1, "C"), Slot(1, -1, "P"))),
    "butterfly": Template("buy the wings, sell two of the body", (Slot(1, -1), Slot(-2), Slot(1, 1))),
    "condor": Template("a butterfly with its body spread", (Slot(1, -1), Slot(-1), Slot(-1, 1), Slot(1, 2))),
    "iron butterfly": Template(
        "sell a straddle, buy the wings", (Slot(1, -1, "P"), Slot(-1, 0, "P"), Slot(-1, 0, "C"), Slot(1, 1, "C"))
    ),
    "iron condor": Template(
        "sell a strangle, buy the wings", (Slot(1, -2, "P"), Slot(-1, -1, "P"), Slot(-1, 1, "C"), Slot(1, 2, "C"))
    ),
    "risk reversal": Template("buy a higher call, sell a lower put", (Slot(1, 1, "C"), Slot(-1, -1, "P"))),
    "box": Template(
        "a call and a put vertical on two strikes",
        (Slot(1, 0, "C"), Slot(-1, 1, "C"), Slot(-1, 0, "P"), Slot(1, 1, "P")),
    ),
    "covered call": Template("buy the stock, sell a higher call", (Slot(-1, 1, "C"),), with_stock=True),
    "protective put": Template("buy the stock and a lower put", (Slot(1, -1, "P"),), with_stock=True),
    "collar": Template("a covered call with a protective put", (Slot(-1, 1, "C"), Slot(1, -1, "P")), with_stock=True),
    "conversion": Template("a collar at one strike", (Slot(-1, 0, "C"), Slot(1, 0, "P")), with_stock=True),
}


def lay_out(name: str, anchor: Series, listed: Iterable[Series], units: int) -> list[Part]:
    """A template's legs, as near `anchor` as the listed series allow."""
    slots = TEMPLATES[name].slots
    options = [series for series in listed if series.right and series.underlying == anchor.underlying]
    if TEMPLATES[name].with_stock and anchor.is_mini:
        anchor = _full_size_beside(anchor, options, name)
    same_root = [series for series in options if series.root == anchor.root]
    legs = _fill_slots(slots, anchor, same_root)
    if legs is None and anchor.is_standard:
        # An index's other expiry may be under another root, as SPXW's close is to SPX's opening.
        other_roots = [series for series in options if series.root != anchor.root and series.is_standard]
        legs = _fill_slots(slots, anchor, other_roots + same_root)
    if legs is None:
        raise InputError(f"the series listed here make no {name}", "Choose another strategy.")
    parts = [Part(series, slot.ratio * units) for slot, series in zip(slots, legs, strict=True)]
    if TEMPLATES[name].with_stock:
        parts.append(Part(stock(anchor.underlying), units * anchor.multiplier))
    return parts


def _full_size_beside(mini: Series, options: list[Series], strategy: str) -> Series:
    """The full-size option nearest to a mini. Only those match a stock leg, which is in hundreds of shares."""
    full_size = [series for series in options if series.is_standard]
    if not full_size:
        reason = "A stock leg is in hundreds of shares, and a mini is for ten. Choose another strategy."
        raise InputError(f"a {strategy} needs full-size options, and none is listed", reason)
    return min(full_size, key=lambda series: (series.expires_at != mini.expires_at, abs(series.strike - mini.strike)))


def _fill_slots(slots: tuple[Slot, ...], anchor: Series, family: list[Series]) -> list[Series] | None:
    """A series for each slot, centred on the nearest strike that has them all."""
    by_terms = {(series.expires_at, series.right, series.strike): series for series in family}
    near = far = anchor.expires_at
    if any(slot.later for slot in slots):
        pairs = list(pairwise(sorted({series.expires_at for series in family})))
        if not pairs:
            return None
        # The anchor's expiry and the next, or if it is the last, the one before and its own.
        near, far = next((pair for pair in pairs if pair[0] == anchor.expires_at), pairs[-1])
    strikes = sorted({series.strike for series in family if series.expires_at == near})
    outwards = -1 if anchor.right == "P" and slots[0].right is None else 1

    def series_for(slot: Slot, centre: int) -> Series | None:
        place = centre + outwards * slot.strikes_out
        if not 0 <= place < len(strikes):
            return None
        expiry = far if slot.later else near
        return by_terms.get((expiry, slot.right or anchor.right or "C", strikes[place]))

    for centre in sorted(range(len(strikes)), key=lambda place: abs(strikes[place] - anchor.strike)):
        found = [series for slot in slots if (series := series_for(slot, centre))]
        if len(found) == len(slots):
            return found
    return None
