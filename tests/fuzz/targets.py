"""Each target takes bytes, and has a few good inputs from which the fuzzer starts."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from msgspec import structs

import keymaps
from floor.analysis.chains.importer import import_chain
from floor.analysis.chains.options import parse_options
from floor.basics.commands import Command, ListSeries
from floor.basics.errors import InputError
from floor.basics.files.text import decode
from floor.basics.files.toml import Document
from floor.basics.series import parse_series
from floor.exchange import venues
from floor.exchange.engine.engine import Engine
from floor.exchange.language.explanations import explain
from floor.exchange.language.parser import parse_line
from floor.exchange.language.paste import parse_paste
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import Task
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue, venue_from
from keymaps.loader import keymap_from
from screens.cli.preferences import saved_in
from tests.cases import CASES, FOLDER
from tests.fuzz import host_targets, workbook_targets
from tests.language.lines import LINES


class Target(NamedTuple):
    read: Callable[[bytes], object]
    seeds: list[str] | list[bytes]


def _text(data):
    """As a line typed or pasted, which no file reader has tidied."""
    return data.decode(errors="replace")


def _survives_printing(statement):
    """What was read once must be read again from a journal, so a refusal here is a failure."""
    line = to_line(statement)
    try:
        again = parse_line(line)
    except InputError as error:
        raise AssertionError(f"{line!r}: {error}") from None
    assert again == statement, line


def _play(statements):
    exchange = Engine(load_venue(DEFAULT_VENUE))
    for statement in statements:
        if not isinstance(statement, Task):
            _survives_printing(statement)
        if isinstance(statement, Command):
            for event in exchange.send(statement):
                explain(event)


def _script(data):
    _play(statement for _, statement in parse_script(decode(data)).lines)


def _line(data):
    if statement := parse_line(_text(data), seat="ME", focus="XYZ041015C50"):
        _survives_printing(statement)


def _series(data):
    series = parse_series(_text(data))
    _survives_printing(ListSeries((series,)))


def _chain(data):
    _play(import_chain(decode(data).encode(errors="replace"), parse_options()).statements)


def _document(data):
    return Document(decode(data), "mine.toml")


def _files(package):
    return [path.read_text() for path in sorted(Path(package.__file__).parent.glob("*.toml"))]


_VENUE = """\
extends = "amex"
remove = ["amex-590-fines"]
[settings]
fines = [1, 2]
quote-assist = "5s"
price-match = true
max-width = 0.5
"""
_CONFIG = 'venue = "~/my.toml"\nseat = "maker"\ntheme = "light"\nname = "Sam"\nmouse = false\n'
_PASTES = [
    "BUY +1 XYZ 100 17 JUL 26 50 PUT @1.25 LMT GTC",
    "BUY +2 VERTICAL XYZ 100 (Weeklys) 24 JUL 26 50/52.5 CALL @.85 LMT",
    "SELL -1 1/2 BACKRATIO XYZ 100 17 JUL 26 50/55 CALL @-.40 LMT",
    "SELL -1 IRON CONDOR XYZ 100 17 JUL 26 55/60/45/40 CALL/PUT @1.30 LMT",
    "BUY +1 CALENDAR SPX 100 18 SEP 26 [AM]/14 AUG 26 6000 PUT @40.50 LMT",
]
_CHAINS = [
    "symbol,bid,ask\nXYZ260717C00050000,2.00,2.20\nXYZ260717P00050000,1.80,1.95\n",
    "Symbol;Expiry;Type;Strike;Bid;Ask\nXYZ;17.07.2026;Call;52,5;1,10;1,20\nXYZ;17.07.2026;Put;52,5;3,10;3,30\n",
    "contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,volume,impliedVolatility,inTheMoney\n"
    "XYZ260717C00050000,2026-06-01 19:59:00+00:00,50.0,2.1,2.0,2.2,10.0,0.3,True\n",
    'XYZ Corp,Last: 50.12,Change: 0.04\n"Date: June 1, 2026 at 4:00 PM EDT",Bid: 50.1,Ask: 50.14\n'
    "Expiration Date,Calls,Last Sale,Bid,Ask,Strike,Puts,Last Sale,Bid,Ask\n"
    "Fri Jul 17 2026,XYZ260717C00050000,2.1,2,2.2,50.00,XYZ260717P00050000,1.9,1.8,1.95\n",
]
_JSON_CHAINS = [
    '{"options": [{"symbol": "XYZ260717C00050000", "bid": 2.0, "ask": 2.2},'
    ' {"symbol": "XYZ260717P00050000", "bid": 1.8, "ask": 1.95}]}',
    '{"symbol": "XYZ", "underlyingPrice": 50.1,'
    ' "callExpDateMap": {"2026-07-17:46": {"50.0": [{"strikePrice": 50, "bid": 2, "ask": 2.2}]}},'
    ' "putExpDateMap": {"2026-07-17:46": {"50.0": [{"strikePrice": 50, "bid": 1.8, "ask": 1.95}]}}}',
    '{"symbol": ["XYZ260717C00050000", "XYZ260717P00050000"], "bid": [2, 1.8], "ask": [2.2, 1.95]}',
    '{"columns": ["symbol", "bid", "ask"],'
    ' "data": [["XYZ260717C00050000", 2, 2.2], ["XYZ260717P00050000", 1.8, 1.95]]}',
    '{"symbol": "XYZ260717C00050000", "bid": 2, "ask": 2.2}\n{"symbol": "XYZ260717P00050000", "bid": 1.8, "ask": 1.95}',
]

TARGETS = {
    "script": Target(_script, [(FOLDER / case).read_text() for case in CASES[::4]]),
    "line": Target(_line, LINES),
    "series": Target(_series, ["XYZ041015C52.5", "O:XYZ   041015P00052500", "XYZ 15 OCT 04 50 CALL", "BRK.B"]),
    "paste": Target(lambda data: parse_paste(_text(data)), _PASTES),
    "chain": Target(_chain, _CHAINS),
    "json-chain": Target(_chain, _JSON_CHAINS),
    "workbook": Target(workbook_targets.workbook, workbook_targets.WORKBOOKS),
    "sheet": Target(workbook_targets.sheet, workbook_targets.SHEETS),
    "venue": Target(
        lambda data: _survives_printing(structs.replace(venue_from(_document(data)), day=None)),
        [*_files(venues), _VENUE],
    ),
    "keymap": Target(lambda data: keymap_from(_document(data)).labels(), _files(keymaps)),
    "config": Target(lambda data: saved_in(_document(data)), [_CONFIG]),
    "request": Target(host_targets.request, host_targets.REQUESTS),
    "roster": Target(host_targets.roster, host_targets.ROSTERS),
    "terminal": Target(host_targets.terminal, host_targets.TYPED),
}
