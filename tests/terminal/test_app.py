"""The real app in a pseudo-terminal: what it leaves behind, however it ends."""

import json
import os
import re
import signal
import subprocess

import pytest

from tests.release import FIXTURES
from tests.terminal.harness import Terminal, control, floor_command


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "day.floor"


def open_floor(*arguments, **options):
    same_day = () if "resume" in arguments else ("--seed", 7)
    terminal = Terminal(*arguments, *same_day, **{"size": (120, 36)} | options)
    terminal.wait_for("Timers")
    return terminal


def test_only_the_very_first_plain_run_is_welcomed():
    with Terminal(size=(80, 24)) as terminal:
        terminal.wait_for("Welcome to Floor")
        terminal.send("2")
        terminal.wait_for("d display")
        send_an_order(terminal)
    with Terminal(size=(80, 24)) as terminal:
        terminal.wait_for("Timers")
        send_an_order(terminal)  # a welcome would have taken its first key


def send_an_order(terminal):
    terminal.send(":buy 7 @ 0.05 id=mine\r")
    terminal.wait_for("Sent mine")


def replayed(journal):
    run = subprocess.run(floor_command("run", journal, "--json"), capture_output=True, check=True)
    return [json.loads(line) for line in run.stdout.splitlines()]


def test_it_opens_by_saying_which_encoding_it_assumed(tmp_path):
    keymap = tmp_path / "mine.toml"
    keymap.write_bytes("# Zoë\n".encode("cp1252"))
    with open_floor("--keymap", keymap, size=(200, 45)) as terminal:
        terminal.wait_for("Windows-1252 was assumed")
        terminal.send("q")
        assert terminal.wait_for_exit() == 0


def test_it_opens_trading_and_quits_with_a_debrief(journal):
    with open_floor("--journal", journal) as terminal:
        terminal.wait_for("press d to display it")
        terminal.send("d")
        terminal.wait_for("Displayed c")
        terminal.send("q")
        assert terminal.wait_for_exit() == 0
        assert terminal.restored
        assert b"No violations" in terminal.output
        assert str(journal).encode() in terminal.output


def test_after_kill_9_the_journal_has_what_was_on_screen_and_resumes(journal):
    with open_floor("--journal", journal) as terminal:
        terminal.wait_for("press d to display it")
        waiting = re.search(r"Customer order (\w+)", terminal.text)[1]
        send_an_order(terminal)
        terminal.process.kill()
    assert [event["qty"] for event in replayed(journal) if event.get("order") == "mine"] == [7]
    with journal.open("a") as file:
        file.write("SPEC buy 1 XYZ041015C50")  # all that was written of an order for 1 at some price
    with open_floor("resume") as terminal:
        terminal.wait_for("dropped the last line")
        terminal.wait_for(f"display {waiting}")
        terminal.send("7")
        terminal.wait_for("mine buy 7")
        assert "bought 1" not in terminal.text


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_signal_restores_the_terminal_and_keeps_the_journal(journal, name):
    with open_floor("--journal", journal) as terminal:
        send_an_order(terminal)
        terminal.process.send_signal(getattr(signal, name))
        assert terminal.wait_for_exit() == {"SIGTERM": 143, "SIGHUP": 129, "SIGINT": 130}[name]
        assert terminal.restored
    assert "id=mine\n" in journal.read_text()


def test_it_ends_when_its_terminal_is_closed(journal):
    with open_floor("--journal", journal) as terminal:
        send_an_order(terminal)
        terminal.hang_up()
        terminal.wait_for_exit()
    assert any(event.get("order") == "mine" for event in replayed(journal))


def test_an_internal_error_says_where_the_journal_is(journal):
    prelude = "import screens.workspace.outcome as o; o.outcome = None"
    with open_floor("--journal", journal, prelude=prelude) as terminal:
        terminal.send("b")
        assert terminal.wait_for_exit() == 70
        assert terminal.restored
        assert b"internal error" in terminal.output
        assert str(journal).encode() in terminal.output
        assert b"Traceback" not in terminal.output
    assert "SPEC buy 10" in journal.read_text()


