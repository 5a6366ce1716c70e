"""A complex order in the making, against the displayed markets."""

from collections.abc import Sequence

from floor.analysis.ticket.draft import Draft
from floor.analysis.ticket.naming import Part
from floor.analysis.ticket.pasting import Decoded, decode
from floor.analysis.ticket.payoff import Payoff
from floor.analysis.ticket.review import Review, net_market, review
from floor.analysis.valuation.greeks import position_greeks
from floor.analysis.valuation.pricing import ShareGreeks
from floor.basics.orders import Top
from floor.basics.series import Series
from floor.simulation.seats.viewpoint import ViewPart


class TicketView(ViewPart):
    """The part of a seat's view that the ticket reads. All of it comes from displayed prices, which anyone may see."""

    @property
    def most_legs(self) -> int:
        offered = self._at.exchange.facilities
        return self._at.exchange.settings[offered.most_legs] if offered.complex_book else offered.most_legs.default

    def greeks(self, parts: Sequence[Part]) -> ShareGreeks | None:
        """What these legs would add to a position. None while the underlying has no price."""
        each = []
        for series, qty in parts:
            book = self._at.exchange.listing.books.get(series.name)
            greeks = position_greeks(self._at.exchange, book, qty) if book else ShareGreeks(delta=qty)
            if greeks is None:
                return None
            each.append(greeks)
        return ShareGreeks(*map(sum, zip(*each, strict=True))) if each else None

    def review(self, draft: Draft) -> Review:
        return review(draft, self._at.exchange, self._at.member or "")

    def payoff(self, reviewed: Review) -> Payoff | None:
        """The draft's payoff, or None until it has an option leg and a price."""
        if reviewed.cost is None or not any(part.series.expiry for part in reviewed.parts):
            return None
        return Payoff(self._at.exchange, reviewed.parts, reviewed.cost)

    def net_market(self, legs: Sequence[Part]) -> Top:
        return net_market(self._at.exchange, legs)

    def decode(self, pasted: str) -> Decoded:
        return decode(pasted, self._at.exchange.listing, self.most_legs)

    def draft_of(self, decoded: Decoded) -> Draft:
        return decoded.as_draft(self._at.exchange.listing)

    def lay_out(self, draft: Draft, template: str, anchor: Series, units: int) -> None:
        draft.use_template(template, anchor, self._at.exchange.listing, units)

    def add_leg(self, draft: Draft, leg: Part) -> bool:
        """Add a leg to the draft, and return False if the draft is already full."""
        return draft.add(leg, self._at.exchange.listing, self.most_legs)
