"""What a broker saved one customer, in money, against crossing the spread when the instruction came.

Each fill is measured from the mark of its own moment, so a move of the stock is neither skill nor fault.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final, Literal, NamedTuple, TypeAlias

from msgspec import Struct

from floor.analysis.scoring.edge import truth_at
from floor.analysis.scoring.moments import Cause, CostlyMoment
from floor.analysis.valuation.marks import Mark
from floor.basics.orders import SIGN, Leg
from floor.basics.prices import PENNY, Price, format_price, format_whole_dollars
from floor.basics.times import SECOND
from floor.exchange.language.statements import Truth

CROSSING_COST: Final = (1.0, 3.0)
"""The least and the most that crossing the spread on arrival is taken to cost, in increments."""
MOST_BY_LUCK: Final = 3
"""The most increments that a fill can gain on the mark, or that a resting order can lose to it, as in a jump."""
MOST_ON_NEWS: Final = 5
"""The most increments that a fill can gain or lose by a headline, so that one headline does not decide the day."""
FREE_WAIT: Final = 6 * SECOND
"""The time that an urgent customer allows for reading and sending their order. It ends if the order rests."""
TIME_TO_SEND: Final = 2 * SECOND
"""What a person needs to send an order that they have held back."""
UNFILLED_CHARGE: Final = 3
"""What is left unfilled loses this many times the cost of crossing."""

Counterparty: TypeAlias = Literal["crowd", "person", "own firm"]
MOST_SAVED_WITH: Final[dict[Counterparty, float]] = {"person": 0.25, "own firm": 0.0}
"""The share of the cost of crossing that a fill can save, where its price could have been arranged."""


class LegFill(NamedTuple):
    """One trade in one leg of an instruction."""

    at: int
    series: str
    qty: int
    price: Price
    mark: Mark
    has_rested: bool
    counterparty: Counterparty


class Saving(NamedTuple):
    """What was saved, by its source, in price units. A cost is negative."""

    on_prices: float = 0.0
    on_news: float = 0.0
    by_waiting: float = 0.0
    by_not_filling: float = 0.0


class InstructionResult(Struct, frozen=True):
    """What one instruction added to a broker's result, in price units, and how it was worked."""

    id: str
    given_at: int
    amount: int
    asked: str
    """The instruction, such as `buy 20 XYZ041015C50`."""
    how: str
    """A few words that can follow "You" or "The expert", such as `crossed the spread after 2 s`."""


