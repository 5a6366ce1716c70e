"""One target under libFuzzer. To try a finding again: python -m tests.fuzz.one TARGET FILE"""

import sys

import atheris

with atheris.instrument_imports(include=["floor", "keymaps", "screens", "tomllib"]):
    from floor.basics.errors import InputError
    from tests.fuzz.targets import TARGETS

target = TARGETS[sys.argv.pop(1)]


def try_one(data):
    try:
        target.read(data)
    except InputError as error:
        message = str(error)
    else:
        return
    assert message.isprintable(), "a refusal must be one line that is safe to show"


atheris.Setup(sys.argv, try_one)
atheris.Fuzz()
