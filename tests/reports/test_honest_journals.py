"""However an honest trainee plays, the trainer's drill gives him the score that he saw."""

import contextlib
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from floor.basics.commands import Cancel, MemberCommand, NewOrder
from floor.basics.errors import InputError
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import member_words
from floor.exchange.language.script import read_script
from floor.exchange.language.statements import Say
from floor.teaching.course.lessons import course_files, lesson_name
from floor.teaching.playback.differences import first_broken_seal
from tests.host.classes import arrive, new_class, run_for, run_until_a_task_is_set, send
from tests.language.lines import LINES
from tests.reports.sitting import CROWDED, QUIET, Trainee, class_rows, printed
from tests.screens.driver import live_state

FIXTURES = Path(__file__).parent / "fixtures"
ACTIONS = ("pause", "step", "faster", "slower", "hint", "give-up", "select", "display", "execute", "auto-quote", "buy")
TYPED = (
    "display c1", "display c2", "buy 1 50C @ 0.10", "quote 50C 5 @ 0.90 / 5 @ 1.30", "auto-quote off", "cancel c9",
    "auto-quote on width=3", "volatility 33", "ACME buy 1 50C", "wait 5s",
)  # fmt: skip
MOVES = st.one_of(
    st.tuples(st.just("do"), st.sampled_from(ACTIONS)),
    st.tuples(st.just("type"), st.sampled_from(TYPED)),
    st.tuples(st.just("wait"), st.integers(1, 9_000), st.sampled_from((33, 97, 250, 2_500))),
    st.tuples(st.just("rewind"), st.integers(0, 6)),
    st.tuples(st.sampled_from(("resume", "kill", "rewind_by", "to_next_task"))),
)
# Each round gets on with the drill as well, or few would ever reach its later tasks.
ROUNDS = st.lists(st.tuples(st.lists(MOVES, max_size=5), st.integers(1, 9_000)), min_size=2, max_size=6)
OPTIONS = st.sampled_from(((), ("--keymap", "vim"), ("--view", "own"), ("--exam",)))


def make_move(trainee, move, *details):
    if move == "rewind":
        trainee.do("rewind")
        for key in ["down"] * details[0] + ["enter"] if trainee.state.dialogs else ():
            trainee.workspace.press(key)
    elif move == "rewind_by":
        trainee.do("rewind")
        for key in ("1", "s", "enter") if trainee.state.dialogs else ():
            trainee.workspace.press(key)
    elif move == "kill":
        trainee.resume(killed=True)
    else:
        getattr(trainee, move)(*details)


