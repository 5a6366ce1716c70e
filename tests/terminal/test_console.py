import re
import signal

import pytest

from screens.cli.terminal import INTERNAL_ERROR
from screens.command_history import CommandHistory
from tests.console.support import HELD_ORDER, SET_UP, events_in, floor_run, journals
from tests.terminal.harness import ESCAPE, UP, Terminal, control


def set_up(terminal):
    terminal.wait_for("floor>")
    terminal.send((SET_UP + HELD_ORDER).replace("\n", "\r"))
    terminal.wait_for("| display 30s: c1")


def wait_for_line(terminal, line):
    terminal.wait_until(lambda: terminal.cursor_line == line, repr(line))


def test_completion_highlighting_and_the_toolbar():
    with Terminal("console") as terminal:
        set_up(terminal)
        assert "09:30:00 trading | 50C 20 @ 1.00 / 20 @ 1.20 | display 30s" in terminal.text
        terminal.send("ac\tse\t5 ")
        terminal.wait_for("sell QTY SERIES")
        terminal.send("\t")
        terminal.wait_for("Oct 55 Call")
        terminal.send("\t\t@ 2.00")
        wait_for_line(terminal, "floor> ACME sell 5 55C @ 2.00")
        assert [terminal.cell(word).fg for word in ("ACME sell", "sell 5", "2.00")] == ["magenta", "red", "cyan"]
        terminal.send(control("c") + "spec dis\t\t\r")
        terminal.wait_for("displayed  ACME c1")
        terminal.send("boook\r" + control("d"))
        assert terminal.wait_for_exit() == 0
        assert "Did you mean 'book'?" in terminal.text
        assert f"the journal is in {journals()[0]}" in terminal.text.replace("\n", "")
        assert terminal.restored


def test_history_is_shared_saved_and_searched():
    for line in ("member ACME broker", "rotation", "halt"):
        CommandHistory().add(line)
    with Terminal("console") as terminal:
        terminal.wait_for("floor>")
        terminal.send(UP)
        wait_for_line(terminal, "floor> halt")
        terminal.send(control("r") + "acme\r" + control("a") + control("k") + control("y") + "\rquit\r")
        terminal.wait_for_exit()
    assert CommandHistory().lines[-3:] == ["halt", "member ACME broker", "quit"]


def test_vi_editing_and_a_paste_of_several_lines():
    with Terminal("console", "--editing", "vi") as terminal:
        terminal.wait_for("floor>")
        terminal.send(f"wrong open{ESCAPE}0dw\r")
        terminal.wait_for("phase      trading")
        terminal.send("\x1b[200~wait 1s\r\nhalt\r\n\x1b[201~\r")
        terminal.wait_for("09:30:01.000  phase      halted")


def test_no_color_and_a_tiny_terminal():
    with Terminal("console", env={"NO_COLOR": "1"}) as terminal:
        set_up(terminal)
        terminal.resize(1, 1)
        terminal.send("opn\rSPEC display c1\r\t")
        terminal.wait_until(lambda: b"displayed" in terminal.output)
        terminal.resize(100, 30)
        terminal.wait_for("50C 10 @ 1.10 / 20 @ 1.20")
        codes = {int(code) for run in re.findall(rb"\x1b\[([0-9;]+)m", terminal.output) for code in run.split(b";")}
        assert max(codes) < 30


def test_a_dumb_terminal_gets_plain_lines():
    with Terminal("console", env={"TERM": "dumb"}) as terminal:
        terminal.wait_for("Type help")
        terminal.send("opn\ropen\r" + control("d"))
        assert terminal.wait_for_exit() == 0
        assert "floor: unknown command 'opn'" in terminal.text
        assert "phase      trading" in terminal.text
        assert b"\x1b" not in terminal.output


def test_live_events_go_above_a_half_typed_line_and_outlive_kill_9(capfd):
    def shown():
        return [line for line in terminal.lines if re.match(r"[0-9:]{8}\.[0-9]{3}  ", line)]

    with Terminal("console", "--live", "--seed", 7, "--difficulty", "fast", size=(200, 100)) as terminal:
        terminal.wait_for("You are")
        terminal.send("half a li")
        terminal.wait_for("> half a li")
        before = len(shown())
        terminal.wait_until(lambda: len(shown()) > before and terminal.cursor_line.endswith("> half a li"))
        assert terminal.text.count("half a li") == 1
        terminal.process.kill()
        terminal.wait_for_exit()
        assert set(shown()) <= set(floor_run(capfd, journals()[0]))


def test_after_kill_9_the_journal_gives_the_same_events(tmp_path, capfd):
    (tmp_path / "typed.floor").write_text(SET_UP + HELD_ORDER + "wait 31s\n")
    with Terminal("console", "--journal", tmp_path / "day.floor") as terminal:
        set_up(terminal)
        terminal.send("wait 31s\r")
        terminal.wait_for("fined $500")
        terminal.process.kill()
    assert events_in(capfd, tmp_path / "day.floor") == events_in(capfd, tmp_path / "typed.floor") != []


def test_ctrl_c_cuts_a_long_wait_short_and_ctrl_z_pauses_the_day():
    with Terminal("console", "--live", "--seed", 7) as terminal:
        terminal.wait_for("You are")
        terminal.send("wait 6h\r")
        terminal.wait_until(lambda: re.search(r"09:(3[1-9]|[45])", terminal.output.decode(errors="replace")))
        terminal.send(control("c") + control("z"))
        terminal.wait_for("The day is paused at")
        terminal.process.send_signal(signal.SIGCONT)
        terminal.wait_for(", paused")
        assert "paused at 15:30" not in terminal.text


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_restores_the_terminal_and_keeps_the_journal(number):
    with Terminal("console") as terminal:
        set_up(terminal)
        assert not terminal.restored
        terminal.process.send_signal(number)
        assert terminal.wait_for_exit() == 128 + number
        assert terminal.restored
        assert "the journal is in" in terminal.text
    assert HELD_ORDER in journals()[0].read_text()


@pytest.mark.parametrize("prelude", ["", "import signal; signal.signal(signal.SIGHUP, signal.SIG_IGN)"])
def test_a_closed_terminal_ends_the_program_and_keeps_the_journal(prelude):
    with Terminal("console", prelude=prelude) as terminal:
        set_up(terminal)
        terminal.hang_up()
        terminal.wait_for_exit()
    assert HELD_ORDER in journals()[0].read_text()


@pytest.mark.parametrize(("broken", "keys"), [("descriptions.timers", "timers\r"), ("editing.FloorCompleter.at", "t")])
def test_an_internal_error_restores_the_terminal_and_says_where_the_journal_is(broken, keys):
    prelude = f"from screens.console import descriptions, editing; {broken} = None"
    with Terminal("console", prelude=prelude, size=(200, 30)) as terminal:
        terminal.wait_for("floor>")
        terminal.send("open\r" + keys)
        assert terminal.wait_for_exit() == INTERNAL_ERROR
        assert terminal.restored
        assert "internal error" in terminal.text
        assert f"the journal is in {journals()[0]}" in terminal.text
        assert b"Traceback" not in terminal.output
