"""The engine: one command in, its events out."""

import datetime
from collections.abc import Callable
from copy import copy
from functools import partial
from typing import Any, Final, cast

from floor.basics import commands as c
from floor.basics.events import DayBegun, Event, PhaseChanged, Rejected, Trade
from floor.basics.flags import ENGINE_FLAGS, FLAGS
from floor.basics.roles import Role
from floor.basics.settings import Settings
from floor.basics.times import MIDNIGHT, midnight_before, next_morning, next_weekday
from floor.exchange.engine import clearing, day, entry, quoting, setup
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import USUAL
from floor.exchange.engine.hooks import RulesByHook
from floor.exchange.engine.knock_on import settle
from floor.exchange.engine.refusals import Refusal, refuse
from floor.exchange.engine.register import Register
from floor.exchange.engine.rule import RULES, Matcher, Rule, edition_of

ENDS_THE_DAY: Final = frozenset({c.Clear, c.NextDay})
"""The commands that close the floor first, unless it is closed."""
LAST_DATE: Final = datetime.date.max

ON_EVERY_VENUE: Final[dict[type[c.Command], Callable[[Exchange, Any], None]]] = {
    c.SetDate: setup.set_date,
    c.Set: setup.change_setting,
    c.ListSeries: setup.list_series,
    c.Join: setup.join,
    c.SignOn: setup.sign,
    c.Underlying: setup.set_underlying,
    c.Away: setup.set_away,
    c.Bell: day.change_phase,
    c.Fast: day.set_fast,
    c.SwitchAutoEx: day.switch_auto_ex,
    c.NewOrder: entry.enter,
    c.Cancel: entry.cancel,
    c.Replace: entry.replace,
    c.Quote: quoting.quote,
    c.CashSettled: clearing.settle_in_cash,
    c.Dividend: clearing.declare_dividend,
    c.Forward: clearing.state_forward,
    c.Exercise: clearing.give_notice,
    c.Clear: clearing.clear,
}


class Engine(Exchange):
    """An exchange with a venue's rules in force. Everything that changes it goes through `send`."""

    def __init__(self, venue: c.Venue, register: Register | None = None) -> None:
        super().__init__(register or Register())
        self._adopt(venue)

    def send(self, command: c.Command) -> list[Event]:
        """Carry out a command and all that follows from it. One that cannot be acted on gives a `Rejected`."""
        if type(command) in ENDS_THE_DAY and self.phase != "closed":
            return self.send(c.Bell("close")) + self.send(command)
        events: list[Event] = []
        self.events = events
        try:
            self.handlers.get(type(command), _lacking)(self, command)
        except Refusal as refusal:
            self._reject(command, refusal)
        if self.touched:
            settle(self)
        if self.timers.running:
            self._advance(self.now)  # a timer of no length is due at once
        for event in events:
            if type(event) is Trade:
                self.register.post_trade(event)
        return events

    def _change_venue(self, venue: c.Venue) -> None:
        if self.listing:
            raise refuse("The venue cannot change once a series is listed.")
        self._adopt(venue)

    def _adopt(self, venue: c.Venue) -> None:
        self.venue = venue
        self.settings = Settings(dict(venue.settings), edition_of(venue))
        self.reset_options_clock()
        self._start_rules()

    def _start_rules(self) -> None:
        self.facilities = copy(USUAL)
        rules = [RULES[name](self) for name in self.venue.rules]
        self.facilities.order_types = {flag for rule in rules for flag in rule.flags}
        self.rules = list(rules)
        self.hooks = RulesByHook(rules)
        self.matcher = next(rule for rule in rules if isinstance(rule, Matcher))
        acted_on = {*ENGINE_FLAGS, *self.facilities.order_types}
        self.flags = {name: flag for name, flag in FLAGS.items() if flag.any_venue or flag in acted_on}
        self.handlers = {c.Venue: Engine._change_venue, c.Wait: Engine._wait, c.WaitUntil: Engine._wait}
        self.handlers[c.NextDay] = Engine._next_day
        self.handlers |= ON_EVERY_VENUE
        for rule in rules:
            roles = {syntax.command: syntax.roles for syntax in rule.commands}
            for kind, handler in rule.handlers().items():
                self.handlers[kind] = partial(_by_a_rule, rule, handler, roles.get(kind, ()))

    def _next_day(self, command: c.NextDay) -> None:
        if self.date >= LAST_DATE:
            raise refuse("The calendar ends on {date}.", date=LAST_DATE)
        if not self.is_cleared:
            clearing.clear(self, c.Clear())
        tomorrow = next_weekday(self.date)
        clearing.pay_dividends(self, tomorrow)
        clearing.pay_interest(self, tomorrow)
        self.register.today = tomorrow
        self.register.evenings.append(self.now)
        self.start_day(next_morning(self.now))
        yesterdays_rules = self.rules
        self._start_rules()
        for rule, yesterday in zip(self.rules, yesterdays_rules, strict=True):
            cast("Rule", rule).carry_over(cast("Rule", yesterday))
        self.emit(DayBegun(self.now, tomorrow.isoformat()))
        self.emit(PhaseChanged(self.now, self.phase))

    def _reject(self, command: c.Command, refusal: Refusal) -> None:
        member = command.member if isinstance(command, c.MemberCommand) else None
        self.emit(Rejected(self.now, self.stamped(refusal.why).sentence, member), refusal.why)
        if refusal.violation and member:
            self.violation(refusal.why, member, getattr(command, "id", None))

    def _wait(self, command: c.Wait | c.WaitUntil) -> None:
        target = command.ends(self.now)
        if target < self.now:
            raise refuse("It is already {now:time}, and time only moves forward.", now=self.now)
        if target >= midnight_before(self.now) + MIDNIGHT:
            raise refuse("The clock stops at midnight.")
        self._advance(target)

    def _advance(self, target: int) -> None:
        while timer := self.timers.pop_due(target):
            self.now = max(self.now, timer.deadline)
            self.rule_named(timer.owner).expired(timer)
            settle(self)
        self.now = target


def _by_a_rule(
    rule: Rule, handler: Callable[[Any], None], roles: tuple[Role, ...], exchange: Exchange, command: c.Command
) -> None:
    if isinstance(command, c.MemberCommand):
        rule.check_sender(command, roles)
    handler(command)


def _lacking(exchange: Exchange, command: c.Command) -> None:
    """Refuse a command that none of the venue's rules carries out, naming what the venue would need."""
    features = (
        rule.feature or f"{syntax.keyword} command"
        for rule in RULES.values()
        for syntax in rule.commands
        if syntax.command is type(command)
    )
    what = "complex orders" if isinstance(command, c.NewComplex) else next(features, "such command")
    raise refuse("The {venue} venue has no {what}.", venue=exchange.venue.name, what=what)
