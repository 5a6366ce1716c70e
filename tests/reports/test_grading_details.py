"""Copies, families of journals, a zip's limits, and what a session's report holds."""

import zipfile

import pytest

from floor.teaching.grading import handed_in
from floor.teaching.grading.attempts import parents
from floor.teaching.grading.copies import NEARLY, SAME, SAME_START, copy_flags
from floor.teaching.grading.handed_in import HandedIn, files_handed_in
from floor.teaching.grading.provenance import Lineage, OwnCommand
from floor.teaching.grading.results import FileResult, PersonResult
from tests.release import FIXTURES
from tests.reports.sitting import CROWDED, QUIET, Trainee, class_rows, reported
from tests.screens.driver import live_state


def result(path, name, *times, parent="", was_replayed=True):
    commands = [OwnCommand(time, time, f"buy {number}") for number, time in enumerate(times)]
    people, lineage = [PersonResult(name)], Lineage(parent=parent)
    return FileResult(HandedIn(path, path), people, was_replayed=was_replayed, lineage=lineage, commands=commands)


@pytest.mark.parametrize(
    ("anns", "bobs", "likeness"),
    [
        ((0,), (0,), SAME),
        ((1, 700, 900), (1, 700, 5_000), SAME_START),
        ((1, 700), (1, 700, 5_000), SAME_START),
        ((0, 700, 900), (0, 700, 5_000), None),  # anyone may answer at the instant that a task begins
        ((300, 700), (550, 450), NEARLY),
        ((300, 700), (551, 700), None),
        ((300,), (301,), None),
        ((300, 700), (301, 701, 900), None),
    ],
)
def test_how_alike_two_journals_must_be(anns, bobs, likeness):
    flags = copy_flags([result("a.floor", "Ann", *anns), result("b.floor", "Bob", *bobs)])
    assert flags == ({0: [f"{likeness} as Bob"], 1: [f"{likeness} as Ann"]} if likeness else {})


@pytest.mark.parametrize(("names", "listed"), [("ABCD", "B, C, D"), ("ABCDE", "B, C, D and 1 more")])
def test_a_flag_names_three_others_at_most(names, listed):
    assert copy_flags([result(f"{name}.floor", name, 5) for name in names])[0] == [f"{SAME} as {listed}"]


@pytest.mark.parametrize(
    ("name", "other", "is_the_parent"),
    [
        ("Ann", result("x/day.floor", "Ann"), True),
        ("Ann", result("y/ann_123_day.floor", "ANN"), True),
        ("Ann", result("x/day.floor", "Bob"), False),
        ("Ann", result("x/day.floor", "Ann", was_replayed=False), False),
        ("", result("x/day.floor", ""), True),
        ("", result("y/day.floor", ""), False),
    ],
)
def test_a_parent_is_the_same_persons(name, other, is_the_parent):
    assert parents([result("x/day-2.floor", name, parent="day.floor"), other]) == ({0: 1} if is_the_parent else {})


@pytest.mark.parametrize(
    ("limit", "value", "faults"),
    [
        ("MOST_ENTRIES", 4, ["", "", ""]),
        ("MOST_ENTRIES", 3, ["", "the zip holds more than 3 files"]),
        ("MOST_ENTRIES", 1, ["the zip holds more than 1 files"]),
        ("LARGEST_ZIP", 1_500, ["", "", "the zip unpacks to more than 0 MB"]),
    ],
)
def test_a_zips_limits_cover_the_zips_inside_it(limit, value, faults, tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "inner.zip", "w", zipfile.ZIP_DEFLATED) as inner:
        inner.writestr("b.floor", "#" * 500)
        inner.writestr("c.floor", "#" * 500)
    with zipfile.ZipFile(tmp_path / "outer.zip", "w") as outer:
        outer.writestr("a.floor", "#" * 500)
        outer.write(tmp_path / "inner.zip", "inner.zip")
    monkeypatch.setattr(handed_in, limit, value)

    assert [file.fault for file in files_handed_in([str(tmp_path / "outer.zip")])] == faults


def test_a_linked_folder_is_listed_and_not_followed(tmp_path):
    (tmp_path / "loop").symlink_to(tmp_path)
    assert [(file.within, file.fault) for file in files_handed_in([str(tmp_path)])] == [
        ("loop", "it is not an ordinary file")
    ]


def test_a_drills_session_has_each_task_and_the_working_of_its_score(drill, folder):
    trainee = Trainee(drill, folder / "ann.floor", "Ann").to_next_task().do("hint").type("display c1")
    session = reported(trainee.to_next_task().do("give-up").quit())["files"][0]["session"]

    assert session["figures"] | {"release": None} == {
        "trainee": "Ann", "seat": "SPEC", "venue": "amex", "date": "2004-09-01", "until": "09:30:05", "score": 45,
        "release": None,
    }  # fmt: skip
    assert [(row["task"], row["verdict"]) for row in session["tables"]["tasks"]] == [(1, "done"), (2, "given up")]
    working = {row["for"]: row["points"] for row in session["tables"]["score"]}
    assert (working["1 of 2 tasks done"], working["1 hint"], sum(working.values())) == (50, -5, 45)


