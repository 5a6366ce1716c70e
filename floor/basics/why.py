"""The reasons for decisions. Each keeps facts and a template, and is put into words only when someone asks.

A template names facts, or settings, in braces. `{x:price}`, `{x:time}` and `{x:span}` write an integer as a price,
a time of day and a duration.
"""

from collections.abc import Callable, Mapping, Sequence
from string import Formatter
from typing import Any, Final

from msgspec import Struct

from floor.basics.prices import format_price
from floor.basics.settings import SETTINGS, Setting, Settings
from floor.basics.times import format_duration, format_time


class HasFacts:
    """A base for things that change, such as an order. A phrase keeps the frozen copy that `facts()` gives."""

    __slots__ = ()

    def facts(self) -> object:
        raise NotImplementedError


class Phrase(Struct, frozen=True):
    """A template and the facts that fill it."""

    template: str
    facts: dict[str, object]


UNSTAMPED: Final = Settings()
"""The placeholder that a reason holds until the engine gives it the settings in force."""


class Why(Struct):
    """The rule and the facts behind an event or a timer. A rule makes it, and `explain` puts it into words."""

    rule: str
    story: Phrase
    brief: str = ""
    avoid: str = ""
    working: tuple[Phrase, ...] = ()
    settings: Settings = UNSTAMPED
    """The settings in force at the time. The engine fills this in."""
    subclause: str = ""
    """The title of a cause under `rule` that has a source of its own."""

    def tell(self, phrase: Phrase | None = None) -> str:
        """The story in words, or one phrase of the working."""
        return _PhraseFormatter(self.settings).tell(phrase or self.story)

    def fill(self, template: str) -> str:
        return self.tell(Phrase(template, self.story.facts))

    def settings_named(self) -> list[Setting[Any]]:
        """The settings that the story and its working speak of."""
        formatter = _PhraseFormatter(self.settings)
        for phrase in (self.story, *self.working):
            formatter.tell(phrase)
        return formatter.named

    @property
    def sentence(self) -> str:
        """The reason in words: its brief form if it has one, or else its story."""
        return self.fill(self.brief) if self.brief else self.tell()


def say(template: str, **facts: object) -> Phrase:
    for name, fact in facts.items():
        if isinstance(fact, HasFacts):
            facts[name] = fact.facts()
    return Phrase(template, facts)


_SPECS: Final[dict[str, Callable[[Any], str]]] = {
    "price": lambda price: "none" if price is None else format_price(price),
    "time": lambda time: format_time(time).removesuffix(".000"),
    "span": format_duration,
}


class _PhraseFormatter(Formatter):
    """Fills a template from its facts and the settings, and notes which settings it used."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.named: list[Setting[Any]] = []

    def tell(self, phrase: Phrase) -> str:
        return self.vformat(phrase.template, (), phrase.facts)

    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> object:
        name = str(key)
        if name in kwargs:
            return kwargs[name]
        self.named.append(SETTINGS[name])
        return self.settings.text(SETTINGS[name])

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, Phrase):
            return self.tell(value)
        return _SPECS[format_spec](value) if format_spec in _SPECS else format(value, format_spec)
