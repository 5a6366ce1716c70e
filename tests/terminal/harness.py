"""The real program on a pseudo-terminal, with pyte for its screen.

with Terminal("console") as terminal:
    terminal.wait_for("floor>")
    terminal.send("help\\r")
"""

import contextlib
import os
import select
import struct
import subprocess
import sys
import time

import pyte
import pytest

fcntl = pytest.importorskip("fcntl")
termios = pytest.importorskip("termios")

PATIENCE = 30  # seconds before a test gives up; nothing waits this long unless it is failing
UP, DOWN, RIGHT, LEFT = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"
ESCAPE, BACKSPACE = "\x1b", "\x7f"

# Private modes that a program must turn off again: the other screen, mouse reports, focus reports, bracketed paste.
_BORROWED_MODES = (1049, 1000, 1002, 1003, 1006, 1004, 2004)


def control(letter):
    return chr(ord(letter.upper()) - 64)


def floor_command(*arguments, prelude=""):
    """The command line of `floor`. `prelude` is Python that runs first, to break something on purpose."""
    program = f"{prelude}\nimport sys\nfrom screens.cli.main import main\nsys.exit(main())"
    return [sys.executable, "-c", program, *map(str, arguments)]


class _Screen(pyte.Screen):
    """It answers the program's questions, such as where the cursor is."""

    def __init__(self, columns, rows, answer):
        super().__init__(columns, rows)
        self.write_process_input = answer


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
            floor_command(*arguments, prelude=prelude),
            stdin=self._slave,
            stdout=self._slave,
            stderr=self._slave,
            cwd=cwd,
            env=inherited | {"TERM": "xterm-256color"} | (env or {}),
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )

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
            os.close(self._master)
            self._master = None

    def wait_for(self, text):
        self.wait_until(lambda: text in self.text, repr(text))

    def wait_until(self, condition, what="the condition"):
        deadline = time.monotonic() + PATIENCE
        while True:
            ended = self.process.poll() is not None
            while self._read(0):
                pass
            if condition():
                return
            if ended or time.monotonic() > deadline:
                pytest.fail(f"{what} never came (exit status {self.process.poll()}). The screen:\n{self.text}")
            self._read(0.02)

    def wait_for_exit(self):
        """The exit status, once all that the program wrote is on the screen."""
        self.wait_until(lambda: self.process.poll() is not None, "the end of the program")
        while self._read(0):
            pass
        return self.process.returncode

    def _read(self, timeout):
        data = b""
        if select.select([] if self._master is None else [self._master], [], [], timeout)[0]:
            with contextlib.suppress(OSError):  # some systems say so when the other end has closed
                data = os.read(self._master, 1 << 16)
        self.output += data
        self._stream.feed(data)
        return bool(data)
