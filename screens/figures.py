"""Volatility and greeks as the app and the console write them."""

from floor.analysis.valuation.pricing import Greeks


def percent(volatility: float | None) -> str:
    return "-" if volatility is None else f"{100 * volatility:.1f}%"


def greek_figures(greeks: Greeks) -> dict[str, str]:
    """By name. Small ones keep a decimal, since one contract's gamma is a few shares."""
    return {name: _figure(value) for name, value in greeks._asdict().items()}


def _figure(value: float) -> str:
    decimals = 1 if abs(value) < 9.95 else 0
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"  # adding zero turns -0.0 into 0.0
