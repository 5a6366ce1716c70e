"""How a seat is doing in the first minutes of a day, while the score itself mostly measures the time played."""

from msgspec import Struct

from floor.analysis.scoring.day_score import DayScore, Totals, caps, combine
from floor.analysis.scoring.seat_record import SeatRecord
from floor.basics.house import FULL_SCORE_AFTER
from floor.basics.times import MINUTE, format_duration
from floor.exchange.engine.exchange import Exchange


class EarlyScore(Struct, frozen=True):
    """The score without the cap for a short day. Front ends show it while he plays; nothing is ranked by it."""

    so_far: DayScore
    full_after: int

    @property
    def when_it_counts(self) -> str:
        minutes, rest = divmod(self.full_after, MINUTE)
        time = format_duration(self.full_after) if rest or minutes == 1 else f"{minutes} minutes"
        return f"It counts in full from {time}."


def early_score(record: SeatRecord, exchange: Exchange) -> EarlyScore | None:
    """None once the day is long enough, or has closed."""
    full_after, seat = exchange.settings[FULL_SCORE_AFTER], record.seat
    if record.totals.played >= full_after or exchange.phase == "closed":
        return None
    score = record.score(exchange)
    other_caps = caps(record.totals, full_score_after=0, rewinds=seat.drill.used["rewind"], intervened=seat.intervened)
    nothing_more_to_cut = Totals()  # the parts already allow for his time away
    so_far = combine(score.parts, nothing_more_to_cut, other_caps, by_autopilot=score.by_autopilot)
    return EarlyScore(so_far, full_after)
