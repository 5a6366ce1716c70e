"""Words and figures that the app and the console share: the score, the risk limits, volatility and greeks."""

import contextlib
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Final, NamedTuple

from floor.analysis.scoring.day_score import DayScore
from floor.analysis.scoring.drill import FULL_MARKS
from floor.analysis.scoring.risk import RiskLimit
from floor.analysis.valuation.pricing import ShareGreeks
from floor.basics.advice_levels import WHAT_EACH_SAYS, AdviceLevel, less_help_than
from floor.basics.commands import Venue
from floor.basics.errors import printable
from floor.basics.prices import format_price, format_whole_dollars, net_in_words
from floor.basics.series import underlying_of
from floor.basics.times import format_clock
from floor.basics.volatility import POINT, format_points
from floor.exchange.venues.loader import BUILT_IN, load_venue
from floor.simulation.market.bulletin import NewsItem
from floor.simulation.market.realised import Realised
from floor.simulation.seats.debrief import DayReview
from floor.simulation.seats.result_review import AWAITING_RIVALS, ResultReview
from floor.simulation.seats.seat import Seat
from floor.simulation.seats.snapshots import ComplexOrderView, VolatilityView
from floor.simulation.seats.view import SeatView
from floor.teaching.course.progress import Progress
from floor.teaching.course.seeds import note_seed, times_noted

_LEVELS: Final = "▁▂▃▄▅▆▇█"
_CHART_WIDTH: Final = 40


class BestScore(NamedTuple):
    """What a debrief says of the person's best for this seat, difficulty and level of help."""

    words: str = ""
    is_new: bool = False
    trouble: str | None = None
    """Why the score could not be saved, if it could not."""


def keep_best_score(view: SeatView, day: DayReview | None) -> BestScore:
    """Record a finished day's score, and compare it with the best. A class's day or a replayed journal is not kept."""
    if day is None or not view.runs_the_market or view.playback.has_script:
        return BestScore()
    if day.best_kept_as is None:
        whose = "A day that the autopilot played" if day.score.by_autopilot else "A practice day"
        return BestScore(f"{whose} does not count for your best.")
    if not _is_built_in(view.venue):
        return BestScore("A day on a venue of your own does not count for your best.")
    if day.score.provisional:
        return BestScore("A provisional score does not count for your best.")
    if _was_played_before(view.world.seed):
        return BestScore(
            f"Practice: you have played seed {view.world.seed} before, so it does not count for your best."
        )
    return _compare_with_the_best(view, day.best_kept_as, day)


def _was_played_before(seed: int | None) -> bool:
    """Whether a day is not the first with its seed. A seed is noted when its day starts, and again when it is over."""
    if seed is None:
        return False
    was_played = times_noted(seed) > 1
    note_seed(seed)
    return was_played


def _compare_with_the_best(view: SeatView, kept_as: str, day: DayReview) -> BestScore:
    progress, scored, is_coached = Progress(), day.score.points, day.advice == "coach"
    key = kept_as if is_coached else f"{kept_as}, {day.advice}"  # before there were levels, every day was coached
    before = progress.best_day(key)
    progress.record_day(key, scored)
    kind = f"as {view.role} on {view.world.difficulty}" + ("" if is_coached else f" with advice {day.advice}")
    is_new = before is not None and scored > before
    if before is None:
        words = f"Your first score {kind}."
    else:
        words = f"A new best {kind}: it was {before}." if is_new else f"Your best {kind} is {before}."
    if (earlier := progress.best_day_by_an_earlier_method(kept_as)) is not None:
        words += f" By the earlier scoring method, your best was {earlier}."
    return BestScore(f"Practice, with the coach. {words}" if is_coached else words, is_new, progress.trouble)


def next_level(day: DayReview) -> AdviceLevel | None:
    """The level of help to offer after a day that the person passed by themselves."""
    is_good = day.score.passed and not day.score.provisional and day.best_kept_as is not None
    return less_help_than(day.advice) if is_good else None


