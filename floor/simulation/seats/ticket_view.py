"""A complex order in the making, against the displayed markets."""

from collections.abc import Sequence

from floor.analysis.ticket.draft import Draft
from floor.analysis.ticket.naming import Part
from floor.analysis.ticket.pasting import Decoded, decode
from floor.analysis.ticket.payoff import Payoff
from floor.analysis.ticket.review import Review, net_market, review
from floor.analysis.valuation.greeks import position_greeks
from floor.analysis.valuation.pricing import Greeks
from floor.basics.orders import Top
from floor.basics.series import Series
from floor.exchange.engine.engine import Engine


class TicketView:
    """The part of a seat's view that the ticket reads. All of it comes from displayed prices, which anyone may see."""

    def __init__(self, exchange: Engine, member: str) -> None:
        self._exchange = exchange
        self._member = member

    @property
    def most_legs(self) -> int:
        offered = self._exchange.facilities
        return self._exchange.settings[offered.most_legs] if offered.complex_book else offered.most_legs.default

    def greeks(self, parts: Sequence[Part]) -> Greeks | None:
        """What these legs would add to a position. None while the underlying has no price."""
        each = []
        for series, qty in parts:
            book = self._exchange.listing.books.get(series.name)
            greeks = position_greeks(self._exchange, book, qty) if book else Greeks(delta=qty)
            if greeks is None:
                return None
            each.append(greeks)
        return Greeks(*map(sum, zip(*each, strict=True))) if each else None

    def review(self, draft: Draft) -> Review:
        return review(draft, self._exchange, self._member)

    def payoff(self, reviewed: Review) -> Payoff | None:
        """The draft's payoff, or None until it has an option leg and a price."""
        if not reviewed.parts or reviewed.cost is None:
            return None
        if not any(part.series.expiry for part in reviewed.parts):
            return None
        return Payoff(self._exchange, reviewed.parts, reviewed.cost)

    def net_market(self, legs: Sequence[Part]) -> Top:
        return net_market(self._exchange, legs)

    def decode(self, pasted: str) -> Decoded:
        return decode(pasted, self._exchange.listing, self.most_legs)

    def draft_of(self, decoded: Decoded) -> Draft:
        return decoded.as_draft(self._exchange.listing)

    def lay_out(self, draft: Draft, template: str, anchor: Series, units: int) -> None:
        draft.use_template(template, anchor, self._exchange.listing, units)

    def add_leg(self, draft: Draft, leg: Part) -> bool:
        """Add a leg to the draft, and return False if the draft is already full."""
        return draft.add(leg, self._exchange.listing, self.most_legs)
