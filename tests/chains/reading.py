"""What the tests of chains share."""

from pathlib import Path

import pytest

from floor.analysis.chains.importer import import_chain
from floor.analysis.chains.options import parse_options
from floor.basics.errors import InputError
from floor.basics.events import Rejected, Violation
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import Run

SAMPLES = Path(__file__).parent / "samples"
LAYOUTS = Path(__file__).parent / "layouts"


def sample(name):
    return (SAMPLES / name).read_text(encoding="utf-8")


def layout(name):
    return (LAYOUTS / name).read_text(encoding="utf-8")


def plain(*rows):
    return "\n".join(["symbol,bid,ask", *rows, ""])


def imported(text, **options):
    try:
        return import_chain(text.encode(errors="replace"), parse_options(**options))
    except InputError as error:
        raise error.within("chain") from None


def script(text, **options):
    """The lines that a chain becomes, having checked that they run without a rejection or a violation."""
    statements = imported(text, **options).statements
    lines = [to_line(statement) for statement in statements]
    steps = list(Run(parse_script("\n".join(lines))))
    assert [statement for _, statement, _ in steps] == statements
    assert [event for _, _, events in steps for event in events if isinstance(event, Rejected | Violation)] == []
    return lines


def after(keyword, text, **options):
    """The rest of each line that begins with `keyword`."""
    return [line.removeprefix(f"{keyword} ") for line in script(text, **options) if line.startswith(f"{keyword} ")]


def quotes(text, **options):
    """Each quote as `NAME BID/ASK`."""
    return [line.replace("20 @ ", "").replace(" / ", "/") for line in after("SPEC quote", text, **options)]


def notes(text, **options):
    return "\n".join(imported(text, **options).notes)


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        imported(text, **options)
    assert caught.value.suggestion
    return str(caught.value)