@settings(max_examples=25, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(st.sampled_from((QUIET, CROWDED)), st.booleans(), st.booleans(), OPTIONS, ROUNDS)
def test_any_way_of_playing_is_graded_as_it_was_seen(text, from_a_handout, restarts, options, rounds):
    with tempfile.TemporaryDirectory() as scratch:
        drill, played, folder = Path(scratch, "drill.floor"), Path(scratch, "renamed.floor"), Path(scratch, "class")
        drill.write_text(text)
        played.write_text(printed("handout", drill) if from_a_handout else text)
        trainee = Trainee(played, folder / "ann.floor", "Ann O’Neil", *options)
        if restarts:
            trainee.to_next_task().do("hint").wait(700).restart()
        for number, (moves, millis) in enumerate(rounds):
            trainee.to_next_task().wait(millis, 241)
            if text == QUIET:
                trainee.type(f"display c{1 + number % 2}")
            for move in moves:
                make_move(trainee, *move)
        seen = trainee.seat.debrief()
        trainee.quit()

        (row,) = class_rows(folder, drill).values()

        assert (row["score"], row["attempts"]) == (seen.points, 1 + restarts), row["flags"]
        assert row["flags"] in (None, "left the exam and resumed it")
        assert [row[f"task_{task.number}"] == "passed" for task in seen.tasks] == [
            bool(task.passed) for task in seen.tasks
        ]


@pytest.mark.parametrize("path", [path for path in course_files() if read_script(path).tasks], ids=lesson_name)
def test_every_lesson_is_graded_by_its_name(path, folder):
    trainee = Trainee(path, folder / "ann.floor", "Ann")
    for task in read_script(path).tasks:
        trainee.to_next_task().wait(500)
        for step in task.solution[:3]:
            if isinstance(step.command, MemberCommand):
                trainee.type(member_words(step.command))
        trainee.wait(1_000).seat.give_up()
    seen = trainee.seat.debrief().points
    trainee.quit()
    row = class_rows(folder, lesson_name(path))["Ann"]
    assert (row["score"], row["flags"]) == (seen, None)


def test_a_resume_that_cannot_find_the_drill_keeps_what_was_done(drill, folder):
    played = Path(shutil.copy(drill, drill.with_name("mine.floor")))
    trainee = Trainee(played, folder / "ann.floor", "Ann").to_next_task().type("display c1")
    played.unlink()
    trainee.resume().type("ACME buy 1 50C").quit()
    assert class_rows(folder, drill)["Ann"]["score"] == 50


def test_a_journal_cut_short_anywhere_is_still_graded(drill, folder):
    drill.write_text(CROWDED)
    trainee = Trainee(drill, folder / "ann.floor", "Ann").to_next_task().do("hint").type("buy 1 50C @ 0.10").wait(600)
    journal = trainee.quit()
    lines = journal.read_text().splitlines(keepends=True)
    for length in range(lines.index("begin 1\n"), len(lines)):
        journal.write_text("".join(lines[:length]))
        row = class_rows(folder, drill)["Ann"]
        assert row["score"] is not None, (lines[length - 1], row["flags"])


def test_the_trainer_may_mend_his_wording_and_rename_his_venue(drill, folder):
    for name in ("strict", "stricter"):
        drill.with_name(f"{name}.toml").write_text('extends = "amex"\n[settings]\ndisplay-limit = "15s"\n')
    drill.write_text(QUIET.replace("venue amex", "venue strict.toml"))
    Trainee(drill, folder / "ann.floor", "Ann").pass_quiet_drill()
    drill.write_text(
        QUIET.replace("venue amex", "venue stricter.toml").replace("Two orders", "Orders").replace("And", "Now")
    )
    assert class_rows(folder, drill)["Ann"]["score"] == 100


def test_a_day_with_no_tasks_is_graded_on_its_score(drill, folder):
    drill.write_text(CROWDED.partition("task")[0] + "closes-at 09:30:10\n")
    trainee = Trainee(drill, folder / "ann.floor", "Ann").to_next_task().wait(2_000).type("buy 1 50C").wait(9_000)
    seen = trainee.seat.debrief().points
    trainee.quit()
    assert seen is not None
    assert class_rows(folder, drill)["Ann"]["score"] == seen


@pytest.mark.parametrize("resumed", [False, True])
def test_a_journal_of_the_first_release_is_graded(resumed, folder):
    journal, drill = FIXTURES / "format-1-journal.floor", FIXTURES / "format-1-drill.floor"
    if resumed:
        journal = Trainee(drill, folder / "ann.floor", "Ann").resume(journal).quit()
    row = class_rows(journal, drill)["Ann"]
    assert (row["score"], row["flags"]) == (100, None)


def test_a_hosted_drill_is_graded_though_a_link_drops_and_the_round_is_ended(drill, folder):
    drill.write_text(CROWDED)
    classroom = new_class(folder, drill)
    people = arrive(classroom, "Ann", "Bob")
    classroom.open()
    run_until_a_task_is_set(classroom)
    send(classroom, people[0], "buy 1 50C @ 0.10")
    run_for(classroom, 6)
    classroom.floors.of(people[1]).mark_away(people[1])
    run_for(classroom, 8)
    classroom.end_round()
    rows = class_rows(classroom.folder.journals, drill)
    assert [(rows[person.name]["score"], rows[person.name]["flags"]) for person in people] == [
        (classroom.record.results[0][person.member].score, None) for person in people
    ]


def test_a_retry_after_the_model_answer_costs_what_it_did(drill, folder):
    trainee = Trainee(drill, folder / "ann.floor", "Ann").to_next_task().do("give-up")
    trainee.seat.model_answer(1)
    trainee.seat.retry(1)
    trainee.pass_quiet_drill()
    assert class_rows(folder, drill)["Ann"]["score"] == trainee.seat.debrief().points < 95


def test_a_stored_journal_keeps_its_seals():
    journal = read_script(FIXTURES / "sealed.floor")
    assert journal.seals
    assert first_broken_seal(journal) is None


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_saving_a_journal_another_way_breaks_no_seal(encoding, drill, folder):
    journal = Trainee(drill, folder / "z.floor", "Zoë “Z” d’Arc").pass_quiet_drill()
    journal.write_bytes(journal.read_text().replace("\n", "\r\n").encode(encoding))
    assert [row["score"] for row in class_rows(folder, drill).values()] == [100]


def test_whatever_is_typed_on_a_live_day_breaks_no_seal(folder):
    seat = live_state("--name", "Ann", "--journal", str(folder / "ann.floor")).seat
    odd = [Say("“So” – he said \x1b"), NewOrder("SPEC", "buy", 1, "oct 50c", 500, "Mine"), Cancel("SPEC", "MINE")]
    for statement in [*odd, *map(parse_line, LINES)]:
        with contextlib.suppress(InputError):
            seat.submit(statement)
    seat.close_market()
    journal = read_script(seat.journal_path)
    assert len(journal.sent_from) > 20
    assert first_broken_seal(journal) is None
