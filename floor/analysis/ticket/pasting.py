"""A pasted order, decoded against the series listed here."""

from dataclasses import dataclass

from floor.analysis.ticket.draft import Draft
from floor.analysis.ticket.naming import Part
from floor.basics.commands import NewOrder
from floor.basics.errors import InputError
from floor.basics.orders import SIGN, Side, Terms, lowest_terms
from floor.basics.prices import Price
from floor.exchange.engine.facilities import USUAL
from floor.exchange.engine.listing import Listing
from floor.exchange.language.paste import listed_series, parse_paste
from floor.exchange.language.paste_endings import OrderEnding


@dataclass(frozen=True)
class Decoded:
    """A pasted order with its legs looked up, which the screens offer in the command bar or the ticket."""

    parts: list[Part]
    net: Price | None
    """The net price of one unit in lowest terms, as the engine prices it."""
    ending: OrderEnding

    @property
    def notes(self) -> list[str]:
        return self.ending.notes

    def as_order(self, member: str) -> NewOrder:
        """The paste as an order in one series, for when it has only one leg."""
        series, qty = self.parts[0]
        side: Side = "buy" if qty > 0 else "sell"
        price = None if self.net is None else self.net * SIGN[side]
        ending = self.ending
        terms = Terms(
            ioc=ending.lasts == "ioc",
            fok=ending.lasts == "fok",
            aon=ending.all_or_none,
            stop=ending.stop,
            on_close=ending.on_close,
        )
        return NewOrder(member, side, abs(qty), series.name, price, None, terms)

    def as_draft(self, listing: Listing) -> Draft:
        draft = Draft(lasts=self.ending.lasts)
        draft.fill(self.parts, listing, self.net)
        if self.net is None:
            draft.price = ""  # a complex order has no market price, and the midpoint would be a guess
        return draft


def decode(text: str, listing: Listing, most_legs: int = USUAL.most_legs.default) -> Decoded:
    pasted = parse_paste(text)
    if len(pasted.legs) > most_legs:
        raise InputError(f"it has {len(pasted.legs)} legs", f"The ticket holds {most_legs} on this venue.")
    parts = []
    for leg in pasted.legs:
        # The stock of a covered order is its options' underlying, which need not have a book of its own.
        is_stock_leg = leg.series.right is None and len(pasted.legs) > 1
        series = leg.series if is_stock_leg else listed_series(leg, listing)
        parts.append(Part(series, leg.qty))
    if pasted.net is None:
        return Decoded(parts, None, pasted.ending)

    units, _ = lowest_terms(abs(part.qty) for part in parts)
    net, remainder = divmod(pasted.net, units // pasted.units)  # 2/4 is two units of 1:2
    if remainder:
        raise InputError("its price does not divide among its units", "Write the ratio in lowest terms.")
    return Decoded(parts, net, pasted.ending)
