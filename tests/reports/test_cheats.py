"""Each cheat gets no score and a reason, and takes nothing from an honest classmate."""

import re
import shutil
from pathlib import Path

import pytest

from floor.exchange.language.script import parse_script
from floor.simulation.market.journal import Journal
from floor.teaching.playback.starting import start_script
from screens.cli.main import main
from tests.reports.sitting import CROWDED, QUIET, Trainee, class_rows, reported
from tests.screens.driver import live_state

FIXTURES = Path(__file__).parent / "fixtures"
MARKS = "sent|seal|digest|started|playback-of|release|judged|scored"


def without(keywords, text):
    return re.sub(f"(?m)^({keywords})\\b.*\n", "", text)


def as_format_1(text):
    return without(MARKS, text).replace("journal 3", "journal 1")


def as_the_release_wrote(text):
    return re.sub("(?m)^venue .*", "venue amex", as_format_1(text))


def edit(path, change):
    text = path.read_text()
    assert change(text) != text
    path.write_text(change(text))


def refusal(folder, drill, *options):
    row = class_rows(folder, drill, *options)["Bob"]
    assert row["score"] is None
    return row["flags"]


@pytest.fixture
def anns(drill, folder):
    journal = Trainee(drill, folder / "ann.floor", "Ann").pass_quiet_drill()
    yield journal
    assert class_rows(folder, drill)["Ann"]["score"] == 100


def played_back(journal, name="Bob"):
    watcher = Trainee(journal, journal.with_name("bob.floor"), name)
    while watcher.state.playback.scripted:
        watcher.seat.step()
    return watcher.quit()


def scores_in_other_reports(folder):
    document = reported(folder)
    in_trainees = [row["score"] for row in document["trainees"]["tables"]["trainees"] if row["name"] == "Bob"]
    in_sessions = [file["session"]["figures"]["score"] for file in document["files"] if "Bob" in file["title"]]
    return {*in_trainees, *in_sessions}


def test_a_playback_casts_no_doubt_on_its_original(anns, drill, folder):
    played_back(anns)
    assert "playback of ann.floor" in refusal(folder, drill)
    assert class_rows(folder, drill)["Ann"]["flags"] is None
    assert scores_in_other_reports(folder) == {None}


def test_watching_ones_own_journal_is_no_attempt(anns, drill, folder):
    played_back(anns, "Ann")
    assert class_rows(folder, drill)["Ann"]["attempts"] == 1


@pytest.mark.parametrize(
    "disguise",
    [lambda text: without("playback-of", text), lambda text: without(MARKS, text), as_format_1, as_the_release_wrote],
)
def test_a_playback_without_its_marks(disguise, anns, drill, folder):
    edit(played_back(anns), disguise)
    assert re.search("edited|a copy", refusal(folder, drill))
    assert scores_in_other_reports(folder) == {None}


@pytest.mark.parametrize("nudge", ["", "1"])
def test_a_copy_under_another_name(nudge, anns, drill, folder):
    text = anns.read_text().replace('"Ann"', '"Bob"')
    (folder / "bob.floor").write_text(re.sub("(?m)^(at .*).$", rf"\g<1>{nudge}", text) if nudge else text)
    assert "edited" in refusal(folder, drill)
    assert "times as Bob" in class_rows(folder, drill)["Ann"]["flags"]
    assert scores_in_other_reports(folder) == {None}


@pytest.mark.parametrize("edited_first", [False, True])
def test_a_classmates_journal_resumed(edited_first, anns, drill, folder, tmp_path):
    copy = Path(shutil.copy(anns, tmp_path))
    if edited_first:
        edit(copy, lambda text: text.replace('"Ann"', '"Bob"'))
    journal = Trainee(drill, tmp_path / "bob.floor", "Bob").resume(copy).quit()
    shutil.copy(journal, folder)
    assert "playback" in refusal(folder, drill)


def test_the_drill_file_itself(anns, drill, folder):
    (folder / "bob.floor").write_text(f'trainee "Bob"\n{QUIET}')
    assert "drill file" in refusal(folder, drill)
    assert [row["name"] for row in reported(folder)["trainees"]["tables"]["trainees"]] == ["Ann", "model solution"]


