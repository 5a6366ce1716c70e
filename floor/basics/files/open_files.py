"""How many files and connections this process may have open at once."""

import sys
from contextlib import suppress
from typing import Final

PLENTY: Final = 1024
"""Enough open files for the largest class to keep all its journals and connections open."""


def open_file_limit() -> int:
    """The system's limit on open files, or `PLENTY` if that is lower. Windows has no limit that matters."""
    if sys.platform != "win32":
        with suppress(ImportError):
            import resource

            limit, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
            if limit != resource.RLIM_INFINITY:
                return min(limit, PLENTY)
    return PLENTY


def raise_open_file_limit() -> None:
    """Raise the limit to `PLENTY`, or as near to it as the system allows. On macOS it usually starts at 256."""
    if sys.platform != "win32" and open_file_limit() < PLENTY:
        import resource

        _, ceiling = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = PLENTY if ceiling == resource.RLIM_INFINITY else min(PLENTY, ceiling)
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, ceiling))
