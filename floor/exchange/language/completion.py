"""Completion: the words that may come next in a line that is being typed."""

import heapq
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain, islice
from typing import Any, Final, NamedTuple

from floor.basics.clauses import CLAUSES
from floor.basics.commands import Announce, Display, OrderCommand
from floor.basics.editions import setting_in_force
from floor.basics.flags import FLAGS, Flag
from floor.basics.orders import NO_MARKET
from floor.basics.roles import Role, book_keeping_role, rights_of
from floor.basics.series import Series
from floor.basics.settings import SETTINGS, Setting
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.rule import RULE_COMMANDS, RULES
from floor.exchange.language.grammar import (
    COMPLEX_USAGE,
    OFFICIAL,
    ORDER_FLAGS,
    PLAIN_FLAGS,
    QUOTE_FLAGS,
    SET_UP,
    USAGE,
    VERBS,
)
from floor.exchange.language.records import FIELDS
from floor.exchange.language.statements import PANELS, SLIPS
from floor.exchange.venues.loader import BUILT_IN

MOST_CANDIDATES: Final = 60

_WORD = re.compile(r"[@/]|[^\s@/]+")
_LITERAL = re.compile(r"[a-z][a-z-]*")
_DIRECTIVES: Final = ("expect", "seat", "auto-quote", "decline", "crowd", "closes-at", "say", "title", "about", "point")
_FOR_THOSE_WHO_QUOTE: Final = ("quote", "sign-on", "sign-off")
_VALUES: Final = {"slips": SLIPS, "side": ("buy", "sell"), "customer": ("true", "false")}
_PLACEHOLDER_OF: Final = {
    **dict.fromkeys(("member", "buyer", "seller", "affiliate"), "MEMBER"),
    **dict.fromkeys(("order", "buy", "sell"), "ORDER"),
    "rule": "RULE",
}


class Candidate(NamedTuple):
    """One word that may come next, and the note that a menu shows beside it."""

    text: str
    help: str = ""


class Completions(NamedTuple):
    """What the command bar and the console offer at the cursor, with the usage of the line's keyword."""

    start: int
    """The index from which a candidate replaces the text, up to the cursor."""
    candidates: list[Candidate]
    usage: str


def complete(
    text_before_cursor: str,
    exchange: Exchange,
    *,
    seat: str | None = None,
    extra: Iterable[str] = (),
    sees: Callable[[str], bool] = lambda order_id: True,
) -> Completions:
    """Offer the words that may come next in a line. No order is offered unless `sees` is true of its id.

    Each of `extra` is another first word, alone or with its shape: `book [SERIES]`, `why [ORDER|RULE]`.
    """
    code = re.split('["#]', text_before_cursor)[0]
    line = _Line(code, exchange, seat, {shape.split()[0]: shape for shape in extra}, sees)
    candidates = list(islice(line.candidates(), MOST_CANDIDATES)) if code == text_before_cursor else []
    return Completions(line.start, candidates, line.usage)


def complete_series(typed: str, exchange: Exchange) -> list[str]:
    """The series that `typed` begins to spell, likeliest first, each in a spelling that names no other."""
    return [candidate.text for candidate in _series_candidates(typed.lstrip(), exchange)]


