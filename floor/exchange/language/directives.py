"""Parsing the lines that narrate a demo, set a drill's tasks and mark a journal."""

import re
from collections.abc import Callable
from typing import Final, cast

from floor.basics.advice_levels import ADVICE_LEVELS
from floor.basics.commands import Command, MemberCommand, NewComplex, NewOrder, Wait
from floor.basics.errors import InputError, quoted
from floor.basics.prices import parse_price, parse_size
from floor.basics.times import parse_duration, parse_time
from floor.exchange.language import statements as s
from floor.exchange.language.grammar import VERBS, misshapen
from floor.exchange.language.journal_lines import JOURNAL_KEYWORDS, parse_journal_line
from floor.exchange.language.records import FIELDS, read_value
from floor.exchange.language.words import (
    member_name,
    one_of,
    only_seat,
    options,
    order_id,
    seat_named,
    series_text,
    switch,
)
from floor.exchange.language.world_lines import WORLD_KEYWORDS, parse_world_line
from floor.exchange.venues.loader import BUILT_IN

_CONDITION = re.compile(r"([a-z_-]+)(<=|>=|<|>|=)(.+)")
DIGEST_DIGITS: Final = re.compile(f"(?:[0-9a-f]{{{s.DIGEST_WIDTH}}})+")
_SEAL_DIGITS: Final = re.compile("[0-9a-f]{8}")
MOST_TICKS: Final = 100


def parse_directive(
    keyword: str, words: list[str], text: str | None, command: Callable[[list[str]], Command]
) -> s.Directive:
    """Parse a directive. `text` is the line's quoted text, and `command` parses a command that the line holds."""
    if keyword == "say" and text is not None and len(words) == 1 and words[0].lower().startswith("compare="):
        return s.Say(text, one_of(options(words, ("compare",))["compare"], BUILT_IN, "built-in venue"))
    if keyword in s.TEXT_LINES or keyword in ("task", "instruct"):
        return _line_with_text(keyword, words, text, command)
    if keyword in WORLD_KEYWORDS:
        return parse_world_line(keyword, words, text)
    if keyword in JOURNAL_KEYWORDS:
        return parse_journal_line(keyword, words, text)
    if keyword == "add-seat" and len(words) == 1:
        return s.AddSeat(member_name(words[0]), text or "")
    if keyword == "mistake":
        if text is None:
            raise misshapen(keyword, "mistake takes its text in double quotes")
        return s.Mistake(_alternatives(keyword, [word.lower() for word in words]), text)
    if text is not None:
        raise misshapen(keyword, f"{keyword} takes no quoted text")
    match keyword, [word.lower() for word in words]:
        case "expect", ["no", *pattern]:
            return s.Expect(_pattern(keyword, pattern), absent=True)
        case "expect", pattern:
            return s.Expect(_pattern(keyword, pattern))
        case "goal", ["no", *patterns]:
            return s.Goal(_alternatives(keyword, patterns), absent=True)
        case "goal", patterns:
            return s.Goal(_alternatives(keyword, patterns))
        case "within" | "for", [_] | [_, _]:
            return s.Deadline(parse_duration(" ".join(words)), lasts=keyword == "for")
        case "solution", ["auto"]:
            return s.Solution(None)
        case "solution", ["auto-quote" | "volatility" | "decline" as inner, *rest] if not VERBS.keys() & rest[:1]:
            own = parse_directive(inner, words[1:], None, command)
            assert isinstance(own, s.AutoQuote | s.SetVolatility | s.Decline)
            return s.Solution(own)
        case "solution", [_, *_]:
            if not isinstance(step := command(words), MemberCommand | Wait):
                raise misshapen(keyword, "a solution is the seat's own commands, and waits")
            return s.Solution(step)
        case "point", ["order", order]:
            return s.Point("order", order_id(order))
        case "point", ["series", *series] if series:
            return s.Point("series", series_text(" ".join(series)))
        case "point", [panel]:
            return s.Point(one_of(panel, (*s.PANELS, "off"), "panel"))
        case "seat", [member]:
            return s.TakeSeat(member_name(member))
        case "remove-seat", [member]:
            return s.RemoveSeat(member_name(member))
        case "crowd", ["off"]:
            return s.SetCrowd(None)
        case "crowd", [difficulty, *rest]:
            values = options(rest, ("seed", "slips"))
            slips = tuple(one_of(slip, s.SLIPS, "slip") for slip in values.get("slips", "").split(",") if slip)
            return s.SetCrowd(
                one_of(difficulty, s.DIFFICULTIES, "difficulty"), parse_size(values.get("seed", "1")), slips
            )
        case "auto-quote", [state, *rest]:
            return _auto_quote(switch(state), rest)
        case "decline", [order]:
            return s.Decline(order_id(order))
        case "closes-at", [time]:
            return s.ClosesAt(parse_time(time))
        case "days", [count]:
            if not 1 <= parse_size(count) <= s.MOST_DAYS:
                raise InputError(f"a market cannot play {count} days", f"Write a number from 1 to {s.MOST_DAYS}.")
            return s.Days(parse_size(count))
        case "journal", [version]:
            if not 1 <= parse_size(version) <= s.JOURNAL_VERSION:
                raise InputError(f"this journal is in format {version}", "Open it with a newer Floor.")
            return s.JournalMark(parse_size(version))
        case "digest", [digits] if DIGEST_DIGITS.fullmatch(digits):
            return s.Digest(digits)
        case "seal", [digits] if _SEAL_DIGITS.fullmatch(digits):
            return s.Seal(int(digits, 16))
        case "exam", []:
            return s.Exam()
        case "sent", rest:
            return s.Sent(seat=only_seat(rest))
        case "begin", [number]:
            return s.Begin(parse_size(number))
        case "give-up", rest:
            return s.GiveUp(seat=only_seat(rest))
        case "played-by", [operator, *rest]:
            given = options(rest, ("skill", "seat"))
            skill = one_of(given["skill"], s.SKILL_NAMES, "skill") if "skill" in given else None
            return s.PlayedBy(one_of(operator, s.OPERATORS, "player"), skill, seat=seat_named(given))
        case "advice", [level, *rest]:
            given = options(rest, ("most", "seat"))
            most = one_of(given["most"], ADVICE_LEVELS, "level of advice") if "most" in given else None
            return s.SetAdvice(one_of(level, ADVICE_LEVELS, "level of advice"), most, seat=seat_named(given))
        case "intervened", rest:
            return s.Intervened(seat=only_seat(rest))
        case "used", [aid, *rest]:
            return s.Used(one_of(aid, s.AIDS, "aid"), seat=only_seat(rest))
    raise misshapen(keyword)


