"""Settings: the numbers and switches of the rules, each knowing whether it is a notice's or ours."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Final, Generic, Literal, NamedTuple, TypeAlias, TypeVar, cast

from floor.basics.errors import InputError, quoted, unknown
from floor.basics.prices import format_price, parse_price, parse_size
from floor.basics.times import format_duration, parse_duration

T = TypeVar("T")
Value: TypeAlias = bool | int | str | tuple[int, ...] | None
Origin: TypeAlias = Literal["notice", "exchange", "house"]
"""Where a default is from: a notice of 2004, another document that the exchange or the SEC published, or us."""

WHOSE: Final[dict[Origin, str]] = {"notice": "the notice's", "exchange": "the exchange's own", "house": "house"}

SETTINGS: Final[dict[str, "Setting[Any]"]] = {}
"""Every setting by name. Each adds itself when its rule's module is imported."""


@dataclass(frozen=True)
class Kind(Generic[T]):
    """How one sort of value is read and written."""

    read: Callable[[str], T]
    write: Callable[[T], str]
    words: tuple[str, ...] = ()


def choice(*words: str) -> Kind[str]:
    def read(text: str) -> str:
        if text.lower() not in words:
            raise InputError(f"{quoted(text)} is not one of the choices", f"Write {' or '.join(words)}.")
        return text.lower()

    return Kind(read, str, words)


def or_off(kind: Kind[T]) -> Kind[T | None]:
    return Kind(
        lambda text: None if text.lower() == "off" else kind.read(text),
        lambda value: "off" if value is None else kind.write(value),
        ("off",),
    )


def _read_amounts(text: str) -> tuple[int, ...]:
    amounts = tuple(parse_size(word.strip("$,")) for word in text.split())
    if not amounts or min(amounts) < 0:
        raise InputError(f"{quoted(text)} is not a list of amounts", "Write whole dollars, such as 500 1000 2500.")
    return amounts


def _read_rate(text: str) -> int:
    try:
        return parse_price(text.removesuffix("%"))
    except InputError:
        raise InputError(f"{quoted(text)} is not a rate", "Write per cent a year, such as 3 or 3.25.") from None


_ON_OFF = choice("on", "off")
SWITCH: Final = Kind[bool](lambda text: _ON_OFF.read(text) == "on", lambda on: "on" if on else "off", _ON_OFF.words)
COUNT: Final = Kind[int](parse_size, str)
PERCENT: Final = Kind[int](lambda text: parse_size(text.removesuffix("%")), "{}%".format)
RATE: Final = Kind[int](_read_rate, lambda rate: format_price(rate).rstrip("0").rstrip(".") + "%")
"""A percentage that may have decimals, as a count of ten-thousandths of one per cent."""
DURATION: Final = Kind[int](parse_duration, format_duration)
PRICE: Final = Kind[int](parse_price, format_price)
AMOUNTS: Final = Kind[tuple[int, ...]](_read_amounts, lambda amounts: " ".join(map(str, amounts)))


@dataclass(frozen=True)
class Setting(Generic[T]):
    """One setting: its name, type, default and range. A rule declares it, and `set` and venue files change it."""

    name: str
    kind: Kind[T]
    default: T
    origin: Origin
    meaning: str
    least: int = 0
    most: "int | Setting[int] | None" = None

    def __post_init__(self) -> None:
        SETTINGS[self.name] = self

    def __reduce__(self) -> tuple[Callable[[str], "Setting[Any]"], tuple[str]]:
        """Copy or pickle a setting by its name, so that a copy of a market refers to the same settings."""
        return setting_named, (self.name,)

    def read(self, text: str) -> T:
        try:
            return self.kind.read(text)
        except InputError as error:
            raise InputError(f"{self.name}: {error.cause}", error.suggestion) from None

    @property
    def whose_default(self) -> str:
        return "the house default" if self.origin == "house" else WHOSE[self.origin]

    def fault(self, settings: "Settings") -> str | None:
        """Why this setting's value among `settings` is out of range, if it is."""
        value = settings[self]
        if not isinstance(value, int):
            return None
        write = cast("Callable[[int], str]", self.kind.write)
        if value < self.least:
            return f"{self.name} is {write(value)}, and the least allowed is {write(self.least)}"
        if isinstance(self.most, Setting):
            if value > settings[self.most]:
                return f"{self.name} is {write(value)}, which is more than {self.most.name} {settings.text(self.most)}"
        elif self.most is not None and value > self.most:
            return f"{self.name} is {write(value)}, and the most allowed is {write(self.most)}"
        return None


def setting_named(name: str) -> Setting[Any]:
    if name.lower() not in SETTINGS:
        raise unknown("setting", name, SETTINGS)
    return SETTINGS[name.lower()]


class OutOfRange(NamedTuple):
    """A setting whose value is out of range, and the message that `set` or a venue file's reader gives."""

    setting: str
    message: str


class Settings:
    """The settings' values at one moment. A change makes a new `Settings`, so a reason can keep the old one."""

    def __init__(self, values: Mapping[str, Value] | None = None, edition: str = "") -> None:
        self.values: Mapping[str, Value] = dict(values or {})
        self.edition = edition  # whose words explain the shared rules, if not those of 2004

    def __getitem__(self, setting: Setting[T]) -> T:
        return cast("T", self.values.get(setting.name, setting.default))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Settings) and self.values == other.values

    def text(self, setting: Setting[T]) -> str:
        return setting.kind.write(self[setting])

    def changed(self, values: Mapping[str, Value]) -> "Settings":
        return Settings({**self.values, **values}, self.edition)

    def first_fault(self) -> OutOfRange | None:
        for setting in SETTINGS.values():
            if message := setting.fault(self):
                return OutOfRange(setting.name, message)
        return None
