"""What the pages of the trainer's screen have in common."""

from math import ceil
from typing import NamedTuple

from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from screens.text import Line, fit


class ListedRow(NamedTuple):
    """A person's line, and the heading that it comes under, if any."""

    person: Person
    line: Line
    heading: Line


class TrainerPage:
    """What fills the trainer's screen below its header. The screen shows one at a time."""

    keys: tuple[tuple[str, str], ...] = ()
    """The page's own keys, each with its label, for the footer."""

    def __init__(self, classroom: Classroom) -> None:
        self.classroom = classroom
        self.selected: Person | None = None
        """The person on whom keys such as `m` act."""

    def lines(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def press(self, key: str) -> bool:
        """Take a key that means something here, and say whether it did."""
        return False


class PeoplePage(TrainerPage):
    """A page that lists people, of whom one can be selected."""

    keys = (("↑↓", "choose"), ("Enter", "look"), ("m", "message"))

    def __init__(self, classroom: Classroom) -> None:
        super().__init__(classroom)
        self._listed: list[Person] = []
        self._rows_in_a_column = 1

    def press(self, key: str) -> bool:
        column = self._rows_in_a_column
        steps = {"up": -1, "down": 1, "left": -column, "right": column, "pageup": -column, "pagedown": column}
        people = self._listed
        if key not in steps or not people:
            return False
        index = people.index(self.selected) + steps[key] if self.selected in people else 0
        self.selected = people[max(0, min(len(people) - 1, index))]
        return True

    def in_columns(self, rows: list[ListedRow], columns: int, width: int, height: int) -> list[Line]:
        """Lay rows out down each column in turn. If they do not all fit, show the screenful with the selection."""
        self._listed = [row.person for row in rows]
        heights = range(max(2, ceil(len(rows) / columns)), height + 1)
        shortest = next((tall for tall in heights if len(_flow(rows, tall)) <= columns), None)
        tall = self._rows_in_a_column = shortest or max(2, height - 1)
        flowed = _flow(rows, tall)
        more: list[Line] = []
        if len(flowed) > columns:
            holding = (index for index, column in enumerate(flowed) if self.selected in dict(column))
            number = next(holding, 0) // columns
            more = [[(f" Page {number + 1} of {ceil(len(flowed) / columns)}: → shows more.", "dim")]]
            flowed = flowed[number * columns : (number + 1) * columns]
        lines: list[Line] = [[] for _ in range(tall)]
        for column in flowed:
            for line, (person, row) in zip(lines, [*column, *[(None, [])] * tall], strict=False):
                line.extend(self._marked(person, fit(row, width // columns - 1)))
        if 2 * tall <= height + 1:  # a small class is spread out, since the room reads it from afar
            lines = [spaced for line in lines for spaced in (line, [])][:-1]
        return [*lines, *more]

    def _marked(self, person: Person | None, row: Line) -> Line:
        if person is None or person is not self.selected:
            return [(" ", ""), *row]
        return [("▸", "accent"), *((text, role if role == "badge" else f"{role} selected") for text, role in row)]


def _flow(rows: list[ListedRow], height: int) -> list[list[tuple[Person | None, Line]]]:
    """Split rows into columns. Each begins with the heading in force, and none ends with a heading."""
    columns: list[list[tuple[Person | None, Line]]] = [[]]
    heading: Line = []
    for row in rows:
        lines_needed = 1 if row.heading == heading else 2
        if len(columns[-1]) + lines_needed > height:
            columns.append([])
            heading = []
        if row.heading != heading:
            heading = row.heading
            columns[-1].append((None, heading))
        columns[-1].append((row.person, row.line))
    return columns


def columns_for(people: int, headings: int, narrowest: int, width: int, height: int) -> int:
    """The fewest columns that hold everyone, or else as many as fit."""
    return max(1, min(ceil((people + headings) / max(1, height - 1)), width // narrowest))
