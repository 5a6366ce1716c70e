"""Random numbers that nothing a member does can shift: each part of the world draws from a stream of its own."""

import random
from collections.abc import Iterator


def stream(seed: int, name: str) -> random.Random:
    return random.Random(f"{seed}:{name}")


class Arrivals:
    """When the customers of one kind come. Each has dice of his own, so what one meets cannot change the next."""

    def __init__(self, seed: int, name: str, first_at: int, gap: float, *, evenly: bool = False) -> None:
        """Gaps are as irregular as raindrops', or if `evenly` within half of their average."""
        self._seed = seed
        self._name = name
        self._gap = gap
        self._evenly = evenly
        self._gaps = stream(seed, name)
        self._count = 0
        self.next_at = first_at

    def until(self, now: int) -> Iterator[random.Random]:
        """The dice of each customer who has come by now."""
        while self.next_at <= now:
            self._advance()
            yield stream(self._seed, f"{self._name}:{self._count}")

    def skip_to(self, time: int) -> None:
        """Pass over those who came before `time`."""
        while self.next_at < time:
            self._advance()

    def _advance(self) -> None:
        share = self._gaps.uniform(0.5, 1.5) if self._evenly else self._gaps.expovariate(1)
        self.next_at += 1 + int(self._gap * share)
        self._count += 1