@pytest.mark.parametrize("disguise", [str, as_the_release_wrote])
@pytest.mark.parametrize(
    ("harder", "easier", "why"),
    [
        ("within 40s", "within 4m", "task 1 has another deadline"),
        ("  goal no violation member=SPEC\n", "", "task 2 has other goals"),
        ("seat SPEC", "seat SPEC\nset display-limit 5m", "the drill has 'ACME buy 10"),
        ("sell 10", "sell 1", "the drill has 'ACME sell 10"),
        ("wait 3s", "wait 4s", "the drill has 'ACME sell 10"),
        ("wait 3s", "", "the drill has 'ACME sell 10"),
    ],
)
def test_an_easier_copy(harder, easier, why, disguise, drill, folder):
    copy = drill.with_name("easy.floor")
    copy.write_text(QUIET.replace(harder, easier))
    journal = Trainee(copy, folder / "bob.floor", "Bob").pass_quiet_drill()
    journal.write_text(disguise(journal.read_text()))
    assert why in refusal(folder, drill)


@pytest.mark.parametrize(
    ("change", "why"),
    [('[settings]\ndisplay-limit = "5m"', "another display-limit"), ('remove = ["amex-590-fines"]', "other rules")],
)
def test_an_easier_venue(change, why, drill, folder):
    drill.with_name("amex.toml").write_text(f'extends = "amex"\n{change}\n')
    copy = drill.with_name("easy.floor")
    copy.write_text(QUIET.replace("venue amex", "venue amex.toml"))
    Trainee(copy, folder / "bob.floor", "Bob").pass_quiet_drill()
    assert why in refusal(folder, drill)


def test_a_stretched_deadline_that_is_then_put_back(drill, folder):
    copy = drill.with_name("easy.floor")
    copy.write_text(QUIET.replace("within 40s", "within 59s"))
    trainee = Trainee(copy, folder / "bob.floor", "Bob").to_next_task().wait(45_000, 250).type("display c1")
    edit(trainee.to_next_task().type("display c2").quit(), lambda text: text.replace("within 59s", "within 40s"))
    assert "it was edited" in refusal(folder, drill)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: without("used hint", text),
        lambda text: re.sub("used hint\nseal .*\n", "", text),
        lambda text: text.replace("at 09:30:35.000", "at 09:30:34.900"),
        lambda text: text.replace("\ntask", "\nexam\ntask", 1),
        lambda text: text.replace("begin 1\n", "begin 1\nSPEC display c1\n"),
    ],
)
def test_an_edited_journal(change, drill, folder):
    trainee = Trainee(drill, folder / "bob.floor", "Bob").to_next_task().do("hint").wait(35_000, 250)
    edit(trainee.type("display c1").to_next_task().type("display c2").quit(), change)
    assert re.search("edited|does not follow", refusal(folder, drill))


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("seed=7", "seed=5"),
        lambda text: text,
        lambda text: as_the_release_wrote(without("marks", text)).replace("amex", "composite"),
    ],
)
def test_another_crowd(change, drill, folder):
    drill.write_text(CROWDED.replace("seed=5", "seed=7"))
    journal = Trainee(drill, folder / "bob.floor", "Bob").to_next_task().wait(4_000).quit()
    journal.write_text(change(journal.read_text()))
    drill.write_text(CROWDED)
    assert "does not follow" in refusal(folder, drill)


def test_deleting_the_crowds_orders(drill, folder):
    drill.write_text(CROWDED)
    trainee = Trainee(drill, folder / "bob.floor", "Bob").to_next_task().wait(8_000)
    edit(trainee.quit(), lambda text: re.sub("(?m)^(ACME|BOLT) (buy|sell).*\n", "", text, count=1))
    assert "it was edited" in refusal(folder, drill)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("scored 50", "scored 100"),
        lambda text: text.replace("judged 2 failed", "judged 2 passed"),
        lambda text: re.sub("crowd=[0-9]+", "crowd=2", text),
        lambda text: without("release", text).replace("journal 3", "journal 2"),
        lambda text: without("digest", text),
        lambda text: without("sent|seal|digest|started|release", text).replace("journal 3", "journal 1"),
        lambda text: text + "scored 100 method=2\nat 09:40:00\n",
    ],
)
def test_a_better_result_or_an_older_release_written_in(change, drill, folder):
    trainee = Trainee(drill, folder / "bob.floor", "Bob").to_next_task().type("display c1")
    edit(trainee.to_next_task().do("give-up").quit(), change)
    assert "it was edited" in refusal(folder, drill)
    assert reported(folder)["files"][0]["session"]["figures"]["score"] is None


