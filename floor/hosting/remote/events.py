"""Events as a host sends them, made again into the classes that a local floor gives."""

from typing import Any

from floor.basics.events import KINDS, Event
from floor.basics.prices import parse_price
from floor.basics.times import parse_time
from floor.basics.why import Why, say
from floor.exchange.language.records import FIELDS
from floor.simulation.market.sending import ORDER_FIELDS


class HostsReason(Why):
    """The reason behind a remote event. The facts stay with the host, so its story is the whole explanation."""


def without_prefix(order_id: str, member: str) -> str:
    """An order's id as its sender gave it. A class puts the member's name before each of their ids."""
    return order_id.removeprefix(f"{member.lower()}:")


def event_from(reply: dict[str, Any], member: str) -> Event | None:
    """The event in a host's reply, or None if it is of a kind that only a newer Floor knows."""
    record = reply["record"]
    kind = KINDS.get(record["event"])
    if kind is None:
        return None
    fields = {}
    for name in record.keys() & kind.__struct_fields__:
        value, field_type = record[name], FIELDS[kind.kind].get(name)
        if value is not None and field_type == "price":
            value = parse_price(value)
        elif value is not None and field_type == "time":
            value = parse_time(value)
        elif value is not None and name in ORDER_FIELDS:
            value = without_prefix(value, member)
        fields[name] = value
    return kind(**fields, why=HostsReason(record.get("rule", ""), say("{told}", told=reply["explanation"])))
