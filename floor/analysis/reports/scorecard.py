"""The specialist's scorecard: the quality of their executions against the thresholds, in exact fractions."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Final, Literal

from floor.analysis.reports.day import Day
from floor.analysis.reports.executions import Execution, Outcomes, outcomes_of
from floor.analysis.reports.model import Amount, Cell, Report, Table, Tone, count, counted, percent, price, span, text
from floor.basics.editions import clause_in_force
from floor.basics.events import Violation
from floor.basics.orders import SIGN
from floor.basics.settings import Setting
from floor.basics.times import SECOND
from floor.exchange.engine.facilities import Evaluation

TITLE: Final = "The specialist's scorecard"
_NOTES: Final = (
    "Measures are weighted by size, over marketable customer orders received during trading, against the best of the "
    "displayed and away markets at receipt. Size left in the inbox past 10s or 30s counts as not done within it.",
    "It leaves out display times, violations, quoting and risk. A live day's score takes those in.",
)
_TONES: Final[dict[str, Tone]] = {"met": "good", "missed": "bad"}


@dataclass(frozen=True)
class Measure:
    name: str
    value: Fraction | None
    """The figure in price units, per cent or milliseconds, or None if there was nothing to measure."""
    cell: Callable[[Amount], Cell]
    setting: Setting[int | None] | None = None
    threshold: int | None = None
    is_minimum: bool = False

    @property
    def bound(self) -> str:
        return "at least" if self.is_minimum else "at most"

    @property
    def result(self) -> Literal["met", "missed", "not counted", "no data"]:
        if self.threshold is None:
            return "not counted"
        if self.value is None:
            return "no data"
        met = self.value >= self.threshold if self.is_minimum else self.value <= self.threshold
        return "met" if met else "missed"


@dataclass(frozen=True)
class Scorecard:
    specialist: str
    outcomes: Outcomes
    measures: list[Measure]
    violations: int
    """The specialist's violations. They are no part of the evaluation, so a good verdict has to mention them."""

    @property
    def missed(self) -> list[Measure]:
        return [measure for measure in self.measures if measure.result == "missed"]

    @property
    def verdict(self) -> Cell:
        judged = sum(measure.result in ("met", "missed") for measure in self.measures)
        if self.missed:
            return text(
                f"Deficient: {self.specialist} missed {len(self.missed)} of {counted(judged, 'threshold')}.", "bad"
            )
        if judged and self.violations:
            left_out = f"{self.specialist}'s {counted(self.violations, 'violation')}"
            return text(f"Satisfactory on executions alone: this leaves out {left_out}.")
        if judged:
            return text(f"Satisfactory: {self.specialist} met every threshold.", "good")
        if any(measure.value is not None for measure in self.measures):
            return text("Not judged: no measure with a threshold has a figure.")
        return text("Not judged: no marketable customer order was executed or kept waiting.")


def scorecard(day: Day) -> Scorecard | None:
    """The specialist's scorecard, or None on a floor with no specialist."""
    if day.exchange.specialist is None:
        return None
    outcomes = outcomes_of(day)
    measures = [
        replace(measure, threshold=day.exchange.settings[measure.setting]) if measure.setting else measure
        for measure in _measures(outcomes, day.exchange.facilities.evaluation)
    ]
    specialist = day.exchange.specialist.name
    violations = sum(violation.member == specialist for violation in day.events(Violation))
    return Scorecard(specialist, outcomes, measures, violations)


def _measures(outcomes: Outcomes, limits: Evaluation) -> list[Measure]:
    done = outcomes.executions
    spreads = list(_spreads(done))
    effective = _average((size, spread) for size, spread, _ in spreads)
    quoted = _average((size, spread) for size, _, spread in spreads)
    ratio = 100 * effective / quoted if quoted and effective is not None else None
    gains = list(_gains(done))
    improved = _share((size, gain > 0) for size, gain in gains)
    return [
        Measure("Average effective spread", effective, price, limits.effective_spread),
        Measure("Average quoted spread", quoted, price),
        Measure("Effective to quoted", ratio, percent, limits.spread_ratio),
        Measure("Better than the quote", improved, percent, limits.improved, is_minimum=True),
        Measure("At the quote", _share((size, gain == 0) for size, gain in gains), percent),
        Measure("Outside the quote", _share((size, gain < 0) for size, gain in gains), percent, limits.outside),
        Measure("Average time to execute", _average((one.qty, one.took) for one in done), span, limits.average_time),
        Measure("Done within 10s", _within(outcomes, 10 * SECOND), percent, limits.within_10s, is_minimum=True),
        Measure("Done within 30s", _within(outcomes, 30 * SECOND), percent, limits.within_30s, is_minimum=True),
    ]


