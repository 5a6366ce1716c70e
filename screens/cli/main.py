"""Where the `floor` command starts, and how each way of failing ends."""

import gc
import importlib
import os
import sys
from collections.abc import Sequence

from floor.basics.errors import InputError
from screens.cli.arguments import parse_arguments
from screens.cli.terminal import (
    BAD_INPUT,
    INTERNAL_ERROR,
    INTERRUPTED,
    OK,
    report_internal_error,
    showing_file_warnings,
    warn,
)


def main(argv: Sequence[str] | None = None) -> int:
    gc.set_threshold(50_000, 10, 100)  # starting up and reading a script make a great many objects and little garbage
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")  # a console that lacks a character shows ? for it
    try:
        arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
        # Each command imports only what it needs, so that `floor run` never loads Textual.
        module, function = arguments.handler.split(":")
        handler = getattr(importlib.import_module(f"screens.{module}"), function)
        with showing_file_warnings() as shown:
            arguments.file_warnings = shown
            status: int = handler(arguments)
        sys.stdout.flush()
    except InputError as error:
        warn(str(error))
        return BAD_INPUT
    except BrokenPipeError:
        _discard_output()  # the reader, such as head, has all that it wants
        return OK
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        _discard_output()
        warn(f"{error.filename or 'the output'}: {error.strerror or error}")
        return BAD_INPUT
    except Exception as error:
        report_internal_error(error)
        return INTERNAL_ERROR
    return status


def _discard_output() -> None:
    """Throw away unwritten output. Python flushes it on exit, and would otherwise fail a second time."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
