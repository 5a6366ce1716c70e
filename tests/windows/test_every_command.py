"""Each command, run for real under Windows's rules. None of this has been run on Windows itself."""

import csv
import json
import re
import shutil
import signal
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest

from floor.teaching.course.lessons import find_script
from screens.cli.commands import COMMANDS
from tests.host.hosting import ANY_PORTS, HeadlessHost, needs_ssh, open_ssh, ports_in, roster_in
from tests.release import FIXTURES
from tests.terminal.harness import Terminal, control, floor_command, wait_until

JOURNAL = FIXTURES / "0.2" / "class" / "journals" / "round-1-floor-1.floor"
CHAIN = "symbol,bid,ask\nXYZ041015C00050000,2.00,2.20\nXYZ041015P00050000,1.90,2.10\n"
CTRL_BREAK = signal.SIGQUIT


def floor(*arguments, typed="", prelude=""):
    """What a command printed. It must succeed."""
    done = subprocess.run(floor_command(*arguments, prelude=prelude), input=typed.encode(), capture_output=True)
    assert done.returncode == 0, done.stderr
    assert b"\r\r\n" not in done.stdout
    return done.stdout.decode("cp1252", "replace")


def buy_through_the_api(url, key):
    order = f"{url}/v1/orders?ticker=XYZ041015C50&type=LIMIT&quantity=3&action=BUY&price=0.05"
    request = urllib.request.Request(order, method="POST", headers={"X-API-Key": key})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
        assert json.load(reply)["quantity"] == 3


def rounds_played(folder):
    with (folder / "grades.csv").open(encoding="utf-8-sig") as file:
        return {row["name"]: int(row["rounds_played"]) for row in csv.DictReader(file)}


@pytest.mark.parametrize(
    ("program", "error"),
    [
        ("held = open('a', 'w'); os.replace('a', 'b')", "PermissionError"),
        ("held = open('a', 'w'); open('b', 'w').close(); os.replace('b', 'a')", "PermissionError"),
        ("held = open('a', 'w'); os.unlink('a')", "PermissionError"),
        ("open('09:30', 'w')", "OSError"),
        ("import termios", "ModuleNotFoundError"),
        ("import resource", "ModuleNotFoundError"),
        ("signal.SIGHUP", "AttributeError"),
        ("signal.SIGWINCH", "AttributeError"),
        ("os.fork()", "AttributeError"),
        ("asyncio.new_event_loop().add_signal_handler(signal.SIGINT, print)", "NotImplementedError"),
        ("asyncio.new_event_loop().add_reader(0, print)", "NotImplementedError"),
    ],
)
def test_the_rules_refuse_what_windows_refuses(tmp_path, program, error):
    as_floors_code = f"__name__ = 'floor.trial'; import asyncio, os, signal; {program}"
    done = subprocess.run([sys.executable, "-c", as_floors_code], cwd=tmp_path, capture_output=True, text=True)
    assert f"\n{error}" in done.stderr


WITHOUT_A_TERMINAL = {
    "demos": ((), "exam-maker"),
    "run": ((find_script("5"),), "accepted"),
    "check": (("5",), "1 of 1 hold"),
    "snapshot": ((JOURNAL,), "XYZ"),
    "report": ((JOURNAL, "--format", "csv"), "ANN"),
    "handout": (("exam-maker",), "task"),
    "compare": ((JOURNAL, "--venues", "amex,ise"), "ise"),
    "rules": ((), "amex"),
    "keys": ((), "buy"),
    "completion": (("bash",), "floor"),
}


def test_no_command_is_left_out_of_these_tests():
    with_tests_of_their_own = {"demo", "resume", "console", "host", "bot", "import"}
    assert set(COMMANDS) <= {*WITHOUT_A_TERMINAL, *with_tests_of_their_own}


@pytest.mark.parametrize("command", WITHOUT_A_TERMINAL)
def test_a_command_that_only_prints(command):
    arguments, wanted = WITHOUT_A_TERMINAL[command]
    assert wanted in floor(command, *arguments)


def test_import(tmp_path):
    (tmp_path / "chain.csv").write_text(CHAIN)
    assert "XYZ041015P50" in floor("import", tmp_path / "chain.csv")


def test_a_report_shares_its_files_among_spawned_processes(tmp_path, windows_rules):
    shutil.copytree(JOURNAL.parent, tmp_path / "journals")
    always_share = "from floor.teaching.grading import all_files as a; a.WORTH_SHARING = 0; a.cores = lambda: 2"
    arguments = ("report", tmp_path / "journals", "--format", "html", "--pages", tmp_path / "pages")
    assert "Ann" in floor(*arguments, prelude=always_share)
    assert len(list((tmp_path / "pages").iterdir())) == 2
    assert len(list(windows_rules.iterdir())) >= 4  # this test, the command and its two workers


def test_the_console_in_a_pipe_can_undo_and_save(tmp_path):
    typed = f"list XYZ041015C50\nmember A broker\nopen\nA buy 1 50C @ 1\nundo\nsave {tmp_path / 'saved.floor'}\n"
    assert "accepted" in floor("console", typed=typed)
    assert "member A broker" in (tmp_path / "saved.floor").read_text()


