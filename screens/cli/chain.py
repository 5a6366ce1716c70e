"""`floor import`."""

import sys
from argparse import Namespace

from floor.chains.importer import read_chain
from floor.chains.quotes import SIZE
from floor.language.printer import to_line
from screens.cli.status import OK
from screens.cli.terminal import warn


def import_chain(arguments: Namespace) -> int:
    chain = read_chain(arguments.file, date=arguments.date, underlying=arguments.underlying)
    for note in chain.notes:
        warn(note)
    print(f"# An option chain, from floor import. The prices are the file's; the size of {SIZE} is Floor's own.")
    sys.stdout.writelines(f"{to_line(statement)}\n" for statement in chain.statements)
    return OK