def advice_level(view: SeatView) -> str:
    level, most = view.advice_level, view.most_advice_used
    said = "Advice is off." if level == "off" else f"Advice is on {level}, which says {WHAT_EACH_SAYS[level]}."
    return said if most == level else f"{said} The day still counts as played with {most}."


def _is_built_in(venue: Venue) -> bool:
    """Whether a venue is exactly a built-in one. A user's file may take the same name and lift the limits."""
    return venue.name in BUILT_IN and venue == load_venue(venue.name)


_LIMIT_STATES = {"ok": "", "near": ": near it", "over": ": beyond it, and being fined"}


def headline(item: NewsItem) -> str:
    due = "" if item.due is None else f", due at {format_clock(item.due)}"
    return printable(item.headline) + due


def limit(risk: RiskLimit) -> str:
    label = risk.label[0].upper() + risk.label[1:]
    return f"{label} {risk.value:+,} against a limit of {risk.limit:,}{_LIMIT_STATES[risk.state]}."


def volatility(both: VolatilityView) -> str:
    own, market = (f"{format_points(one.level)}, skew {format_points(one.skew)}" for one in (both.own, both.market))
    return f"Your volatility is {own}. The market's is {market}."


def points(hundredths: int) -> str:
    """A measured volatility, which deserves only one decimal."""
    return f"{hundredths / POINT:.1f}"


def realised(figures: Realised) -> str:
    return f"Realised volatility is {points(figures.so_far)} so far, and {points(figures.lately)} lately."


def spread_value(view: SeatView, order: ComplexOrderView) -> str:
    """A resting complex order's value at the marks, and how its price compares. It is empty where there are none."""
    value = view.world.value_at_the_marks(order.legs)
    if value is None:
        return ""
    over = order.net - value
    compared = f"{format_price(abs(over))} {'for' if over > 0 else 'against'} the taker" if over else "a fair price"
    return f"worth {net_in_words(value)}: {compared}"


def score(view: SeatView, as_it_stands: DayScore) -> Iterator[str]:
    early = view.own.early_score
    so_far = early.so_far if early else as_it_stands
    whose = "The autopilot's score" if so_far.by_autopilot else "Score"
    provisional = " It is provisional until the close." if so_far.provisional else ""
    provisional = f" {AWAITING_RIVALS}" if view.playback.awaits_rivals else provisional
    yield f"{whose} {so_far.points} of {FULL_MARKS}; {so_far.pass_mark} passes.{provisional}"
    if view.own.score_caveat:
        yield f"  {view.own.score_caveat}"
    for part in so_far.parts:
        yield f"  {part.name} {part.points} of {part.maximum}. {part.note}"
    if so_far.cap:
        yield f"  Capped at {so_far.cap.points}. {so_far.cap.why}"
    if early:
        yield f"  {early.when_it_counts} Ending now would score {as_it_stands.points}."


def wait_for_rivals(seat: Seat) -> None:
    """Before leaving a day that is over, wait for its final score. Ctrl+C leaves it provisional."""
    if seat.view.playback.awaits_rivals:
        with contextlib.suppress(KeyboardInterrupt, OSError):
            print(AWAITING_RIVALS, file=sys.stderr, flush=True)
            seat.collect_rivals(wait=True)


def last_words(seat: Seat, *, best_is_kept: bool = False) -> Iterator[str]:
    """The whole debrief, on leaving. Unless `best_is_kept` already, the day's score is kept now."""
    debrief = seat.debrief()
    yield from debrief.summary()
    if debrief.day and not debrief.score:
        yield from map(printable, _lessons(debrief.day))
        if not best_is_kept:
            best = keep_best_score(seat.view, debrief.day)
            yield from filter(None, (best.words, best.trouble))
        if level := next_level(debrief.day):
            yield f"You are ready for less help. Try the next day with --advice {level}."


