"""Reading a keymap. A file overrides only the actions that it names."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Final

from floor.basics.errors import InputError, quoted, unknown
from floor.basics.files.toml import Document
from keymaps.actions import ACTIONS

BUILT_IN: Final = ("default", "vim", "ladder")
NO_KEY: Final = "(no key)"
_FOLDER: Final = Path(__file__).parent
_NAMED_KEYS: Final = {
    "up": "↑", "down": "↓", "left": "←", "right": "→", "pageup": "PgUp", "pagedown": "PgDn", "home": "Home",
    "end": "End", "enter": "Enter", "space": "Space", "tab": "Tab", "delete": "Del", "insert": "Ins",
    "backspace": "Backspace", **{f"f{number}": f"F{number}" for number in range(1, 13)},
}  # fmt: skip
_MODIFIERS: Final = ("alt", "ctrl", "shift")
_SPARE_KEYS: Final = tuple(f"f{number}" for number in range(5, 13))
_KEPT: Final = {"escape": "always goes back", "ctrl+c": "always quits", "ctrl+z": "always suspends"}


@dataclass(frozen=True)
class Keymap:
    """The keys of every action. The workspace looks keys up in it, and help and narration take their labels."""

    name: str
    keys: dict[str, tuple[str, ...]]
    """The keys of each action. A key is the character that it types, or a name such as `ctrl+p`."""

    def action_for(self, key: str, scope: str = "floor") -> str | None:
        return next((name for name, keys in self.keys.items() if key in keys and ACTIONS[name].scope == scope), None)

    def label(self, action: str) -> str:
        """The action's first key, as the screen shows it."""
        return _label(self.keys[action][0]) if self.keys[action] else NO_KEY

    def labels(self) -> dict[str, str]:
        return {action: self.label(action) for action in self.keys}


def _label(key: str) -> str:
    if len(key) == 1:
        return key
    *modifiers, base = key.split("+")
    return "+".join([*map(str.capitalize, modifiers), _NAMED_KEYS.get(base, base.upper())])


def load_keymap(name: str) -> Keymap:
    """A built-in keymap by name, or a `.toml` file."""
    if name.lower() in BUILT_IN:
        return keymap_from(Document.read(_FOLDER / f"{name.lower()}.toml"), is_base=name.lower() == "default")
    if not name.lower().endswith(".toml"):
        error = unknown("keymap", name, BUILT_IN)
        raise InputError(error.cause, f"{error.suggestion} A keymap of your own is a .toml file.")
    return keymap_from(Document.read(name))


@cache
def default_labels() -> Mapping[str, str]:
    """The keys that narration names outside the app, where no keymap is in force."""
    return load_keymap("default").labels()


def keymap_from(document: Document, *, is_base: bool = False) -> Keymap:
    base = document.get("extends", str, "default")
    if base.lower() not in BUILT_IN:
        raise document.at("extends", unknown("built-in keymap", base, BUILT_IN))
    # The [keys] heading may be left out.
    named = {name: value for name, value in document.table.items() if name not in ("extends", "keys")}
    for name, value in named.items():
        if isinstance(value, dict):
            raise document.at(name, unknown("table", name, ["keys"]))
    named |= document.get("keys", dict, {})
    keys = {} if is_base else dict(load_keymap(base).keys)
    for action, value in named.items():
        try:
            if action not in ACTIONS:
                raise unknown("action", action, ACTIONS)
            keys[action] = _keys_of(action, value)
        except InputError as error:
            raise document.at(action, error) from None
    if not is_base:
        _drop_newer_defaults(keys, named, base.lower())
    for action in named:
        if clash := _clash(action, keys):
            raise document.at(action, clash)
    return Keymap(Path(document.file).stem, keys)


def _drop_newer_defaults(keys: dict[str, tuple[str, ...]], named: Collection[str], base: str) -> None:
    """Remove from `keys` each inherited key that the file uses too, unless `base` had it in the first release.

    The key was free then, so a file that uses it was valid and must stay so.
    """
    for action in named:
        for other in keys:
            if other in named or ACTIONS[other].scope != ACTIONS[action].scope:
                continue
            for key in keys[action]:
                if key in keys[other] and key not in _released_keys(base, other):
                    keys[other] = tuple(kept for kept in keys[other] if kept != key)


def _released_keys(keymap: str, action: str) -> tuple[str, ...]:
    """The keys that a built-in keymap gave to an action in the first release. A newer action had none."""
    released = Document.read(_FOLDER / "released.toml").table
    bindings = released["default"] | released.get(keymap, {})
    return _keys_of(action, bindings.get(action, []))


def _keys_of(action: str, value: object) -> tuple[str, ...]:
    values = value if isinstance(value, list) else [value]
    if not all(isinstance(key, str) for key in values):
        raise InputError(f"{action} has the wrong type", 'It takes a key in quotes, or a list of them: ["d", "f5"].')
    keys = tuple(dict.fromkeys(map(_read_key, values)))
    if ACTIONS[action].scope == "ticket" and (typed := [key for key in keys if key.isalnum() and len(key) == 1]):
        raise InputError(f"{quoted(typed[0])} is needed for typing in the ticket", "Choose a symbol or a ctrl+ key.")
    return keys


def _read_key(text: str) -> str:
    if len(text) == 1 and text.isprintable():
        return "space" if text == " " else text
    *modifiers, base = text.lower().replace(" ", "").split("+")
    key = "+".join([*sorted(modifiers), base])
    if key in _KEPT:
        raise InputError(f"{quoted(text)} {_KEPT[key]}", "Choose another key.")
    if stray := [modifier for modifier in modifiers if modifier not in _MODIFIERS]:
        raise unknown("modifier", stray[0], _MODIFIERS)
    if not (base in _NAMED_KEYS or (len(base) == 1 and base.isascii() and base.isalnum())):
        raise unknown("key", base, _NAMED_KEYS)
    return base.upper() if modifiers == ["shift"] and len(base) == 1 else key


def _clash(action: str, keys: dict[str, tuple[str, ...]]) -> InputError | None:
    """The error to raise if another action in the same scope has one of this action's keys."""
    taken: dict[str, str] = {}
    for other, its_keys in keys.items():
        if other != action and ACTIONS[other].scope == ACTIONS[action].scope:
            taken |= dict.fromkeys(its_keys, other)
    for key in keys[action]:
        if key in taken:
            spare = [other for other in (key.swapcase()[0], *_SPARE_KEYS) if other not in taken]
            free = f", or use a free key such as '{spare[0]}'" if spare else ""
            return InputError(
                f"{quoted(key)} is given to both {action} and {taken[key]}", f"Give {taken[key]} another key{free}."
            )
    return None