@dataclass(eq=False)
class InstructionAccount:
    """The fills and costs of one instruction. Its sizes are units, and a unit has each leg in its ratio."""

    name: str
    given_at: int
    until: int
    size: int
    legs: dict[str, Leg]
    symbol: str
    multiplier: int
    waiting_cost: int
    crossing: dict[str, float]
    """What crossing the spread on arrival would have cost in each series, beyond its mark."""
    arrival_marks: dict[str, Mark]
    fills: list[LegFill] = field(default_factory=list)
    on_prices: float = 0.0
    waited: float = 0.0
    """The seconds of waiting that are charged, weighted by the share of the order that was unfilled."""
    unfilled: int = 0
    """The units that were unfilled at the end, with no excuse."""
    has_rested: bool = False
    ended_at: int | None = None

    @property
    def unit_crossing(self) -> float:
        """What crossing the spread on arrival would have cost for one unit, as a price."""
        return sum(leg.qty * self.crossing[series] for series, leg in self.legs.items())

    @property
    def filled_share(self) -> float:
        return sum(fill.qty for fill in self.fills) / (self.size * sum(leg.qty for leg in self.legs.values()))

    def add(self, fill: LegFill) -> None:
        """Count a fill, as far as it was asked for and came in time."""
        so_far = sum(one.qty for one in self.fills if one.series == fill.series)
        qty = min(fill.qty, self.size * self.legs[fill.series].qty - so_far)
        if qty > 0 and self.ended_at is None:
            self.fills.append(fill._replace(qty=qty))
            self.on_prices += self._on_price(self.fills[-1])

    def wait(self, since: int, now: int, unfilled: int) -> None:
        """Charge for a stretch of time in which so many units could have been filled and were not."""
        millis = min(now, self.until) - (since if self.has_rested else max(since, self.given_at + FREE_WAIT))
        self.waited += max(0, millis) / SECOND * max(0, unfilled) / self.size

    def saving(self, truths: Sequence[Truth]) -> Saving:
        on_news = sum(self._on_news(fill, truths) for fill in self.fills) if truths else 0.0
        not_filled = UNFILLED_CHARGE * self.unfilled * self.unit_crossing * self.multiplier
        return Saving(self.on_prices, on_news, -self.waited * self.waiting_cost, -not_filled)

    def news_to_be_had(self, truths: Sequence[Truth]) -> float:
        """What the whole order would have gained by the best headline that was open in its time."""
        first, last = (bisect_right(truths, at, key=lambda truth: truth.since) for at in (self.given_at, self.until))
        gains = (
            sum(leg.qty * self._move(name, self.arrival_marks[name], truth) for name, leg in self.legs.items())
            for truth in truths[max(0, first - 1) : last]
        )
        return max(0.0, max(gains, default=0.0)) * self.size * self.multiplier

    def _on_price(self, fill: LegFill) -> float:
        crossing, luck = self.crossing[fill.series], MOST_BY_LUCK * fill.mark.increment
        cost = max(-luck, (fill.price - fill.mark.price) * SIGN[self.legs[fill.series].side])
        saved = crossing - (min(luck, cost) if fill.has_rested else cost)
        if fill.counterparty in MOST_SAVED_WITH:
            saved = min(saved, MOST_SAVED_WITH[fill.counterparty] * crossing)
        return saved * fill.qty * self.multiplier

    def _on_news(self, fill: LegFill, truths: Sequence[Truth]) -> float:
        truth = truth_at(truths, fill.at)
        return self._move(fill.series, fill.mark, truth) * fill.qty * self.multiplier if truth else 0.0

    def _lost_by_not_waiting(self, truths: Sequence[Truth]) -> float:
        """What fills lost to headlines that the order could have waited out, in its time and at its cost of waiting."""
        lost, longest_wait = 0.0, 0
        for fill in self.fills:
            if (on_news := self._on_news(fill, truths)) and (truth := truth_at(truths, fill.at)):
                changes = (one.since for one in truths if one.since > fill.at and one.stock != truth.stock)
                settled_at = next(changes, self.until)
                if settled_at + TIME_TO_SEND <= self.until:
                    lost, longest_wait = lost - on_news, max(longest_wait, settled_at - fill.at)
        return lost if lost > self.waiting_cost * longest_wait / SECOND else 0.0

    def _move(self, series: str, mark: Mark, truth: Truth) -> float:
        """How far an open headline could be expected to move a leg's price against the customer."""
        if truth.symbol != self.symbol:
            return 0.0
        most = MOST_ON_NEWS * mark.increment
        return max(-most, min(most, SIGN[self.legs[series].side] * mark.delta * truth.stock))

    # In words

    def result(self, truths: Sequence[Truth]) -> InstructionResult:
        saving = self.saving(truths)
        asked = " and ".join(f"{leg.side} {self.size * leg.qty:,} {leg.series}" for leg in self.legs.values())
        return InstructionResult(self.name, self.given_at, round(sum(saving)), asked, self._how(saving))

    def _how(self, saving: Saving) -> str:
        if not self.fills:
            return "filled none of it"
        traded = sum(fill.qty for fill in self.fills)
        rested = sum(fill.qty for fill in self.fills if fill.has_rested) / traded
        took = f"{self._seconds_taken} s"
        if rested == 1:
            how = f"rested, and filled it {self._against_the_mark()} in {took}"
        elif rested:
            how = f"rested for {rested:.0%} and crossed for the rest, filling it {self._against_the_mark()} in {took}"
        else:
            how = f"crossed the spread after {took}"
        if abs(saving.on_news) > abs(saving.on_prices):
            how += f", just before a headline was due to {'worsen' if saving.on_news > 0 else 'improve'} the price"
        return how + (f", and left {self.unfilled:,} unfilled" if self.unfilled else "")

    def _against_the_mark(self) -> str:
        """The average price of a unit, beside the marks of its fills."""
        paid = sum((one.price - one.mark.price) * SIGN[self.legs[one.series].side] * one.qty for one in self.fills)
        each = round(paid / (self.filled_share * self.size) / PENNY) * PENNY
        return f"{format_price(abs(each))} {'worse' if each > 0 else 'better'} than the mark" if each else "at the mark"

    @property
    def _seconds_taken(self) -> int:
        last = self.fills[-1].at if self.fills and not self.unfilled else self.ended_at or self.until
        return round((last - self.given_at) / SECOND)

    def mistake(self, truths: Sequence[Truth]) -> CostlyMoment | None:
        """The costliest thing that went wrong, if the customer was no better off than by crossing on arrival."""
        saving = self.saving(truths)
        if self.ended_at is None or sum(saving) > 0:
            return None
        cost, cause, what, better = max(self._faults(saving, truths), key=lambda fault: fault[0])
        what = f"{self.name} {what}, which cost its customer {format_whole_dollars(cost)}."
        return CostlyMoment(self.ended_at, self.given_at, cause, round(cost), what, better)

    def _faults(self, saving: Saving, truths: Sequence[Truth]) -> list[tuple[float, Cause, str, str]]:
        """Each way to do badly: what it cost here, its cause, what happened and what would have been better."""
        name, taken, allowed = self.name, self._seconds_taken, (self.until - self.given_at) // SECOND
        crossed = [fill for fill in self.fills if not fill.has_rested]
        through = -sum(min(0.0, self._on_price(fill)) for fill in crossed)
        passed = -sum(min(0.0, self._on_price(fill)) for fill in self.fills if fill.has_rested)
        spread = sum(self.crossing[fill.series] * fill.qty for fill in crossed) * self.multiplier
        could_have_rested = not self.waiting_cost and saving.on_news <= 0
        if 2 * taken < allowed:
            on_resting = f"{name} still had {allowed - taken} s. Rest it near the mark, and let others come to you."
        else:
            on_resting = f"Nobody came to your price. Move {name} towards the other side as its time runs down."
        return [
            (
                -saving.by_not_filling,
                "unfilled",
                f"ended with {self.unfilled:,} of {self.size:,} unfilled",
                f"Cross the spread for what is left of {name} before its {allowed} s are up.",
            ),
            (
                -saving.by_waiting,
                "poor fill",
                f"was urgent and waited {taken} s",
                f"Each second cost {format_whole_dollars(self.waiting_cost)}. Cross the spread for {name} at once.",
            ),
            (
                self._lost_by_not_waiting(truths),
                "poor fill",
                "traded while a headline was likely to improve its price",
                f"Hold {name} back until the market has settled on the headline.",
            ),
            (
                through,
                "poor fill",
                "paid more than the best price on its arrival",
                f"Send {name} in slices that the best price can fill, and wait for a wide market to narrow.",
            ),
            (
                passed,
                "poor fill",
                "was left resting at a price that the market had passed",
                f"Move {name} when the mark moves, and cancel it while a headline is open.",
            ),
            (spread * could_have_rested, "poor fill", f"crossed the spread after {taken} s", on_resting),
        ]
