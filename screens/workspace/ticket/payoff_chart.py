"""A strategy's gain and loss against the underlying's price, with both axes labelled."""

from typing import Final

from floor.analysis.ticket.payoff import Payoff
from floor.basics.prices import PENNY, Price, format_price
from floor.basics.series import format_strike
from screens.text import Line, Span
from screens.workspace.widgets.plot import MoneyAxis, braille_line, label_row

_ROOM_FOR_TWO_LABEL_ROWS: Final = 7


def payoff_chart(payoff: Payoff, width: int, height: int) -> list[Line]:
    """Gain is above the dotted line and loss below it. ◆ is a break-even, and ▲ the underlying's price now."""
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
