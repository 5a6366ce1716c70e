"""Colours, by the roles that lines name. Colour is never the only signal, so the floor also works with none."""

from typing import Final, NamedTuple

from rich.style import Style


class Colours(NamedTuple):
    ground: str
    text: str
    dim: str
    faint: str
    accent: str
    bid: str
    ask: str
    warn: str
    mine: str
    strip: str
    selected: str
    bid_depth: str
    ask_depth: str


_DARK: Final = Colours(
    "#0f141b", "#dbe2ea", "#8d99a8", "#3d4958", "#62b6ff", "#5fd38d", "#ff7b82", "#ffc857", "#d2a8ff", "#1c2532",
    "#27405f", "#16362a", "#432129",
)  # fmt: skip
THEMES: Final = {
    "dark": _DARK,
    "light": Colours(
        "#fbfaf7", "#1f2630", "#5d6875", "#b9c0c9", "#0b62c4", "#0f7a3d", "#c22434", "#9a5b00", "#7a36c9", "#e8e6e0",
        "#cfe2fa", "#d6efdd", "#fadcdf",
    ),
    # Blue against orange, which all three common kinds of colour blindness tell apart.
    "colour-blind": _DARK._replace(
        accent="#e8e8e8", bid="#56b4e9", ask="#ff9f45", warn="#f0e442", mine="#e3a3c8", selected="#39424f",
        bid_depth="#143349", ask_depth="#452b12",
    ),
}  # fmt: skip


def _roles(c: Colours) -> dict[str, str]:
    return {
        "": f"{c.text} on {c.ground}",
        "dim": c.dim,
        "faint": c.faint,
        "frame": c.faint,
        "focus": c.accent,
        "pointed": f"bold {c.warn}",
        "strong": "bold",
        "accent": c.accent,
        "heading": f"bold {c.accent}",
        "key": f"bold {c.accent}",
        "bid": c.bid,
        "ask": c.ask,
        "good": c.bid,
        "bad": f"bold {c.ask}",
        "warn": c.warn,
        "mine": f"bold {c.mine}",
        "strip": f"on {c.strip}",
        "selected": f"on {c.selected}",
        "caret": "reverse",
        "badge": f"bold {c.ground} on {c.warn}",
        "alarm": f"bold {c.ground} on {c.ask}",
        "bid-depth": f"on {c.bid_depth}",
        "ask-depth": f"on {c.ask_depth}",
    }


def _basic_roles(theme: str) -> dict[str, str]:
    """The styles for a terminal with 16 colours or none: its own palette on its own ground, and no tints."""
    bid, ask = ("cyan", "yellow") if theme == "colour-blind" else ("green", "red")
    accent = "blue" if theme == "light" else "cyan"
    colours = Colours(
        "default", "default", "default", "default", accent, bid, ask, "yellow", "magenta", *["default"] * 4
    )
    reversed_roles = {"selected": "reverse", "badge": "bold reverse yellow", "alarm": f"bold reverse {ask}"}
    return _roles(colours) | {"faint": "dim", "frame": "dim"} | reversed_roles


class Palette(dict[str, Style]):
    """The style for any roles, such as `bid selected`."""

    def __init__(self, theme: str, *, basic: bool = False) -> None:
        super().__init__()
        self._roles = _basic_roles(theme) if basic else _roles(THEMES[theme])
        self.ground = "ansi_default" if basic else THEMES[theme].ground

    def __missing__(self, roles: str) -> Style:
        style = self[roles] = Style.combine(Style.parse(self._roles[role]) for role in ["", *roles.split()])
        return style
