"""The part of a debrief that explains the result: where it came from, and how it compares with the rivals'."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import isclose
from typing import Final, NamedTuple

from floor.analysis.reports.chart import Chart, Curve
from floor.analysis.scoring.day_score import ResultRow
from floor.analysis.scoring.edge import CLEAR_ERROR
from floor.analysis.scoring.result_curve import result_curve, time_after_trading, truth_spans
from floor.analysis.scoring.scale import Scale
from floor.analysis.scoring.seat_record import SeatRecord
from floor.basics.prices import DOLLAR, format_whole_dollars
from floor.basics.times import SECOND, format_moment
from floor.basics.volatility import POINT
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language.statements import SKILL_NAMES, Outdone
from floor.simulation.market.seating import SeatState

AWAITING_RIVALS: Final = "The score is provisional until the three simulated players have finished the same day."
_NOT_OVER: Final = "The day is not over, so the score is provisional. It uses a fixed par and the published marks."
_FIXED_PAR: Final = "The simulated players did not play this day, so the result is scored against a fixed par."
_PUBLISHED_MARKS: Final = "This day has no record of true values, so the published marks stand in for them."
_RESHAPED: Final = "The simulated players had an unusual day, so the scale departs from their results."
_PLAYERS: Final = ("novice", "competent player", "expert")
_COLOURS: Final = {"expert": "good", "competent": "accent", "novice": "dim"}
_USUAL_GAP: Final = 5 * SECOND


class PlayersResult(NamedTuple):
    """One player's result through the day, in price units."""

    name: str
    result: int
    curve: tuple[int, ...]


@dataclass(frozen=True)
class ResultReview:
    """A seat's result, with what is known of the rivals' and of the truth."""

    rows: tuple[ResultRow, ...]
    own: PlayersResult
    rivals: tuple[PlayersResult, ...]
    """The novice, the competent player and the expert, if they played."""
    chart: Chart
    """Each player's result against the time. The person's own comes first."""
    outdone: tuple[Outdone, ...]
    volatility: str
    """How the true volatility compared with the market's, if that is known and matters to this seat."""
    caveats: tuple[str, ...]
    """What stood in for the rivals or for the truth, and anything else that limits the comparison."""

    @property
    def outdone_heading(self) -> str:
        if self.rivals and self.own.result > self.rivals[-1].result:
            who = "You" if self.own.name == "you" else "The autopilot"
            return f"{who} beat the expert overall, but the expert did better here"
        return "Where the expert did better"


def result_review(
    record: SeatRecord, seat: SeatState, exchange: Exchange, *, is_over: bool, awaits_rivals: bool
) -> ResultReview:
    rivals = [seat.rivals[skill] for skill in SKILL_NAMES] if seat.has_rivals else []
    every = rivals[0].every if rivals else _USUAL_GAP
    name = "autopilot" if seat.autopilot_has_played else "you"
    own = PlayersResult(name, record.result, result_curve(record, exchange, every))
    others = [PlayersResult(one.skill, one.result, tuple(DOLLAR * point for point in one.curve)) for one in rivals]
    curves = [_curve(player, every, exchange) for player in (own, *reversed(others)) if player.curve]
    return ResultReview(
        rows=record.result_rows(),
        own=own,
        rivals=tuple(others),
        chart=Chart("time", "money", curves),
        outdone=tuple(seat.outdone),
        volatility=_volatility(record, exchange),
        caveats=tuple(_caveats(record, seat, exchange, is_over, awaits_rivals)),
    )


def _curve(player: PlayersResult, every: int, exchange: Exchange) -> Curve:
    amounts = *player.curve[:-1], player.result
    points = [(time_after_trading(step * every, exchange), amount) for step, amount in enumerate(amounts)]
    label = f"{player.name} {format_whole_dollars(player.result, signed=True)}"
    return Curve(points, _COLOURS.get(player.name, "mine"), label)


def _caveats(
    record: SeatRecord, seat: SeatState, exchange: Exchange, is_over: bool, awaits_rivals: bool
) -> Iterator[str]:
    if awaits_rivals or not is_over:
        yield AWAITING_RIVALS if awaits_rivals else _NOT_OVER
        return
    if not seat.has_rivals:
        yield _FIXED_PAR
    elif seat.autopilot_skill and (alone := seat.rivals[seat.autopilot_skill].result) != record.result:
        made = f"Left alone, the {seat.autopilot_skill} autopilot's result is {format_whole_dollars(alone)}."
        yield f"{made} This day differs, because it was taken over, rewound, resumed or cut short."
    if upset := _upset(record.rivals):
        yield upset
    if record.rivals and _departs_from(record.rivals, Scale.from_rivals(record.rivals, record.par(exchange))):
        yield _RESHAPED
    if not record.truths:
        yield _PUBLISHED_MARKS


def _upset(results: tuple[int, ...]) -> str:
    """A sentence on the widest upset among the three players, if they finished out of order."""
    pairs = combinations(zip(_PLAYERS, results, strict=False), 2)
    upsets = [(made - other, lesser, greater) for (lesser, made), (greater, other) in pairs if made > other]
    if not upsets:
        return ""
    _, winner, loser = max(upsets)
    return f"The {winner} beat the {loser} today, so the scale takes the three results in order of size."


def _departs_from(results: tuple[int, ...], scale: Scale) -> bool:
    """Whether the two figures that the score quotes are clearly not the best two results on the chart."""
    _, competent, expert = sorted(results)
    return not (isclose(competent, scale.competent, rel_tol=0.05) and isclose(expert, scale.expert, rel_tol=0.05))


def _volatility(record: SeatRecord, exchange: Exchange) -> str:
    truths = [span.truth for span in truth_spans(record)]
    if not truths or record.rights.has_customers or exchange.venue.trades == "stocks":
        return ""
    places = (bisect_right(truths, point.at, key=lambda truth: truth.since) for point in record.chart)
    error = sum(truths[place - 1].volatility for place in places if place) / len(record.chart)
    implied = sum(point.implied for point in record.chart) / len(record.chart)
    verdict = "fairly priced on the whole" if abs(error) < CLEAR_ERROR else "cheap" if error > 0 else "dear"
    widest = max(truths, key=lambda truth: abs(truth.volatility))
    gap = f"{abs(widest.volatility) / POINT:.1f} points too {'low' if widest.volatility > 0 else 'high'}"
    return (
        f"The true volatility averaged {(implied + error) / POINT:.1f}% and the market's {implied / POINT:.1f}%, so "
        f"options were {verdict}. At its worst, at {format_moment(widest.since, exchange.now)}, the market was {gap}."
    )
