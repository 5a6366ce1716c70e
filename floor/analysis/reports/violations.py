"""Violations and fines, by member and one by one."""

from collections import Counter
from collections.abc import Iterable
from typing import Final

from floor.analysis.reports.day import Day
from floor.analysis.reports.model import Cell, Report, Table, count, counted, fine, text
from floor.basics.events import Violation

TITLE: Final = "Violations and fines"


def total_fines(violations: Iterable[Violation]) -> int:
    """The sum of the fines, in whole dollars."""
    return sum(violation.fine or 0 for violation in violations)


def commonest(violations: Iterable[Violation], most: int | None = None) -> str:
    """The rules that were broken most often, each with its count."""
    tally = Counter(violation.rule for violation in violations)
    return ", ".join(f"{rule} ×{times}" for rule, times in tally.most_common(most))


def violations_report(day: Day) -> Report:
    violations = day.events(Violation)
    by_member: dict[str, list[Violation]] = {}
    for violation in violations:
        by_member.setdefault(violation.member, []).append(violation)
    worst_first = sorted(by_member.items(), key=lambda pair: (-total_fines(pair[1]), -len(pair[1]), pair[0]))
    tables = [
        Table(
            "Violations by member",
            ("Member", "Role", "Violations", "Fines", "Referred", "Rules"),
            [_member_row(day, member, own) for member, own in worst_first],
        ),
        Table(
            "Every violation",
            ("Time", "Member", "Rule", "Order", "Fine", "What happened"),
            [
                [day.moment(v.at), text(v.member), text(v.rule), text(v.order), fine(v.fine), text(v.reason)]
                for v in violations
            ],
            in_time_order=True,
        ),
    ]
    if not violations:
        finding = "Nobody broke a rule." if len(day.members) == len(day.exchange.members) else "You broke no rule."
        return Report("violations", TITLE, [text(finding, "good")], tables=tables)
    finding = f"{counted(len(violations), 'violation')}, with ${total_fines(violations):,} in fines."
    return Report("violations", TITLE, [text(finding, "bad")], tables=tables, notes=[_schedule(day)])


def _member_row(day: Day, member: str, violations: list[Violation]) -> list[Cell]:
    return [
        text(member),
        text(day.exchange.members[member].role),
        count(len(violations)),
        fine(total_fines(violations)),
        count(sum(violation.referred for violation in violations)),
        text(commonest(violations)),
    ]


def _schedule(day: Day) -> str:
    fines = day.exchange.facilities.fines
    if fines is None:
        return f"The {day.exchange.venue.name} venue has no fines."
    amounts = ", ".join(f"${amount:,}" for amount in day.exchange.settings[fines.amounts])
    return (
        f"Only {' and '.join(fines.for_breaching)} carry fines. The schedule of {amounts} is a house setting, not an "
        "exchange's. Breaches beyond it are referred to Enforcement."
    )
