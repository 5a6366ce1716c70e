"""What a strategy gains or loses at expiry, by the underlying's price. Amounts are in price units."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Final, NamedTuple

from floor.analysis.ticket.naming import Part
from floor.analysis.valuation import greeks, pricing
from floor.analysis.valuation.carry import Carry
from floor.analysis.valuation.conditions import Conditions
from floor.basics.prices import DOLLAR, PENNY, Price
from floor.basics.series import Series
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.options_clock import SHORTEST_LIFE

_MODEL_POINTS: Final = 240


class _Outliving(NamedTuple):
    """What an option is valued by when the first of the legs expires."""

    carry: Carry
    years: float
    volatility: float


class Payoff:
    """The gain or loss of some legs when the first of them expires, for the ticket's chart and summary.

    At least one leg is an option. An option that outlives the first, if only from the opening to the close, is valued
    by the model at the volatility of its mark today.
    """

    def __init__(self, exchange: Exchange, parts: Sequence[Part], cost: int) -> None:
        options = [part.series for part in parts if part.series.right]
        self.parts = parts
        self.cost = cost
        self.expiry, self.expiry_time = min(series.expires_at for series in options)
        self.strikes = sorted({series.strike for series in options})
        self.spot = greeks.spot(exchange, exchange.listing.books[options[0].name])
        self._outliving: dict[str, _Outliving] = {}
        conditions = Conditions.of(exchange)
        wait = conditions.clock.years_until(self.expiry, self.expiry_time, exchange.now)
        for series in options:
            if series.expires_at > (self.expiry, self.expiry_time):
                implied = self.spot and greeks.volatility(exchange, exchange.listing.books[series.name], self.spot)
                years = conditions.clock.years_until(*series.expires_at, exchange.now) - wait
                # A dividend that goes ex on the morning after the first expiry is still in the stock's price.
                carry = conditions.carry(series, DOLLAR).after(wait - SHORTEST_LIFE)
                self._outliving[series.name] = _Outliving(carry, years, implied or pricing.DEFAULT_VOLATILITY)
        self.modelled = bool(self._outliving)
        self._corners = [(price, self.at(price)) for price in self._corner_prices()]
        # Far above every strike, a put is worthless and everything else moves with the underlying.
        self._final_slope = sum(part.qty * part.series.multiplier for part in parts if part.series.right != "P")

    def at(self, spot: Price) -> int:
        return sum(qty * series.multiplier * self._value(series, spot) for series, qty in self.parts) - self.cost

    @property
    def most_gain(self) -> int | None:
        """The most that the legs can gain, or None where that is unlimited."""
        return None if self._final_slope > 0 else max(amount for _, amount in self._corners)

    @property
    def most_loss(self) -> int | None:
        """The most that the legs can lose, or None where that is unlimited."""
        return None if self._final_slope < 0 else -min(amount for _, amount in self._corners)

    @property
    def break_evens(self) -> list[Price]:
        """The underlying's prices at which the legs neither gain nor lose, to the cent."""
        found = []
        for (low, before), (high, after) in pairwise(self._corners):
            if before != after and before * after <= 0:
                found.append(low + (high - low) * before // (before - after))
        top, last = self._corners[-1]
        if last * self._final_slope < 0:
            found.append(top - last // self._final_slope)
        return sorted({(price + PENNY // 2) // PENNY * PENNY for price in found})

    def _corner_prices(self) -> list[Price]:
        """The prices between which the payoff is a straight line, or nearly so where it is modelled."""
        top = 4 * self.strikes[-1]
        prices = {0, *self.strikes, top}
        if self.modelled:
            prices.update(top * step**2 // _MODEL_POINTS**2 for step in range(_MODEL_POINTS))
            # With hours left, all of an option's time value lies within a few percent of its strike.
            for strike in self.strikes:
                prices.update(strike + strike * step // 2_000 for step in range(-60, 61))
        return sorted(prices)

    def _value(self, series: Series, spot: Price) -> Price:
        if series.name not in self._outliving or series.right is None:
            return series.intrinsic(spot)
        carry, years, volatility = self._outliving[series.name]
        return round(DOLLAR * carry.value(series.right, spot / DOLLAR, series.strike / DOLLAR, years, volatility))
