"""Editions: how a venue of another year words the rules and settings that it shares with the venues of 2004.

A shared rule keeps its id and its logic. Only its citation, its text and the source of its figures differ.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Final, TypeVar

from floor.basics.clauses import CLAUSES, Citation, Clause
from floor.basics.settings import Origin, Setting, Settings

T = TypeVar("T")

EDITIONS: Final[dict[str, "Edition"]] = {}
"""Every edition by name. Each adds itself when its rule's module is imported."""


class RestatedClause(Clause):
    """A clause in an edition's words. `CLAUSES` keeps the original under their common id."""

    def __post_init__(self) -> None:
        pass


class RestatedSetting(Setting[T]):
    """A setting with an edition's usual value and source. `SETTINGS` keeps the original under their common name."""

    def __post_init__(self) -> None:
        pass


def restate_clause(
    clause: Clause,
    says: str,
    *,
    source: Citation | None = None,
    house: str = "",
    settings: tuple[Setting[Any], ...] = (),
) -> Clause:
    """A clause in an edition's words. If it is given no `source`, the edition has it as a house rule."""
    return RestatedClause(clause.id, clause.title, source, says, clause.avoid, house, settings)


def restate_setting(setting: Setting[T], default: T, origin: Origin, meaning: str = "") -> Setting[T]:
    meaning = meaning or setting.meaning
    return RestatedSetting(setting.name, setting.kind, default, origin, meaning, setting.least, setting.most)


@dataclass(frozen=True)
class Edition:
    """One venue's own wording of the shared rules, which explanations and the rule reference use."""

    name: str
    clauses: tuple[Clause, ...]
    settings: tuple[Setting[Any], ...]
    role_names: Mapping[str, str] = field(default_factory=dict)
    """The venue's own names for roles, where they differ from Floor's."""

    def __post_init__(self) -> None:
        EDITIONS[self.name] = self

    def clause(self, rule_id: str) -> Clause | None:
        return next((clause for clause in self.clauses if clause.id == rule_id), None)


def clause_in_force(rule_id: str, settings: Settings) -> Clause:
    """A clause as the venue with these settings words it."""
    edition = EDITIONS.get(settings.edition)
    restated = edition.clause(rule_id) if edition else None
    return restated or CLAUSES[rule_id]


def role_in_force(role: str, settings: Settings) -> str:
    """A role as the venue with these settings names it."""
    edition = EDITIONS.get(settings.edition)
    return edition.role_names.get(role, role) if edition else role


def setting_in_force(setting: Setting[Any], settings: Settings) -> Setting[Any]:
    """A setting as the venue with these settings describes it."""
    edition = EDITIONS.get(settings.edition)
    restated = edition.settings if edition else ()
    return next((one for one in restated if one.name == setting.name), setting)
