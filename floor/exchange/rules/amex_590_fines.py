"""Amex Rule 590(g): the Minor Rule Violation Fine System."""

from collections import Counter
from typing import Final, Self

from floor.basics.clauses import AMEX_DISPLAY, Clause
from floor.basics.settings import AMOUNTS, Setting
from floor.basics.why import Why, say
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import FineSchedule
from floor.exchange.engine.hooks import Fine
from floor.exchange.engine.rule import Rule

FINES: Final = Setting(
    "fines", AMOUNTS, (500, 1_000, 2_500), "house", "Dollars for a member's first, second, third… breach of one rule."
)

FINE_SYSTEM: Final = Clause(
    "amex-590",
    "Fines",
    AMEX_DISPLAY.at("Rule 590(g)"),
    says="The Enforcement Department may fine a breach of the options limit order display rule. The fine for not "
    "signing on to Auto-Match is proposed in another notice, SEC Release 34-50283 of 27 August 2004. Neither gives "
    "the schedule.",
    house="The amounts are ours. Breaches beyond the last amount carry no fine and are referred to Enforcement.",
    settings=(FINES,),
)
FINABLE: Final = ("amex-958A", "amex-933-sign-on")


class Fines(Rule):
    name = "amex-590-fines"
    clauses = (FINE_SYSTEM,)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._breaches: Counter[tuple[str, str]] = Counter()
        exchange.facilities.fines = FineSchedule(FINES, FINABLE)

    def carry_over(self, yesterday: Self) -> None:
        self._breaches = yesterday._breaches

    def fine(self, member: str, why: Why) -> Fine | None:
        if why.rule not in FINABLE:
            return None
        self._breaches[member, why.rule] += 1
        count, schedule = self._breaches[member, why.rule], self.exchange.settings[FINES]
        fine = schedule[count - 1] if count <= len(schedule) else None
        story = "Rule 590(g) allows a fine. This is {member}'s breach number {count} of this rule, and "
        if fine is None:
            story += "the house schedule ({fines}) has run out: it goes to Enforcement."
        else:
            story += "the house schedule ({fines}) makes it ${fine:,}."
        why.working += (say(story, count=count, member=member, fine=fine),)
        return Fine(fine, referred=fine is None)
