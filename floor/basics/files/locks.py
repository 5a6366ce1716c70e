"""A lock between processes, for a file that several floors read, change and write back."""

import errno
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Final

LONGEST_WAIT_SECONDS: Final = 5.0
_RETRY_SECONDS: Final = 0.01
_HELD_BY_ANOTHER: Final = (errno.EACCES, errno.EAGAIN)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold a lock on `path` against other processes. Raises TimeoutError if another holds it for too long.

    The system releases the lock when its process dies, so a crash never leaves it held.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    # The lock is on a file of its own, because `path` gets replaced. That file is never deleted: a process that was
    # waiting on the deleted file and one that created a new one would both get in.
    with path.with_name(f".{path.name}.lock").open("ab") as file:
        is_held = _acquire(file.fileno())
        try:
            yield
        finally:
            if is_held:
                _set_lock(file.fileno(), held=False)


def _acquire(descriptor: int) -> bool:
    """Wait for the lock. Return False where there are no locks, since saving without one beats never saving."""
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    while True:
        try:
            _set_lock(descriptor, held=True)
        except ImportError:
            return False
        except OSError as error:
            if error.errno not in _HELD_BY_ANOTHER:
                return False
        else:
            return True
        if time.monotonic() >= deadline:
            raise TimeoutError("another floor is holding it")
        time.sleep(_RETRY_SECONDS)


def _set_lock(descriptor: int, *, held: bool) -> None:
    """Take or release the lock, without waiting."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK if held else msvcrt.LK_UNLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, (fcntl.LOCK_EX | fcntl.LOCK_NB) if held else fcntl.LOCK_UN)
