"""The commands and options of `floor`. Each command names its handler as `module:function` under `screens`."""

import argparse
import re
from collections.abc import Callable, Sequence
from typing import Any, Final, NoReturn

from floor.market.errors import InputError, nearest, quoted
from floor.market.orders import ROLES

DIFFICULTIES: Final = ("calm", "normal", "busy", "fast")
THEMES: Final = ("dark", "light", "colour-blind")
FORMATS: Final = ("text", "csv", "json", "html")
REPORTS: Final = ("display", "violations", "trades", "positions", "scorecard", "trainees")

_EXAMPLES: Final = """\
floor                                   sit as specialist in a live market
floor --venue ise --seat maker --seed 7
floor demos                             list the course
floor demo 1                            play its first lesson
floor run day.floor --json              run a script with no screen
floor rules amex-958A                   explain a rule
floor COMMAND --help                    more on one command"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        wrong = re.search(r"invalid choice: '?(.*?)'? \(choose from (.*)\)", message)
        if wrong:
            choices = [choice.strip("' ") for choice in wrong[2].split(",")]
            raise InputError(f"unknown choice {quoted(wrong[1])}", f"Did you mean '{nearest(wrong[1], choices)[0]}'?")
        raise InputError(message[:300], f"See {self.prog} --help.")


class _Help(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        super().__init__(prog, max_help_position=30)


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


def _file(parser: argparse.ArgumentParser, name: str, text: str, **options: Any) -> None:
    """An argument that the shell completes as a file."""
    action = parser.add_argument(name, help=text, **options)
    vars(action)["complete"] = {"bash": "_shtab_compgen_files", "zsh": "_files", "tcsh": "f"}


def _market_options(parser: argparse.ArgumentParser) -> None:
    _file(parser, "--venue", "composite, amex, ise, phlx, nasdaq, amex-etf, plain, or your own .toml", metavar="NAME")
    parser.add_argument("--seat", type=str.lower, choices=ROLES, help="whom you play (default: specialist)")
    parser.add_argument("--difficulty", type=str.lower, choices=DIFFICULTIES, help="how hard the crowd works you")
    parser.add_argument("--seed", type=_whole(0, 999_999_999), metavar="N", help="have the same day again")
    parser.add_argument("--minutes", type=_whole(1, 390), metavar="N", help="close after N minutes, not at 16:00")
    _file(parser, "--chain", "trade the series of an option-chain file", metavar="FILE")
    _chain_options(parser)


def _chain_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--date", metavar="YYYY-MM-DD", help="the chain's trading day")
    parser.add_argument("--underlying", metavar="PRICE", help="the price of the chain's underlying")


def _journal_options(parser: argparse.ArgumentParser) -> None:
    _file(parser, "--journal", "keep the journal here, not in your data folder", metavar="PATH")
    parser.add_argument("--name", help="the trainee's name, for the journal and reports")


def _look_options(parser: argparse.ArgumentParser) -> None:
    _file(parser, "--keymap", "default, vim, ladder, or your own .toml", metavar="NAME")
    parser.add_argument("--theme", type=str.lower, choices=THEMES, help="the colours")
    parser.add_argument("--no-mouse", action="store_true", help="for terminals whose mouse reports are broken")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="floor",
        usage="floor [OPTIONS] | floor COMMAND [OPTIONS]",
        description="A trading floor in the terminal. With no command, it opens a live market.",
        epilog=_examples(_EXAMPLES),
        formatter_class=_Help,
    )
    parser.set_defaults(handler="cli.interactive:live", file=None)
    parser.add_argument(
        "--version", dest="handler", action="store_const", const="cli.reference:version", help="show the version"
    )
    for add_options in (_market_options, _journal_options, _look_options):
        add_options(parser)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="floor")

    def command(
        name: str, handler: str, summary: str, examples: str, *shared: Callable[[Any], None]
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=_examples(examples),
            formatter_class=_Help,
        )
        sub.set_defaults(handler=handler)
        sub.argument_default = argparse.SUPPRESS  # so that `floor --theme light demo 1` keeps its theme
        for add_options in shared:
            add_options(sub)
        sub.argument_default = None
        return sub

    sub = command(
        "demo",
        "cli.interactive:demo",
        "play a demo, a drill or a journal",
        "floor demo 5\nfloor demo my-drill.floor --name Sam",
        _journal_options,
        _look_options,
    )
    _file(
        sub, "file", "a lesson's name or number, or a file (default: the first lesson)", nargs="?", metavar="NAME|FILE"
    )
    command("demos", "cli.reference:demos", "list the course, with your progress", "floor demos")
    sub = command(
        "resume",
        "cli.interactive:resume",
        "carry on from a journal",
        "floor resume\nfloor resume monday.floor",
        _journal_options,
        _look_options,
    )
    _file(sub, "file", "default: your latest", nargs="?", metavar="JOURNAL")
    sub = command(
        "console",
        "console.main:console",
        "use the floor a line at a time",
        "floor console\nfloor console --live --seat maker\nfloor console < day.floor",
        _market_options,
        _journal_options,
    )
    sub.add_argument("--live", action="store_true", help="join a running market")
    sub.add_argument("--editing", type=str.lower, choices=("emacs", "vi"), help="the keys for editing a line")

    sub = command(
        "run", "cli.run:run", "run a script with no screen", "floor run day.floor\ncat day.floor | floor run - --json"
    )
    _file(sub, "file", "a script or a journal; - for standard input", metavar="FILE")
    sub.add_argument("--json", action="store_true", help="print one JSON object for each event")
    sub = command("check", "cli.run:check", "verify demos and drills", "floor check\nfloor check my-drills/")
    _file(sub, "paths", "files or folders (default: the built-in course)", nargs="*", metavar="PATH")
    sub = command(
        "snapshot",
        "cli.snapshot:snapshot",
        "print the screen as a script leaves it",
        "floor snapshot day.floor --size 80x24\nfloor snapshot day.floor --svg day.svg",
        _look_options,
    )
    _file(sub, "file", "a lesson's name or number, or a file", metavar="FILE")
    sub.add_argument("--size", type=_size, default=(120, 36), metavar="COLSxROWS", help="default: 120x36")
    _file(sub, "--svg", "also save a picture", metavar="PATH")

    sub = command(
        "report",
        "cli.report:report",
        "report on scripts or journals",
        "floor report monday.floor\nfloor report class/*.floor --format html > class.html",
    )
    _file(sub, "files", "one, or several trainees' journals", nargs="+", metavar="FILE")
    sub.add_argument("--format", type=str.lower, choices=FORMATS, default="text", help="default: text")
    sub.add_argument("--only", type=str.lower, choices=REPORTS, help="one report, not all of them")
    sub = command(
        "compare",
        "cli.report:compare",
        "play one script on several venues",
        "floor compare day.floor --venues amex,ise,phlx",
    )
    _file(sub, "file", "a script or a journal", metavar="FILE")
    sub.add_argument("--venues", default="amex,ise,phlx", metavar="A,B,…", help="default: amex,ise,phlx")
    sub = command(
        "import",
        "cli.chain:import_chain",
        "turn an option chain into a script",
        "floor import quotedata.csv > spy.floor",
        _chain_options,
    )
    _file(sub, "file", "a Cboe download, a yfinance chain, or a CSV of symbol, bid and ask", metavar="FILE")

    sub = command(
        "rules",
        "cli.reference:rules",
        "list or explain rules and settings",
        "floor rules\nfloor rules amex-933-exposure\nfloor rules quote-assist\nfloor rules phlx",
    )
    sub.add_argument("rule", nargs="?", metavar="RULE", help="a rule id, a setting or a venue")
    sub = command("keys", "cli.reference:keys", "print the keymap", "floor keys\nfloor keys --keymap vim")
    _file(sub, "--keymap", "default, vim, ladder, or your own .toml", metavar="NAME", default=argparse.SUPPRESS)
    sub = command(
        "completion", "cli.reference:completion", "print a shell's completion script", 'eval "$(floor completion bash)"'
    )
    sub.add_argument("shell", choices=("bash", "zsh", "tcsh"), help="your shell")
    return parser


def _examples(lines: str) -> str:
    return "examples:\n" + "\n".join(f"  {line}" for line in lines.split("\n"))


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    return build_parser().parse_args(argv)
