"""The same commands on several venues, and where the outcomes differ."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

from floor.analysis.reports.model import Cell, Table, Tone, count, counted, fine, text
from floor.analysis.reports.violations import total_fines
from floor.basics import events as e
from floor.basics.clauses import CLAUSES
from floor.basics.commands import Command, Venue
from floor.basics.errors import printable
from floor.exchange.engine.engine import Engine
from floor.exchange.language.descriptions import describe
from floor.exchange.language.explanations import explain
from floor.exchange.language.printer import to_line

_COMPARED: Final[dict[str, Tone]] = {
    "trade": "good", "package": "good", "routed": "plain", "held": "plain", "displayed": "plain", "shipped": "plain",
    "elected": "plain", "blocked": "plain", "cancelled": "plain", "rejected": "bad", "violation": "bad",
    **{kind: "plain" for kind, event in e.KINDS.items() if event.is_outcome},
}  # fmt: skip
_TOTALLED: Final = {"Routed": "routed", "Held": "held", "Rejected": "rejected", "Violations": "violation"}


class Outcome(NamedTuple):
    """One thing that a command led to on one venue, in words."""

    at: int
    words: Cell


@dataclass(frozen=True)
class ComparedCommand:
    """A command that had an outcome on at least one venue."""

    line: int
    command: str
    outcomes: list[list[Outcome]]
    """The outcomes on each venue."""
    differs: bool


@dataclass(frozen=True)
class Comparison:
    """The result of `compare`, which `floor compare` and a lesson's side-by-side view lay out."""

    venues: list[str]
    moments: list[ComparedCommand]
    totals: Table
    reasons: dict[str, list[Cell]]
    """For each venue, the paragraphs that explain the first difference. Empty if there is none."""

    @property
    def verdict(self) -> str:
        differing = [moment for moment in self.moments if moment.differs]
        if not differing:
            return f"No difference: the outcomes are the same on {', '.join(self.venues[:-1])} and {self.venues[-1]}."
        return (
            f"The outcomes differ for {counted(len(differing), 'command')}. "
            f"The first difference is at line {differing[0].line}: {differing[0].command}"
        )


def compare(commands: Iterable[tuple[int, Command]], venues: dict[str, Venue]) -> Comparison:
    """Send each command, given with its line, to every venue. A command that names a venue is left out."""
    exchanges = [Engine(venue) for venue in venues.values()]
    logs: list[list[e.Event]] = [[] for _ in exchanges]
    moments: list[ComparedCommand] = []
    reasons: dict[str, list[Cell]] = {}
    for line, command in commands:
        if isinstance(command, Venue):
            continue
        events_by_venue = [exchange.send(command) for exchange in exchanges]
        first, *others = map(_sizes_by_outcome, events_by_venue)
        if not (first or any(others)):
            continue
        differs = any(sizes != first for sizes in others)
        outcomes = [_outcomes(events, exchange) for exchange, events in zip(exchanges, events_by_venue, strict=True)]
        moments.append(ComparedCommand(line, printable(to_line(command)), outcomes, differs))
        if differs and not reasons:
            reasons = dict(zip(venues, _reasons(exchanges, events_by_venue), strict=True))
        for log, events in zip(logs, events_by_venue, strict=True):
            log += _compared(events)
    return Comparison(list(venues), moments, _totals(venues, logs), reasons)


def _outcomes(events: list[e.Event], exchange: Engine) -> list[Outcome]:
    compared = [Outcome(one.at, text(_words(one, exchange), _COMPARED[one.kind])) for one in _compared(events)]
    accepted = [Outcome(one.at, text("accepted, and no more", "dim")) for one in events if one.kind == "accepted"]
    return compared or accepted


def _compared(events: Iterable[e.Event]) -> list[e.Event]:
    return [event for event in events if event.kind in _COMPARED]


def _words(event: e.Event, exchange: Engine) -> str:
    if isinstance(event, e.Held):  # its description is a whole sentence, too long for a column
        return f"{event.kind}: {event.member} {event.order}"
    return f"{event.kind}: {describe(event, exchange.listing.short_name)}"


