"""The user's defaults from `config.toml`, and the command line's options, which override them."""

import os
from argparse import Namespace
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Final

from floor.basics.advice_levels import ADVICE_LEVELS, AdviceLevel
from floor.basics.errors import InputError
from floor.basics.files.folders import config_folder
from floor.basics.files.toml import Document
from floor.basics.orders import SCOPES, Scope
from floor.basics.roles import ROLES, Role
from floor.exchange.language.statements import DIFFICULTIES, Difficulty
from floor.exchange.language.words import one_of
from floor.exchange.venues import loader as venues
from keymaps import loader as keymaps
from screens.cli.commands import EDITING_MODES, THEMES

_CHOICES: Final = {
    "venue": venues.BUILT_IN,
    "keymap": keymaps.BUILT_IN,
    "seat": ROLES,
    "difficulty": DIFFICULTIES,
    "advice": ADVICE_LEVELS,
    "view": SCOPES,
    "theme": THEMES,
    "editing": EDITING_MODES,
}
_MAY_BE_A_FILE: Final = ("venue", "keymap")


@dataclass(frozen=True)
class Preferences:
    """The choices that a run starts with: the command line's, or else the config file's, or else these."""

    venue: str = venues.DEFAULT_VENUE
    seat: Role = "specialist"
    difficulty: Difficulty = "normal"
    advice: AdviceLevel = "coach"
    view: Scope = "whole"
    keymap: str = "default"
    theme: str = "dark"
    editing: str = "emacs"
    name: str = ""
    mouse: bool = True


def config_path() -> Path:
    return config_folder() / "config.toml"


def preferences(arguments: Namespace) -> Preferences:
    saved = saved_in(Document.read(config_path())) if config_path().exists() else Preferences()
    given = {key: value for key in (*_CHOICES, "name") if (value := getattr(arguments, key, None))}
    return replace(saved, mouse=saved.mouse and not arguments.no_mouse, **given)


def saved_in(document: Document) -> Preferences:
    document.allow_only((*_CHOICES, "name", "mouse"))
    values: dict[str, Any] = {}
    for key, choices in _CHOICES.items():
        if value := document.get(key, str, ""):
            try:
                if key in _MAY_BE_A_FILE and value.lower().endswith(".toml"):
                    values[key] = str(Path(document.file).parent / os.path.expanduser(value))
                else:
                    values[key] = one_of(value, choices, key)
            except InputError as error:
                raise document.at(key, error) from None
    return Preferences(name=document.get("name", str, ""), mouse=document.get("mouse", bool, True), **values)
