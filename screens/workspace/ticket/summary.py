"""A reviewed draft in words and as a payoff chart, for the ticket and for its panel on the floor."""

from typing import Final

from floor.analysis.ticket.payoff import Payoff
from floor.analysis.ticket.review import Review
from floor.analysis.valuation.pricing import ShareGreeks
from floor.basics.prices import PENNY, Price, format_money, format_price, net_in_words
from floor.basics.series import format_strike
from screens.day_words import greek_figures
from screens.text import Line, Span
from screens.workspace.widgets.plot import MoneyAxis, braille_line, label_row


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


def greeks(of_the_order: ShareGreeks | None) -> Line:
    if of_the_order is None:
        return []
    line: Line = [("it adds ", "dim")]
    for name, figure in greek_figures(of_the_order).items():
        line += [(f"{name} ", "dim"), (f"{figure}  ", "")]
    return line


_ROOM_FOR_TWO_LABEL_ROWS: Final = 7


def payoff_chart(payoff: Payoff, width: int, height: int) -> list[Line]:
    """A chart of gain and loss against the underlying's price. ◆ is a break-even, and ▲ is the price now."""
    evens = [price for price in payoff.break_evens if price < 2 * payoff.strikes[-1]]
    low, high = _price_range(payoff, evens)
    rows = height - (2 if height >= _ROOM_FOR_TWO_LABEL_ROWS else 1)
    extremes = [payoff.at(price) for price in (low, *payoff.strikes, high)]
    axis = MoneyAxis(min(extremes), max(extremes), rows)
    columns = width - axis.width

    def column_of(price: Price) -> int:
        return (price - low) * (2 * columns - 1) // (high - low) // 2

    values = [axis.within(payoff.at(low + (high - low) * x // (2 * columns - 1))) for x in range(2 * columns)]
    even_columns = set(map(column_of, evens))
    spot_column = column_of(payoff.spot) if payoff.spot else None

    def painted(cell: str, x: int, y: int) -> Span:
        if y == axis.zero_row and x in even_columns:
            return "◆", "warn"
        if cell != " ":
            return cell, "bid" if values[2 * x] + values[2 * x + 1] >= 0 else "ask"
        if x == spot_column:
            return "┊", "accent"
        return "┄" if y == axis.zero_row else " ", "faint"

    lines: list[Line] = []
    for y, row in enumerate(braille_line(values, axis.least, axis.most, rows)):
        lines.append([*axis.label(y), *(painted(cell, x, y) for x, cell in enumerate(row))])

    labels = [(column_of(price), (f"◆{format_price(price)}", "warn")) for price in evens]
    if payoff.spot:
        labels.insert(0, (column_of(payoff.spot), (f"▲{format_price(payoff.spot // PENNY * PENNY)}", "accent")))
    labels += [(column_of(strike), (format_strike(strike), "dim")) for strike in payoff.strikes]
    for _ in range(height - rows):
        row_of_labels, labels = label_row(labels, columns)
        lines.append([(" " * axis.width, ""), *row_of_labels])
    return lines


def _price_range(payoff: Payoff, evens: list[Price]) -> tuple[Price, Price]:
    marks = [*payoff.strikes, *evens, payoff.spot or payoff.strikes[0]]
    margin = max((max(marks) - min(marks)) // 2, payoff.strikes[0] // 25, PENNY)
    return max(0, min(marks) - margin), max(marks) + margin