def _spreads(executions: list[Execution]) -> Iterator[tuple[int, int, int]]:
    """Each execution's size, effective spread and quoted spread, unless its market was one-sided or crossed."""
    for one in executions:
        bid, ask = one.quote.bid, one.quote.ask
        if bid is not None and ask is not None and bid <= ask:
            yield one.qty, SIGN[one.side] * (2 * one.price - bid - ask), ask - bid


def _gains(executions: list[Execution]) -> Iterator[tuple[int, int]]:
    """Each execution's size, and how much better than the quote the customer did."""
    for one in executions:
        if (facing := one.quote.facing(one.side)) is not None:
            yield one.qty, SIGN[one.side] * (facing - one.price)


def _within(outcomes: Outcomes, millis: int) -> Fraction | None:
    executed = [(one.qty, one.took <= millis) for one in outcomes.executions]
    return _share(executed + [(one.qty, False) for one in outcomes.unserved if one.waited > millis])


def _share(sized: Iterable[tuple[int, bool]]) -> Fraction | None:
    return _average((size, 100 if holds else 0) for size, holds in sized)


def _average(sized: Iterable[tuple[int, int]]) -> Fraction | None:
    pairs = list(sized)
    return Fraction(sum(size * value for size, value in pairs), sum(size for size, _ in pairs)) if pairs else None


def scorecard_report(day: Day) -> Report:
    if day.specialists_log is None:
        return Report("scorecard", TITLE, [text("Only the specialist sees this report.")])
    card = scorecard(day)
    if card is None:
        return Report("scorecard", TITLE, [text("This floor has no specialist to evaluate.")])
    figures = {
        "Orders measured": count(card.outcomes.orders),
        "Size executed": count(sum(one.qty for one in card.outcomes.executions)),
        "Size left in the inbox": count(sum(one.qty for one in card.outcomes.unserved)),
    }
    headings = ("Measure", "Figure", "Must be", "Threshold", "Result", "Setting")
    table = Table("Measures", headings, list(map(_row, card.measures)), spare=("Setting",))
    findings = [card.verdict, _notice(card)] if card.missed else [card.verdict]
    return Report("scorecard", TITLE, findings, figures, tables=[table], notes=(_source(day), *_NOTES))


def _source(day: Day) -> str:
    """Where the evaluation comes from. A venue of another year has it as a house rule, and cites no notice."""
    rule = day.exchange.facilities.evaluation.clause.id
    source = clause_in_force(rule, day.exchange.settings).source
    if source is None:
        return (
            "On this venue the evaluation, its measures and its thresholds are house rules, not an exchange's. "
            f"To list them: floor rules {rule}"
        )
    return (
        f"The evaluation is from {source}. The notice names no measure and no threshold: these are house "
        f"settings, not an exchange's. To list them: floor rules {rule}"
    )


def _row(measure: Measure) -> list[Cell]:
    return [
        text(measure.name),
        measure.cell(measure.value),
        text(None if measure.threshold is None else measure.bound),
        measure.cell(measure.threshold),
        text(measure.result, _TONES.get(measure.result, "dim")),
        text(measure.setting.name if measure.setting else None, "dim"),
    ]


def _notice(card: Scorecard) -> Cell:
    shortfalls = " ".join(
        f"{one.name}: {one.cell(one.value).shown}, and it must be {one.bound} {one.cell(one.threshold).shown}."
        for one in card.missed
    )
    return text(
        f"Notice of deficiency to {card.specialist}. One missed measure makes the period deficient. {shortfalls}"
    )