class _Line:
    """A half-typed line, split into its member, its keyword and the finished words after that."""

    def __init__(
        self, text: str, exchange: Exchange, seat: str | None, extra: Mapping[str, str], sees: Callable[[str], bool]
    ) -> None:
        self.text = text
        self.exchange = exchange
        self.member = seat
        self.extra = extra
        self.sees = sees
        found = list(_WORD.finditer(text))
        unfinished = found and found[-1].end() == len(text) and found[-1][0] not in "@/"
        self.start = found.pop().start() if unfinished else len(text)
        words = [word[0].lower() for word in found]
        self.shapes = USAGE | dict(extra)
        self.named = bool(words) and self._is_a_member(words)
        if self.named:
            self.member = words[0].upper()
            words, found = words[1:], found[1:]
        self.keyword, *self.words = words or [""]
        self.starts = [*(word.start() for word in found[1:]), self.start]  # of each word after the keyword
        is_complex = self.keyword in ("buy", "sell") and "and" in self.words
        self.usage = COMPLEX_USAGE if is_complex else self.shapes.get(self.keyword, "")

    def _is_a_member(self, words: list[str]) -> bool:
        listed = words[0].upper() in self.exchange.members
        verb_follows = len(words) > 1 and words[1] in VERBS
        if words[0] in self.shapes:
            return listed and verb_follows
        return listed or verb_follows

    def candidates(self) -> Iterable[Candidate]:
        if not self.keyword:
            return self._fitting(self._verbs() if self.named else self._first_words())
        if "=" in self.text[self.start :]:
            return self._value()
        match self.keyword, self.words:
            case "buy" | "sell", _:
                return self._order()
            case "quote", [*_, "/", "-"] | [*_, "/", _, "@" | "at", _]:
                return self._unused(self._flags(QUOTE_FLAGS.values()))
            case "venue", []:
                return self._fitting(_plain(BUILT_IN))
            case "set", []:
                return self._fitting(Candidate(name, self._setting(name).meaning) for name in sorted(SETTINGS))
            case "set", [name] if name in SETTINGS:
                return self._fitting(self._setting_values(name))
            case "expect" | "goal", []:
                return self._fitting(_plain([*FIELDS, "no"]))
            case "expect" | "goal", ["no"]:
                return self._fitting(_plain(FIELDS))
            case "expect" | "goal", ["no", kind, *_] | [kind, *_]:
                return self._unused(Candidate(f"{name}=", sort) for name, sort in FIELDS.get(kind, {}).items())
            case "point", []:
                return self._fitting(_plain((*PANELS, "order", "series", "off")))
            case "point", ["order"]:
                return self._fitting(self._orders(chain(self.exchange.orders, self.exchange.kept)))
            case "point", ["series", *_]:
                return self._series(self.starts[1])
        return self._by_shape()

    def _first_words(self) -> Iterator[Candidate]:
        if self.member:
            yield from self._verbs()
        yield from self._members()
        keywords = (*OFFICIAL, *SET_UP) if self.exchange.listing else (*SET_UP, *OFFICIAL)
        offered = (keyword for keyword in keywords if venue_has_command(self.exchange, keyword))
        yield from map(self._keyword, dict.fromkeys((*self.extra, *offered, *_DIRECTIVES)))

    def _verbs(self) -> Iterable[Candidate]:
        member = self.exchange.members.get(self.member or "")
        for verb in VERBS:
            if venue_has_command(self.exchange, verb) and (member is None or _may_send(member.role, verb)):
                yield self._keyword(verb)

    def _flags(self, flags: Iterable[Flag]) -> Iterable[Candidate]:
        """The flags that this venue takes: first the ones that stand alone, then the ones that take a value."""
        taken = [flag for flag in flags if venue_has_flag(self.exchange, flag.name)]
        alone = [Candidate(flag.name, flag.means) for flag in taken if flag.stands_alone]
        with_value = [Candidate(f"{flag.name}=", flag.means) for flag in taken if flag.value]
        return alone + with_value

    def _known_flags(self) -> Mapping[str, Flag]:
        """The flags that this line's command may end in."""
        if syntax := RULE_COMMANDS.get(self.keyword):
            return {option.name: option for option in syntax.options}
        if self.keyword == "quote":
            return QUOTE_FLAGS
        return ORDER_FLAGS if self.keyword in ("buy", "sell", "instruct", "solution") else {}

    def _keyword(self, word: str) -> Candidate:
        return Candidate(word, self.shapes[word].partition(" ")[2])

    def _by_shape(self) -> Iterable[Candidate]:
        """The candidates for the slot that the cursor has reached in the line's shape."""
        syntax = RULE_COMMANDS.get(self.keyword)
        shape = syntax.shape if syntax else self.usage
        slots = [slot.strip("[]") for slot in shape.split()[1:]]
        options = [Candidate(f"{slot.partition('=')[0]}=") for slot in slots if "=" in slot]
        slots = [slot for slot in slots if "=" not in slot]
        if syntax:
            options += self._flags(syntax.options)
        place = len(self.words)
        if "SERIES" in slots and place >= (series := slots.index("SERIES")):
            if "@" not in self.words or "@" not in slots:
                return self._series(self.starts[series])
            place += slots.index("@") - self.words.index("@")  # a series may have taken several words
        if place >= len(slots):
            return self._unused(options)
        return self._fitting(self._choices(slots[place]))

    def _choices(self, slot: str) -> Iterable[Candidate]:
        return chain.from_iterable(map(self._fill, slot.split("|")))

    def _fill(self, placeholder: str) -> Iterable[Candidate]:
        match placeholder:
            case "ID" if self.keyword in VERBS:
                return self._suggested_ids() or self._orders(self._ids_for_the_verb())
            case "ORDER":
                return self._orders(chain(reversed(self.exchange.orders), self.exchange.kept))
            case "MEMBER":
                return self._members()
            case "RULE":
                return (Candidate(clause.id, clause.title) for clause in CLAUSES.values())
            case "SYMBOL" | "XYZ":
                return _plain(self.exchange.listing.underlyings)
        return _plain([placeholder] if _LITERAL.fullmatch(placeholder) else [])

    def _order(self) -> Iterable[Candidate]:
        """The candidates for the next word of an order, in its last leg or after it."""
        words = self.words
        if words[-1:] == ["and"]:
            return self._fitting(_plain(("buy", "sell")))
        size = 0  # where the size of the last leg stands
        if "and" in words:
            last_and = len(words) - 1 - words[::-1].index("and")
            size = last_and + 2
        if len(words) <= size:
            return ()
        if words[-1] in ("@", "at"):
            return self._fitting(_plain(["even"] if size else []))
        if size and words[-2] in ("@", "at") and words[-1] != "even":
            return self._fitting([Candidate("debit", "you pay"), Candidate("credit", "you are paid")])
        if any(word in ("@", "at", *PLAIN_FLAGS) or "=" in word for word in words[size + 1 :]):
            return self._unused(self._flags(ORDER_FLAGS.values()))
        if not (self._is_listed(" ".join(words[size + 1 :])) or self._is_a_stock(words[size + 1 :])):
            return self._series_and_stocks(self.starts[size + 1])
        onward = [Candidate("@", "a limit price"), Candidate("and", "another leg")]
        flags = () if size else self._flags(ORDER_FLAGS.values())
        return self._fitting(chain(onward, flags))

    def _value(self) -> Iterable[Candidate]:
        """The candidates that may follow the `=` of a flag, an option or a field."""
        name = self.text[self.start :].partition("=")[0].lower()
        self.start = max(map(self.text.rfind, "=|,")) + 1
        if name == "series":
            return self._series(self.start, one_word=True)
        if flag := self._known_flags().get(name):
            return () if flag.value == "ID" else self._fitting(self._choices(flag.value))
        return self._fitting(chain(self._fill(_PLACEHOLDER_OF.get(name, "")), _plain(_VALUES.get(name, ()))))

    def _setting(self, name: str) -> Setting[Any]:
        return setting_in_force(SETTINGS[name], self.exchange.settings)

    def _setting_values(self, name: str) -> Iterable[Candidate]:
        setting = self._setting(name)
        values = dict.fromkeys(setting.kind.words, "")
        values[self.exchange.settings.text(SETTINGS[name])] = "as it is now"
        values[setting.kind.write(setting.default)] = setting.whose_default
        return [Candidate(value, note) for value, note in values.items()]

    def _members(self) -> Iterable[Candidate]:
        return (Candidate(member.name, member.role) for member in self.exchange.members.values())

    def _suggested_ids(self) -> list[Candidate]:
        """The orders that a rule invites this member to act on with this verb, though they may not see them."""
        member, syntax = self.exchange.members.get(self.member or ""), RULE_COMMANDS.get(self.keyword)
        if member is None or syntax is None:
            return []
        suggested = [one for one in self.exchange.suggestions(member, None) if type(one.command) is syntax.command]
        return [Candidate(one.command.order, one.does) for one in suggested if isinstance(one.command, OrderCommand)]

    def _ids_for_the_verb(self) -> Iterable[str]:
        """The ids that the verb can take: the member's own, newest first, or the specialist's work, oldest first."""
        exchange = self.exchange
        if self.keyword in ("cancel", "replace"):
            own = [order for order in exchange.live_orders() if order.member.name == self.member]
            return [order.id for order in reversed(own) if order.id]
        syntax = RULE_COMMANDS[self.keyword]
        kept = [order.id for order in exchange.kept.values() if syntax in RULES[order.keeper].commands]
        if syntax.roles != (book_keeping_role(),):
            return kept
        waiting = [order.name for order in exchange.inbox]
        if syntax.command in (Display, Announce):
            return waiting
        resting = (id_ for id_, order in exchange.orders.items() if order.place in ("booked", "aon"))
        return chain(kept, waiting, resting)

    def _orders(self, ids: Iterable[str]) -> Iterator[Candidate]:
        exchange, typed = self.exchange, self.text[self.start :].lower()
        for id_ in ids:
            if not (id_.startswith(typed) and self.sees(id_)):
                continue
            order = exchange.orders.get(id_) or exchange.kept[id_]
            if isinstance(order, Order):
                where = f"{exchange.listing.short_name(order.own.book.name)}, {order.place}"
            else:
                where = order.noun
            yield Candidate(id_, f"{order.member.name} {order.facts().terms}, {where}")

    def _series(self, start: int, *, one_word: bool = False) -> Iterator[Candidate]:
        self.start = start
        return _series_candidates(self.text[start:], self.exchange, one_word=one_word)

    def _series_and_stocks(self, start: int) -> Iterable[Candidate]:
        """The series and the quoted underlyings. An underlying comes first once its symbol is being typed."""
        series = self._series(start)
        exchange = self.exchange
        if not exchange.hooks.enter_unlisted:  # the venue takes no orders for an underlying
            return series
        symbols = filter(exchange.is_underlying, exchange.underlyings)
        stocks = self._fitting(Candidate(symbol, f"the stock  {exchange.underlyings[symbol]}") for symbol in symbols)
        return chain(stocks, series) if self.text[start:] else chain(series, stocks)

    def _is_a_stock(self, words: list[str]) -> bool:
        """Whether these words are an underlying's symbol, and what is being typed does not go on to a series."""
        if len(words) != 1 or not self.exchange.hooks.enter_unlisted:
            return False
        typed = self.text[self.start :]
        goes_on = bool(typed and complete_series(f"{words[0]} {typed}", self.exchange))
        return self.exchange.is_underlying(words[0].upper()) and not goes_on

    def _is_listed(self, text: str) -> bool:
        try:
            return bool(text and self.exchange.listing.find(text.upper()))
        except Refusal:
            return False

    def _fitting(self, candidates: Iterable[Candidate]) -> Iterable[Candidate]:
        typed = self.text[self.start :].lower()
        return (candidate for candidate in candidates if candidate.text.lower().startswith(typed))

    def _unused(self, candidates: Iterable[Candidate]) -> Iterable[Candidate]:
        used = {word.partition("=")[0] for word in self.words if "=" in word or word in PLAIN_FLAGS}
        return self._fitting(candidate for candidate in candidates if candidate.text.rstrip("=") not in used)


