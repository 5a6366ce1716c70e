"""The class's report: attempts, the files as they come, and the page."""

import os
import re
import sys
import threading
import zipfile
from urllib.parse import unquote

import pytest

from floor.analysis.reports.model import FileReports
from floor.exchange.venues.loader import load_venue
from floor.simulation.crowd.day import opening_statements
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.grading import all_files, handed_in
from floor.teaching.grading.one_file import Grading
from floor.teaching.grading.overview import class_page
from floor.teaching.grading.pages import PagePlan
from floor.teaching.playback.starting import start_day
from keymaps.loader import default_labels
from screens.cli import report, terminal
from screens.cli.main import main
from tests.reports.sitting import Trainee, class_rows, class_tables, printed, reported


@pytest.fixture
def journal(drill, tmp_path):
    """The bytes of a passing journal, for a name."""

    def journal(name):
        return Trainee(drill, tmp_path / "made" / f"{name}.floor", name).pass_quiet_drill(100 * len(name)).read_bytes()

    return journal


def whys(tables):
    return {row["file"].rpartition("/")[2]: row["why"] for row in tables["not_graded"]}


@pytest.mark.parametrize(
    ("options", "score"), [((), 50), *((("--attempt", a), s) for a, s in (("first", 0), ("best", 95), ("last", 50)))]
)
@pytest.mark.parametrize("renamed", [False, True])
def test_the_trainer_chooses_which_attempt_counts(options, score, renamed, drill, folder):
    trainee = Trainee(drill, folder / "ann.floor", "Ann").to_next_task().do("give-up").restart().to_next_task()
    trainee.seat.rewind(trainee.state.view.history.start)
    trainee.to_next_task().type("display c1").to_next_task().type("display c2")
    trainee.restart().to_next_task().type("display c1").quit()
    for number, path in enumerate(sorted(folder.iterdir()) if renamed else ()):
        path.rename(folder / f"upload-{9 - number}.txt")
    row = class_rows(folder, drill, *options)["Ann"]
    assert (row["score"], row["attempts"], row["flags"]) == (score, 3, None)


def test_a_missing_attempt_is_flagged(drill, folder):
    Trainee(drill, folder / "ann.floor", "Ann").to_next_task().restart().pass_quiet_drill()
    (folder / "ann.floor").unlink()
    assert class_rows(folder, drill)["Ann"]["flags"] == "an earlier attempt is missing"


def test_journals_with_no_name_go_by_their_files(drill, folder):
    Trainee(drill, folder / "cy.floor").to_next_task().restart().pass_quiet_drill()
    for place, after in (("Ann_1", 2_000), ("Bob_2", 3_000)):
        Trainee(drill, folder / place / "journal.floor").pass_quiet_drill(after)
    rows = class_rows(folder, drill)
    assert {name: row["attempts"] for name, row in rows.items()} == {"Ann_1/journal": 1, "Bob_2/journal": 1, "cy": 2}


def test_the_hardest_tasks_and_rules_come_first(drill, folder):
    Trainee(drill, folder / "ann.floor", "Ann").pass_quiet_drill()
    Trainee(drill, folder / "bob.floor", "Bob").to_next_task().type("display c1").to_next_task().wait(
        31_000, 250
    ).quit()
    tables = class_tables(folder, drill)
    assert [(row["task"], row["pass_rate"]) for row in tables["hardest_tasks"]] == [(2, 50), (1, 100)]
    assert tables["hardest_rules"] == [{"rule": "amex-958A", "people": 1, "violations": 1}]
    assert [tables["class"][1][column] for column in ("score", "task_1", "task_2")] == [40, "passed", "failed"]


@pytest.mark.parametrize("zipped", [False, True])
def test_journals_are_known_by_content_and_no_bad_file_stops_the_class(zipped, journal, drill, folder):
    files = {
        "CY.FLOOR": journal("Cy"),
        "bob.floor.txt": journal("Bob"),
        "Zoë Li_17_assignsubmission_file_/deep/work": journal("Zoë Li"),
        "._ann.floor": b"\0\5\26\7",
        "__MACOSX/CY.FLOOR": b"\0",
        ".DS_Store": b"\0",
        "essay.docx": b"PK\3\4",
        "notes.txt": b"Sorry this is late.",
        "empty.floor": b"",
        "dan.floor": journal("Daniella").replace(b"open\n", b"opne\n"),
        "eve.floor": f"journal 1\nvenue {drill.with_name('secret.toml')}\n".encode(),
    }
    if zipped:
        folder = folder.with_suffix(".zip")
        with zipfile.ZipFile(folder, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in files.items():
                archive.writestr(name, data)
    for name, data in () if zipped else files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)

    tables = class_tables(folder, drill, status=2)

    scores = {row["name"]: row["score"] for row in tables["class"]}
    assert scores == {"Bob": 100, "Cy": 100, "Daniella": None, "eve": None, "Zoë Li": 100}
    assert set(whys(tables)) == {"essay.docx", "notes.txt", "empty.floor", "dan.floor", "eve.floor"}
    assert "opne" in whys(tables)["dan.floor"]
    assert "secret" not in whys(tables)["eve.floor"]
    assert len(reported(folder, status=2)["not_graded"]["tables"]["not_graded"]) == 4  # an empty script is a script


