"""The real program on a pseudo-terminal, with pyte for its screen.

with Terminal("console") as terminal:
    terminal.wait_for("floor>")
    terminal.send("help\\r")
"""

import contextlib
import os
import selectors
import struct
import subprocess
import sys
import threading
import time

import pyte
import pytest

fcntl = pytest.importorskip("fcntl")
termios = pytest.importorskip("termios")

PATIENCE = 30  # seconds before a test gives up; nothing waits this long unless it is failing
POLL_SECONDS = 0.02
UP, DOWN, RIGHT, LEFT = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"
ESCAPE, BACKSPACE = "\x1b", "\x7f"

# Private modes that a program must turn off again: the other screen, mouse reports, focus reports, bracketed paste.
_BORROWED_MODES = (1049, 1000, 1002, 1003, 1006, 1004, 2004)
# Under nohup, or in a script's background, pytest would hand some of these down as ignored.
_USUAL_SIGNALS = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGTSTP):
    signal.signal(number, signal.SIG_DFL)
"""
# The program runs this itself, since `preexec_fn` is not safe beside threads.
_TAKE_THE_TERMINAL = "import fcntl, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0)"


def control(letter):
    return chr(ord(letter.upper()) - 64)


def floor_command(*arguments, prelude=""):
    """The command line of `floor`. `prelude` is Python that runs first, to break something on purpose."""
    program = f"{_USUAL_SIGNALS}\n{prelude}\nimport sys\nfrom screens.cli.main import main\nsys.exit(main())"
    return [sys.executable, "-c", program, *map(str, arguments)]


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(POLL_SECONDS)


class _Screen(pyte.Screen):
    """It answers the program's questions, such as where the cursor is."""

    def __init__(self, columns, rows, answer):
        super().__init__(columns, rows)
        self.write_process_input = answer


class _Reader:
    """Reads all the time, as a real terminal does. A program whose output is left unread stops, and takes no keys."""

    def __init__(self, master):
        self._master = master
        self._untaken = b""
        self._lock = threading.Lock()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._keep_reading, daemon=True)
        self._thread.start()

    def take(self):
        """All that has been written since the last call."""
        with self._lock:
            if not self._stopping.is_set():
                self._read_what_waits()
            taken, self._untaken = self._untaken, b""
        return taken

    def stop(self):
        self._stopping.set()
        self._thread.join()

    def _keep_reading(self):
        while not self._stopping.wait(POLL_SECONDS):
            with self._lock:
                self._read_what_waits()

    def _read_what_waits(self):
        with contextlib.suppress(OSError):  # some systems say so when the other end has closed
            while _has_data(self._master) and (data := os.read(self._master, 1 << 16)):
                self._untaken += data


def _has_data(descriptor):
    """Whether there is something to read. Plain `select` cannot take a descriptor above 1023."""
    with selectors.DefaultSelector() as selector:
        selector.register(descriptor, selectors.EVENT_READ)
        return bool(selector.select(0))


class Terminal:
    def __init__(self, *arguments, size=(100, 30), env=None, cwd=None, prelude=""):
        self._master, self._slave = os.openpty()
        self.screen = _Screen(*size, self.send)
        self.output = b""
        """Every byte that the program has written."""
        self._stream = pyte.ByteStream(self.screen)
        self.resize(*size)
        self._settings = termios.tcgetattr(self._slave)
        inherited = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
        self.process = subprocess.Popen(
            floor_command(*arguments, prelude=f"{_TAKE_THE_TERMINAL}\n{prelude}"),
            stdin=self._slave,
            stdout=self._slave,
            stderr=self._slave,
            cwd=cwd,
            env=inherited | {"TERM": "xterm-256color"} | (env or {}),
            start_new_session=True,
        )
        self._reader = _Reader(self._master)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()
        os.close(self._slave)

    @property
    def lines(self):
        return [line.rstrip() for line in self.screen.display]

    @property
    def text(self):
        return "\n".join(self.lines).rstrip()

    @property
    def cursor_line(self):
        return self.lines[self.screen.cursor.y]

    def cell(self, text):
        """The first cell of the last place where `text` shows, with its `fg`, `bg`, `bold` and `reverse`."""
        row = max(row for row, line in enumerate(self.lines) if text in line)
        return self.screen.buffer[row][self.lines[row].index(text)]

    @property
    def restored(self):
        """Line editing and echo are as they were, the cursor shows, and no borrowed mode is left on."""
        left_on = [mode for mode in _BORROWED_MODES if mode << 5 in self.screen.mode]  # pyte shifts private modes
        return termios.tcgetattr(self._master) == self._settings and not self.screen.cursor.hidden and not left_on

    def send(self, keys):
        os.write(self._master, keys if isinstance(keys, bytes) else keys.encode())

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self._master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def hang_up(self):
        """Close the terminal under the program."""
        if self._master is not None:
            self._reader.stop()
            os.close(self._master)
            self._master = None

    def wait_for(self, text):
        self.wait_until(lambda: text in self.text, repr(text))

    def wait_until(self, condition, what="the condition"):
        deadline = time.monotonic() + PATIENCE
        while True:
            ended = self.process.poll() is not None
            self._show_new_output()
            if condition():
                return
            if ended or time.monotonic() > deadline:
                pytest.fail(f"{what} never came (exit status {self.process.poll()}). The screen:\n{self.text}")
            time.sleep(POLL_SECONDS)

    def wait_for_exit(self):
        """The exit status, once all that the program wrote is on the screen."""
        self.wait_until(lambda: self.process.poll() is not None, "the end of the program")
        self._show_new_output()
        return self.process.returncode

    def _show_new_output(self):
        data = self._reader.take()
        self.output += data
        self._stream.feed(data)
