"""The commands that only look things up: rules, keys, demos, version and completion."""

import shutil
import sys
import textwrap
from argparse import Namespace
from collections.abc import Sequence
from itertools import groupby

from floor import __version__
from floor.analysis.coaching.glossary import Term, glossary, look_up_term_or_rule
from floor.basics.clauses import Clause
from floor.basics.errors import printable
from floor.basics.settings import SETTINGS, WHOSE
from floor.exchange.language import rulebook
from floor.exchange.language.script import read_script
from floor.exchange.language.statements import About
from floor.teaching.course.lessons import course_files, lesson_name
from floor.teaching.course.progress import Progress
from keymaps.actions import ACTIONS
from keymaps.loader import NO_KEY, load_keymap
from screens.cli.arguments import build_parser
from screens.cli.preferences import config_path, preferences
from screens.cli.terminal import OK, Colourer, warn


def _wrapped(text: str, indent: int) -> str:
    width = max(40, min(100, shutil.get_terminal_size().columns))
    return textwrap.fill(
        text, width, initial_indent=" " * indent, subsequent_indent=" " * indent, break_on_hyphens=False
    )


def rules(arguments: Namespace) -> int:
    colour = Colourer(sys.stdout)
    if arguments.rule == "glossary":
        _print_terms(glossary(), colour)
        return OK
    if arguments.rule:
        term, clauses = look_up_term_or_rule(arguments.rule)
        _print_terms([term] if term else [], colour)
        for clause in clauses:
            print(f"{colour(clause.id, 'cyan')}: {colour(clause.title, 'bold')}")
            for heading, paragraphs in rulebook.entry(clause):
                print(f"  {colour(heading, 'yellow')}")
                for paragraph in paragraphs:
                    print(_wrapped(paragraph, 4))
            print()
        return OK
    listed: list[Clause] = rulebook.clauses()
    print(colour("Rules", "bold"))
    for clause in listed:
        print(f"  {colour(f'{clause.id:<23}', 'cyan')} {clause.title:<31} {colour(clause.cited, 'dim')}")
    print(f"\n{colour('Settings', 'bold')}")
    for setting in dict.fromkeys(SETTINGS[setting.name] for clause in listed for setting in clause.settings):
        origin = WHOSE[setting.origin]
        name = f"{setting.name:<23}"
        default = setting.kind.write(setting.default)
        print(f"  {colour(name, 'cyan')} {default:<31} {colour(origin, 'dim')}")
    print("\nThese are filings of 2004 and a model of January 2024, not today's rules.")
    print("For more on one: floor rules NAME. For ise-2024's own sources and figures: floor rules ise-2024")
    print("For a term, such as delta: floor rules TERM. For all of them: floor rules glossary")
    return OK


def _print_terms(terms: Sequence[Term], colour: Colourer) -> None:
    for term in terms:
        print(colour(term.name, "bold"), _wrapped(term.means, 2), "", sep="\n")


def keys(arguments: Namespace) -> int:
    colour = Colourer(sys.stdout)
    keymap = load_keymap(preferences(arguments).keymap)
    print(printable(f"Keymap: {keymap.name}. Defaults are read from {config_path()}"))
    for group, names in groupby(ACTIONS, key=lambda name: ACTIONS[name].group):
        print(f"\n{colour(group, 'bold')}")
        for name in names:
            written = " ".join(keymap.keys[name]) or NO_KEY  # as a keymap file names them
            print(f"  {name:<16} {colour(f'{written:<16}', 'cyan')} {ACTIONS[name].does}")
    return OK


def demos(arguments: Namespace) -> int:
    colour = Colourer(sys.stdout)
    progress = Progress()
    for number, path in enumerate(course_files(), 1):
        script = read_script(path)
        name = lesson_name(path)
        kind = "drill" if script.tasks else "demo"
        standing = colour(progress.standing(name), "green")
        print(f"{number:>2}  {colour(f'{name:<22}', 'cyan')} {kind:<5}  {script.title}  {standing}".rstrip())
        print(colour(_wrapped(script.text_of(About), 4), "dim"))
    print("\nPlay one with: floor demo NAME")
    if progress.trouble:
        warn(progress.trouble)
    return OK


def version(arguments: Namespace) -> int:
    print(f"floor {__version__}")
    return OK


def completion(arguments: Namespace) -> int:
    import shtab

    print(shtab.complete(build_parser(), shell=arguments.shell))
    return OK
