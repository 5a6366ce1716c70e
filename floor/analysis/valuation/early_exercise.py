"""Whether an option is worth exercising tonight. The crowd acts on this, and the closing screen warns of it."""

from typing import NamedTuple

from floor.analysis.valuation import pricing
from floor.analysis.valuation.marks import Marks
from floor.basics.house import interest_rate
from floor.basics.orders import NO_MARKET
from floor.basics.prices import PENNY, Price
from floor.basics.series import Right, Series, option
from floor.basics.times import next_weekday
from floor.basics.volatility import POINT
from floor.exchange.engine import clearing
from floor.exchange.engine.state import ExchangeState


class ExerciseChoice(NamedTuple):
    """What exercising tonight brings and what it gives up, for one share. Both are beside what it is in the money."""

    gain: Price
    """A call's dividend, or the interest that a put's strike earns until expiry."""
    given_up: Price
    """The time value: the right to change your mind, and the interest or dividends that waiting would bring."""

    @property
    def pays(self) -> bool:
        return self.gain - self.given_up >= PENNY


def pays_to_exercise(exchange: ExchangeState, marks: Marks, series: Series) -> bool:
    """Whether a holder should exercise tonight, going by the stock's latest quote, even one from after the close."""
    if not clearing.expires_tonight(exchange, series):
        choice = early_exercise(exchange, marks, series)
        return choice is not None and choice.pays
    spot = exchange.underlyings.get(series.underlying, NO_MARKET).mid
    if spot is None or clearing.is_cash_settled(exchange, series):
        return clearing.is_exercised_by_exception(exchange, series, clearing.closing_price(exchange, series))
    return clearing.in_the_money_by(series, spot) >= PENNY


def early_exercise(exchange: ExchangeState, marks: Marks, series: Series) -> ExerciseChoice | None:
    """The choice before an option's last day, or None if nothing could be gained by exercising it."""
    spot = exchange.underlyings.get(series.underlying, NO_MARKET).mid
    if not (spot and series.right and series.intrinsic(spot)) or clearing.is_cash_settled(exchange, series):
        return None
    interest = round(series.strike * interest_rate(exchange.settings) * _calendar_years(exchange, series))
    tonight = sum(clearing.dividends_due(exchange, series.underlying, next_weekday(exchange.date)))
    gain = tonight if series.right == "C" else interest
    if not gain:
        return None
    # By put-call parity, holding on is worth the opposite option at this strike, and the carry that goes with it.
    carry = (
        interest if series.right == "C" else sum(clearing.dividends_due(exchange, series.underlying, series.last_day))
    )
    given_up = _opposite(exchange, marks, series, max(PENNY, spot - tonight)) + carry
    if series.right == "P" and marks.volatility:  # a put could also be exercised tomorrow, which its mark allows for
        time_value = marks.of(exchange, series.name).price - series.intrinsic(spot)
        given_up = max(given_up, gain + time_value - 2 * PENNY)
    return ExerciseChoice(gain, given_up)


def _opposite(exchange: ExchangeState, marks: Marks, series: Series, spot: Price) -> Price:
    """The value of the put at a call's strike, or of the call at a put's."""
    right: Right = "P" if series.right == "C" else "C"
    name = option(series.root, series.expiry or exchange.date, right, series.strike).name
    if marks.volatility and name in exchange.listing.books and name in marks.model:
        return marks.of(exchange, name).price
    volatility = marks.volatility.level / (100 * POINT) if marks.volatility else pricing.DEFAULT_VOLATILITY
    return round(pricing.value(right, spot, series.strike, exchange.years_left(series), volatility))


def _calendar_years(exchange: ExchangeState, series: Series) -> float:
    return (series.last_day - exchange.date).days / clearing.DAYS_IN_A_YEAR
