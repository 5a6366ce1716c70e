"""From the terminal's bytes to the keys that a keymap names."""

import codecs
import sys
from functools import partial

from textual import events


def key_name(event: events.Key) -> str:
    """The character that a key types, or else a name such as `space` or `alt+b`."""
    if event.is_printable and event.character and event.key != "space" and "+" not in event.key:
        return event.character
    return event.key


def forgive_bad_bytes() -> None:
    """Textual stops at input that is not UTF-8, such as an old terminal's mouse report, and has no setting for it."""
    if sys.platform != "win32":
        from textual.drivers import linux_driver

        lenient = partial(codecs.getincrementaldecoder("utf-8"), errors="replace")
        vars(linux_driver)["getincrementaldecoder"] = lambda encoding: lenient
