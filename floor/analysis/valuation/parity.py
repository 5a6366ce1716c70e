"""What interest and dividends do to put-call parity, and to the choice of exercising early. All is in price units."""

from floor.analysis.valuation import greeks
from floor.analysis.valuation.conditions import Conditions
from floor.analysis.valuation.marks import Marks
from floor.basics.prices import Price
from floor.basics.series import Series
from floor.basics.times import CLOSING_TIME, next_weekday
from floor.exchange.engine.book import Book
from floor.exchange.engine.clearing import DAYS_IN_A_YEAR, dividends_due, expires_tonight, in_the_money_by
from floor.exchange.engine.state import ExchangeState


def parity_value(exchange: ExchangeState, series: Series, spot: float) -> float:
    """What a call less a put is worth at an option's strike and expiry, if both are held to the end."""
    return Conditions.of(exchange).carry(series).parity(spot, series.strike, exchange.years_left(series))


def parity_bounds(exchange: ExchangeState, series: Series, spot: float) -> tuple[float, float]:
    """The least and the most that a call less a put can trade for, before a reversal or a conversion is riskless.

    They are equal, unless the options are American and there is interest or a dividend to exercise for.
    """
    return Conditions.of(exchange).carry(series).parity_bounds(spot, series.strike, exchange.years_left(series))


def gain_by_exercising(exchange: ExchangeState, marks: Marks, book: Book, spot: Price) -> Price:
    """What a holder gains on a share by exercising tonight, with the stock at `spot`. Above zero, exercising pays.

    It is measured against keeping the option, at its marked volatility, or at its displayed one if there are no marks.
    """
    series, conditions = book.series, Conditions.of(exchange)
    carry, exercised = conditions.carry(series), in_the_money_by(series, spot)
    if series.right is None or not (carry.is_american or expires_tonight(exchange, series)):
        return 0
    if expires_tonight(exchange, series):
        return exercised
    tomorrow = next_weekday(exchange.date)
    to_the_close = conditions.clock.years_until(exchange.date, CLOSING_TIME, exchange.now)
    dividend = sum(dividends_due(exchange, series.underlying, tomorrow))
    volatility = marks.of(exchange, book.name).volatility or greeks.volatility(exchange, book, spot)
    years = exchange.years_left(series) - to_the_close
    kept = carry.after(max(0.0, to_the_close)).value(series.right, spot - dividend, series.strike, years, volatility)
    if 0 < kept <= series.intrinsic(spot - dividend):  # It would be exercised tomorrow, a night's carry too late.
        a_year = carry.rate * series.strike - carry.stock_yield * spot
        kept += (a_year if series.right == "C" else -a_year) * (tomorrow - exchange.date).days / DAYS_IN_A_YEAR
    return round(exercised - kept)
