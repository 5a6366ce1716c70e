"""The commands of `floor` and their arguments, as tables."""

import argparse
import re
from collections.abc import Callable
from typing import Any, Final, NamedTuple

from floor.basics.advice_levels import ADVICE_LEVELS
from floor.basics.errors import quoted
from floor.basics.orders import SCOPES
from floor.basics.roles import ROLES
from floor.exchange.language.statements import DIFFICULTIES, MOST_DAYS, SKILL_NAMES

# The themes and the reports are named here as well, so that reading the command line loads neither.
THEMES: Final = ("dark", "light", "colour-blind")
REPORTS: Final = ("display", "violations", "trades", "positions", "scorecard", "trainees", "class")
FORMATS: Final = ("text", "csv", "json", "html")
EDITING_MODES: Final = ("emacs", "vi")


class Argument:
    """One flag or positional argument, from which `arguments.py` builds the parser."""

    def __init__(self, name: str, about: str, *, abbreviation: str = "", **options: Any) -> None:
        self.name = name
        self.about = about
        self.abbreviation = abbreviation
        """A short form that worked in the first release, and that a newer flag would otherwise make ambiguous."""
        self.options = options
        """Keyword arguments for argparse's `add_argument`."""


class File(Argument):
    """An argument that the shell completes as a file."""


class Subcommand(NamedTuple):
    """One command of `floor`: the function that runs it, its help and its arguments."""

    handler: str
    """The function that runs the command, as `module:function` under `screens`."""
    summary: str
    examples: tuple[str, ...]
    shared: tuple[Argument, ...] = ()
    """Options of `floor` itself, which may come before the command's name or after it."""
    own: tuple[Argument, ...] = ()


def _choice(name: str, about: str, choices: tuple[str, ...], **options: Any) -> Argument:
    return Argument(name, about, type=str.lower, choices=choices, **options)


def _switch(name: str, about: str) -> Argument:
    return Argument(name, about, action="store_true")


def _whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (re.fullmatch("[0-9]{1,10}", text) and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"{quoted(text)} is not a whole number from {least} to {most:,}")
        return int(text)

    return read


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch("([0-9]{1,3})[x×]([0-9]{1,3})", text.lower())
    if match is None or not all(map(int, match.groups())):
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not columns and rows, such as 120x36")
    return int(match[1]), int(match[2])


_CHAIN: Final = (
    Argument("--date", "the chain's trading day", abbreviation="--da", metavar="YYYY-MM-DD"),
    Argument("--underlying", "the price of the chain's underlying", metavar="PRICE"),
    Argument("--symbol", "name the chain's underlying, or choose one of several", metavar="TICKER"),
    Argument("--expiry", "give the chain's expiry, or choose one of several", metavar="YYYY-MM-DD"),
    Argument("--column", "say what a column of the chain holds", action="append", metavar="ROLE=HEADING"),
)
_ADVICE: Final = _choice(
    "--advice", "how much help (default: coach; in a class, alerts, which students cannot raise)", ADVICE_LEVELS
)
_MARKET: Final = (
    File("--venue", "composite, amex, ise, phlx, nasdaq, amex-etf, ise-2024, plain, or your own .toml", metavar="NAME"),
    _choice("--seat", "the role to play (default: specialist; in a class, maker)", ROLES),
    _choice("--difficulty", "how hard the crowd works you", DIFFICULTIES),
    _ADVICE,
    Argument("--seed", "have the same day again", type=_whole(0, 999_999_999), metavar="N"),
    Argument("--minutes", "a trading day lasts N minutes; 390 is real time", type=_whole(1, 390), metavar="N"),
    Argument("--days", "play N days, with options that expire on the last", type=_whole(1, MOST_DAYS), metavar="N"),
    File("--chain", "trade the series of an option-chain file", abbreviation="--c", metavar="FILE"),
    *_CHAIN,
)
_JOURNAL: Final = (
    File("--journal", "keep the journal here, not in your data folder", metavar="PATH"),
    Argument("--name", "the trainee's name, for the journal and reports"),
)
_VIEW: Final = _choice("--view", "the whole book, or only what your member would see on a real floor", SCOPES)
_KEYMAP: Final = File("--keymap", "default, vim, ladder, or your own .toml", metavar="NAME")
_THEME: Final = _choice("--theme", "the colours", THEMES)
_LOOK: Final = (_VIEW, _KEYMAP, _THEME, _switch("--no-mouse", "for terminals whose mouse reports are broken"))

