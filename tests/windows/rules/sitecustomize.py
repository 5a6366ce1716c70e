"""Makes a Python process on Linux obey Windows's rules. Put this folder on PYTHONPATH, and its children obey too.

For the whole process:
- A file that is open, here or in another process of the test, cannot be renamed, replaced or deleted.
- A folder cannot be opened, and a file's name cannot hold any of `<>:"|?*`.
- New processes are spawned, never forked.
- Text that is printed to a pipe is in code page 1252, with `\\r\\n` line ends.

For Floor's own code:
- `sys.platform` is `win32`. `msvcrt` and the console's calls are imitated.
- The modules, functions and signals that only Unix has are missing.
- The event loop has no `add_signal_handler`, `add_reader` or `add_writer`.

Textual, prompt_toolkit and the standard library have their own code for Windows, which cannot run here. They go on
using their code for Unix.
"""

import asyncio
import builtins
import contextlib
import ctypes
import errno
import fcntl
import importlib
import multiprocessing
import os
import signal
import sys
import types
from pathlib import Path

FLOOR_PACKAGES = ("floor", "screens", "keymaps", "demo_sessions")
UNIX_MODULES = ("fcntl", "termios", "tty", "pty", "resource", "pwd", "grp", "readline", "curses", "syslog")
UNIX_FUNCTIONS = (
    "fork", "nice", "getuid", "geteuid", "getpgid", "setsid", "killpg", "openpty", "sched_getaffinity", "set_blocking",
    "get_blocking", "fchmod", "chown", "fdatasync", "mkfifo", "statvfs", "uname", "pread", "pwrite", "O_NONBLOCK",
    "O_DIRECTORY", "O_NOFOLLOW", "O_CLOEXEC",
)  # fmt: skip
WINDOWS_SIGNAL_NAMES = (
    "SIGABRT", "SIGFPE", "SIGILL", "SIGINT", "SIGSEGV", "SIGTERM", "SIG_DFL", "SIG_IGN", "Signals", "signal",
    "getsignal", "raise_signal", "default_int_handler", "set_wakeup_fd", "strsignal", "valid_signals",
)  # fmt: skip
CTRL_BREAK = signal.SIGQUIT
"""A test sends this where a person would press Ctrl+Break."""
PROCESSES = Path(os.environ["WINDOWS_RULES_PROCESSES"])
"""A folder with an empty file for each process of the test, named by its id."""


def is_floors(module_globals):
    return (module_globals or {}).get("__name__", "").partition(".")[0] in FLOOR_PACKAGES


# Files


def is_open(path):
    wanted = os.path.realpath(os.fsdecode(path))
    for process in PROCESSES.iterdir():
        with contextlib.suppress(OSError):
            for descriptor in Path("/proc", process.name, "fd").iterdir():
                with contextlib.suppress(OSError):
                    if str(descriptor.readlink()) == wanted:
                        return True
    return False


def check_file_call(event, arguments):
    if event in ("os.rename", "os.remove"):
        for path in arguments[: 2 if event == "os.rename" else 1]:
            if is_open(path):
                cause = "The process cannot access the file because it is being used by another process"
                raise PermissionError(errno.EACCES, cause, os.fspath(path))
    elif event == "open" and not isinstance(arguments[0], int):
        path = os.fsdecode(arguments[0])
        if arguments[1] is None and os.path.isdir(path):
            raise PermissionError(errno.EACCES, "Permission denied", path)
        if arguments[2] & os.O_CREAT and set(Path(path).name) & set('<>:"|?*'):
            raise OSError(errno.EINVAL, "Invalid argument", path)


# Modules


class AsOnWindows(types.ModuleType):
    """A module without the names in `missing`, and with those in `added`."""

    def __init__(self, module, missing=(), **added):
        super().__init__(module.__name__)
        vars(self).update(added, _module=module, _missing=missing)

    def __getattr__(self, name):
        if name in self._missing:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r} on Windows")
        return getattr(self._module, name)


def lock_a_file(descriptor, mode, length):
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB if mode else fcntl.LOCK_UN)
    except BlockingIOError:
        raise PermissionError(errno.EACCES, "Permission denied") from None


def console_mode(handle, mode):
    return os.isatty(handle.value)


KERNEL = types.SimpleNamespace(GetConsoleMode=console_mode, SetConsoleMode=console_mode)
FOR_FLOOR = {
    "sys": AsOnWindows(sys, platform="win32"),
    "os": AsOnWindows(os, UNIX_FUNCTIONS, name="nt"),
    "signal": AsOnWindows(signal, set(dir(signal)) - set(WINDOWS_SIGNAL_NAMES), SIGBREAK=CTRL_BREAK),
    "ctypes": AsOnWindows(ctypes, windll=types.SimpleNamespace(kernel32=KERNEL)),
    "msvcrt": types.SimpleNamespace(LK_UNLCK=0, LK_NBLCK=2, locking=lock_a_file, get_osfhandle=int),
}
usual_import = builtins.__import__


def import_as_on_windows(name, globals=None, locals=None, fromlist=(), level=0):
    if is_floors(globals) and not level:
        if name in UNIX_MODULES:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        if name == "textual.drivers" and "win32" in fromlist:
            return types.SimpleNamespace(win32=importlib.import_module("textual.drivers.linux_driver"))
        if name in FOR_FLOOR:
            return FOR_FLOOR[name]
    return usual_import(name, globals, locals, fromlist, level)


def keep_from_floor(method_name):
    method = getattr(asyncio.SelectorEventLoop, method_name)

    def checked(*arguments):
        if is_floors(sys._getframe(1).f_globals):
            raise NotImplementedError
        return method(*arguments)

    setattr(asyncio.SelectorEventLoop, method_name, checked)


def refuse_to_fork():
    raise OSError(errno.ENOSYS, "Windows cannot fork")


(PROCESSES / str(os.getpid())).touch()
sys.addaudithook(check_file_call)
builtins.__import__ = import_as_on_windows
for method_name in ("add_signal_handler", "remove_signal_handler", "add_reader", "add_writer"):
    keep_from_floor(method_name)
multiprocessing.set_start_method("spawn")
os.fork = refuse_to_fork
for stream in (sys.stdout, sys.stderr):
    if not stream.isatty():
        stream.reconfigure(encoding="cp1252", errors=stream.errors, newline="\r\n")
