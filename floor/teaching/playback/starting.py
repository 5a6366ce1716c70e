"""Starting a market for people to sit at: from opening statements, a script, or a journal to carry on from."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from floor.basics.commands import Wait, WaitUntil
from floor.basics.errors import InputError
from floor.exchange.language import statements as s
from floor.exchange.language.script import Script, read_script
from floor.exchange.language.seals import as_read_back
from floor.simulation.market.controls import GoLive
from floor.simulation.market.history import Moment
from floor.simulation.market.journal import THIS_RELEASE, Journal
from floor.simulation.market.market import Market
from floor.simulation.rivals.entry import enter_rivals
from floor.teaching.course.lessons import earlier_versions, find_script
from floor.teaching.playback.differences import ReplayCheck, ReplayDifference, first_broken_seal
from floor.teaching.playback.earlier_verdicts import EarlierVerdicts
from floor.teaching.playback.player import NOT_PLAYED, ScriptPlayer
from floor.teaching.playback.stored_score import stored_score


class ResumedDay(NamedTuple):
    """A market at the end of a journal, for the launcher to seat a person in."""

    market: Market
    notices: list[str]
    """What the person should be told as they sit down."""


def start_day(opening: list[s.Statement], journal: Journal | None) -> Market:
    """Start a live day that these statements set up."""
    market = Market(journal)
    for statement in opening:
        market.submit(statement)
    market.start = market.moment
    return market


def start_script(
    script: Script, journal: Journal, source: str = "", *, exam: bool = False, started: str = ""
) -> Market:
    """Start a demo, a drill, or the playback of a journal."""
    market = Market(journal, live=not script.is_journal)
    market.source = source
    if script.is_journal:
        market.submit(s.PlaybackOf(Path(script.name).name))
    else:
        if source:
            market.submit(s.Source(source))
        if started and script.tasks:
            market.submit(s.Started(started))
        if exam:
            market.submit(s.Exam())
    market.playback = player = ScriptPlayer(market, script)
    player.start()
    market.start = market.moment
    return market


def resume(script: Script, journal: Journal, on_progress: Callable[[float], None] = lambda share: None) -> ResumedDay:
    """Replay a journal to its end, and start the crowd afresh from that market."""
    market = Market(journal, live=False)
    market.source = script.text_of(s.Source)
    notices = _mark_if_not_their_own(market, script, journal.trainee)
    with journal.in_one_go():
        replayed = replay_into(market, script, on_progress)
    if replayed.difference:
        notices.insert(0, str(replayed.difference))
    drill = market.state.seating.first.drill
    score = stored_score(script, market, market.state.seating.first, replay_differs=bool(replayed.difference))
    if score.today is not None or (score.note and not drill.tasks):
        notices.append(score.note)
    if _may_have_rivals(market, script):
        enter_rivals(market, (statement for _, statement in script.lines), in_background=True)
    market.submit(GoLive())

    if not drill.finished:
        market.playback = player = _player_of_drill(market)
        if player:
            player.pick_up(replayed.task_ended, replayed.played_since)
        else:
            give_up_remaining_tasks(market)
            notices.append(f"The drill {market.source} has moved or changed, so its remaining tasks are given up.")
    market.start = market.moment if market.playback or replayed.first_wait is None else replayed.first_wait
    return ResumedDay(market, notices)


def _may_have_rivals(market: Market, journal: Script) -> bool:
    """Whether to enter the rivals for a resumed day. A final score stands, and only their own release replays them."""
    seat = market.state.seating.first
    if seat.has_rivals:
        return journal.release == THIS_RELEASE
    return not market.state.is_over or seat.recorded_score is None or seat.recorded_score.total.provisional


class Replayed(NamedTuple):
    """What was learnt in replaying a journal, for carrying on from it."""

    difference: ReplayDifference | None
    first_wait: Moment | None
    task_ended: int
    """When the last task ended. `played_since` holds the lines after that, with their times."""
    played_since: list[tuple[int, s.Statement]]


def replay_into(market: Market, script: Script, on_progress: Callable[[float], None] = lambda share: None) -> Replayed:
    """Send a journal's lines to a new market, and mark that market's own journal as resumed from them."""
    check, verdicts, drill = ReplayCheck(script), EarlierVerdicts(script, market), market.state.seating.first.drill
    first_wait, task_ended = None, market.exchange.now
    played_since: list[tuple[int, s.Statement]] = []
    for line, statement in script.lines:
        on_progress(line / script.lines[-1][0])
        if first_wait is None and isinstance(statement, Wait | WaitUntil):
            first_wait = market.moment
        in_task = drill.current is not None
        if not isinstance(statement, NOT_PLAYED):
            check.observe(line, statement, market.submit(statement))
            verdicts.observe(line, statement, replay_differs=bool(check.difference))
        played_since.append((market.exchange.now, statement))
        if in_task:
            task_ended, played_since = market.exchange.now, []
    # The new journal's digest is of today's replay, so it must say if that was not what the trainee saw.
    differs = check.difference.line if check.difference and check.difference.cause != "parent" else None
    journal_format = script.journal_format or s.JOURNAL_VERSION
    market.submit(s.Resumed(journal_format, differs, None if journal_format in s.RELEASE_OF_FORMAT else script.release))
    return Replayed(check.difference, first_wait, task_ended, played_since)


def _mark_if_not_their_own(market: Market, script: Script, trainee: str) -> list[str]:
    """Mark the new journal as a playback if the old one is edited or someone else's, since it is sealed afresh."""
    earlier_trainee = script.text_of(s.Trainee)
    is_same_name = as_read_back(earlier_trainee).casefold() == as_read_back(trainee).casefold()
    if earlier_trainee and trainee and not is_same_name:
        cause = f"This journal is {earlier_trainee}'s"
    elif first_broken_seal(script):
        cause = "This journal has been edited"
    else:
        return []
    market.submit(s.PlaybackOf(Path(script.name).name))
    return [f"{cause}, so what follows is practice and earns no score in a report."]


def _player_of_drill(market: Market) -> ScriptPlayer | None:
    """The player of a resumed drill, if its script is still to be had and has the same goals."""
    if not market.source:
        return None
    try:
        paths = [find_script(market.source), *earlier_versions(market.source)]
        versions = [read_script(path) for path in paths]
    except InputError:
        return None
    recorded_goals = [task.goals for task in market.state.seating.first.drill.tasks]
    for script in versions:
        if [task.goals for task in script.tasks] == recorded_goals:
            return ScriptPlayer(market, script)
    return None


def give_up_remaining_tasks(market: Market) -> None:
    drill = market.state.seating.first.drill
    while not drill.finished:
        market.submit(s.GiveUp() if drill.current else s.Begin(len(drill.attempts) + 1))