def _lessons(day: DayReview) -> Iterator[str]:
    result = day.result
    yield f"Where the result came from: {_amounts((row.name, row.amount) for row in result.rows)}."
    yield from filter(None, [result.volatility])
    if result.rivals:
        yield "The result through the day, beside the simulated players':"
        yield from _lines_of_bars(result)
    if result.outdone:
        yield f"{result.outdone_heading}:"
    yield from (decision.text for decision in result.outdone)
    if day.profit and (rows := day.profit.rows_in_brief):
        yield f"Where the P&L came from: {_amounts(rows)}."
    for moment in day.moments:
        yield f"At {day.when(moment.at)}: {moment.what} Better: {moment.better}"


def _amounts(rows: Iterable[tuple[str, int]]) -> str:
    return "; ".join(
        f"{name[0].lower()}{name[1:]} {format_whole_dollars(amount, signed=True)}" for name, amount in rows
    )


def _lines_of_bars(result: ResultReview) -> Iterator[str]:
    """A line of bars for each player, all on one scale."""
    players = result.own, *reversed(result.rivals)
    amounts = [0, *(amount for player in players for amount in player.curve)]
    least, height = min(amounts), max(1, max(amounts) - min(amounts))
    last = max(len(player.curve) for player in players) - 1
    places = [round(last * column / (_CHART_WIDTH - 1)) for column in range(_CHART_WIDTH)]
    for name, final, curve in players:
        levels = ((curve[place] - least) * (len(_LEVELS) - 1) / height for place in places if place < len(curve))
        bars = "".join(_LEVELS[round(level)] for level in levels)
        yield f"  {name:<10}{bars:<{_CHART_WIDTH}} {format_whole_dollars(final, signed=True):>8}"


_SEVERITY: Final = {"ok": 0, "near": 1, "over": 2}
_CLEARED_BELOW: Final = 0.9
"""A warning clears below this share of the figure that caused it, so a figure at the line does not warn repeatedly."""


class LimitWatch:
    """Remembers which risk limits one person has been warned of. The app and the console each keep one."""

    def __init__(self) -> None:
        self._warned: dict[tuple[str, str], RiskLimit] = {}  # by underlying and kind

    def newly_worse(self, view: SeatView) -> list[RiskLimit]:
        risk = view.own.risk
        if risk is None or not view.world.difficulty or view.advice_level == "off":
            return []
        worse = []
        for limit in chain.from_iterable(one.limits for one in risk.underlyings.values()):
            key = limit.underlying, limit.name
            warned = self._warned.get(key)
            before = _SEVERITY[warned.state] if warned else 0
            if _SEVERITY[limit.state] > before:
                worse.append(limit)
                self._warned[key] = limit
            elif warned and _SEVERITY[limit.state] < before and limit.used < _CLEARED_BELOW * warned.used:
                self._warned[key] = limit
        return worse


def has_several_underlyings(view: SeatView) -> bool:
    """Whether options on more than one stock are listed. Minis and weeklies count with their stock."""
    roots = {series.root for series in view.books.listed() if series.right}
    return len(set(map(underlying_of, roots))) > 1


def series_name(view: SeatView, name: str, *, with_root: bool) -> str:
    """A series' short name: `35C`, or `ABC 35C` with its root."""
    short_name, root = view.books.short_name(name), view.books.market(name).series.root
    return f"{root} {short_name}" if with_root and not short_name.startswith((name, f"{root} ")) else short_name


def percent(volatility: float | None) -> str:
    return "-" if volatility is None else f"{100 * volatility:.1f}%"


def greek_figures(greeks: ShareGreeks) -> dict[str, str]:
    """The greeks as text, by name. Small ones keep a decimal, since one contract's gamma is a few shares."""
    return {name: _figure(value) for name, value in greeks._asdict().items()}


def _figure(value: float) -> str:
    decimals = 1 if abs(value) < 9.95 else 0
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"  # adding zero turns -0.0 into 0.0