def test_a_days_session_has_the_parts_and_the_cap_that_were_shown(folder):
    seat = live_state("--seat", "maker", "--autopilot", "--journal", str(folder / "day.floor")).seat
    for _ in range(5):
        seat.step()
    shown = seat.debrief().day.score
    seat.close_market()

    session = reported(folder / "day.floor")["files"][0]["session"]

    assert [tuple(row.values()) for row in session["tables"]["score"]] == [
        (part.name, part.points, part.maximum, part.note) for part in shown.parts
    ]
    assert session["notes"] == [
        f"The score is capped at {shown.cap.points}. {shown.cap.why}",
        "The competent autopilot played some or all of this day.",
        "The day is not over, so the score is provisional. It uses a fixed par and the published marks.",
    ]
    assert "score_today" not in session["tables"]


def test_a_stored_days_session_has_its_parts_causes_and_moments():
    session = reported(FIXTURES / "0.2" / "days" / "careless-maker.floor")["files"][0]["session"]
    tables = session["tables"]

    assert [(row["for"], row["out_of"]) for row in tables["score"]] == [
        ("Result for the risk", 75), ("Presence", 15), ("Conduct", 10)
    ]  # fmt: skip
    *causes, total = tables["pnl_by_cause"]
    assert (total["cause"], total["amount"]) == ("Total", pytest.approx(sum(row["amount"] for row in causes)))
    assert all(all(row.values()) for row in tables["costliest_moments"])
    assert session["notes"][0].startswith("The score is capped at")


def test_the_class_has_its_median_and_the_rule_that_most_people_broke_first(drill, folder):
    drill.write_text(QUIET.replace("within 40s", "within 10s"))
    Trainee(drill, folder / "ann.floor", "Ann").pass_quiet_drill()
    Trainee(drill, folder / "bob.floor", "Bob").to_next_task().type("sign-off").pass_quiet_drill(200)
    Trainee(drill, folder / "cy.floor", "Cy").to_next_task().type("sign-off").type("display c1").to_next_task().wait(
        31_000, 250
    ).quit()

    report = reported(folder, "--drill", drill, "--only", "class")["class"]

    assert [(row["rule"], row["people"]) for row in report["tables"]["hardest_rules"]] == [
        ("amex-933-sign-on", 2),
        ("amex-958A", 1),
    ]
    assert [row["score"] for row in report["tables"]["class"]] == [100, 90, 30]
    assert report["figures"]["median_score"] == 90


def test_a_journal_in_a_folder_cannot_have_a_file_read_for_it(folder, tmp_path):
    (tmp_path / "secret.toml").write_text('extends = "amex"\n')
    folder.mkdir()
    (folder / "ann.floor").write_text("journal 1\nvenue amex\n")
    (folder / "eve.floor").write_text(f"journal 1\nvenue {tmp_path / 'secret.toml'}\n")

    (row,) = reported(folder, status=2)["not_graded"]["tables"]["not_graded"]

    assert row["file"].endswith("eve.floor")


@pytest.mark.parametrize(
    ("added", "why"),
    [("used rewind", "it is a playback"), ("seal 00000000", "it was edited"), ("digest 0000", "it was edited")],
)
def test_a_journal_in_format_1_that_the_release_cannot_have_written(added, why, folder):
    folder.mkdir()
    (folder / "ann.floor").write_text(f"{(FIXTURES / 'journals' / 'plain.floor').read_text()}{added}\n")

    (finding,) = reported(folder, "--only", "trainees")["trainees"]["findings"]

    assert f"ann.floor has no score: {why}" in finding


def test_a_day_on_which_the_trainee_acted_for_the_market_is_not_graded(drill, folder):
    drill.write_text(CROWDED.partition("task")[0])
    Trainee(drill, folder / "ann.floor", "Ann").to_next_task().wait(2_000).type("move stock=+1").quit()
    assert class_rows(folder, drill)["Ann"]["flags"] == "the trainee acted for the market or for another member"


def test_a_large_journal_that_packs_as_journals_do_is_read(tmp_path):
    with zipfile.ZipFile(tmp_path / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("long.floor", (FIXTURES / "0.2" / "days" / "maker.floor").read_text() * 15)
    (file,) = files_handed_in([str(tmp_path / "class.zip")])
    assert (file.size > handed_in.MEGABYTE, file.fault) == (True, "")
