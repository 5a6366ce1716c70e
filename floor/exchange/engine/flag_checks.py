"""Checking the flags of an order or a quote against what each flag declares."""

from floor.basics.flags import Flagged
from floor.basics.orders import Terms
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import refuse


def check_flags(exchange: Exchange, terms: Terms, on: Flagged) -> None:
    """Refuse flags that this venue lacks, that do not belong on such a thing, or that contradict each other."""
    given = terms.flags()
    for name, value in given.items():
        flag = exchange.flags.get(name)
        if flag is None:
            raise refuse("The {venue} venue has no {flag} flag.", venue=exchange.venue.name, flag=name)
        if on not in flag.on:
            raise refuse("No {what} can be marked {flag}.", what=on, flag=name)
        for other in flag.excludes:
            if other in given:
                raise refuse("An order cannot be both {one} and {other}.", one=name, other=other)
        if flag.least is not None and isinstance(value, int) and value < flag.least:
            raise refuse("With {flag}, the least is {least}, not {value}.", flag=name, least=flag.least, value=value)
        if flag.value == "MEMBER" and isinstance(value, str):
            exchange.member(value)