def _outcome_key(event: e.Event) -> Hashable:
    """A key for what happened, which ignores the size and, except for a violation, the rule."""
    match event:
        case e.Trade():
            return event.at, event.series, event.price, event.buyer, event.buy, event.seller, event.sell
        case e.Package():
            return event.at, event.order, event.net
        case e.Violation():
            return event.at, event.member, event.rule, event.order, event.fine
    return event.at, event.kind, getattr(event, "order", None)


def _sizes_by_outcome(events: Sequence[e.Event]) -> Counter[Hashable]:
    """The total size of each outcome, so that one fill counts the same as two that add up to it."""
    sizes: Counter[Hashable] = Counter()
    for event in _compared(events):
        sizes[_outcome_key(event)] += event.units if isinstance(event, e.Package) else getattr(event, "qty", 1)
    return sizes


def _reasons(exchanges: list[Engine], events_by_venue: list[list[e.Event]]) -> Iterator[list[Cell]]:
    sizes_by_venue = list(map(_sizes_by_outcome, events_by_venue))
    first_differences = [_first_difference(events, sizes_by_venue) for events in events_by_venue]
    elsewhere = [(event, exchange) for event, exchange in zip(first_differences, exchanges, strict=True) if event]
    for exchange, events, event in zip(exchanges, events_by_venue, first_differences, strict=True):
        yield _explained(event) if event else _why_not_here(exchange, events, *elsewhere[0])


def _first_difference(events: list[e.Event], sizes_by_venue: list[Counter[Hashable]]) -> e.Event | None:
    """The first of one venue's events that some other venue lacks, or has in another size."""
    for event in _compared(events):
        distinct_sizes = {sizes[_outcome_key(event)] for sizes in sizes_by_venue}
        if len(distinct_sizes) > 1:
            return event
    return None


def _explained(event: e.Event) -> list[Cell]:
    explanation = explain(event)
    paragraphs = [text(words) for words in (explanation.happened, *explanation.working)]
    if clause := explanation.clause:
        paragraphs.insert(0, text(f"{clause.title} ({clause.id}; {clause.cited})"))
        paragraphs.append(text(f"{'The rule' if clause.source else 'House rule'}: {clause.says}", "dim"))
    named = {setting.name for setting in event.why.settings_named()} if event.why else set()
    return paragraphs + [text(f"{number}.", "dim") for number in explanation.numbers if number.name in named]


def _why_not_here(exchange: Engine, events: list[e.Event], missing: e.Event, where: Engine) -> list[Cell]:
    """Why a venue did not do what another did: it lacks the other's rule, or one of its own stood in the way."""
    paragraphs = [text(f"This did not happen here ({_words(missing, where).rstrip('.')}).")]
    if missing.rule and missing.rule in _clauses(where) - _clauses(exchange):
        paragraphs.append(text(f"The venue has no rule {missing.rule} ({CLAUSES[missing.rule].title})."))
    elif missing.why:
        paragraphs += [
            text(f"Here {setting.name} is {exchange.settings.text(setting)}.")
            for setting in CLAUSES[missing.why.rule].settings
            if exchange.settings[setting] != where.settings[setting]
        ]
    instead = next((event for event in events if event.why and event.kind not in _COMPARED), None)
    return paragraphs + (_explained(instead) if instead else [])


def _clauses(exchange: Engine) -> set[str]:
    return {clause.id for rule in exchange.rules for clause in rule.clauses}


def _totals(venues: Iterable[str], logs: list[list[e.Event]]) -> Table:
    rows = []
    for venue, log in zip(venues, logs, strict=True):
        kinds = Counter(event.kind for event in log)
        size = sum(event.qty for event in log if isinstance(event, e.Trade))
        fines = total_fines(event for event in log if isinstance(event, e.Violation))
        counts = (kinds["trade"], size, *(kinds[kind] for kind in _TOTALLED.values()))
        rows.append([text(venue), *map(count, counts), fine(fines)])
    return Table("Totals", ("Venue", "Trades", "Size", *_TOTALLED, "Fines"), rows)
