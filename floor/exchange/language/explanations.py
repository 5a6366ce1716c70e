"""The answer to `why`: a decision explained from the facts of its moment, with its rule and its numbers."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from floor.basics.clauses import SUBCLAUSES, Clause
from floor.basics.editions import clause_in_force, setting_in_force
from floor.basics.events import Event, Trade
from floor.basics.prices import format_price
from floor.basics.settings import SETTINGS, WHOSE, Setting, Settings
from floor.basics.why import UNSTAMPED, Why
from floor.exchange.language.descriptions import describe


@dataclass(frozen=True)
class Number:
    """A setting's value at the time of a decision, and where that value comes from."""

    name: str
    value: str
    origin: str

    def __str__(self) -> str:
        return f"{self.name} {self.value}: {self.origin}"


@dataclass(frozen=True)
class Explanation:
    """The answer to `why`, in parts that a screen lays out."""

    title: str
    happened: str
    working: tuple[str, ...] = ()
    avoid: str = ""
    clause: Clause | None = None
    numbers: tuple[Number, ...] = ()

    def sections(self) -> Iterator[tuple[str, list[str]]]:
        """Headings with their paragraphs, in reading order."""
        parts = {
            "What happened": [self.happened],
            "The working": list(self.working),
            "What would avoid it": [self.avoid],
            "The numbers": list(map(str, self.numbers)),
        }
        if self.clause:
            parts.update(rule_sections(self.clause))
        return ((heading, paragraphs) for heading, paragraphs in parts.items() if any(paragraphs))

    def __str__(self) -> str:
        sections = (f"{heading}: {' '.join(paragraphs)}" for heading, paragraphs in self.sections())
        return "\n".join([self.title, *sections])


def rule_sections(clause: Clause) -> list[tuple[str, list[str]]]:
    """What a clause says, with the notice's part and ours kept apart."""
    if clause.source is None:
        return [("House rule, from no notice", [f"{clause.says} {clause.house}".strip()])]
    sections = [("The rule", [f"{clause.source}.", clause.says])]
    return [*sections, ("House choices", [clause.house])] if clause.house else sections


def number(setting: Setting[Any], settings: Settings) -> Number:
    value, usual = settings.text(SETTINGS[setting.name]), setting.kind.write(setting.default)
    if value != usual:
        origin = f"set for this floor; {setting.whose_default} is {usual}"
    elif setting.origin == "house":
        origin = "a house setting, not an exchange's"
    else:
        origin = WHOSE[setting.origin]
    return Number(setting.name, value, origin)


def clause_of(subject: Event | Why) -> Clause | None:
    """The clause behind an event or a reason, as its own venue words and cites it."""
    why = subject if isinstance(subject, Why) else subject.why
    if subject.rule is None:
        return None
    if why and why.subclause and not why.settings.edition:  # an edition cites no notice of 2004
        return SUBCLAUSES[why.subclause]
    return clause_in_force(subject.rule, why.settings if why else UNSTAMPED)


def explain(subject: Event | Why) -> Explanation:
    """Explain an event, or the reason that a timer or a waiting order carries."""
    why = subject if isinstance(subject, Why) else subject.why
    is_anonymous = isinstance(subject, Trade) and not (subject.buyer and subject.seller)
    if why is None or is_anonymous:  # the reason behind a trade names both of its sides
        assert isinstance(subject, Event)
        clause = clause_of(subject)
        return Explanation(clause.title if clause else subject.kind.capitalize(), _plainly(subject), clause=clause)
    clause = clause_of(why)
    assert clause
    named = [*why.settings_named(), *clause.settings]
    settings = {setting.name: setting_in_force(setting, why.settings) for setting in named}.values()
    nothing_to_avoid = isinstance(subject, Event) and subject.record_only
    return Explanation(
        clause.title,
        why.tell(),
        tuple(map(why.tell, why.working)),
        "" if nothing_to_avoid else why.fill(why.avoid or clause.avoid),
        clause,
        tuple(number(setting, why.settings) for setting in settings),
    )


def _plainly(event: Event) -> str:
    """An account of an event that needed no facts beyond its own fields."""
    if not isinstance(event, Trade):
        return f"{event.kind.capitalize()}: {describe(event)}."
    buy, sell = event.buy or f"{event.buyer}'s bid", event.sell or f"{event.seller}'s offer"
    price = format_price(event.price)
    if not (event.buyer or event.seller):
        return f"{event.qty} traded at {price}."
    if not event.seller:
        return f"{buy} bought {event.qty} at {price}."
    if not event.buyer:
        return f"{sell} sold {event.qty} at {price}."
    if event.taker == "buy":
        taker, verb, resting = buy, "bought", sell
    else:
        taker, verb, resting = sell, "sold", buy
    return f"{taker} {verb} {event.qty} at {price}: {resting} was resting there, first in line at the best price."