def venue_has_command(exchange: Exchange, keyword: str) -> bool:
    return keyword not in RULE_COMMANDS or exchange.offers(RULE_COMMANDS[keyword].command)


def venue_has_flag(exchange: Exchange, name: str) -> bool:
    return name in exchange.flags or name not in FLAGS


def _may_send(role: Role, verb: str) -> bool:
    if verb in RULE_COMMANDS:
        return role in RULE_COMMANDS[verb].roles
    return rights_of(role).quotes or verb not in _FOR_THOSE_WHO_QUOTE


def _series_candidates(text: str, exchange: Exchange, *, one_word: bool = False) -> Iterator[Candidate]:
    """The series that `text` begins to spell: nearest the money first, then soonest to expire."""
    listing = exchange.listing
    typed = re.sub(r"\s+", " ", text.upper())
    ranked = []
    for book in listing:
        for rank, spelling in enumerate(_spellings(book.series)):
            if spelling.startswith(typed):
                ranked.append((rank, from_the_money(exchange, book), book.name))
                break
    for _, _, name in heapq.nsmallest(MOST_CANDIDATES, ranked):
        short, book = listing.short_name(name), listing.books[name]
        typing_the_name = len(typed) > len(book.series.root) and name.startswith(typed)
        in_full = typing_the_name or (one_word and " " in short)
        yield Candidate(name if in_full else short, f"{book.series.label}  {book.shown}")


def from_the_money(exchange: Exchange, book: Book) -> int:
    """How far a strike is from its stock's price. A stock comes before any option."""
    if book.series.right is None:
        return -1
    mid = exchange.underlyings.get(book.underlying, NO_MARKET).mid
    return book.series.strike if mid is None else abs(book.series.strike - mid)


def _plain(words: Iterable[str]) -> Iterable[Candidate]:
    return map(Candidate, words)


@lru_cache(maxsize=16_384)
def _spellings(series: Series) -> tuple[str, ...]:
    """The ways in which a person may begin to write a series, likeliest first."""
    if series.expiry is None:
        return (series.name,)
    month, strike, _ = series.label.upper().split()
    root, day = series.root, series.expiry.day
    tail = f"{strike}{series.right}"
    return tail, f"{month} {tail}", f"{day} {month} {tail}", series.name, f"{root} {tail}", f"{root} {month} {tail}"
