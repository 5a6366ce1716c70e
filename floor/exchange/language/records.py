"""Events as JSON records, and their fields as `expect` and `goal` name them."""

from typing import Any, Final, Literal, NamedTuple, TypeAlias, get_args, get_type_hints

from msgspec import json, structs

from floor.basics.errors import InputError, quoted
from floor.basics.events import KINDS, Event
from floor.basics.prices import format_price, parse_price, parse_size
from floor.basics.times import format_time, parse_time

FieldType: TypeAlias = Literal["price", "time", "number", "truth", "word"]


def _field_types(event: type[Event]) -> dict[str, FieldType]:
    types: dict[str, FieldType] = {}
    hints = get_type_hints(event, include_extras=True)
    for name in event.__struct_fields__:
        hint = hints[name]
        match getattr(hint, "__metadata__", None):
            case ("price" | "time" as marked,):
                types[name] = marked
            case None if hint is bool:
                types[name] = "truth"
            case None:
                types[name] = "number" if int in (hint, *get_args(hint)) else "word"
    return types


_IN_JSON: Final = {kind: _field_types(event) for kind, event in KINDS.items()}

FIELDS: Final[dict[str, dict[str, FieldType]]] = {
    **_IN_JSON,
    "accepted": {**_IN_JSON["accepted"], "flag": "word"},  # it stands for any of the order's flags
    "trade": {**_IN_JSON["trade"], "member": "word", "order": "word"},  # each stands for either side
}
"""The fields that a pattern may name, by kind of event."""


class _Layout(NamedTuple):
    """The fields of one class of event that JSON leaves out, or writes as text."""

    private: list[str]
    prices: list[str]
    times: list[str]


_LAYOUTS: Final = {
    event: _Layout(
        [name for name in event.__struct_fields__ if name not in _IN_JSON[kind]],
        [name for name, sort in _IN_JSON[kind].items() if sort == "price"],
        [name for name, sort in _IN_JSON[kind].items() if sort == "time"],
    )
    for kind, event in KINDS.items()
}
json_lines: Final = json.Encoder().encode_lines
"""Encode records as JSON, one to a line."""


def to_record(event: Event, line: int = 0) -> dict[str, Any]:
    """An event as `floor run --json` gives it."""
    private, prices, times = _LAYOUTS[type(event)]
    record = {"line": line, "at": None, "event": event.kind, **structs.asdict(event)}
    for name in private:
        del record[name]
    for name in prices:
        if record[name] is not None:
            record[name] = format_price(record[name])
    for name in times:
        record[name] = format_time(record[name])
    if event.rule is None:
        del record["rule"]
    return record


def read_value(kind: str, field: str, text: str) -> int | str | None:
    """Read a value in a pattern into the form in which events hold it. Words come back in lower case."""
    if text == "-":
        return None
    match FIELDS[kind][field]:
        case "price":
            return parse_price(text)
        case "time":
            return parse_time(text)
        case "number":
            return parse_size(text)
        case "truth":
            if text not in ("true", "false"):
                raise InputError(f"{quoted(text)} is not a value of {field}", "Write true or false.")
            return text == "true"
    return text.lower()
