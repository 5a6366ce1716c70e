"""What the rules that stop automatic execution have in common."""

from floor.basics.clauses import Clause
from floor.basics.why import Why, say
from floor.exchange.engine.book import Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.rule import Rule


class Outage(Rule):
    """A rule that routes every marketable order for as long as its `outage` gives a reason."""

    needs = ("manual-handling",)

    def route(self, order: Order) -> Why | None:
        return while_off(order, self.outage(order.own.book))


def switched_off(exchange: Exchange, clause: Clause) -> Why | None:
    """The reason under `clause`, if the floor official has stopped automatic execution."""
    if exchange.fast:
        return clause.because("A fast market had been declared, which stops automatic execution.", brief="fast market")
    if exchange.auto_ex != "on":
        return clause.because("The floor official had switched automatic execution off.", brief="switched off")
    return None


def while_off(order: Order, outage: Why | None) -> Why | None:
    """An outage as the reason why one order was routed."""
    if outage is None:
        return None
    story = outage.story
    outage.story = say("{order} could not be executed automatically. {cause}", order=order, cause=story)
    outage.story.facts.update(story.facts)
    return outage