def _line_with_text(
    keyword: str, words: list[str], text: str | None, command: Callable[[list[str]], Command]
) -> s.Directive:
    if text is None or bool(words) != (keyword == "instruct"):
        raise misshapen(keyword, f"{keyword} takes its text in double quotes")
    if keyword == "instruct":
        return _instruct(words, text, command)
    return s.Task(text) if keyword == "task" else s.TEXT_LINES[keyword](text)


def _instruct(words: list[str], note: str, command: Callable[[list[str]], Command]) -> s.Instruct:
    own_words = [word for word in words if word.lower().startswith(("until=", "waiting-cost="))]
    given = options(own_words, ("until", "waiting-cost"))
    order = command([word for word in words if word not in own_words])
    if not isinstance(order, NewOrder | NewComplex) or order.id is None:
        raise misshapen("instruct", "an instruction is an order with an id")
    until = parse_time(given["until"]) if "until" in given else None
    waiting_cost = parse_price(given.get("waiting-cost", "0"))
    if waiting_cost < 0 or (waiting_cost and until is None):
        raise misshapen("instruct", "waiting-cost is the dollars lost each second, and needs until=")
    return s.Instruct(order, note, until, waiting_cost)


def _auto_quote(on: bool, words: list[str]) -> s.AutoQuote:
    given = options(words, ("width", "lean", "size", "seat"))
    numbers = {name: parse_size(value) for name, value in given.items() if name != "seat"}
    quote = s.AutoQuote(on, **numbers, seat=seat_named(given))
    if not (1 <= quote.width <= MOST_TICKS and abs(quote.lean) <= MOST_TICKS and quote.size > 0):
        raise InputError(
            "that is out of range", f"Width is 1 to {MOST_TICKS} ticks, lean as many either way, and size above zero."
        )
    return quote


def _alternatives(keyword: str, words: list[str]) -> tuple[s.Pattern, ...]:
    return tuple(_pattern(keyword, part.split()) for part in " ".join(words).split(" or "))


def _seat_pattern(words: list[str]) -> s.Pattern:
    conditions = []
    for word in words or [""]:
        parts = _CONDITION.fullmatch(word)
        if parts is None:
            raise InputError("a goal for the seat compares its figures", "Write such as: goal seat score>=70")
        figure = one_of(parts[1], s.SEAT_FIGURES, "figure of a seat")
        conditions.append(s.Condition(figure, cast("s.Comparison", parts[2]), (str(parse_size(parts[3])),)))
    return s.Pattern(s.SEAT, tuple(conditions))


def _pattern(keyword: str, words: list[str]) -> s.Pattern:
    if not words:
        raise misshapen(keyword, "the event is missing")
    if keyword == "goal" and words[0] == s.SEAT:
        return _seat_pattern(words[1:])
    kind = one_of(words[0], FIELDS, "event")
    conditions, count = [], 1
    for word in words[1:]:
        parts = _CONDITION.fullmatch(word)
        if parts is None:
            raise InputError(f"{quoted(word)} is not field=value", "Write it with no spaces, such as price=1.10.")
        if parts[1] == "count" and keyword == "goal":
            count = parse_size(parts[3])
            if parts[2] not in ("=", ">=") or count < 1:
                raise InputError(
                    "count means at least so many, and is at least 1", "To cap it, write: goal no EVENT count=N"
                )
            continue
        field = one_of(parts[1].replace("-", "_"), FIELDS[kind], f"field of {kind}")
        values = tuple(parts[3].split("|"))
        for value in values:
            if not isinstance(read_value(kind, field, value), int) and parts[2] != "=":
                raise InputError(f"{quoted(word)} compares something that is not a number", "Use = there.")
        conditions.append(s.Condition(field, cast("s.Comparison", parts[2]), values))
    return s.Pattern(kind, tuple(conditions), count)
