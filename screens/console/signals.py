"""Signals that end the console or the host. They take effect between commands, so that none is left half written."""

import contextlib
import signal
from collections.abc import Callable, Collection, Iterator
from typing import Final

from screens.cli.terminal import KILLED_BY, OK

_NAMES: Final = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


@contextlib.contextmanager
def handling_stop_signals(
    handler: Callable[[int, object], object], may_be_ignored: Collection[str] = _NAMES
) -> Iterator[None]:
    """Call `handler` for each signal that asks a program to stop, of those that this system has.

    A signal in `may_be_ignored` stays ignored if it already is, as `nohup` leaves SIGHUP.
    """
    with contextlib.ExitStack() as earlier_handlers:
        for name in _NAMES:
            number = getattr(signal, name, None)
            if number and not (name in may_be_ignored and signal.getsignal(number) == signal.SIG_IGN):
                earlier_handlers.callback(signal.signal, number, signal.signal(number, handler))
        yield


class _Stopped(BaseException):
    pass


class StopSignals:
    """Notes a signal to stop, and ends the console at the next safe moment."""

    def __init__(self) -> None:
        self.status = OK
        """The exit status, which is not zero once a signal has come."""
        self._idle = False
        self._handling = handling_stop_signals(self._receive)

    def __enter__(self) -> "StopSignals":
        self._handling.__enter__()
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        self._handling.__exit__(None, None, None)
        return kind is _Stopped

    @contextlib.contextmanager
    def idle(self) -> Iterator[None]:
        """Let a signal end the console at once. Use this around reading and writing, which may block for ever."""
        self._idle = True
        try:
            if self.status:
                raise _Stopped
            yield
        finally:
            self._idle = False

    def _receive(self, number: int, _: object) -> None:
        self.status = KILLED_BY + number
        if self._idle:
            self._idle = False
            raise _Stopped
