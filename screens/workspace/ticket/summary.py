"""A reviewed draft in words, for the ticket and for its panel on the floor."""

from floor.analysis.ticket.payoff import Payoff
from floor.analysis.ticket.review import Review
from floor.analysis.valuation.pricing import Greeks
from floor.basics.prices import format_money, format_price, net_in_words
from screens.day_words import greek_figures
from screens.text import Line


def verdict(review: Review) -> Line:
    """The ratio and units with ✓, or ✗ and why."""
    if review.fault:
        return [("✗ ", "bad"), (review.fault, "bad")]
    ratio, units = ":".join(map(str, review.ratio)), "1 unit" if review.units == 1 else f"{review.units:,} units"
    return [("✓ ", "good"), (f"ratio {ratio}", "strong"), (f", {units}", "")]


def market(review: Review) -> Line:
    if not review.parts:
        return []
    prices = (("bid", review.market.bid), ("mid", review.market.mid), ("offer", review.market.ask))
    line: Line = []
    for name, price in prices:
        line += [(f"{name} ", "dim"), (f"{'none' if price is None else net_in_words(price)}  ", "")]
    return line


def money(review: Review) -> Line:
    """The price in words, with the arithmetic that makes it per unit."""
    if review.net is None or review.cost is None:
        return []
    working = (
        f"  ({format_price(abs(review.net))} × {review.units:,} × {review.multiplier} shares)" if review.net else ""
    )
    return [(review.in_words, "warn strong"), (working, "dim")]


def outcomes(payoff: Payoff) -> list[Line]:
    gain, loss = _amount(payoff.most_gain, payoff.modelled), _amount(payoff.most_loss, payoff.modelled)
    evens = ", ".join(map(format_price, payoff.break_evens)) or "none"
    return [
        [("most gain ", "dim"), (gain, "bid"), ("  most loss ", "dim"), (loss, "ask")],
        [("break-even ", "dim"), (evens, "")],
    ]


def _amount(most: int | None, modelled: bool) -> str:
    if most is None:
        return "unlimited"
    if most <= 0:
        return "none"
    return f"about {format_money(round(most, -4))}" if modelled else format_money(most)


def greeks(of_the_order: Greeks | None) -> Line:
    if of_the_order is None:
        return []
    line: Line = [("it adds ", "dim")]
    for name, figure in greek_figures(of_the_order).items():
        line += [(f"{name} ", "dim"), (f"{figure}  ", "")]
    return line
