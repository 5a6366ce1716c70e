"""Keeping a live day's score with the user's progress, and saying how it compares."""

from typing import NamedTuple

from floor.seats.debrief import DayReview
from floor.seats.view import SeatView
from floor.training.course.progress import Progress
from floor.venues.loader import BUILT_IN, load_venue
from floor.vocabulary.commands import Venue


class BestScore(NamedTuple):
    """What a debrief says of the person's best for this seat and difficulty."""

    words: str = ""
    is_new: bool = False
    trouble: str | None = None
    """Why it could not be saved."""


def keep_best_score(view: SeatView, day: DayReview | None) -> BestScore:
    """A seat in a class never touches the host's progress, and a journal played back is nobody's new day."""
    if day is None or not view.runs_the_market or view.playback.has_script:
        return BestScore()
    if day.best_kept_as is None:
        whose = "A day that the autopilot played" if day.score.by_autopilot else "A practice day"
        return BestScore(f"{whose} does not count for your best.")
    if not _is_built_in(view.venue):
        return BestScore("A day on a venue of your own does not count for your best.")
    progress, points = Progress(), day.score.points
    before = progress.best_day(day.best_kept_as)
    progress.record_day(day.best_kept_as, points)
    kind = f"as {view.role} on {view.difficulty}"
    is_new = before is not None and points > before
    if before is None:
        words = f"Your first score {kind}."
    else:
        words = f"A new best {kind}: it was {before}." if is_new else f"Your best {kind} is {before}."
    if (earlier := progress.best_day_by_an_earlier_method(day.best_kept_as)) is not None:
        words += f" By the earlier scoring method, your best was {earlier}."
    return BestScore(words, is_new, progress.trouble)


def _is_built_in(venue: Venue) -> bool:
    """A venue file can lift the limits or shorten a full day, and may take a built-in venue's name."""
    return venue.name in BUILT_IN and venue == load_venue(venue.name)
