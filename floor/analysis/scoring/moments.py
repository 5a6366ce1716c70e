"""The moments of a seat's day that cost most, and what would have been better."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Final, Literal, NamedTuple, TypeAlias

from msgspec import Struct

from floor.analysis.scoring.edge import CLEAR_ERROR, ViewJudged, truth_at
from floor.basics.orders import Side
from floor.basics.prices import DOLLAR, PENNY, Price, format_price, format_whole_dollars
from floor.basics.times import SECOND
from floor.exchange.language.statements import Truth

Cause: TypeAlias = Literal["picked off", "delta", "gamma", "vega", "limit", "violation", "poor fill", "unfilled"]

SHOWN: Final = 3
KEPT: Final = 30
"""More losses are kept than are shown, since the truth may yet show that some were worth taking."""
TIME_TO_HEDGE: Final = 5 * SECOND
"""How long a person needs to notice a fill and hedge it."""
EPISODE: Final = 20 * SECOND
"""Losses of one kind in one underlying, within this time of the first, are one moment."""
LEAD_IN: Final = 20 * SECOND
"""How far before a loss a rewind lands, which is before the headline or the trade that led to it."""
WORTH_TELLING: Final = 25 * DOLLAR
GAMMA_WORTH_TELLING: Final = 250 * DOLLAR
"""Even a well-hedged position gains and loses a little on gamma and theta all day, so only a large loss is told."""
WEIGHT_OF_A_VIOLATION: Final = 1_000 * DOLLAR
"""A violation caps the score, so it ranks as if it had cost this much beyond its fine."""
_JUST_BEFORE: Final = 2 * SECOND
"""A position is judged by the truth of this long before its loss, since the jump that settles a headline ends it."""


class PickedOff(NamedTuple):
    """A trade against the member's quote or resting order, at a price that the mark had passed."""

    series: str
    side: Side
    qty: int
    price: Price
    mark: Price

    def in_words(self, cost: str, after_news: bool) -> tuple[str, str]:
        traded, own, way = ("bought", "bid", "Lower") if self.side == "buy" else ("sold", "offer", "Raise")
        price, mark = format_price(self.price), format_price(round(self.mark / PENNY) * PENNY)
        what = f"You {traded} {self.qty:,} {self.series} at {price} when the mark was {mark}."
        what += f" In all, being picked off cost you {cost}."
        if after_news:
            return what, f"Pull or widen your {own} in {self.series} as soon as a headline could move it."
        return what, f"{way} your {own} in {self.series} as soon as its value moves, or show a smaller size."


class DeltaLoss(NamedTuple):
    """A move of the stock against the delta of the whole position."""

    symbol: str
    delta: int
    has_options: bool
    just_filled: int = 0
    """The delta that came from fills of quotes and resting orders, too lately to have been hedged."""

    def in_words(self, cost: str, after_news: bool) -> tuple[str, str]:
        side, moved = ("long", "fell") if self.delta > 0 else ("short", "rose")
        held = f"your delta was {self.delta:+,}" if self.has_options else f"you were {side} {abs(self.delta):,}"
        return f"{self.symbol} {moved} while {held} shares, which cost you {cost}.", self._better()

    def _better(self) -> str:
        trade, late = "Selling" if self.delta > 0 else "Buying", self.just_filled / self.delta if self.delta else 0
        if late > 1 / 2:
            return (
                f"Most of that came from fills in the last {TIME_TO_HEDGE // SECOND} s, too late to hedge. "
                "Show less size, and pull your prices when one side keeps being hit."
            )
        if late > 0:
            held = abs(self.delta - self.just_filled)
            return f"{trade} {held:,} {self.symbol} beforehand would have hedged all but your latest fills."
        if self.has_options:
            return f"{trade} {abs(self.delta):,} {self.symbol} beforehand would have hedged it."
        return f"{trade} those {abs(self.delta):,} {self.symbol} beforehand would have left you flat."


class VegaLoss(NamedTuple):
    """A move of implied volatility against the position. `series` and `qty` are where most of its vega was."""

    symbol: str
    series: str
    qty: int
    vega: int

    def in_words(self, cost: str, after_news: bool) -> tuple[str, str]:
        moved, trade, way = ("fell", "Sell", "rise") if self.qty > 0 else ("rose", "Buy", "fall")
        vega = format_whole_dollars(self.vega * DOLLAR, signed=True)
        return (
            f"{self.symbol}'s implied volatility {moved} while your vega was {vega} a point, which cost you {cost}.",
            f"You were {_holding(self.qty, self.series)}. {trade} some, unless you expect volatility to {way}.",
        )


class OptionsLoss(NamedTuple):
    """A loss on gamma and theta together, since each is the price of the other."""

    symbol: str
    series: str
    qty: int
    is_decay: bool

    def in_words(self, cost: str, after_news: bool) -> tuple[str, str]:
        holding = _holding(self.qty, self.series)
        if self.is_decay:
            return (
                f"{self.symbol} moved too little to pay for your options' time decay, which cost you {cost}.",
                f"You were {holding}. Own options only while you expect more movement than their prices imply.",
            )
        return (
            f"{self.symbol} moved sharply while you were short gamma, which cost you {cost}.",
            f"You were {holding}. Stock cannot protect you from a jump: only buying options can.",
        )


Loss: TypeAlias = PickedOff | DeltaLoss | VegaLoss | OptionsLoss

