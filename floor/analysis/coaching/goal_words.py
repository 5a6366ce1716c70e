"""What a goal asks for, as a trader would say it."""

from collections.abc import Callable, Sequence
from typing import Final

from floor.basics.prices import format_price, net_in_words
from floor.exchange.language.records import read_value
from floor.exchange.language.statements import SEAT, Condition, Goal, Pattern

_SIZE_BOUNDS: Final = {"=": "{}", "<": "under {}", "<=": "at most {}", ">": "over {}", ">=": "at least {}"}
_PRICE_BOUNDS: Final = {"=": "{}", "<": "under {}", "<=": "{} or less", ">": "over {}", ">=": "{} or more"}
_TIME_BOUNDS: Final = {"=": "at {}", "<": "before {}", "<=": "by {}", ">": "after {}", ">=": "no sooner than {}"}
_DONE_TO_AN_ORDER: Final = ("held", "routed", "displayed", "announced", "shipped", "elected", "blocked", "cancelled")


def either(choices: Sequence[str]) -> str:
    """Join choices as `a, b or c`."""
    return " or ".join(filter(None, (", ".join(choices[:-1]), choices[-1])))


def conditions_on(pattern: Pattern, *fields: str) -> list[Condition]:
    return [condition for condition in pattern.conditions if condition.field in fields]


def values_of(pattern: Pattern, *fields: str) -> list[str]:
    return [value for condition in conditions_on(pattern, *fields) for value in condition.values]


class GoalWording:
    """Puts goals into words for one member. `name` shortens a series."""

    def __init__(self, member: str, name: Callable[[str], str]) -> None:
        self._member = member.lower()
        self._name = name

    def goal(self, goal: Goal) -> str:
        """A goal in words that can follow "The task needed"."""
        return ", or ".join(dict.fromkeys(map(self.pattern, goal.any_of)))

    def pattern(self, pattern: Pattern) -> str:
        times = f"({pattern.count} times)" if pattern.count > 1 else ""
        when = _bounded(conditions_on(pattern, "at"), _TIME_BOUNDS)
        return _phrase(self._event(pattern), times, when)

    def _event(self, pattern: Pattern) -> str:
        order = either(values_of(pattern, "order") or ["an order"])
        if pattern.kind == "cancelled" and values_of(pattern, "qty") and not values_of(pattern, "order"):
            return size(pattern, "qty", "the unfilled {} cancelled")
        if pattern.kind in _DONE_TO_AN_ORDER:
            return _phrase(size(pattern, "qty", "{} of"), order, pattern.kind)
        match pattern.kind:
            case "trade":
                return self._trade(pattern)
            case "accepted":
                return self._order(pattern)
            case "quoted" | "bbo":
                return self._market(pattern)
            case "clock":
                return f"{order} {either(values_of(pattern, 'outcome') or ['dealt with'])} in time"
            case "replaced":
                return _phrase(order, "replaced", size(pattern, "qty", "with {} open"))
            case "package":
                return _phrase(size(pattern, "units", "{} units of"), "the spread traded as one order", _net(pattern))
            case "exercise-notice":
                return _phrase("a notice to exercise", size(pattern, "qty"), self.series_in(pattern))
            case "notice" if values_of(pattern, "subject") == ["sign-on"]:
                return f"you to sign {either(values_of(pattern, 'value') or ['on or off'])}"
        if pattern.kind == SEAT:
            return _figures(pattern)
        details = (f"{one.field} {_bounded([one], _SIZE_BOUNDS)}" for one in pattern.conditions if one.field != "at")
        return ", with ".join(filter(None, (f"one {pattern.kind}", " and ".join(details))))

    def side_in(self, pattern: Pattern) -> str | None:
        """The side that the member takes in a pattern, if the pattern says."""
        if self._member in values_of(pattern, "buyer"):
            return "buy"
        if self._member in values_of(pattern, "seller"):
            return "sell"
        sides = values_of(pattern, "side")
        return sides[0] if len(sides) == 1 else None

    def series_in(self, pattern: Pattern, form: str = "{}") -> str:
        names = [self._name(value.upper()) for value in values_of(pattern, "series")]
        return form.format(either(names)) if names else ""

    def _trade(self, pattern: Pattern) -> str:
        side, orders = self.side_in(pattern), values_of(pattern, "buy", "sell", "order")
        at = price(pattern, "price", "at {}")
        if orders and not side:
            both_sides = values_of(pattern, "buy") and values_of(pattern, "sell")
            filled = f"{orders[0]} traded with {orders[-1]}" if both_sides else f"{either(orders)} filled"
            return _phrase(filled, size(pattern, "qty", "for {}"), at)
        other_side = values_of(pattern, "sell" if side == "buy" else "buy")
        against = f"{'from' if side == 'buy' else 'to'} {either(other_side)}" if other_side else ""
        what = _phrase(size(pattern, "qty"), self.series_in(pattern))
        return _phrase(f"you to {side or 'trade'}", what, against, at)

    def _order(self, pattern: Pattern) -> str:
        whose = {"true": "a customer's order", "false": "a firm order"}.get("".join(values_of(pattern, "customer")))
        side = self.side_in(pattern)
        if values_of(pattern, "series") == ["-"]:
            units, net = size(pattern, "qty", "{} units of"), price(pattern, "price", "at a net of {}")
            return _phrase("one order for", units, "the spread", net)
        what = _phrase(size(pattern, "qty"), self.series_in(pattern))
        verb = f"to {side}" if side else "for" * bool(what)
        named = either(values_of(pattern, "order") or [whose or "an order"])
        return _phrase(named, "sent" * bool(values_of(pattern, "order")), verb, what, price(pattern, "price", "at {}"))

    def _market(self, pattern: Pattern) -> str:
        sides = []
        for field, noun in (("bid", "a bid"), ("ask", "an offer")):
            if values_of(pattern, field) == ["-"]:
                sides.append(f"no {noun.split()[1]}")
            elif terms := _phrase(price(pattern, field, "at {}"), size(pattern, f"{field}_size", "for {}")):
                sides.append(f"{noun} {terms}")
        shown = "on display" if pattern.kind == "bbo" else ""
        return _phrase(" and ".join(sides) or "a quote", shown, self.series_in(pattern, "in {}"))


