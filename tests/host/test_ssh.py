"""Seats over ssh, with OpenSSH's own client."""

import re
import socket

import pytest

from tests.host.hosting import HeadlessHost, needs_ssh, open_ssh, roster_in
from tests.terminal.harness import wait_until

pytestmark = needs_ssh


@pytest.fixture
def host(tmp_path):
    with HeadlessHost(tmp_path / "class", "--roster", roster_in(tmp_path), "--seed", "7") as running:
        yield running


def test_a_person_lands_on_the_floor_trades_and_leaves_his_terminal_as_it_was(host):
    with open_ssh(host.ssh_port, "bob", "bob-secret") as bob:
        bob.wait_for("BOB broker")
        bob.send(":buy 3 @ 0.05\r")
        bob.wait_for("Sent bob:1")
        assert re.search(r"BOB buy 3 \S+ @ 0.05 id=bob:1", host.journal())

        bob.send("\x1b[200~buy 4 @ 0.05\x1b[201~\r")
        bob.wait_for("Sent bob:2")
        bob.resize(80, 24)
        bob.wait_until(lambda: "Round 1 of 1" in bob.lines[23])
        bob.send("?")
        bob.wait_for("Esc close")
        bob.send("\x1b")
        bob.wait_until(lambda: "Esc close" not in bob.text)
        bob.send("\x03")
        assert bob.wait_for_exit() == 0
        assert "Your seat is kept" in bob.text
        assert bob.restored


def test_a_dropped_link_pulls_quotes_and_kill_9_loses_nothing(host):
    with open_ssh(host.ssh_port, "Ann", "ann-secret") as ann:
        ann.wait_for("ANN maker")
        ann.send(":buy 7 @ 0.05\r:quote 10 @ 0.05 / 10 @ 9.00\r")
        wait_until(lambda: "ANN quote" in host.journal())
    wait_until(lambda: host.journal().count("ANN quote") == 2)
    host.kill()

    with HeadlessHost(host.folder, resume=True) as again, open_ssh(again.ssh_port, "ann", "ann-secret") as ann:
        ann.wait_for("ANN maker")
        ann.send("7")  # her orders
        ann.wait_for("ann:1")
        ann.send(":cancel 1\r")
        wait_until(lambda: "ANN cancel ann:1" in again.journal())
        assert again.stop() == 0
    assert "afresh" not in again.said
    assert re.search("SHA256:.*", host.said)[0] in again.said
    files = [path for path in host.folder.rglob("*") if path.is_file()]
    assert {path.name for path in files if b"ann-secret" in path.read_bytes()} == {"keys.csv", "class.json"}
    assert "secret" not in host.said + again.said


def test_a_newcomer_joins_with_the_code_and_only_his_own_key_brings_him_back(tmp_path):
    with HeadlessHost(tmp_path / "class", "--code", "blue heron") as host:
        with open_ssh(host.ssh_port, "Dee", "Blue-Heron") as dee:
            dee.wait_for("Your key: ")
            (row,) = host.table("keys.csv")
            dee.wait_for(row["key"])
        with open_ssh(host.ssh_port, "dee", "blue heron") as impostor:
            impostor.wait_for("has joined already")
            impostor.wait_for("Permission denied")
        with open_ssh(host.ssh_port, "dee", row["key"]) as dee:
            dee.wait_for("DEE maker")


@pytest.mark.parametrize(
    ("asked", "answer"),
    [
        (["echo hello"], "exec request failed"),
        (["-s", "sftp"], "subsystem request failed"),
        (["-T"], "needs a terminal"),
    ],
)
def test_there_is_no_command_or_file_transfer(host, asked, answer):
    with open_ssh(host.ssh_port, "ann", "ann-secret", *asked) as client:
        client.wait_for(answer)
        assert client.wait_for_exit() != 0


def test_there_is_no_forwarding(host):
    with socket.create_server(("127.0.0.1", 0)) as ours:
        target = f"127.0.0.1:{ours.getsockname()[1]}"
        with open_ssh(host.ssh_port, "ann", "ann-secret", "-W", target) as client:
            client.wait_for("stdio forwarding failed")
        backwards = ("-o", "ExitOnForwardFailure=yes", "-N", "-R", f"127.0.0.1:0:{target}")
        with open_ssh(host.ssh_port, "ann", "ann-secret", *backwards) as client:
            client.wait_for("remote port forwarding failed")
        ours.setblocking(False)
        with pytest.raises(BlockingIOError):
            ours.accept()