_WORDS: Final[dict[Cause, tuple[str, str]]] = {
    "limit": (
        "You were beyond your {detail} limit, and were fined {cost}.",
        "Reduce your {detail} when the warning comes. The fine runs for every second that you are over.",
    ),
    "violation": ("{detail}", "Open the violation, and ask why."),
}
"""What happened and what would have been better, for the losses whose detail is a few words."""


class CostlyMoment(Struct, frozen=True):
    """A loss that the debrief explains."""

    at: int
    rewind_to: int
    """A time from which it could still be avoided."""
    cause: Cause
    cost: int
    """The loss in price units, which is zero for a violation with no fine."""
    what: str
    better: str


@dataclass(slots=True)
class _Episode:
    cause: Cause
    began: int
    at: int
    """The time of its largest single loss, which is the one that `detail` describes."""
    rewind_to: int
    cost: int = 0
    largest: int = 0
    detail: Loss | str = ""
    better: str = ""
    headline: str = ""
    """The headline that had just come out, if one had."""
    traded_at: set[int] = field(default_factory=set)
    """The times of its trades, if it is one of being picked off."""

    @property
    def weight(self) -> int:
        return self.cost + (WEIGHT_OF_A_VIOLATION if self.cause == "violation" else 0)

    @property
    def is_worth_telling(self) -> bool:
        return self.weight >= (GAMMA_WORTH_TELLING if self.cause == "gamma" else WORTH_TELLING)


class CostlyMoments:
    """Gathers one seat's losses as they come, and keeps only the worst."""

    def __init__(self) -> None:
        self._running: dict[tuple[Cause, str], _Episode] = {}
        self._worst: list[_Episode] = []
        self._headline, self._headline_at = "", 0

    def hear(self, headline: str, now: int) -> None:
        """Take note of a headline, so that a loss which follows it can name it."""
        self._headline, self._headline_at = headline, now

    def add(self, cause: Cause, now: int, cost: int, detail: Loss | str, underlying: str = "") -> None:
        """Add to a loss that builds up. A gain is a negative cost, and offsets it."""
        key = cause, underlying
        episode = self._running.get(key)
        if episode and now - episode.began > EPISODE:
            self._keep(self._running.pop(key))
            episode = None
        if episode is None:
            if cost <= 0:
                return
            episode = self._running[key] = _Episode(cause, now, now, now - LEAD_IN)
        episode.cost += cost
        if isinstance(detail, PickedOff):
            episode.traded_at.add(now)
        if cost > episode.largest:
            episode.largest, episode.detail = cost, detail
            episode.at, episode.rewind_to = now, now - LEAD_IN
            episode.headline = self._headline if now - self._headline_at < LEAD_IN else ""

    def add_whole(self, cause: Cause, now: int, began: int, cost: int, detail: str, better: str = "") -> None:
        """Add a loss that is complete in itself."""
        self._keep(_Episode(cause, began, now, began, cost, cost, detail, better))

    def _keep(self, episode: _Episode) -> None:
        self._worst = _costliest([*self._worst, episode])

    def costliest(
        self, others: Iterable[CostlyMoment] = (), truths: Sequence[Truth] = (), views: Sequence[ViewJudged] = ()
    ) -> tuple[CostlyMoment, ...]:
        """The worst of these losses, and of any others that are already in words.

        Trades that gained more as `views` than they lost on the price are left out.
        """
        episodes = _costliest([*self._worst, *self._running.values()])
        told = [(one.weight, _told(one, truths)) for one in episodes if not _paid_as_a_view(one, views)]
        told += [(moment.cost, moment) for moment in others if moment.cost >= WORTH_TELLING]
        return tuple(moment for _, moment in sorted(told, key=lambda pair: -pair[0])[:SHOWN])


def _costliest(episodes: list[_Episode]) -> list[_Episode]:
    worth_telling = [episode for episode in episodes if episode.is_worth_telling]
    return sorted(worth_telling, key=lambda episode: -episode.weight)[:KEPT]


def _paid_as_a_view(episode: _Episode, views: Sequence[ViewJudged]) -> bool:
    if not episode.traded_at:
        return False
    return sum(view.on_news + view.on_volatility for view in views if view.at in episode.traded_at) >= episode.cost


def _bad_luck(loss: Loss, truth: Truth) -> str:
    """What to say in place of a tip if the position was on the right side of the truth, and otherwise nothing."""
    if isinstance(loss, DeltaLoss) and truth.symbol == loss.symbol and loss.delta * truth.stock > 0:
        right = "The headline's odds were on your side"
    elif isinstance(loss, VegaLoss | OptionsLoss) and abs(truth.volatility) >= CLEAR_ERROR:
        if loss.qty * truth.volatility <= 0:
            return ""
        right = "Options were cheap and you were long" if loss.qty > 0 else "Options were dear and you were short"
    else:
        return ""
    return f"{right}, so this was bad luck. Your score pays only the charge for risk on it."


def _told(episode: _Episode, truths: Sequence[Truth]) -> CostlyMoment:
    detail, cost = episode.detail, format_whole_dollars(episode.cost)
    if isinstance(detail, str):
        what, better = (words.format(detail=detail, cost=cost) for words in _WORDS[episode.cause])
    else:
        what, better = detail.in_words(cost, after_news=bool(episode.headline))
        if truth := truth_at(truths, episode.at - _JUST_BEFORE):
            better = _bad_luck(detail, truth) or better
        if episode.headline:
            what += f' The latest headline was: "{episode.headline}"'
    return CostlyMoment(episode.at, episode.rewind_to, episode.cause, episode.cost, what, episode.better or better)


def _holding(qty: int, series: str) -> str:
    return f"{'long' if qty > 0 else 'short'} {abs(qty):,} {series}"