AUTOPILOT: Final = _choice(
    "--autopilot",
    "watch a simulated player in your seat (default: competent), and take over when you like",
    SKILL_NAMES,
    abbreviation="--a",
    nargs="?",
    const="competent",
)
_LESSON_OR_FILE: Final = "a lesson's name or number, or a file"

FLOOR_OPTIONS: Final = (*_MARKET, AUTOPILOT, *_JOURNAL, *_LOOK)

COMMANDS: Final = {
    "demo": Subcommand(
        "cli.interactive:demo",
        "play a demo, a drill or a journal",
        ("floor demo 5", "floor demo my-drill.floor --name Sam"),
        shared=(*_JOURNAL, *_LOOK),
        own=(
            File("file", f"{_LESSON_OR_FILE} (default: the first lesson)", nargs="?", metavar="NAME|FILE"),
            _switch("--exam", "no hints, rewind, pause or change of speed; the journal says so"),
        ),
    ),
    "demos": Subcommand("cli.reference:demos", "list the course, with your progress", ("floor demos",)),
    "resume": Subcommand(
        "cli.interactive:resume",
        "carry on from a journal",
        ("floor resume", "floor resume monday.floor"),
        shared=(_ADVICE, *_JOURNAL, *_LOOK),
        own=(File("file", "default: your latest", nargs="?", metavar="JOURNAL"),),
    ),
    "console": Subcommand(
        "console.main:run_console",
        "use the floor a line at a time",
        ("floor console", "floor console --live --seat maker", "floor console < day.floor"),
        shared=(*_MARKET, AUTOPILOT, *_JOURNAL, _VIEW),
        own=(
            _switch("--live", "join a running market"),
            _choice("--editing", "the keys for editing a line", EDITING_MODES, abbreviation="--e"),
        ),
    ),
    "host": Subcommand(
        "host.main:host",
        "serve a class, in browsers and over ssh",
        (
            "floor host --listen 0.0.0.0 --minutes 10",
            "floor host makers-and-news brokers-and-specialists fast-market --roster class.csv",
            "floor host exam-maker --roster class.csv --out monday",
            "floor host --resume monday",
        ),
        shared=(*_MARKET, _KEYMAP, _THEME),
        own=(
            File(
                "drills", "a round or a drill, by name or file; several are played in turn", nargs="*", metavar="DRILL"
            ),
            Argument("--listen", "default: 127.0.0.1; 0.0.0.0 opens it to the room", metavar="ADDRESS"),
            Argument("--port", "for browsers (default: 9999)", type=_whole(0, 65_535), metavar="N"),
            Argument("--ssh-port", "default: 2222", type=_whole(0, 65_535), metavar="N"),
            Argument("--code", "what people join with, if there is no roster (default: random)", metavar="WORDS"),
            File("--roster", "a CSV with name, and optionally seat, floor and key", metavar="FILE"),
            Argument("--per-floor", "split the class into floors of N people", type=_whole(1, 200), metavar="N"),
            Argument("--rounds", "play it all N times, on new seeds", type=_whole(1, 20), metavar="N"),
            File("--out", "where journals, keys and results go (default: your data folder)", metavar="FOLDER"),
            File("--resume", "carry on the class that is in this folder", metavar="FOLDER"),
            _switch("--headless", "no trainer's screen; trading starts at once"),
        ),
    ),
    "bot": Subcommand(
        "cli.bot:run_bot",
        "play a day alone, with the API open to your own program",
        ("floor bot", "floor bot stock-bots --key MYKEY", "floor bot option-bots"),
        shared=(*_MARKET, _KEYMAP, _THEME),
        own=(
            File("drill", "a round or a drill, by name or file (default: a live day)", nargs="?", metavar="DRILL"),
            Argument("--key", "the one that your program has (default: the same as last time)"),
            Argument("--port", "default: 9999", type=_whole(0, 65_535), metavar="N"),
        ),
    ),
    "run": Subcommand(
        "cli.run:run",
        "run a script with no screen",
        ("floor run day.floor", "cat day.floor | floor run - --json"),
        own=(
            File("file", "a script or a journal; - for standard input", metavar="FILE"),
            _switch("--json", "print one JSON object for each event"),
        ),
    ),
    "check": Subcommand(
        "cli.check:check",
        "verify demos and drills",
        ("floor check", "floor check my-drills/", "floor check --strict exam-maker"),
        own=(
            File("paths", "files, folders or lessons (default: the built-in course)", nargs="*", metavar="PATH"),
            _switch("--strict", "fail a drill that a bluffer passes"),
        ),
    ),
    "snapshot": Subcommand(
        "cli.snapshot:snapshot",
        "print the screen as a script leaves it",
        ("floor snapshot day.floor --size 80x24", "floor snapshot day.floor --svg day.svg"),
        shared=_LOOK,
        own=(
            File("file", _LESSON_OR_FILE, metavar="FILE"),
            Argument("--size", "default: 120x36", type=_size, default=(120, 36), metavar="COLSxROWS"),
            File("--svg", "also save a picture", metavar="PATH"),
        ),
    ),
    "report": Subcommand(
        "cli.report:report",
        "report on scripts or journals",
        (
            "floor report monday.floor",
            "floor report class --drill held-bid.floor --only class",
            "floor report class.zip --format html --pages reports > class.html",
        ),
        own=(
            File("files", "scripts or journals, or folders or zips of them", nargs="+", metavar="FILE"),
            _choice("--format", "default: text", FORMATS, default="text"),
            _choice("--only", "one report, not all of them", REPORTS),
            File("--drill", "grade the class against this file or lesson", metavar="NAME|FILE"),
            _choice("--attempt", "which of a person's attempts counts (default: last)", ("first", "best", "last")),
            _switch("--exam", "give no score to a journal that was not sat as an exam"),
            File("--pages", "also write each file's full report here, as a page", metavar="FOLDER"),
        ),
    ),
    "handout": Subcommand(
        "cli.report:print_handout",
        "print a drill without its solutions",
        ("floor handout held-bid.floor > monday.floor", "floor handout exam-maker --exam > exam.floor"),
        own=(
            File("file", _LESSON_OR_FILE, metavar="DRILL"),
            _switch("--exam", "leave out the hints too, and have it always sat as an exam"),
        ),
    ),
    "compare": Subcommand(
        "cli.report:compare",
        "play one script on several venues",
        ("floor compare day.floor --venues amex,ise,phlx",),
        own=(
            File("file", "a script or a journal", metavar="FILE"),
            Argument("--venues", "default: amex,ise,phlx", default="amex,ise,phlx", metavar="A,B,…"),
        ),
    ),
    "import": Subcommand(
        "cli.chain:import_chain",
        "turn an option chain into a script",
        ("floor import quotedata.csv > spy.floor",),
        shared=_CHAIN,
        own=(File("file", "a broker's or vendor's chain, as CSV or JSON, gzipped or not", metavar="FILE"),),
    ),
    "rules": Subcommand(
        "cli.reference:rules",
        "list or explain rules and settings",
        ("floor rules", "floor rules amex-933-exposure", "floor rules quote-assist", "floor rules phlx"),
        own=(Argument("rule", "a rule id, a setting, a venue or a term", nargs="?", metavar="RULE"),),
    ),
    "keys": Subcommand(
        "cli.reference:keys", "print the keymap", ("floor keys", "floor keys --keymap vim"), shared=(_KEYMAP,)
    ),
    "completion": Subcommand(
        "cli.reference:completion",
        "print a shell's completion script",
        ('eval "$(floor completion bash)"',),
        own=(Argument("shell", "your shell", choices=("bash", "zsh", "tcsh")),),
    ),
}
