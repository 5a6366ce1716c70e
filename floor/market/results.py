"""Recording each task's verdict and each seat's score in the journal, so that no later release changes them."""

from collections.abc import Iterator

from floor.language import statements as s
from floor.market.seat_state import SeatState
from floor.market.state import MarketState
from floor.scoring.day_score import DayScore
from floor.scoring.method import SCORING_METHOD


def results_due(state: MarketState, *, leaving: bool) -> Iterator[s.Result]:
    """The results that the journal still lacks. A score is due when it is final, or when the journal is left."""
    if not (leaving or state.first_seat.drill.tasks or state.exchange.phase == "closed"):
        return
    for seat in state.seats:
        member = None if seat is state.first_seat else seat.member
        for attempt in seat.drill.attempts:
            if attempt.passed is not None and not attempt.is_recorded:
                yield s.Judged(attempt.number, attempt.passed, seat=member)
        if seat.recorded_score is None and (leaving or state.has_final_score(seat)):
            yield from _score_lines(state, seat, member)


def _score_lines(state: MarketState, seat: SeatState, member: str | None) -> Iterator[s.Result]:
    if seat.drill.tasks:
        score = seat.drill.score()
        yield s.Scored(score.points, SCORING_METHOD, seat=member)
        for what, points in score.working:
            yield s.ScoredFor(points, None, what, seat=member)
    elif record := state.record_of(seat.member):
        day = record.score(state.exchange)
        yield s.Scored(day.points, SCORING_METHOD, cap_in_words(day), seat=member)
        for part in day.parts:
            yield s.ScoredFor(part.points, part.maximum, f"{part.name}: {part.note}", seat=member)


def cap_in_words(score: DayScore) -> str:
    return f"The score is capped at {score.cap.points}. {score.cap.why}" if score.cap else ""
