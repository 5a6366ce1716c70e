"""Keeping this machine's files from people who type at it from elsewhere."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from floor.basics.errors import InputError

_files_are_closed = ContextVar("files_are_closed", default=False)


@contextmanager
def no_file_access() -> Iterator[None]:
    """Refuse any line that names a file, while a remote person's input is read and carried out."""
    token = _files_are_closed.set(True)
    try:
        yield
    finally:
        _files_are_closed.reset(token)


def check_file_access() -> None:
    """Raise InputError if files are closed. Call it before even looking for one, since its absence is information."""
    if _files_are_closed.get():
        raise InputError("only the trainer can do that", "A seat in a class opens no files.")
