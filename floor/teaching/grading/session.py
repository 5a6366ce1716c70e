"""The short account of one file's session, with the working of its score."""

from collections.abc import Mapping
from dataclasses import replace

from floor.analysis.reports.model import BLANK, Cell, Report, Table, count, profit, text
from floor.basics.prices import DOLLAR
from floor.basics.times import format_moment
from floor.exchange.language import statements as s
from floor.exchange.language.narration import plain_narration
from floor.exchange.language.script import Script
from floor.simulation.market.market import Market
from floor.simulation.market.seating import RecordedScore
from floor.simulation.seats.debrief import DayReview, Debrief
from floor.simulation.seats.result_review import PlayersResult, ResultReview
from floor.teaching.playback.stored_score import StoredScore


def session_report(
    script: Script, market: Market, result: Debrief, score: StoredScore, keys: Mapping[str, str], no_score: str
) -> Report:
    """The report on one file. Tasks name `keys`, and a reason for `no_score` takes the place of any points."""
    figures = {
        "Trainee": text(script.text_of(s.Trainee)),
        "Seat": text(result.seat),
        "Venue": text(market.exchange.venue.name),
        "Date": text(market.exchange.date.isoformat()),
        "Until": text(format_moment(result.ended, result.ended)),
        "Score": count(score.points),
    }
    if score.today is not None:
        figures["Score today"] = count(score.today)
    if script.release:
        figures["Release"] = text(script.release.name)
    if no_score:
        return Report("session", "The session", [text(f"No score: {no_score}.", "bad")], figures)

    tables: list[Table] = []
    notes: list[str] = []
    if result.score:
        working = [[text(what), count(points)] for what, points in result.score.working]
        tables = [_tasks_table(result, keys), Table("Score", ("For", "Points"), working)]
        if not script.is_journal:
            notes = ["This is the drill itself, so its tasks were done by their model solutions."]
        notes += filter(None, [result.caveat])
    elif result.day:
        tables, notes = _day_tables(result.day), _day_notes(result.day, score.recorded)
    if score.recorded:
        tables = [shown for table in tables for shown in _as_recorded(table, score.recorded, score.today)]
    return Report("session", "The session", [text(score.remark)] if score.remark else [], figures, None, tables, notes)


def _tasks_table(result: Debrief, keys: Mapping[str, str]) -> Table:
    rows = [
        [
            count(task.number),
            text(task.verdict, "good" if task.passed else "bad"),
            text(plain_narration(task.instruction, keys)),
        ]
        for task in result.tasks
    ]
    return Table("Tasks", ("Task", "Verdict", "Instruction"), rows)


def _day_tables(day: DayReview) -> list[Table]:
    parts = [[text(part.name), count(part.points), count(part.maximum), text(part.note)] for part in day.score.parts]
    tables = [Table("Score", ("For", "Points", "Out of", "Why"), parts)]
    tables += _result_tables(day.result)
    if day.profit:
        rows = [[text(name), profit(amount)] for name, amount in (*day.profit.rows, ("Total", day.profit.total))]
        tables.append(Table("P&L by cause", ("Cause", "Amount"), rows))
    if day.moments:
        moments = [[text(day.when(one.at)), text(one.what), text(one.better)] for one in day.moments]
        tables.append(Table("Costliest moments", ("Time", "What happened", "What would have been better"), moments))
    return tables


def _result_tables(result: ResultReview) -> list[Table]:
    sources = [*((row.name, row.amount) for row in result.rows), ("Total", result.own.result)]
    tables = [
        Table("Result by source", ("Source", "Amount"), [[text(name), profit(amount)] for name, amount in sources])
    ]
    if result.rivals:
        rows = [
            [text(one.name.capitalize()), *_by_quarters(one, result)] for one in (result.own, *reversed(result.rivals))
        ]
        headings = "Player", "After a quarter", "At half time", "After three quarters", "At the close"
        tables.append(Table("Beside the simulated players", headings, rows))
    if result.outdone:
        rows = [[text(decision.text)] for decision in result.outdone]
        tables.append(Table(result.outdone_heading, ("Decision",), rows))
    return tables


def _by_quarters(player: PlayersResult, result: ResultReview) -> list[Cell]:
    places = ((len(result.rivals[0].curve) - 1) * quarter // 4 for quarter in (1, 2, 3))
    amounts = (player.curve[place] if place < len(player.curve) else None for place in places)
    return [
        BLANK if amount is None else profit(round(amount / DOLLAR) * DOLLAR) for amount in (*amounts, player.result)
    ]


def _day_notes(day: DayReview, recorded: RecordedScore | None) -> list[str]:
    cap = recorded.total.remark if recorded else day.score.cap_in_words
    autopilot = f"{day.autopilot} played some or all of this day." if day.autopilot else ""
    return list(filter(None, (cap, autopilot, *day.result.caveats, day.result.volatility)))


def _as_recorded(table: Table, recorded: RecordedScore, today: int | None) -> list[Table]:
    """Put the recorded parts in the table of the score. Where a day would score otherwise today, both are given."""
    if table.title != "Score":
        return [table]
    if "Out of" not in table.headings:
        return [replace(table, rows=[[text(part.text), count(part.points)] for part in recorded.parts])]
    rows = []
    for part in recorded.parts:
        name, _, why = part.text.partition(": ")
        rows.append([text(name), count(part.points), count(part.maximum), text(why)])
    return [replace(table, rows=rows), *([] if today is None else [replace(table, title="Score today")])]
