"""The score that counts for a stored journal, beside the one that today's method gives."""

from typing import NamedTuple

from floor.analysis.scoring.method import SCORING_METHOD, changes_since
from floor.exchange.language.script import Script
from floor.simulation.market.market import Market
from floor.simulation.market.seating import RecordedScore, SeatState


class StoredScore(NamedTuple):
    """One seat's score in a journal that has been replayed."""

    points: int | None = None
    """The score that counts: the recorded one, if the journal has one."""
    today: int | None = None
    """What today's rules and method give, if that is another score."""
    note: str = ""
    """Why the two differ, or why the score may not be the one that the player saw."""
    recorded: RecordedScore | None = None

    @property
    def remark(self) -> str:
        """What a report says beside the score."""
        is_provisional = self.recorded is not None and self.recorded.total.provisional
        left = "The score is provisional, because the player left before it was final." if is_provisional else ""
        return f"{left} {self.note}".strip()


def stored_score(script: Script, market: Market, seat: SeatState, *, replay_differs: bool) -> StoredScore:
    drill, record, recorded = seat.drill, market.state.judge.record_of(seat.member), seat.recorded_score
    if drill.tasks:
        points, today = drill.score().points, drill.score(as_judged_today=True).points
    elif record:
        points = today = record.score(market.exchange).points
    elif recorded:
        return StoredScore(recorded.total.points, recorded=recorded)
    else:
        return StoredScore()

    method = script.release.scoring if script.release else SCORING_METHOD
    if recorded:
        points, method = recorded.total.points, recorded.total.method
    if points != today:
        whose = "is the score that the player was shown" if recorded else "keeps the tasks that had been passed"
        note = f"{points} {whose}. Today's Floor would give {today}. {_why(method, replay_differs)}"
        return StoredScore(points, today, note, recorded)
    if recorded is None and method != SCORING_METHOD:
        note = f"The journal records no score, so this is today's. {_why(method, replay_differs=False)}"
        return StoredScore(points, None, note)
    return StoredScore(points, recorded=recorded)


def _why(method: int, replay_differs: bool) -> str:
    reasons = []
    if changes := changes_since(method):
        reasons.append(f"The scoring method has changed: {'; '.join(change.what for change in changes)}.")
    elif method > SCORING_METHOD:
        reasons.append("It was played on a newer Floor, which has another scoring method.")
    if replay_differs:
        reasons.append("The replay differs from what the player saw, because a rule or the file has changed.")
    return " ".join(reasons) or "It may have been played on a copy of Floor that was altered."
