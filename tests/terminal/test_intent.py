"""The same keys at a real terminal, solo and over ssh: only the orders that were meant are sent."""

import re
import shutil

import pytest

from tests.host.hosting import HeadlessHost, open_ssh, roster_in
from tests.terminal.harness import Terminal


@pytest.fixture(params=["solo", "ssh"])
def seat(request, tmp_path):
    """A broker's terminal, and a way to read the journal."""
    if request.param == "solo":
        journal = tmp_path / "day.floor"
        with Terminal("--seat", "broker", "--seed", 7, "--journal", journal, size=(120, 36)) as terminal:
            terminal.wait_for("Timers")
            yield terminal, lambda: journal.read_text(encoding="utf-8")
        return
    if shutil.which("ssh") is None:
        pytest.skip("OpenSSH's client is not installed")
    with (
        HeadlessHost(tmp_path / "class", "--roster", roster_in(tmp_path), "--seed", "7") as host,
        open_ssh(host.ssh_port, "bob", "bob-secret") as terminal,
    ):
        terminal.wait_for("BOB broker")
        yield terminal, host.journal


def test_the_solo_floor_asks_the_terminal_for_base_keys():
    with Terminal("--seed", 7, size=(120, 36)) as terminal:
        terminal.wait_for("Timers")
        assert int(re.search(rb"\x1b\[>(\d+)u", terminal.output)[1]) & 4


def test_only_the_orders_that_were_meant_are_sent(seat):
    terminal, journal = seat
    member = re.search(r"(\w+) broker", terminal.lines[0])[1]
    steps = [
        (":sell 3 50C @ 9\x1bb1", ": sell 3 50C @ 19"),
        ("\r", "Sent"),
        ("buy 2 50C @ 0.05\r", "taken as a paste"),
        (f"\x1b[200~{'b' * 50_000}\x1b[201~", "that is too long"),
        ("\r", "Sent"),
        ("и", "Your keyboard layout"),
        ("sell 1 " * 700, "that is too long"),
        ("\x1b[B\x1b[B[b", "Sent"),
    ]
    for sent, shown in steps:
        terminal.send(sent)
        terminal.wait_for(shown)
    terminal.send("\x1b[1089::99;5u")  # Ctrl+C on a Russian keyboard
    assert terminal.wait_for_exit() == 0
    assert re.findall(rf"^{member} (buy|sell) (\d+)", journal(), re.MULTILINE) == [
        ("sell", "3"),
        ("buy", "2"),
        ("buy", "5"),
    ]
