"""The world outside the floor: the day's headlines, and a banner for a fresh one."""

from collections.abc import Hashable, Sequence
from math import ceil
from typing import Final

from floor.basics.errors import printable
from floor.basics.times import MINUTE, SECOND, format_briefly
from floor.simulation.market.bulletin import NewsItem
from floor.simulation.seats.view import SeatView
from screens.text import Line, fit, shortened, wrap
from screens.workspace.widgets.list_panel import ListPanel, NewestFirst
from screens.workspace.widgets.panel import Panel

FRESH_FOR: Final = 10 * SECOND
COUNTED_DOWN_FROM: Final = MINUTE
"""An announcement that is further off is shown by its time, so that nothing has to be redrawn on every frame."""
_LABEL: Final = " NEWS "
_TALLEST_BANNER: Final = 3


def next_announcement(view: SeatView) -> NewsItem | None:
    coming = (item for item in view.world.news if item.due is not None and item.due > view.now)
    return min(coming, key=lambda item: item.due or 0, default=None)


def is_counting_down(view: SeatView) -> bool:
    item = next_announcement(view)
    return item is not None and item.due is not None and item.due - view.now <= COUNTED_DOWN_FROM


def when_due(due: int, now: int) -> str:
    """When an announcement comes: `in 18s`, or while it is far off, `at 09:36:50`."""
    return f"in {ceil((due - now) / SECOND)}s" if due - now <= COUNTED_DOWN_FROM else f"at {format_briefly(due, now)}"


def breaking_news(view: SeatView) -> NewsItem | None:
    """A headline that has just come or is still open, or else an announcement that is about to."""
    if view.phase == "closed" or not view.world.news:
        return None
    if view.now - view.world.news[-1].at < FRESH_FOR:
        return view.world.news[-1]
    if still_open := view.world.open_news:
        return still_open
    item = next_announcement(view)
    return item if item and item.due is not None and item.due - view.now < FRESH_FOR else None


def headline_words(view: SeatView, item: NewsItem) -> str:
    """A headline, after its countdown if it has one. A narrow screen cuts off the end, so the countdown is first."""
    headline, open_for = printable(item.headline), view.world.open_for(item)
    if open_for is not None:
        return f"Open for {ceil(open_for / SECOND)}s more: {headline}" if open_for else f"Settled: {headline}"
    if item.due is None or item.due <= view.now:
        return headline
    return f"{when_due(item.due, view.now).capitalize()}: {headline}"


class NewsPanel(ListPanel[NewsItem]):
    name = "news"
    title = "News"
    empty = "None yet. Not all news moves the stock."

    @property
    def ticking(self) -> bool:
        return breaking_news(self.view) is not None or is_counting_down(self.view)

    def frame_role(self) -> str:
        return "pointed" if breaking_news(self.view) else super().frame_role()

    def items(self) -> Sequence[NewsItem]:
        return NewestFirst(self.view.world.news)

    def identity(self, item: NewsItem) -> Hashable:
        return item

    def row(self, item: NewsItem, width: int) -> list[Line]:
        now = self.view.now
        is_live = now - item.at < FRESH_FOR or (item.due or 0) > now or self.view.world.open_for(item)
        return wrap(
            [
                (f"{format_briefly(item.at, now)} ", "dim"),
                (headline_words(self.view, item), "pointed" if is_live else ""),
            ],
            width,
        )

    def foot(self, width: int) -> Line:
        more = [("down", f"{self.unseen()} more")] if self.unseen() else []
        return self.hints(width, *more, ("why", "sources")) if self.focused and self.items() else []


def headline_banner(view: SeatView, width: int, height: int = _TALLEST_BANNER) -> list[Line]:
    """A banner with the fresh headline, on as many lines as it needs. There are none if no headline is fresh."""
    item = breaking_news(view)
    if item is None:
        return []
    room = width - len(_LABEL)
    words = shortened(wrap(headline_words(view, item), room, indent=1), room, height)
    labels = [_LABEL, *[" " * len(_LABEL)] * (len(words) - 1)]
    return [
        [(label, "alarm"), *((text, "badge") for text, _ in fit(line, room))]
        for label, line in zip(labels, words, strict=True)
    ]


class HeadlinePanel(Panel):
    """The banner for a fresh headline. It lies above the advice, so that the keys to act with stay in view."""

    name = "headline"
    boxed = False
    ticking = True

    def lines(self, width: int, height: int) -> list[Line]:
        return headline_banner(self.view, width)