def size(pattern: Pattern, field: str, form: str = "{}") -> str:
    words = _bounded(conditions_on(pattern, field), _SIZE_BOUNDS)
    return form.format(words) if words else ""


def price(pattern: Pattern, field: str, form: str = "{}") -> str:
    conditions = conditions_on(pattern, field)
    words = _bounded(conditions, _PRICE_BOUNDS if len(conditions) == 1 else _SIZE_BOUNDS)
    if words == "-":
        words = "the market"
    phrase = form.format(words) if words else ""
    return phrase.replace("at over", "above").replace("at under", "below").replace("at at ", "at ")


def _net(pattern: Pattern) -> str:
    bounds = []
    for condition in conditions_on(pattern, "net"):
        nets = [read_value(pattern.kind, "net", value) for value in condition.values]
        words = [net_in_words(net) if isinstance(net, int) else format_price(None) for net in nets]
        bounds.append(_PRICE_BOUNDS[condition.comparison].format(either(words)))
    return f"at {' and '.join(bounds)}" if bounds else ""


def figure_name(figure: str) -> str:
    """The name of a seat's figure. The score is called the day's, since a drill has a score of its own."""
    return "day's score" if figure == "score" else figure


def _figures(pattern: Pattern) -> str:
    figures = dict.fromkeys(condition.field for condition in pattern.conditions)
    return " and ".join(f"your {figure_name(figure)} to be {size(pattern, figure)}" for figure in figures)


def _bounded(conditions: list[Condition], forms: dict[str, str]) -> str:
    if [one.comparison for one in conditions] == [">=", "<="] and conditions[0].field != "at":
        return f"{conditions[0].values[0]} to {conditions[1].values[0]}"
    return " and ".join(forms[one.comparison].format(either(one.values)) for one in conditions)


def _phrase(*parts: str) -> str:
    return " ".join(filter(None, parts))
