"""`floor import`, and the chain that `--chain` names."""

import sys
from argparse import Namespace

from floor.analysis.chains.importer import ImportedChain, read_chain
from floor.analysis.chains.options import parse_options
from floor.analysis.chains.quotes import SIZE
from floor.exchange.language.printer import to_line
from screens.cli.terminal import OK, ProgressMeter, warn


def load_chain(path: str, arguments: Namespace, *, live: bool = False) -> ImportedChain:
    """Read a chain by the command line's options, and tell the user what was made of it."""
    options = parse_options(
        date=arguments.date,
        underlying=arguments.underlying,
        symbol=arguments.symbol,
        expiry=arguments.expiry,
        columns=arguments.column or (),
    )
    with ProgressMeter("importing"):
        chain = read_chain(path, options, live=live)
    for sentence in chain.summary + chain.notes:
        warn(sentence)
    return chain


def import_chain(arguments: Namespace) -> int:
    chain = load_chain(arguments.file, arguments)
    print(f"# An option chain, from floor import. The prices are the file's; the size of {SIZE} is Floor's own.")
    sys.stdout.writelines(f"{to_line(statement)}\n" for statement in chain.statements)
    return OK