def test_a_console_that_was_not_used_deletes_its_journal(tmp_path):
    with Terminal("console") as terminal:
        terminal.wait_for("floor>")
        terminal.send(control("d"))
        assert terminal.wait_for_exit() == 0
    assert list((tmp_path / "data" / "journals").iterdir()) == []


def test_the_app_plays_a_day_and_resumes_it(tmp_path):
    for arguments in (("--seat", "maker", "--seed", 3), ("resume",), ("demo", "5")):
        with Terminal(*arguments, size=(120, 36)) as terminal:
            terminal.wait_for("XYZ")
            terminal.send(control("q"))
            assert terminal.wait_for_exit() == 0
            assert terminal.restored
    assert len(list((tmp_path / "data" / "journals").iterdir())) == 3


def test_progress_is_saved_over_the_earlier_file(tmp_path):
    record = "from floor.teaching.course.progress import Progress; p = Progress(); p.record('a', 50); p.record('a', 90)"
    subprocess.run([sys.executable, "-c", f"{record}; assert not p.trouble"], check=True)
    assert "90" in (tmp_path / "data" / "progress.json").read_text()


@pytest.mark.parametrize("stop", [signal.SIGINT, CTRL_BREAK], ids=["ctrl+c", "ctrl+break"])
def test_stopping_a_headless_host_writes_the_grades_and_it_resumes(tmp_path, stop):
    folder = tmp_path / "my class"
    with HeadlessHost(folder, "--roster", roster_in(tmp_path, "name,key\nAnn,ann-secret\nBob,\n")) as host:
        buy_through_the_api(host.url, "ann-secret")
        host.process.send_signal(stop)
        host.wait_for(f'--resume "{folder}"')
        host.wait_for("class's page are in")
        assert host.process.wait() == 0
    assert rounds_played(folder) == {"Ann": 1, "Bob": 0}
    with HeadlessHost(folder, resume=True) as host:
        buy_through_the_api(host.url, "ann-secret")
        assert host.journal().count("ANN buy 3") == 2
        assert "cannot be written" not in host.said


@needs_ssh
def test_the_trainers_screen_runs_a_class_and_ctrl_c_writes_the_grades(tmp_path):
    folder = tmp_path / "class"
    with Terminal("host", *ANY_PORTS, "--roster", roster_in(tmp_path), "--out", folder, size=(120, 36)) as trainer:
        trainer.wait_for("0 of 3 here")
        with open_ssh(ports_in(trainer.text)[1], "ann", "ann-secret") as ann:
            trainer.wait_for("● Ann")
            trainer.send("\x1b[200~move ann floor 2\x1b[201~\r")  # which deletes the files of the first floor
            trainer.wait_for("Ann is a maker on floor 2")
            trainer.send(" ")
            ann.wait_for("left")
            trainer.resize(70, 20)
            trainer.wait_for("its screen needs")
            trainer.resize(120, 36)
            trainer.send(control("c"))
            trainer.wait_for("Enter stops the class")
            trainer.send(control("c"))
            assert trainer.wait_for_exit() == 0
        assert trainer.restored
    assert rounds_played(folder)["Ann"] == 1
    assert "Ann" in (folder / "class.html").read_text()


def test_files_that_a_spreadsheet_holds_open_are_written_when_it_lets_go(tmp_path):
    folder = tmp_path / "class"
    arguments = ("host", *ANY_PORTS, "--roster", roster_in(tmp_path), "--out", folder, "--rounds", 2)
    with Terminal(*arguments, size=(200, 50)) as trainer:
        trainer.wait_for("0 of 3 here")
        with (folder / "keys.csv").open():
            trainer.send("add Dee")  # an older console does not mark a paste
            trainer.wait_for(": add Dee")
            trainer.send("\r")
            trainer.wait_for("keys.csv cannot be written")
            trainer.send(" ")
            trainer.wait_for("TRADING")
        wait_until(lambda: "Dee" in (folder / "keys.csv").read_text())


def test_a_class_is_not_hosted_twice(tmp_path):
    with HeadlessHost(tmp_path / "class") as host:
        impatient = "from floor.basics.files import locks; locks.LONGEST_WAIT_SECONDS = 0"
        command = floor_command("host", "--headless", *ANY_PORTS, "--resume", host.folder, prelude=impatient)
        assert b"being hosted already" in subprocess.run(command, capture_output=True).stderr


def test_a_bot_trades_and_ctrl_c_gives_its_debrief():
    command = floor_command("bot", "--port", 0, "--key", "my-key")
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True) as bot:
        try:
            buy_through_the_api(re.search(r"http://[\d.:]+", bot.stdout.readline())[0], "my-key")
        finally:
            bot.send_signal(signal.SIGINT)
        said = bot.stdout.read()
    assert bot.returncode == 0
    assert "No violations." in said
    assert "BOT buy 3" in Path(re.search("The journal is (.*)", said)[1]).read_text(encoding="utf-8")


def test_a_bot_is_watched_in_the_app():
    with Terminal("bot", "--port", 0, size=(120, 36)) as terminal:
        terminal.wait_for("Start your program")
        terminal.send(control("q"))
        assert terminal.wait_for_exit() == 0
        assert "The journal is" in terminal.text