def test_a_hostile_zip_is_listed_and_never_extracted(journal, drill, tmp_path):
    inner, outer = tmp_path / "inner.zip", tmp_path / "site" / "class.zip"
    outer.parent.mkdir()
    with zipfile.ZipFile(inner, "w") as archive:
        archive.writestr("ann.floor", journal("Ann"))
        archive.writestr("deeper.zip", b"PK\3\4")
    with zipfile.ZipFile(outer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(inner, "ann.zip")
        archive.writestr("../../\x1b[31m<b>bob.floor", journal("Bo"))
        archive.writestr("bomb.floor", b"journal 2\n" + b"open\n" * 1_000_000)
        archive.writestr("packed.floor", b"journal 2\n", zipfile.ZIP_BZIP2)
        archive.writestr("broken.zip", b"PK")
        archive.writestr("spoilt.floor", b"journal 2\n# intact\n", zipfile.ZIP_STORED)
    outer.write_bytes(outer.read_bytes().replace(b"# intact", b"# spoilt"))
    before = set(tmp_path.rglob("*"))

    tables = class_tables(outer, drill, status=2)

    assert [(row["name"], row["score"]) for row in tables["class"]] == [("Ann", 100), ("Bo", 100)]
    assert set(whys(tables)) == {"deeper.zip", "bomb.floor", "packed.floor", "broken.zip", "spoilt.floor"}
    assert set(tmp_path.rglob("*")) == before
    printed("report", outer, "--drill", drill, "--pages", outer.parent / "pages", status=2)
    assert {path.parent.name for path in set(tmp_path.rglob("*.html"))} == {"pages"}


@pytest.mark.skipif(sys.platform == "win32", reason="it has no named pipes in folders")
def test_a_pipe_and_the_trainers_own_drill_are_listed(journal, drill, tmp_path):
    journal("Ann")
    os.mkfifo(tmp_path / "made" / "pipe.floor")
    tables = class_tables(tmp_path / "made", drill.rename(tmp_path / "made" / "drill.floor"), status=2)
    assert [row["name"] for row in tables["class"]] == ["Ann"]
    assert set(whys(tables)) == {"pipe.floor", "drill.floor"}


@pytest.mark.parametrize(
    ("options", "said"),
    [(["--only", "class"], "--drill"), (["--attempt", "best"], "--drill"), (["--drill", "no-such"], "no demo or file")],
)
def test_a_mistaken_command_line_is_explained(options, said, drill, capsys):
    assert main(["report", str(drill), *options]) == 2
    assert said in capsys.readouterr().err


def test_each_person_on_a_hosted_floor_has_a_row(folder):
    opening = opening_statements(load_venue("ise"), "maker", "calm", 3)
    lines = [line for line in opening if type(line).__name__ not in ("TakeSeat", "AutoQuote")]
    market = start_day(lines, Journal().keep_at(folder / "floor.floor"))
    seats = {name: Seat.in_class(market, member, name) for name, member in (("Ann", "MM1"), ("Bob", "ACME"))}
    market.advance_to(market.exchange.now + 5_000)
    market.close()
    rows = reported(folder)["trainees"]["tables"]["trainees"]
    assert [(row["name"], row["seat"], row["score"]) for row in rows] == [
        (name, seat.view.member, seat.debrief().points) for name, seat in seats.items()
    ]


def test_a_hosts_page_leads_to_each_journals_own(drill, folder, tmp_path):
    Trainee(drill, folder / "ann.floor", "Ann").pass_quiet_drill()
    Trainee(drill, folder / "bob.floor", "Bob").pass_quiet_drill(2_000)
    page = class_page(folder, tmp_path / "reports", FileReports("The grades", None, []), dict(default_labels()))
    assert page.index("The grades") < page.index('href="reports/001-ann.html"')
    assert (tmp_path / "reports" / "001-ann.html").exists()


def test_a_large_class_gets_a_summary_that_leads_to_each_full_report(drill, folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Trainee(drill, folder / "ann #1.floor", "<b>Ann").pass_quiet_drill()
    Trainee(drill, folder / "bob.floor", "Bob").to_next_task().wait(41_000, 250).quit()
    command = ("report", folder, "--drill", drill, "--format", "html")
    assert "Limit Order Display Report" in printed(*command)

    monkeypatch.setattr(report, "ROOM_FOR_FULL_REPORTS", 1_000)
    page = printed(*command, "--pages", "all reports")

    assert "Limit Order Display Report" not in page
    assert "c1 was not displayed within 30s." in page
    assert "<b>Ann" not in page
    links = {unquote(link) for link in re.findall('href="([^#].*?)"', page)}
    assert len(links) == 2
    assert all("Limit Order Display Report" in (tmp_path / link).read_text() for link in links)


def test_other_processes_give_the_same_results(journal, tmp_path, monkeypatch):
    for name in ("Ann", "Bobby", "Cy"):
        journal(name)
    (tmp_path / "made" / "bad.floor").write_text("opne")
    files, grading = handed_in.files_handed_in([str(tmp_path / "made")]), Grading(dict(default_labels()))
    alone = all_files.grade_files(files, grading, PagePlan(), processes=1)
    monkeypatch.setattr(all_files, "WORTH_SHARING", 0)
    monkeypatch.setattr(all_files, "grade_file", None)  # in this process only
    assert all_files.grade_files(files, grading, PagePlan(), processes=2) == alone


def test_a_long_job_shows_progress_and_then_clears_it(monkeypatch):
    written, drawn = [], threading.Event()

    class Terminal:
        def isatty(self):
            return True

        def write(self, text):
            written.append(text)

        def flush(self):
            drawn.set()

    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(terminal, "SHOWN_AFTER_SECONDS", 0)
    with terminal.ProgressMeter("importing"):
        assert drawn.wait(30)
    assert re.fullmatch(r"(\rimporting \d+s)+\r +\r", "".join(written))


def test_grading_against_a_file_with_no_task_says_why_nobody_has_a_score(folder, tmp_path, capsys):
    script = tmp_path / "no-task.floor"
    script.write_text("venue plain\nlist XYZ\nmember A broker\nseat A\nopen\n")
    Trainee(script, folder / "ann.floor", "Ann").quit()
    main(["report", str(folder), "--drill", str(script), "--only", "class"])
    assert "This file sets no task" in capsys.readouterr().out


@pytest.mark.parametrize("output", ["text", "json", "csv", "html"])
@pytest.mark.parametrize(("name", "status"), [("bob.floor", 2), ("notes.txt", 0)])
def test_a_journal_that_cannot_be_read_fails_the_command_but_not_the_rest(name, status, output, drill, folder, capsys):
    Trainee(drill, folder / "ann.floor", "Ann").pass_quiet_drill()
    (folder / name).write_text("opne\n")
    assert "Ann" in printed("report", folder, "--format", output, status=status)
    assert (name in capsys.readouterr().err) == bool(status)


@pytest.mark.parametrize("name", ["Ann", ""], ids=["named", "unnamed"])
def test_a_file_that_two_people_hand_in_is_listed_twice_and_flagged(name, drill, folder):
    journal = Trainee(drill, folder / "ann.floor", name).quit()
    (folder / "bob.floor").write_bytes(journal.read_bytes().replace(b"\n", b"\r\n"))

    rows = class_tables(folder, drill)["class"]

    listed = " ".join(f"{row['file']} {row['other_files']}" for row in rows)
    flags = " ".join(row["flags"] for row in rows)
    for file in ("ann.floor", "bob.floor"):
        assert file in listed
        assert f"exactly the same contents as {file}" in flags
    assert len(reported(folder, "--only", "trainees")["trainees"]["findings"]) == 2


def test_every_journal_of_a_person_is_in_their_row(drill, folder):
    trainee = Trainee(drill, folder / "ann.floor", "Ann").to_next_task().restart().to_next_task().resume()
    last = trainee.pass_quiet_drill()
    (row,) = class_tables(folder, drill)["class"]
    assert row["file"] == str(last)
    assert set(row["other_files"].split("; ")) == {str(path) for path in folder.iterdir() if path != last}


def test_a_pages_name_keeps_its_vowel_signs(drill, folder, tmp_path):
    Trainee(drill, folder / "अनिल कुमार.floor", "अनिल कुमार").quit()
    printed("report", folder, "--pages", tmp_path / "pages")
    assert [page.name for page in (tmp_path / "pages").iterdir()] == ["001-अनिल-कुमार.html"]
