"""The floor's terms, looked up by name or found in a text."""

import re
import tomllib
from functools import cache
from importlib import resources
from typing import NamedTuple

from floor.basics.clauses import CLAUSES, Clause
from floor.basics.errors import InputError, unknown
from floor.basics.settings import SETTINGS
from floor.exchange.engine.rule import RULES
from floor.exchange.language import rulebook


class Term(NamedTuple):
    """One entry of the glossary, as `why`, `floor rules` and the screen show it."""

    name: str
    means: str
    also: tuple[str, ...] = ()
    """Other spellings."""


@cache
def glossary() -> tuple[Term, ...]:
    """Every term, in alphabetical order."""
    entries = tomllib.loads(
        resources.files("floor.analysis.coaching").joinpath("terms.toml").read_text(encoding="utf-8")
    )
    terms = [Term(name, entry["means"], tuple(entry.get("also", ()))) for name, entry in entries.items()]
    return tuple(sorted(terms, key=lambda term: term.name.lower()))


def _plain(words: str) -> str:
    return " ".join(words.lower().replace("-", " ").split())


@cache
def _by_spelling() -> dict[str, Term]:
    return {_plain(spelling): term for term in glossary() for spelling in (term.name, *term.also)}


def find_term(words: str) -> Term | None:
    spelling = _plain(words)
    return _by_spelling().get(spelling) or _by_spelling().get(spelling.removesuffix("s"))


def look_up_term_or_rule(word: str) -> tuple[Term | None, list[Clause]]:
    """The term and the clauses under a word, which may be both. Raises InputError with a suggestion if neither."""
    term = find_term(word)
    try:
        return term, rulebook.look_up(word)
    except InputError:
        if term is None:
            names = [*CLAUSES, *RULES, *SETTINGS, *(one.name for one in glossary())]
            raise unknown("rule or setting", word, names) from None
        return term, []


def terms_named(*names: str) -> list[Term]:
    return [_by_spelling()[_plain(name)] for name in names]


def terms_in(text: str) -> list[Term]:
    """The terms that a text uses, in order of first use. Where spellings overlap, the longest counts."""
    longest_first = sorted(_by_spelling(), key=len, reverse=True)
    spellings = "|".join(map(re.escape, longest_first))
    found = re.findall(rf"\b({spellings})s?\b", _plain(text))
    return list(dict.fromkeys(_by_spelling()[spelling] for spelling in found))
