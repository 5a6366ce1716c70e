"""Keeping this machine's files from people who type at it from elsewhere."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from floor.basics.errors import InputError

_files_are_closed = ContextVar("files_are_closed", default=False)


@contextmanager
def no_file_access() -> Iterator[None]:
    """While a remote person's input is read and carried out, no line of his can name a file."""
    token = _files_are_closed.set(True)
    try:
        yield
    finally:
        _files_are_closed.reset(token)


def check_file_access() -> None:
    """Call it before so much as looking for a file that a user has named, since its absence tells him something."""
    if _files_are_closed.get():
        raise InputError("only the trainer can do that", "A seat in a class opens no files.")
