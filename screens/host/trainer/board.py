"""The leaderboard of the round, and the standings over all the rounds that have been finished."""

from typing import Final

from floor.analysis.scoring.day_score import PASS_MARK
from floor.basics.prices import DOLLAR, format_money
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.leaderboard import Entrant, ranked_by_role
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.standings import Standing, standings
from screens.host.trainer.page import ListedRow, PeoplePage, columns_for
from screens.text import Line, Span, bar, cells, fit, tinted

_NARROWEST: Final = 39
_RANK: Final = 3
_FIGURES: Final = 21  # the score, the P&L, the risk and the violations
_ROOM_FOR_WORDS: Final = 50
_LONGEST_NAME: Final = 24
_SHORTEST_BAR: Final = 6
_FLAGS: Final = {"active": ("", ""), "idle": ("idle", "warn"), "stuck": ("STUCK", "badge"), "away": ("away", "dim")}
_BRIEF_FLAGS: Final = {"active": "", "idle": "z", "stuck": "!", "away": "○"}
_LIMIT_ROLES: Final = {"ok": "", "near": "warn", "over": "bad"}


class BoardPage(PeoplePage):
    def __init__(self, classroom: Classroom) -> None:
        super().__init__(classroom)
        self.entrants: dict[Person, Entrant] = {}
        """Each person's row. The trainer's terminal updates a few of them in every frame."""

    def lines(self, width: int, height: int) -> list[Line]:
        entrants = [self.entrants[person] for person in self.classroom.people if person in self.entrants]
        if not entrants:
            return [[(" Nobody has joined yet.", "dim")]]
        roles, foot = ranked_by_role(entrants), [*self._note_on_the_scores(entrants), *_help_wanted(entrants)]
        height -= len(foot)
        columns = columns_for(len(entrants), len(roles) - 1, _NARROWEST, width, height)
        layout = BoardColumns(width // columns - 1, entrants)
        rows = []
        for role, ranked in roles.items():
            heading = layout.heading(f"{role.capitalize()}s")
            rows += [ListedRow(one.person, layout.row(rank, one), heading) for rank, one in ranked]
        lines = self.in_columns(rows, columns, width, height)
        return [*lines, *[[]] * (height - len(lines)), *foot]

    def _note_on_the_scores(self, entrants: list[Entrant]) -> list[Line]:
        is_under_way = self.classroom.record.opened and not self.classroom.record.round_is_over
        provisional: list[Line] = [[(" Scores are provisional until the close.", "dim")]] if is_under_way else []
        return _why_scores_are_low(entrants) or provisional


class BoardColumns:
    """How one column of the board shares its width between names, bars and figures."""

    def __init__(self, width: int, entrants: list[Entrant]) -> None:
        self._flag_width = 6 if width >= _ROOM_FOR_WORDS else 1
        spare = width - _RANK - _FIGURES - self._flag_width
        has_floors = len({one.place.floor_number for one in entrants}) > 1
        self._floor_width = 6 if has_floors and spare > _LONGEST_NAME else 0
        spare -= self._floor_width
        longest = max(11, *(cells(one.person.name) + 1 for one in entrants))
        self._name_width = min(spare, longest, _LONGEST_NAME)
        if spare - self._name_width < _SHORTEST_BAR:
            self._name_width = spare
        self._bar_width = spare - self._name_width

    def heading(self, role: str) -> Line:
        floors = "floor ".rjust(self._floor_width) if self._floor_width else ""
        figures = f"{floors}{'score':>{self._bar_width + 5}}{'P&L':>8} risk viol" + " " * self._flag_width
        return tinted([*fit([(role, "heading")], _RANK + self._name_width - 2), (figures, "dim")], "strip")

    def row(self, rank: int, entrant: Entrant) -> Line:
        result, is_away = entrant.result, entrant.engagement == "away"
        name = fit([(entrant.person.name, "dim" if is_away else "strong")], self._name_width)
        flag, flag_role = _FLAGS[entrant.engagement]
        if len(flag) > self._flag_width:
            flag = _BRIEF_FLAGS[entrant.engagement]
        if result is None:
            return [(" " * _RANK, ""), *name, (" not here", "dim")]
        line: Line = [(f"{rank:>{_RANK - 1}} ", "warn strong" if rank == 1 and result.score else "dim"), *name]
        if self._floor_width:
            line.append((f"{entrant.place.floor_number} ".rjust(self._floor_width), "dim"))
        score_role = "good" if result.score >= PASS_MARK else "accent"
        return [
            *line,
            *bar(result.score / 100, self._bar_width, score_role),
            (f"{result.score:>3}", f"{score_role} strong"),
            money_column(result.profit, 8),
            _risk(entrant),
            (f"{result.violations or '·':>4} ", "bad" if result.violations else "faint"),
            (flag, flag_role),
        ]


def money_column(amount: int, width: int) -> Span:
    """An amount in whole dollars, or in thousands where those do not fit."""
    dollars = round(amount / DOLLAR)
    text = format_money(dollars * DOLLAR, signed=True)
    if len(text) >= width:
        text = format_money(round(dollars / 1_000) * DOLLAR, signed=True) + "k"
    role = "good" if dollars > 0 else "ask"
    return text.rjust(width), role if dollars else "dim"


def _risk(entrant: Entrant) -> Span:
    """How much a person is using of the risk limit that they are nearest to."""
    limit = entrant.nearest_limit
    if limit is None:
        return " " * 5, ""
    return f"{min(limit.used, 9.99):>5.0%}", _LIMIT_ROLES[limit.state]


def _why_scores_are_low(entrants: list[Entrant]) -> list[Line]:
    """A note on the early cap. People's own screens leave it out, so they show higher scores than the board does."""
    for one in entrants:
        if one.early and one.result and one.early.so_far.points > one.result.score:
            return [[(f" Provisional, and capped by the time played. {one.early.when_it_counts}", "dim")]]
    return []


def _help_wanted(entrants: list[Entrant]) -> list[Line]:
    """A line that names everyone who is stuck or idle, since the board may not have room for their rows."""
    line: Line = []
    for engagement in ("stuck", "idle"):
        if names := [one.person.name for one in entrants if one.engagement == engagement]:
            line += [
                (f" {_BRIEF_FLAGS[engagement]} {len(names)} {engagement}: ", "warn strong"),
                (f"{', '.join(names)}  ", ""),
            ]
    return [line] if line else []


_NAME: Final = 18
_MOST_ROUNDS_SHOWN: Final = 6


class StandingsPage(PeoplePage):
    def lines(self, width: int, height: int) -> list[Line]:
        rounds = self.classroom.record.results
        if not rounds:
            return [[(" The standings begin when the first round ends.", "dim")]]
        table = standings(self.classroom.people, rounds)
        numbers = range(1, len(rounds) + 1)[-_MOST_ROUNDS_SHOWN:]
        narrowest = 4 + _NAME + 6 + 4 * len(numbers) + 1
        columns = columns_for(len(table), 0, narrowest, width, height - 1)
        bar_width = max(0, width // columns - narrowest - 1)
        figures = f"{'mean':>{bar_width + 6}}" + "".join(f"R{number}".rjust(4) for number in numbers)
        heading = tinted([*fit([("Standings", "heading")], 4 + _NAME), (figures, "dim")], "strip")
        rows = [ListedRow(standing.person, _row(standing, bar_width), heading) for standing in table]
        note: Line = [(" By mean score. A missed round counts as 0.", "dim")]
        return [*self.in_columns(rows, columns, width, height - 1), note]


def _row(standing: Standing, bar_width: int) -> Line:
    role = "good" if standing.mean_score >= PASS_MARK else "accent"
    scores = (str(result.score) if result else "–" for result in standing.rounds[-_MOST_ROUNDS_SHOWN:])
    return [
        (f"{standing.rank:>3} ", "warn strong" if standing.rank == 1 else "dim"),
        *fit([(standing.person.name, "strong")], _NAME),
        *bar(standing.mean_score / 100, bar_width, role),
        (f"{standing.mean_score:>6.1f}", f"{role} strong"),
        ("".join(score.rjust(4) for score in scores), "dim"),
    ]
