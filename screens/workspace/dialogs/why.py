"""The `why` dialog: it explains one thing, and has keys for other parts of the screen and for other decisions."""

from typing import Final, TypeAlias

from floor.basics.events import Event, Violation
from floor.basics.times import format_briefly
from floor.basics.why import Why
from floor.exchange.language.descriptions import describe
from floor.exchange.language.explanations import explain
from floor.simulation.seats.readings import Reading
from screens.text import Line, width_of, wrap
from screens.workspace.dialogs.reader import Reader
from screens.workspace.state import ScreenState

Subject: TypeAlias = Event | Why | Reading

_ROLES: Final = {"What happened": "strong", "What would avoid it": "good"}


class WhyReader(Reader):
    closed_by = "why"
    widest = 96

    def __init__(self, state: ScreenState, subject: Subject, pages: dict[str, Subject] | None = None) -> None:
        """Open on `subject`, which must be one of `pages` if they are given. Their keys are the pages' labels."""
        super().__init__(state)
        self._pages = pages or {"decision": subject}
        self._label = next(label for label, page in self._pages.items() if page is subject)

    @property
    def about(self) -> Subject:
        return self._pages[self._label]

    def heading(self) -> Line:
        if isinstance(self.about, Reading):
            return [("Why: ", "dim"), (self.about.title, "heading")]
        rule = self.about.rule
        return [("Why: ", "dim"), (explain(self.about).title, "heading"), (f"  {rule}" if rule else "", "dim")]

    def write(self, width: int) -> list[Line]:
        about = self.about
        text = _reading(about, width) if isinstance(about, Reading) else self._decision(about, width)
        if len(self._pages) == 1:
            return text
        return [self._page_names(width), *text]

    def _page_names(self, width: int) -> Line:
        line: Line = []
        for number, label in enumerate(self._pages, 1):
            is_open = label == self._label
            line += [(f" {number}", "badge" if is_open else "key"), (f" {label} ", "badge" if is_open else "dim")]
        with_the_key = [*line, *self.state.keyed("  {next-panel} turns", "dim")]
        return with_the_key if width_of(with_the_key) <= width else line

    def press(self, key: str) -> None:
        numbered = {str(number): label for number, label in enumerate(self._pages, 1)}
        if key in numbered:
            self._label = numbered[key]
            self.turn_page()
        else:
            super().press(key)

    def _decision(self, decision: Event | Why, width: int) -> list[Line]:
        lines: list[Line] = []
        if isinstance(decision, Event):
            happened = (
                f"{format_briefly(decision.at, self.view.now)} {decision.kind}: {describe(decision, self.state.name)}"
            )
            lines += wrap(happened, width, role="dim")
        for heading, paragraphs in explain(decision).sections():
            lines += [[], [(heading, "warn" if heading.startswith("House") else "accent")]]
            for paragraph in paragraphs:
                lines += wrap(paragraph, width, indent=2, role=_ROLES.get(heading, ""))
        return lines if lines[0] else lines[1:]

    @property
    def _can_rewind(self) -> bool:
        return isinstance(self.about, Violation) and self.state.offers("rewind")

    def more_keys(self) -> list[tuple[str, str]]:
        if isinstance(self.about, Reading):
            return [("glossary", "glossary")]
        rewind = [("rewind", "rewind to before it")] if self._can_rewind else []
        return [*rewind, ("left right", "earlier, later")]

    def act(self, action: str) -> bool:
        decisions = self.view.events.decisions
        step = -1 if action in ("left", "previous-panel") else 1
        turns_the_page = action in ("left", "right") and isinstance(self.about, Reading)
        if action in ("next-panel", "previous-panel") or turns_the_page:
            labels = list(self._pages)
            self._label = labels[(labels.index(self._label) + step) % len(labels)]
            self.turn_page()
        elif action in ("left", "right") and decisions:
            here = next((i for i in reversed(range(len(decisions))) if decisions[i] is self.about), len(decisions))
            self._pages[self._label] = decisions[max(0, min(len(decisions) - 1, here + step))]
            self.turn_page()
        elif action == "rewind" and isinstance(self.about, Violation) and self._can_rewind:
            self.state.rewind(self.view.history.before(self.about))
        elif action == "glossary":
            self.close()
            self.state.perform(action)
        else:
            return super().act(action)
        return True


def _reading(reading: Reading, width: int) -> list[Line]:
    lines = [line for paragraph in reading.paragraphs for line in wrap(paragraph, width)]
    if reading.terms:
        lines.append([])
    for term in reading.terms:
        lines += wrap([(f"{term.name}: ", "accent"), (term.means, "dim" if reading.paragraphs else "")], width)
    return lines
