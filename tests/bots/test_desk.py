"""`floor bot`, and the manual's bot against it."""

import re
import signal
import subprocess

from floor.hosting.classroom import limits
from tests.bots.serving import PATIENCE, Client
from tests.manual.test_manual import blocks
from tests.terminal.harness import Terminal, floor_command, wait_until


def key_and_last_words(*options, stopped_by=signal.SIGINT):
    command = floor_command("bot", "--port", "0", *options)
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True) as desk:
        try:
            address = re.search(r"127\.0\.0\.1:\d+", desk.stdout.readline())[0]
            key = desk.stdout.readline().split()[-1]
            assert Client(address, key).get("/floor/seat")["role"] == "maker"
            desk.send_signal(stopped_by)
            return key, desk.communicate(timeout=PATIENCE)[0]
        finally:
            desk.kill()


def test_with_no_terminal_it_prints_the_key_and_keeps_it_for_next_time():
    key, last_words = key_and_last_words()
    assert "The journal is" in last_words
    assert key_and_last_words("stock-bots")[0] == key


def test_it_ends_in_order_when_it_is_terminated():
    _, last_words = key_and_last_words(stopped_by=signal.SIGTERM)
    assert "The journal is" in last_words


def test_he_watches_his_program_on_his_own_screen():
    with Terminal("bot", "stock-bots", "--port", "0", "--key", "MYKEY", size=(200, 50)) as terminal:
        terminal.wait_for("Key: MYKEY")
        client = Client(re.search(r"127\.0\.0\.1:\d+", terminal.text)[0], "MYKEY")
        wait_until(lambda: client.get("/case")["status"] == "ACTIVE")
        client.order("BUY", 700, "ALGO", 20.01)
        terminal.wait_for("20.01")


def test_the_manuals_bot_trades_to_the_close(serve, monkeypatch, capsys):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    served = serve("stock-bots", "--seed", 1, "--minutes", 1, seconds=0)
    (bot,) = blocks("python", "bots.md")
    code = bot.values[0].replace("localhost:9999", served.address).replace("YOUR-KEY", "ann-secret")
    seat = served.do(served.classroom.floors.seat_of, served.classroom.people[0])
    seat.rate = limits.Allowance(1_000, 1_000)  # as the clock is fast too
    with served.running(speed=20):
        exec(code, {})
    assert seat.view.playback.over
    assert seat.view.events.own
    assert re.match(rf"P&L {seat.view.own.account.net / 10_000:.2f}, score \d+", capsys.readouterr().out)
