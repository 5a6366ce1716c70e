"""`why`: gathering all that can be explained, and choosing what the person most likely means."""

from collections.abc import Iterator
from itertools import takewhile
from typing import Final

from floor.analysis.coaching.glossary import terms_in
from floor.basics.errors import InputError, as_sentence
from floor.basics.events import Event, Rejected, Trade, Violation
from floor.basics.times import SECOND
from floor.basics.why import Why
from floor.exchange.language.narration import plain_narration
from floor.simulation.seats import readings
from floor.simulation.seats.readings import Reading
from floor.simulation.seats.stock_chart import chart_reading
from screens.workspace.dialogs.why import Subject, WhyReader
from screens.workspace.panels.narration import has_narration
from screens.workspace.panels.news import breaking_news
from screens.workspace.panels.panel_set import PanelSet
from screens.workspace.state import ScreenState

STILL_NEWS: Final = 30 * SECOND
_PAGE_FOR_PANEL: Final = {
    "ladder": "row", "chain": "quote", "positions": "position", "status": "status", "gauges": "status",
    "score": "status", "chart": "chart", "narration": "terms",
    "risk": "risk", "volatility": "volatility", "headline": "news",
}  # fmt: skip


def why(state: ScreenState, panels: PanelSet) -> None:
    selected = _selected(panels)
    decision = selected or _most_likely_meant(state, panels)
    pages: dict[str, Subject] = {"decision": decision} if decision else {}
    pages.update(_readings(state, panels))
    pointed_at = state.last_touched or (state.focus if state.focus != "ladder" else "")
    if state.focus == "news" and "news" in pages:
        wanted: str | None = "news"
    elif state.last_touched and not selected:
        wanted = _PAGE_FOR_PANEL.get(state.last_touched)
    elif selected or (decision and pointed_at not in _PAGE_FOR_PANEL and _concerns_the_seat(decision, state)):
        wanted = "decision"
    else:
        usual = "terms" if state.playback.watching else "news" if state.view.world.open_news else "row"
        wanted = _PAGE_FOR_PANEL.get(pointed_at, usual)
    state.open(WhyReader(state, pages.get(wanted or "") or next(iter(pages.values())), pages))


def _selected(panels: PanelSet) -> Subject | None:
    try:
        return panels.focused.subject()
    except InputError as no_rule_applies:
        said = as_sentence(str(no_rule_applies))
        return Reading("No rule has decided anything", [said], terms_in(said))


def _most_likely_meant(state: ScreenState, panels: PanelSet) -> Event | Why | None:
    """What to explain when nothing is selected: the seat's recent fault, a waiting order, or the latest decision."""
    decisions = state.view.events.decisions
    if not decisions:
        return panels.timers.subject()
    latest = decisions[-1]
    if state.playback.watching and not state.dialogs:
        return latest
    for event in takewhile(lambda event: latest.at - event.at <= STILL_NEWS, reversed(decisions)):
        if isinstance(event, Violation | Rejected) and event.member == state.view.member:
            return event
    waiting = panels.inbox.subject() if state.view.rights.keeps_the_book else None
    return waiting or latest


def _concerns_the_seat(decision: Subject, state: ScreenState) -> bool:
    """Whether a decision is worth showing first. In a crowd, most decisions are about other members."""
    if not isinstance(decision, Event) or not state.view.world.crowd_is_live:
        return True
    members = (decision.buyer, decision.seller) if isinstance(decision, Trade) else (getattr(decision, "member", ""),)
    return state.view.member in members


def _readings(state: ScreenState, panels: PanelSet) -> Iterator[tuple[str, Reading]]:
    view, on_the_ladder = state.view, panels.ladder.series
    series = panels.chain.series if state.focus == "chain" else on_the_ladder
    if state.focus == "positions" and (holding := panels.positions.selected):
        series = holding.series.name
    if on_the_ladder:
        yield "row", readings.ladder_row(view, on_the_ladder, panels.ladder.column.cursor)
    if series in view.books and series:
        yield "quote", readings.quote(view, series)
    yield "position", readings.position(view, series)
    for panel in (panels.risk, panels.volatility):
        if state.focus == panel.name:
            yield panel.name, panel.reading()
    yield "status", readings.status(view, on_the_ladder)
    if state.active_market and (view.world.difficulty or state.focus == "chart"):
        yield "chart", chart_reading(view, state.underlying)
    if item := panels.news.selected if state.focus == "news" else breaking_news(view):
        yield "news", readings.headline(view, item)
    if has_narration(state) and (terms := terms_in(_narrated(state))):
        yield "terms", Reading("The terms in the narration", [], terms)


def _narrated(state: ScreenState) -> str:
    """The narration as the person sees it, with keys in place of the names of actions."""
    playback, tasks = state.playback, state.playback.tasks_set()
    text = playback.narration.text
    if tasks and not text:
        text = f"{tasks[-1].task.instruction} {tasks[-1].hint or ''}"
    return plain_narration(text, state.keymap.labels())
