"""What a seat's view gives out about the world and the seat's own settings: frozen copies."""

from typing import Final

from msgspec import Struct

from floor.basics.volatility import Volatility

KEY_STEPS: Final = (1, 2, 5, 10, 20, 25, 50, 100, 200, 500)


class VolatilityView(Struct, frozen=True):
    """The seat's own volatility beside the market's. All are in hundredths of a point."""

    own: Volatility
    market: Volatility
    """As last published, which trails the true one by a few seconds."""
    unit: int
    """The change that moves an option at the money by about one tick, or by a quarter of its usual spread."""

    @property
    def step(self) -> int:
        """A round amount for one press of a key."""
        return max(step for step in KEY_STEPS if step <= self.unit)

    @property
    def is_stale(self) -> bool:
        """He is far enough from the market to be picked off."""
        return abs(self.own.level - self.market.level) >= 1.5 * self.unit