def test_ctrl_z_pauses_the_day_and_fg_paints_the_whole_screen_again():
    with open_floor() as terminal:
        terminal.send(control("z"))
        terminal.wait_until(lambda: os.waitpid(terminal.process.pid, os.WUNTRACED | os.WNOHANG)[0])
        terminal.wait_until(lambda: terminal.restored)
        terminal.screen.reset()  # the shell has had the terminal
        terminal.process.send_signal(signal.SIGCONT)
        for words in ("PAUSED", "Timers", "Violations", "quit"):
            terminal.wait_for(words)


@pytest.mark.parametrize(("keys", "shown"), [("p", "Paused."), ("p?", "Reading a ladder"), ("p:buy 7", ": buy 7")])
def test_ctrl_l_paints_the_whole_screen_again(keys, shown):
    with open_floor() as terminal:
        terminal.send(keys)
        terminal.wait_for(shown)
        terminal.screen.reset()
        terminal.send(control("l"))
        terminal.wait_for("PAUSED")
        terminal.wait_for(shown)


@pytest.mark.parametrize("report", ["100;2", "100:68;2:1;68"])
def test_a_shifted_letter_from_a_kitty_terminal_does_its_action(report):
    with open_floor() as terminal:
        terminal.send(f"\x1b[{report}u")
        terminal.wait_for("The course:")


def test_a_journal_that_cannot_be_written_is_reported_and_the_day_goes_on(journal):
    journal.write_text("")
    with open_floor("--journal", journal / "inside-a-file.floor") as terminal:
        terminal.wait_for("No journal is being kept")
        send_an_order(terminal)


def test_an_existing_file_is_never_overwritten(journal):
    journal.write_text("precious")
    with Terminal("--journal", journal) as terminal:
        assert terminal.wait_for_exit() == 2
        assert b"already exists" in terminal.output
    assert journal.read_text() == "precious"


def test_it_survives_a_resize_to_nothing_and_back():
    with open_floor() as terminal:
        terminal.resize(40, 10)
        terminal.wait_for("Floor needs")
        terminal.resize(1, 1)
        terminal.wait_until(lambda: terminal.text == "F")
        terminal.resize(80, 24)
        terminal.wait_for("Violations")


@pytest.mark.parametrize(
    ("env", "forbidden"),
    [
        ({"NO_COLOR": "1"}, rb"\[[0-9;]*(?<![0-9])[349][0-8](;[0-9]+)*m"),
        ({"TERM": "xterm", "COLORTERM": ""}, rb"[34]8;[25];"),
    ],
    ids=["no colour", "16 colours"],
)
def test_it_uses_no_more_colours_than_it_may(env, forbidden):
    with open_floor(env=env) as terminal:
        terminal.wait_for("press d")
        assert re.search(forbidden, terminal.output) is None


@pytest.mark.parametrize(("options", "reports"), [([], True), (["--no-mouse"], False)])
def test_mouse_reports_can_be_left_off(options, reports):
    with open_floor(*options) as terminal:
        assert (b"\x1b[?1000h" in terminal.output) == reports


def test_a_click_reaches_the_ladder():
    with open_floor("--seat", "broker", size=(80, 24)) as terminal:
        terminal.send("\x1b[<0;11;14M\x1b[<0;11;14m")
        terminal.wait_for("buy 10 Oct 50C @")


@pytest.mark.parametrize("sent", [b"\xe9", b"\x1b[M \xc8\x30"], ids=["a Latin-1 key", "an old mouse report"])
def test_bytes_that_are_not_utf_8_do_no_harm(sent):
    with open_floor() as terminal:
        terminal.send(sent)
        send_an_order(terminal)


def test_with_no_terminal_it_says_so_and_points_to_floor_run():
    run = subprocess.run(floor_command(), stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert run.returncode == 2
    assert "no terminal" in run.stderr
    assert "floor run" in run.stderr


def test_a_resume_shows_the_line_that_differs_beside_its_other_warnings(journal):
    lines = (FIXTURES / "0.2/drills/exam-maker.floor").read_text().replace('"Ann"', '"Eve"').splitlines(keepends=True)
    number = next(number for number, line in enumerate(lines, 1) if line.startswith("SPEC quote"))
    lines[number - 1] = lines[number - 1].replace(" @ ", "0 @ ")
    journal.write_text("".join(lines))
    with open_floor("resume", journal, size=(80, 24)) as terminal:
        terminal.wait_for("This journal has been edited")
        assert f".floor:{number}:fromthislinethereplaydiffers" in re.sub(r"[\s┃]", "", terminal.text)
