"""One underlying's implied and realised volatility through the day, in a bounded space."""

from typing import Final

from floor.analysis.reports.pictures import Sample
from floor.basics.times import SECOND

FIRST_GAP: Final = 2 * SECOND
MOST_SAMPLES: Final = 300


class VolatilityHistory:
    """Samples at even intervals. Whenever there are too many, every other one is dropped and the interval doubles."""

    def __init__(self) -> None:
        self.samples: list[Sample] = []
        self._gap = FIRST_GAP

    def is_due(self, now: int) -> bool:
        return not self.samples or now - self.samples[-1].at >= self._gap

    def add(self, sample: Sample) -> None:
        if len(self.samples) >= MOST_SAMPLES:
            self.samples = self.samples[::2]
            self._gap *= 2
        self.samples.append(sample)
