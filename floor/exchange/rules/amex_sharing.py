"""How quotes at one price share an Amex trade. The notice does not give the real ratios: these are ours."""

from typing import Final

from floor.basics.why import say
from floor.exchange.engine.allocation import ceiling, specialists_quote
from floor.exchange.engine.book import Order
from floor.exchange.engine.hooks import Allocation

SHARING: Final = (
    "The specialist gets 60% beside one maker, 40% beside 2–4, 30% beside 5–7, 25% beside 8–15 and 20% beside more, "
    "rounded up. The makers share the rest equally, odd contracts to the earliest. Nobody gets more than he quoted."
)
# Up to so many makers, the specialist gets so many per cent.
_PERCENT_BESIDE: Final = ((1, 60), (4, 40), (7, 30), (15, 25))
_PERCENT_BESIDE_MORE: Final = 20


def share_among_quotes(quotes: list[Order], qty: int) -> Allocation:
    qty = min(qty, sum(quote.open for quote in quotes))
    if len(quotes) <= 1:
        return Allocation([(quote, qty) for quote in quotes])
    specialist = specialists_quote(quotes)
    makers = [quote for quote in quotes if quote is not specialist]
    shares, working = [], []
    if specialist:
        percent = next((share for most, share in _PERCENT_BESIDE if len(makers) <= most), _PERCENT_BESIDE_MORE)
        due = ceiling(qty * percent, 100)
        gets = max(min(due, specialist.open), qty - sum(maker.open for maker in makers))
        story = "Beside {makers} the specialist is due {percent}% (a house figure) of {qty}, rounded up: {due}."
        if gets < due:
            story += " He quoted only {gets}."
        elif gets > due:
            story += " With what the makers could not take, he gets {gets}."
        beside = "1 maker" if len(makers) == 1 else f"{len(makers)} makers"
        working.append(say(story, makers=beside, percent=percent, qty=qty, due=due, gets=gets))
        shares.append((specialist, gets))
        qty -= gets
    if len(makers) > 1:
        working.append(
            say("The makers share {qty} equally, up to their sizes, odd contracts to the earliest.", qty=qty)
        )
    for maker, gets in zip(makers, _equally([maker.open for maker in makers], qty), strict=True):
        working.append(say("{name} quoted {size} and gets {gets}.", name=maker.member.name, size=maker.open, gets=gets))
        shares.append((maker, gets))
    return Allocation(shares, tuple(working))


def _equally(sizes: list[int], qty: int) -> list[int]:
    """As if dealt one at a time, in order, to whoever has room."""
    shares = [0] * len(sizes)
    while qty:
        with_room = [i for i, size in enumerate(sizes) if shares[i] < size]
        portion = max(1, qty // len(with_room))
        for i in with_room:
            dealt = min(portion, sizes[i] - shares[i], qty)
            shares[i] += dealt
            qty -= dealt
    return shares
