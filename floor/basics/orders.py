"""The basic types for orders and markets: sides, terms, legs, and the best bid and offer."""

from collections.abc import Iterable, Mapping
from math import gcd
from typing import Any, Final, Literal, TypeAlias

from msgspec import Struct

from floor.basics.flags import ENGINE_FLAGS, Flag, FlagValue
from floor.basics.prices import Price, Ticks, format_price, net_in_words, round_down, round_up

Side: TypeAlias = Literal["buy", "sell"]
Phase: TypeAlias = Literal["pre-open", "rotation", "trading", "halted", "closed"]
AutoEx: TypeAlias = Literal["on", "off", "pause"]
Scope: TypeAlias = Literal["whole", "own"]
"""How much of the market a seat sees: all of it, or only what its own member would."""

SCOPES: Final[tuple[Scope, ...]] = ("whole", "own")
OPPOSITE: Final[dict[Side, Side]] = {"buy": "sell", "sell": "buy"}
SIGN: Final[dict[Side, int]] = {"buy": 1, "sell": -1}
STOCK_MARKET: Final = "(STOCK)"
"""The other side of a trade in an underlying. No member can have this name."""


class Terms(Struct, frozen=True):
    """The flags of an order or a quote. Those that the engine itself acts on have a field each."""

    firm: bool = False
    ioc: bool = False
    fok: bool = False
    aon: bool = False
    stop: Price | None = None
    on_open: bool = False
    on_close: bool = False
    rule_flags: tuple[tuple[str, FlagValue], ...] = ()
    """The flags that rules declare, sorted by name. Read them with `has` and `value`."""

    def has(self, flag: Flag) -> bool:
        return self.value(flag) is not None

    def value(self, flag: Flag) -> FlagValue | None:
        """The value of one of a rule's flags, or None if the flag is absent."""
        for name, value in self.rule_flags:
            if name == flag.name:
                return value
        return None

    def with_flag(self, flag: Flag, value: FlagValue | None = True) -> "Terms":
        """These terms and one more flag. A value of None or False leaves the flag out."""
        return terms_from({**self.flags(), flag.name: value})

    def flags(self) -> dict[str, FlagValue]:
        """Every flag that is present, by name."""
        present: dict[str, FlagValue] = {}
        for name, field in _FIELD_OF.items():
            value = getattr(self, field)
            if value is not None and value is not False:
                present[name] = value
        present.update(self.rule_flags)
        return present

    @property
    def immediate(self) -> bool:
        return self.ioc or self.fok

    @property
    def whole(self) -> bool:
        """Whether the order fills entirely or not at all."""
        return self.aon or self.fok

    @property
    def waits(self) -> bool:
        """Whether the order waits for a stop price, the opening or the close."""
        return self.on_open or self.on_close or self.stop is not None

    @property
    def special(self) -> bool:
        """Whether the order is of one of the special types that every venue has."""
        return self.immediate or self.aon or self.waits


NO_TERMS: Final = Terms()
_FIELD_OF: Final = {flag.name: flag.name.replace("-", "_") for flag in ENGINE_FLAGS}


def terms_from(flags: Mapping[str, FlagValue | None]) -> Terms:
    """The terms that hold these flags, given by name. A value of None or False leaves a flag out."""
    fields: dict[str, Any] = {}
    rule_flags = []
    for name, value in sorted(flags.items()):
        if value is None or value is False:
            continue
        if name in _FIELD_OF:
            fields[_FIELD_OF[name]] = value
        else:
            rule_flags.append((name, value))
    if not (fields or rule_flags):
        return NO_TERMS
    return Terms(**fields, rule_flags=tuple(rule_flags))


class Leg(Struct, frozen=True):
    """One leg of a complex order. `qty` is for the whole order, not for one unit."""

    side: Side
    qty: int
    series: str


def lowest_terms(sizes: Iterable[int]) -> tuple[int, tuple[int, ...]]:
    """Split leg sizes into units and a ratio: 10 and 20 are 10 units of 1:2."""
    sizes = tuple(sizes)
    units = gcd(*sizes)
    return units, tuple(size // units for size in sizes)


class Top(Struct, frozen=True, gc=False):
    """The best bid and offer of a market."""

    bid: Price | None = None
    bid_size: int = 0
    ask: Price | None = None
    ask_size: int = 0

    def of(self, side: Side) -> Price | None:
        """The best price on one side: the bid for buy, and the offer for sell."""
        return self.bid if side == "buy" else self.ask

    def facing(self, side: Side) -> Price | None:
        """The best price that one side can get: the offer for a buyer, and the bid for a seller."""
        return self.ask if side == "buy" else self.bid

    @property
    def mid(self) -> Price | None:
        return None if self.bid is None or self.ask is None else (self.bid + self.ask) // 2

    @property
    def price(self) -> Price | None:
        """The midpoint, or in a one-sided market that side's price."""
        return self.mid or self.bid or self.ask

    @property
    def spread(self) -> Price | None:
        """The offer less the bid: zero when locked, negative when crossed, and None when a side is missing."""
        return None if self.bid is None or self.ask is None else self.ask - self.bid

    def __str__(self) -> str:
        return f"{format_price(self.bid)} / {format_price(self.ask)}"


NO_MARKET: Final = Top()


class OrderFacts(Struct, frozen=True):
    """An order, or one side of a quote, as it stood at some moment."""

    id: str | None
    member: str
    side: Side
    open: int
    qty: int
    price: Price | None
    series: str
    received: int

    @property
    def name(self) -> str:
        return self.id or f"{self.member}'s {self.noun}"

    @property
    def noun(self) -> str:
        return "bid" if self.side == "buy" else "offer"

    @property
    def facing(self) -> str:
        return "offer" if self.side == "buy" else "bid"

    @property
    def terms(self) -> str:
        """The order's terms in words, such as `buy 10 @ 1.10`."""
        return f"{self.side} {self.open} " + ("at market" if self.price is None else f"@ {format_price(self.price)}")

    def __str__(self) -> str:
        return f"{self.id} ({self.terms})" if self.id else f"{self.name} of {format_price(self.price)} for {self.open}"


class ComplexFacts(Struct, frozen=True):
    """A complex order as it stood at some moment."""

    id: str
    member: str
    open: int
    net: Price

    @property
    def terms(self) -> str:
        """The order's terms in words, such as `2 units @ 1.10 debit`."""
        units = "unit" if self.open == 1 else "units"
        return f"{self.open} {units} @ {net_in_words(self.net)}"

    def __str__(self) -> str:
        return f"{self.id} ({self.terms})"


def round_for(side: Side, price: float, ticks: Ticks) -> Price:
    """A price moved onto a tick in favour of one side: down for a buyer, and up for a seller."""
    return (round_down if side == "buy" else round_up)(int(price), ticks)
