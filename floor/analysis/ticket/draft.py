"""A ticket's contents, as typed. Each leg has its own side, and the order as a whole has none."""

from dataclasses import dataclass, field
from typing import Literal

from floor.analysis.ticket.naming import Part
from floor.analysis.ticket.templates import lay_out
from floor.basics.orders import OPPOSITE, Side
from floor.basics.prices import Price, format_price
from floor.basics.series import Series
from floor.exchange.engine.listing import Listing
from floor.exchange.language.paste_endings import Lasts


@dataclass
class DraftLeg:
    """One row of the ticket. Size and series are text, since they may be half typed."""

    side: Side
    qty: str
    series: str


@dataclass
class Draft:
    """What has been typed into the ticket. The screen edits it, and `review` checks it."""

    legs: list[DraftLeg] = field(default_factory=list)
    price: str | None = None
    """The price of one unit, without a sign. None follows the midpoint of the leg markets."""
    sense: Literal["debit", "credit"] = "debit"
    lasts: Lasts = "day"
    firm: bool = False
    template: str | None = None

    def fill(self, parts: list[Part], listing: Listing, net: Price | None = None) -> None:
        self.legs = [leg_for(part, listing) for part in parts]
        self.price, self.template = None, None
        if net is not None:
            self.set_net(net)

    def use_template(self, name: str, anchor: Series, listing: Listing, units: int) -> None:
        self.fill(lay_out(name, anchor, (book.series for book in listing), units), listing)
        self.template = name

    def set_net(self, net: Price) -> None:
        self.price = format_price(abs(net))
        if net:
            self.sense = "debit" if net > 0 else "credit"

    def add(self, part: Part, listing: Listing, most_legs: int) -> bool:
        """Add a leg, or add to the leg in that series. Return False if the ticket is full."""
        new = leg_for(part, listing)
        old = next((leg for leg in self.legs if leg.series == new.series), None)
        if old is None:
            if len(self.legs) >= most_legs:
                return False
            self.legs.append(new)
        elif old.side == new.side and old.qty.isdecimal():
            old.qty = str(int(old.qty) + abs(part.qty))
        else:
            old.side, old.qty = new.side, new.qty
        self.price, self.template = None, None
        return True

    def resize(self, parts: list[Part], units_now: int, units: int) -> None:
        """Change the number of units, and keep the ratio. `parts` are the legs as they stand."""
        for leg, part in zip(self.legs, parts, strict=True):
            leg.qty = str(abs(part.qty) // units_now * units)

    def flip(self) -> None:
        """Turn the draft into the other side of the same trade, by reversing each leg and the price."""
        for leg in self.legs:
            leg.side = OPPOSITE[leg.side]
        self.sense = "credit" if self.sense == "debit" else "debit"


def leg_for(part: Part, listing: Listing) -> DraftLeg:
    name = listing.short_name(part.series.name) if part.series.right else part.series.name
    return DraftLeg("buy" if part.qty > 0 else "sell", str(abs(part.qty)), name)
