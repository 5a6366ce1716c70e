"""What the chain shows of an option beside its market: the seat's value for it, the edge, and how much has traded."""

from typing import NamedTuple

from floor.basics.orders import Side, Top
from floor.basics.prices import PENNY, Price, format_price
from floor.simulation.seats.view import SeatView


class EdgeOnOffer(NamedTuple):
    """What trading at once would gain on a share, if the seat's own value is right."""

    side: Side
    amount: Price


class ChainFigures(NamedTuple):
    theoretical: Price | None
    """The value at the seat's own volatility, to the nearest cent. A seat with no volatility has none."""
    edge: EdgeOnOffer | None
    position: int
    volume: int


def chain_figures(view: SeatView, series: str) -> ChainFigures:
    value = view.own.theoretical(series)
    rounded = None if value is None else round(value / PENNY) * PENNY
    edge = None if rounded is None else edge_against(rounded, view.books.market(series).shown)
    return ChainFigures(rounded, edge, view.own.position(series), view.events.volume(series, view.now))


def edge_against(value: Price, market: Top) -> EdgeOnOffer | None:
    """The edge in buying at the offer or selling at the bid. There is none while the value lies between them."""
    if market.ask is not None and value > market.ask:
        return EdgeOnOffer("buy", value - market.ask)
    if market.bid is not None and value < market.bid:
        return EdgeOnOffer("sell", market.bid - value)
    return None


def figures_in_words(figures: ChainFigures) -> list[str]:
    said = []
    if figures.theoretical is not None:
        said.append(f"At your own volatility it is worth {format_price(figures.theoretical)}: the chain's theo.")
        if edge := figures.edge:
            how = "Buying at the offer" if edge.side == "buy" else "Selling at the bid"
            amount, letter = format_price(edge.amount), edge.side[0].upper()
            said.append(f"{how} has an edge of {amount}, written {letter}{amount}, if your volatility is right.")
        else:
            said.append("There is no edge, because you can neither buy below that value nor sell above it.")
    held = f"{'long' if figures.position > 0 else 'short'} {abs(figures.position):,}" if figures.position else "flat"
    return [*said, f"Today's volume is {figures.volume:,}, and you are {held}."]
