import csv
import io
import json
import sys
from html.parser import HTMLParser

import pytest

from floor.analysis.reports.catalogue import REPORTS
from floor.teaching.grading.class_report import CLASS
from floor.teaching.grading.trainees import TRAINEES
from screens.cli import commands
from screens.cli.main import main
from tests.reports.days import DRILL, OPEN, dawdle, drill_begun, next_task, type_in
from tests.seating import market_of

DAY = f"venue amex\n{OPEN}ACME buy 10 50C\nACME buy 1 50C @ 1.05 id=c1\nwait 31s\nexpect trade qty=999\n"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = set(), [], []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.texts.append(data)


def journal_of(name, path, *, slow):
    seat = drill_begun(name, path)
    if slow:
        seat.hint()
        dawdle(seat, 41)
    else:
        type_in(seat, "SPEC display c1")
    next_task(seat)
    type_in(seat, "SPEC display c2")
    market_of(seat).close()
    return str(path)


def test_every_report_can_be_asked_for_by_name():
    assert (*REPORTS, TRAINEES, CLASS) == commands.REPORTS


@pytest.mark.parametrize("form", commands.FORMATS)
def test_every_format_gives_every_report(form, write, output):
    printed = output("report", write("day.floor", DAY), "--format", form)
    for fact in ("up to 30s", "c1 was not displayed within 30s.", "amex-933-auto-ex", "400", "Satisfactory"):
        assert fact in printed


@pytest.mark.parametrize("form", commands.FORMATS)
@pytest.mark.parametrize("only", [(), ("--only", "display"), ("--only", "trainees")])
def test_an_empty_script_has_reports_too(form, only, write, output):
    assert "empty" in output("report", write("empty.floor", ""), "--format", form, *only)


def test_json_holds_numbers_as_numbers_and_prices_as_events_do(write, output):
    (file,) = json.loads(output("report", write("day.floor", DAY), "--format", "json"))["files"]
    assert list(file) == ["file", "title", "session", *REPORTS]
    assert file["positions"]["tables"]["pnl_by_member"][0]["net"] == -400
    assert file["trades"]["tables"]["trades"][0]["price"] == "1.20"
    assert file["display"]["histogram"]["late"] == 1


def test_the_trades_of_several_files_are_one_plain_csv_table(write, output):
    files = [write("a.floor", DAY), write("idle.floor", OPEN), write("b.floor", DAY)]
    printed = output("report", *files, "--format", "csv", "--only", "trades")
    assert [(row["file"], row["size"]) for row in csv.DictReader(io.StringIO(printed))] == [
        ("a.floor", "10"),
        ("b.floor", "10"),
    ]


def test_trainees_are_graded_again_from_their_journals(tmp_path, output):
    files = [journal_of("Ada", tmp_path / "a.floor", slow=False), journal_of("Bo", tmp_path / "b.floor", slow=True)]
    document = json.loads(output("report", *files, "--format", "json"))
    ada, bo = document["trainees"]["tables"]["trainees"]
    assert (ada["name"], ada["score"], ada["commonest_faults"]) == ("Ada", 100, None)
    assert bo == {
        "score_today": None,
        "score_note": None,
        "advice": None,
        "name": "Bo", "drill": "Show it", "seat": "SPEC", "score": 50 - 10 - 5, "violations": 1, "fines": 500,
        "hints": 1, "pauses": 0, "rewinds": 0, "commonest_faults": "amex-958A ×1; task 1: the time ran out",
        "file": files[1], "goes_on_in": None,
    }  # fmt: skip
    assert [file["title"] for file in document["files"]] == ["Ada: Show it", "Bo: Show it"]


def test_a_journal_that_a_rewind_left_behind_is_marked(tmp_path, output):
    seat = drill_begun("Ada", tmp_path / "a.floor")
    dawdle(seat, 5)
    seat.rewind(seat.view.history.start)
    market_of(seat).close()
    branch = market_of(seat).journal.path
    printed = output("report", str(tmp_path / "a.floor"), str(branch), "--format", "csv", "--only", "trainees")
    assert [(row["rewinds"], row["goes_on_in"]) for row in csv.DictReader(io.StringIO(printed))] == [
        ("0", branch.name),
        ("1", ""),
    ]


def test_a_drill_itself_is_reported_as_its_solutions_play_it(write, output):
    printed = output("report", write("drill.floor", DRILL))
    assert "Score: 100" in printed
    assert "model solutions" in printed
    assert "Press d." in printed


@pytest.mark.parametrize("name", ["=1+1", "+SUM(A1)", "-2+3", "@here"])
def test_no_text_is_a_formula_in_csv_and_losses_stay_numbers(name, write, output):
    file = write("=day.floor", f'trainee "{name}"\ntitle "{name}"\n{DAY}')
    printed = output("report", file, write("other.floor", DAY), "--format", "csv")
    cells = {cell for row in csv.reader(io.StringIO(printed)) for cell in row}
    assert {f"'{name}", "'=day.floor"} <= cells
    assert {cell for cell in cells if cell.startswith(("=", "+", "-", "@"))} == {"-10", "-100.00", "-400.00"}


def test_users_text_stays_text_in_a_page_that_needs_nothing_else(write, output):
    name = "</title><script>alert(1)</script> &amp; Zoë"
    file = write("a&b.floor", f'trainee "{name}"\ntitle "<img src=x>"\n{DAY}')
    for files in ([file], [file, write("other.floor", DAY)]):
        printed = output("report", *files, "--format", "html")
        page = Page(printed)
        assert {name, "a&b.floor", f"{name}: <img src=x>"} <= set(page.texts)
        assert not page.tags & {"script", "img", "link"}
        anchors = {f"#{value}" for attribute, value in page.attributes if attribute == "id"}
        assert {value for attribute, value in page.attributes if attribute in ("href", "src")} <= anchors
        assert "url(" not in printed


def test_text_in_a_pipe_is_plain_and_80_wide(write, output):
    printed = output("report", write("day.floor", f'title "red \x1b[31m {"long " * 40}"\n{DAY}'))
    assert "\x1b" not in printed
    assert max(map(len, printed.splitlines())) == 80


def test_a_terminal_gets_colour_unless_it_declines(write, output, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert "\x1b[" in output("report", write("day.floor", DAY))
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in output("report", "day.floor")


def test_one_bad_file_is_named_and_nothing_is_printed(write, capsys):
    assert main(["report", write("good.floor", DAY), write("bad.floor", "opn")]) == 2
    printed = capsys.readouterr()
    assert (printed.out, "bad.floor:1" in printed.err) == ("", True)
