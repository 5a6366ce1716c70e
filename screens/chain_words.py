"""The chain's columns as text, for the screen and the console."""

from typing import Final

from floor.basics.prices import format_price
from floor.simulation.seats.chain_figures import chain_figures
from floor.simulation.seats.view import SeatView
from screens.day_words import greek_figures, percent

OWN_COLUMNS: Final = {"theo": 6, "edge": 6, "pos": 5, "volume": 7}
MODEL_COLUMNS: Final = {"iv": 7, "delta": 6, "vega": 5, "gamma": 6, "theta": 6}


def chain_columns(view: SeatView) -> dict[str, int]:
    """This seat's columns with their widths, the most useful first. Without a value of its own it has no edge."""
    if view.own.curve is not None:
        return OWN_COLUMNS | MODEL_COLUMNS
    iv, delta, *other_greeks = MODEL_COLUMNS
    return {name: (OWN_COLUMNS | MODEL_COLUMNS)[name] for name in (iv, delta, "pos", "volume", *other_greeks)}


def own_cells(view: SeatView, series: str) -> dict[str, str]:
    figures = chain_figures(view, series)
    return {
        "theo": format_price(figures.theoretical),
        "edge": f"{figures.edge.side[0].upper()}{format_price(figures.edge.amount)}" if figures.edge else "-",
        "pos": f"{figures.position:+}" if figures.position else "-",
        "volume": f"{figures.volume:,}" if figures.volume else "-",
    }


def model_cells(view: SeatView, series: str) -> dict[str, str]:
    figures = view.books.figures(series)
    return {"iv": percent(figures.volatility), **greek_figures(figures.greeks)} if figures else {}
