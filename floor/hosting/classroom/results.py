"""What a class leaves behind besides its journals: the grades, each person's debrief, and the class's page."""

import os
from collections.abc import Mapping, Sequence
from decimal import Decimal

from floor.analysis.reports.model import BLANK, Cell, FileReports, Report, Table, count, key, profit, text, to_the_cent
from floor.basics.files.folders import write_atomically
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.record import ClassFolder
from floor.hosting.classroom.standings import RoundResult, Standing, standings
from floor.teaching.grading.overview import class_page


def grades(people: Sequence[Person], rounds: Sequence[Mapping[str, RoundResult]]) -> Table:
    """A row for each person, with their result in each round."""
    headings = ["Rank", "Name", "Member", "Score", "Rounds played", "P&L", "Violations"]
    for number in range(1, len(rounds) + 1):
        headings += [f"Round {number} {what}" for what in ("seat", "floor", "score", "P&L", "violations")]
    return Table("Grades", tuple(headings), list(map(_grade, standings(people, rounds))))


def _grade(standing: Standing) -> list[Cell]:
    played = [result for result in standing.rounds if result]
    score = Decimal(f"{standing.mean_score:.1f}")
    row = [
        count(standing.rank),
        text(standing.person.name),
        text(standing.person.member),
        Cell(score, str(score), is_number=True),
        count(len(played)),
        profit(sum(to_the_cent(result.profit) for result in played)),
        count(sum(result.violations for result in played)),
    ]
    for result in standing.rounds:
        row += _round_cells(result) if result else [BLANK] * 5
    return row


def _round_cells(result: RoundResult) -> list[Cell]:
    figures = [count(result.floor_number), count(result.score), profit(result.profit), count(result.violations)]
    return [text(result.role), *figures]


def write_results(classroom: Classroom) -> Table:
    """Write the grades and the debriefs, and return the grades. A round that is being played counts as it stands."""
    folder, rounds = classroom.folder, classroom.results_so_far()
    table = grades(classroom.people, rounds)
    folder.write_table(folder.grades, list(map(key, table.headings)), table.rows)
    for number, results in enumerate(rounds, 1):
        path = folder.debriefs / f"round-{number}.txt"
        is_the_only_copy = any(not result.debrief for result in results.values()) and os.path.exists(path)
        if not is_the_only_copy:
            folder.write(path, _debriefs(classroom.people, results).encode())
    return table


def _debriefs(people: Sequence[Person], results: Mapping[str, RoundResult]) -> str:
    """One round's debriefs, each under its person's name."""
    debriefs = []
    for person in people:
        if result := results.get(person.member):
            lines = result.debrief or [f"Score {result.score}. The rest of this debrief was not kept."]
            debriefs.append("\n".join([person.name, *(f"  {line}" for line in lines), ""]))
    return "\n".join(debriefs)


def write_class_page(folder: ClassFolder, table: Table, keys: Mapping[str, str]) -> None:
    """Write the grades above `floor report`'s page for the journals. This replays every journal, so it is slow."""
    note = "The score is the mean over all the rounds, and a missed round counts as 0."
    first = FileReports("The class", None, [Report("grades", "Grades", tables=[_scores_only(table)], notes=[note])])
    names = [row[table.headings.index("Name")].shown for row in table.rows]
    write_atomically(folder.page, class_page(folder.journals, folder.reports, first, keys, names).encode())


def _scores_only(table: Table) -> Table:
    """The grades with only the score of each round, which is all that a page has room for. The CSV has the rest."""
    headings = table.headings
    kept = [place for place, name in enumerate(headings) if not name.startswith("Round ") or name.endswith(" score")]
    rows = [[row[place] for place in kept] for row in table.rows]
    return Table(table.title, tuple(headings[place] for place in kept), rows)