def test_a_better_score_on_an_unsealed_last_line(drill, folder):
    trainee = Trainee(drill, folder / "bob.floor", "Bob").to_next_task().type("display c1")
    edit(trainee.to_next_task().do("give-up").quit(), lambda text: text + "scored 100 method=2\n")
    assert class_rows(folder, drill)["Bob"]["score"] == 50


def test_the_result_of_an_easier_copy_with_the_drills_lines_put_back(drill, folder):
    harder = QUIET.replace('task "And this one."', 'task "And this one."\n  for 35s').replace(
        "  goal displayed order=c2\n", ""
    )
    drill.write_text(harder)
    copy = drill.with_name("easy.floor")
    copy.write_text(harder.replace("sell 10 50C @ 1.15", "sell 10 50C @ 1.45"))  # which needs no display
    trainee = Trainee(copy, folder / "bob.floor", "Bob").to_next_task().type("display c1")
    edit(trainee.to_next_task().wait(36_000, 250).quit(), lambda text: text.replace("@ 1.45", "@ 1.15"))
    assert "scored 100" in (folder / "bob.floor").read_text()
    assert class_rows(folder, drill)["Bob"]["score"] == 50 - 10


@pytest.mark.parametrize("change", [str, lambda text: without("played-by", text)])
def test_the_autopilots_day(change, drill, folder):
    seat = live_state("--autopilot", "--name", "Bob", "--journal", str(folder / "bob.floor")).seat
    seat.step()
    seat.close_market()
    seat.journal_path.write_text(change(seat.journal_path.read_text()))
    assert re.search("autopilot|edited", refusal(folder, drill))


def test_a_journal_that_was_not_sat_as_an_exam(drill, folder):
    Trainee(drill, folder / "ann.floor", "Ann", "--exam").pass_quiet_drill()
    Trainee(drill, folder / "bob.floor", "Bob").pass_quiet_drill(after=3_000)
    rows = class_rows(folder, drill)
    assert [(row["exam"], row["flags"]) for row in rows.values()] == [("yes", None), ("no", "not sat as an exam")]
    assert refusal(folder, drill, "--exam") == "it was not sat as an exam"


def test_a_sealed_exam_with_a_hint_in_it(drill, folder):
    market = start_script(parse_script(QUIET), Journal("Bob").keep_at(folder / "bob.floor"), exam=True)
    market.submit(parse_script("used hint\n").directives[0])
    market.close()
    assert "claims to be an exam" in refusal(folder, drill)


def test_a_playback_by_the_first_release_is_its_original_but_for_the_name():
    rows = class_rows(FIXTURES, FIXTURES / "format-1-drill.floor")
    assert rows["Ann"]["flags"] == "the same commands at the same times as Bob"
    assert rows["Bob"]["flags"] == "the same commands at the same times as Ann"


def test_resuming_one_journal_again_and_again_is_flagged(drill, folder):
    trainee = Trainee(drill, folder / "bob.floor", "Bob").to_next_task().type("display c1")
    saved = trainee.quit()
    trainee.resume(saved).to_next_task().wait(9_000).do("give-up").quit()
    trainee.resume(saved).to_next_task().type("display c2").quit()
    assert "resumed more than once" in class_rows(folder, drill)["Bob"]["flags"]


def test_findings_that_the_trainees_csv_cannot_hold_are_still_said(capsys):
    assert main(["report", str(FIXTURES), "--only", "trainees", "--format", "csv"]) == 0
    printed = capsys.readouterr()
    assert "the same commands at the same times as Bob" in printed.err
    assert "" not in printed.out.splitlines()  # it is still one table
