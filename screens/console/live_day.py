"""A scored day in the console: its news and warnings as they come, and the answers to `risk`, `score` and `advice`."""

import re
from collections.abc import Iterator
from typing import Final

from floor.analysis.scoring.instructions import InstructionProgress
from floor.basics.errors import InputError
from floor.basics.prices import format_price
from floor.basics.times import SECOND, format_clock
from floor.exchange.language.printer import to_line
from floor.simulation.market.bulletin import NewsItem
from floor.simulation.seats.view import SeatView
from screens import day_words
from screens.day_words import LimitWatch

_SENTENCE_ENDS: Final = re.compile(r"(?<=\.) ")


class DayBulletins:
    """What the console has yet to say of the news and the limits."""

    def __init__(self) -> None:
        self._headlines_told: tuple[NewsItem, ...] = ()
        self._limits = LimitWatch()

    def since_last_asked(self, view: SeatView) -> Iterator[tuple[int, str, str]]:
        """Each with its time and its kind."""
        told, self._headlines_told = self._headlines_told, view.world.news
        if view.world.news is not told:
            yield from ((item.at, "news", day_words.headline(item)) for item in view.world.news if item not in told)
        yield from ((view.now, "limit", day_words.limit(limit)) for limit in self._limits.newly_worse(view))


def headlines(view: SeatView) -> list[str]:
    lines = [f"{format_clock(item.at)} {day_words.headline(item)}" for item in view.world.news]
    return lines or ["There has been no news."]


def risk(view: SeatView) -> list[str]:
    if view.own.risk is None:
        raise InputError("only a specialist or a maker runs a risk of his own")
    lines = list(map(day_words.limit, view.own.risk.limits))
    return [*lines, day_words.volatility(view.own.volatility)] if view.own.volatility else lines


def score(view: SeatView) -> Iterator[str]:
    if view.own.score is None:
        raise InputError("only a live day is scored", "floor console --live starts one.")
    return day_words.score(view.own.score, view.own.early_score)


def advice(view: SeatView) -> list[str]:
    """The sentences that name the app's keys give way to the line that does the same."""
    piece = view.advice
    if piece is None:
        raise InputError("there is no advice now", "It comes from a live day's first second until its close.")
    reason = " ".join(sentence for sentence in _SENTENCE_ENDS.split(piece.text) if "{" not in sentence)
    lines = ["pull"] if piece.topic == "pull" else map(to_line, piece.commands)
    return [*filter(None, [reason]), *(f"Type: {line}" for line in lines)]


def progress(view: SeatView, instruction: InstructionProgress) -> str:
    seconds_left = max(0, instruction.until - view.now) // SECOND
    standing = f"{instruction.filled:,} of {instruction.size:,} filled, {instruction.working:,} working"
    to_beat = f"the price on arrival was {format_price(instruction.arrival_price)}"
    return f"{instruction.instruction.order.id}: {standing}, {seconds_left}s left; {to_beat}"


def standing(view: SeatView) -> list[str]:
    """For the toolbar."""
    parts = ["autopilot"] if view.operator == "autopilot" else []
    if score_so_far := view.own.score:
        limits = view.own.risk.most_used_limits[:2] if view.own.risk else ()
        parts += [f"{limit.label} {limit.value:+,}/{limit.limit:,}" for limit in limits]
        early = view.own.early_score
        parts.append(f"score {early.so_far.points} so far" if early else f"score {score_so_far.points}")
    return parts
