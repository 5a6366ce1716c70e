"""A seat's view: the only thing that a front end reads."""

import datetime
from collections.abc import Iterable, Sequence

from floor.analysis.scoring.day_score import DayScore
from floor.analysis.scoring.drill import figures_named
from floor.analysis.scoring.instructions import InstructionProgress
from floor.analysis.scoring.risk import Risk, risk_of
from floor.analysis.valuation.greeks import account_greeks
from floor.analysis.valuation.marks import Mark
from floor.analysis.valuation.positions import Account
from floor.analysis.valuation.pricing import Greeks
from floor.basics.commands import Alert, Execute, NewComplex, NewOrder, SignOn, Suggestion, Venue
from floor.basics.editions import role_in_force
from floor.basics.events import Event
from floor.basics.orders import AutoEx, Phase, Scope
from floor.basics.prices import Price
from floor.basics.roles import Role
from floor.basics.settings import Settings
from floor.exchange.engine.engine import Engine
from floor.exchange.language.completion import Completions, complete, complete_series, venue_has_command, venue_has_flag
from floor.exchange.language.patterns import failure
from floor.exchange.language.statements import AutoQuote, Difficulty, Expect, Instruct, Operator
from floor.exchange.rules.manual_handling import ManualHandling
from floor.exchange.rules.underlying import UnderlyingMarket
from floor.simulation.crowd.pace import PACES
from floor.simulation.market.bulletin import NewsItem
from floor.simulation.market.market import Market
from floor.simulation.market.rights import Rights
from floor.simulation.market.seating import SeatState
from floor.simulation.seats.advice.adviser import advise
from floor.simulation.seats.advice.situation import Advice, Situation
from floor.simulation.seats.book_view import BookView
from floor.simulation.seats.day_view import VolatilityView
from floor.simulation.seats.early_score import EarlyScore, early_score
from floor.simulation.seats.event_lists import EventLists
from floor.simulation.seats.order_view import OrdersView
from floor.simulation.seats.playback_view import PlaybackView
from floor.simulation.seats.snapshots import AutomaticExecution, TimerView
from floor.simulation.seats.ticket_view import TicketView
from floor.simulation.seats.visibility import Visibility


class SeatView:
    """A market as one seat may see it, always as it stands now. Nothing here changes the market.

    It stays good across a rewind. Its parts (`books`, `orders`, `ticket`) do not, so ask for them each time.
    """

    def __init__(self, market: Market, seat_number: int, rights: Rights, scope: Scope) -> None:
        self.scope = scope
        self.runs_the_market = rights.runs_the_market
        self.playback = PlaybackView(market, seat_number, in_class=not rights.runs_the_market)
        self._market = market
        self._seat_number = seat_number
        self._visibility_as_of: tuple[int, Visibility] | None = None
        self._account_as_of: tuple[int, Account] | None = None
        self._risk_as_of: tuple[int, Risk] | None = None
        self._advice_as_of: tuple[tuple[int, int], tuple[Advice, ...]] | None = None
        self._event_lists: tuple[str | None, EventLists] | None = None

    @property
    def _exchange(self) -> Engine:
        return self._market.state.exchange

    @property
    def _seat(self) -> SeatState:
        return self._market.state.seating.seats[self._seat_number]

    @property
    def _visibility(self) -> Visibility:
        if self._visibility_as_of is None or self._visibility_as_of[0] != self.changes:
            self._visibility_as_of = self.changes, Visibility(self._exchange, self.member, self.scope)
        return self._visibility_as_of[1]

    @property
    def changes(self) -> int:
        """While this stays the same, nothing has changed but the time."""
        return self._market.changes

    # The market

    @property
    def venue(self) -> Venue:
        return self._exchange.venue

    @property
    def has_manual_handling(self) -> bool:
        return self._exchange.offers(Execute)

    @property
    def has_complex_orders(self) -> bool:
        return self._exchange.offers(NewComplex)

    def has_command(self, keyword: str) -> bool:
        return venue_has_command(self._exchange, keyword)

    def has_flag(self, name: str) -> bool:
        return venue_has_flag(self._exchange, name)

    @property
    def date(self) -> datetime.date:
        return self._exchange.date

    @property
    def now(self) -> int:
        return self._exchange.now

    @property
    def closes_at(self) -> int:
        return self._market.state.closes_at

    @property
    def settings(self) -> Settings:
        return self._exchange.settings

    @property
    def phase(self) -> Phase:
        return self._exchange.phase

    @property
    def fast(self) -> bool:
        return self._exchange.fast

    @property
    def auto_ex(self) -> AutoEx:
        return self._exchange.auto_ex

    def automatic_execution(self, series: str) -> AutomaticExecution | None:
        """None on a venue where nothing can stop it."""
        exchange = self._exchange
        if not exchange.hooks.outage or series not in exchange.listing.books:
            return None
        outage = exchange.outage(exchange.listing.books[series])
        return AutomaticExecution(exchange.matcher.trades_under.title, outage.sentence if outage else None)

    @property
    def members(self) -> dict[str, Role]:
        return {name: member.role for name, member in self._exchange.members.items()}

    @property
    def difficulty(self) -> Difficulty | None:
        """None if the day has no crowd."""
        return self._market.state.crowd.config.difficulty

    @property
    def crowd_is_live(self) -> bool:
        """It acts for itself, and is not being replayed from a journal."""
        return self._market.state.crowd.running is not None

    @property
    def seed(self) -> int | None:
        """With it a classmate could play the day ahead, so only someone who runs the market sees it."""
        return self._market.state.crowd.config.seed if self.difficulty and self.runs_the_market else None

    def recent_prices(self, underlying: str) -> list[Price]:
        """Oldest first."""
        return list(self._market.state.bulletin.trails[underlying].prices)

    def recent_price_times(self, underlying: str) -> list[int]:
        """When each of `recent_prices` was quoted."""
        return list(self._market.state.bulletin.trails[underlying].times)

    def opening_price(self, underlying: str) -> Price | None:
        return self._market.state.bulletin.trails[underlying].opening

    @property
    def books(self) -> BookView:
        return BookView(self._exchange, self._visibility)

    @property
    def orders(self) -> OrdersView:
        return OrdersView(self._exchange, self._visibility)

    @property
    def ticket(self) -> TicketView:
        return TicketView(self._exchange, self.member or "")

    @property
    def events(self) -> EventLists:
        if self._event_lists is None or self._event_lists[0] != self.member:
            self._event_lists = self.member, EventLists(self._market)
        lists = self._event_lists[1]
        lists.catch_up(self._visibility)
        return lists

    def seen(self, events: list[Event]) -> list[Event]:
        """Those of these events that the member learns of, as he learns of them."""
        return self._visibility.events(events)

    # The seat

    @property
    def seated_as(self) -> str | None:
        """The member that the seat has been given, if it has."""
        return self._seat.member

    @property
    def member(self) -> str | None:
        """Whom the person plays. Where a script does not say, it is the specialist, or else the first member."""
        if self._seat.member:
            return self._seat.member
        exchange = self._exchange
        return exchange.specialist.name if exchange.specialist else next(iter(exchange.members), None)

    @property
    def role(self) -> Role | None:
        member = self._exchange.members.get(self.member or "")
        return member.role if member else None

    @property
    def role_name(self) -> str:
        """What this venue calls his role."""
        return role_in_force(self.role or "", self.settings)

    @property
    def auto_quote(self) -> AutoQuote:
        return self._seat.auto_quote

    @property
    def instructions(self) -> list[Instruct]:
        return list(self._seat.instructions.values())

    @property
    def takes_instructions(self) -> bool:
        """His inbox is a broker's own, not the specialist's."""
        return self.role == "broker" and bool(self._seat.instructions or self.difficulty or self.instruction_progress)

    def timers(self) -> list[TimerView]:
        """The most urgent first. A working broker is spared other firms' clocks, which would bury his own."""
        timers = self.orders.timers()
        if self.takes_instructions:
            return [timer for timer in timers if timer.is_duty or timer.member in (None, self.member)]
        return timers

    @property
    def account(self) -> Account:
        if self._account_as_of is None or self._account_as_of[0] != self.changes:
            self._account_as_of = self.changes, self._market.state.positions.account(self.member or "", self._exchange)
        return self._account_as_of[1]

    def position(self, series: str) -> int:
        return self._market.state.positions.held(self.member or "", series)

    def greeks(self) -> list[Greeks | None]:
        """One for each of the account's holdings."""
        return account_greeks(self._exchange, self.account, self._market.state.positions.marks)

    def suggestions(self, series: str | None) -> list[Suggestion]:
        """The commands with no key of their own that the venue's rules offer this member."""
        exchange = self._exchange
        member = exchange.members.get(self.member or "")
        return exchange.suggestions(member, exchange.listing.books.get(series or "")) if member else []

    def ways_to_send(self, order: NewOrder | NewComplex) -> list[Suggestion]:
        """The commands by which the venue's rules could work one of this member's instructions now."""
        if not isinstance(order, NewOrder) or order.member != self.member:
            return []
        return [way for rule in self._exchange.hooks.ways_to_send for way in rule.ways_to_send(order)]

    def alerts(self) -> list[Alert]:
        """What the venue's rules keep in front of this member: warnings first, then whatever ends soonest."""
        member = self._exchange.members.get(self.member or "")
        return self._exchange.alerts(member) if member else []

    # The live day

    @property
    def news(self) -> tuple[NewsItem, ...]:
        """The latest headlines, oldest first."""
        return self._market.state.bulletin.news

    def mark(self, series: str) -> Mark:
        """What a series or an underlying is valued at. It comes from public figures alone."""
        return self._market.state.positions.marks.of(self._exchange, series)

    @property
    def volatility(self) -> VolatilityView | None:
        """None where there is no market in volatility, and for a broker. `SetVolatility` changes his own."""
        marks, risk = self._market.state.positions.marks, self.risk
        if marks.volatility is None or risk is None or risk.vega is None:
            return None
        return VolatilityView(
            self._seat.volatility or marks.volatility, marks.volatility, marks.model.lead.volatility_unit
        )

    @property
    def risk(self) -> Risk | None:
        """None for a broker, whose trades are his customers'."""
        if self.member is None or self.role in (None, "broker"):
            return None
        if self._risk_as_of is None or self._risk_as_of[0] != self.changes:
            self._risk_as_of = self.changes, risk_of(self._exchange, self._market.state.positions, self.member)
        return self._risk_as_of[1]

    @property
    def score(self) -> DayScore | None:
        """None on a day without marks, and in a drill, whose tasks are its score."""
        return None if self._seat.drill.tasks else self.score_to_watch

    @property
    def score_to_watch(self) -> DayScore | None:
        """The day's score, which a drill shows too if one of its goals names it."""
        record = self._market.state.judge.record_of(self._seat.member)
        tasks = self._seat.drill.tasks
        counts = not tasks or any("score" in figures_named(task) for task in tasks)
        return record.score(self._exchange) if record and counts else None

    @property
    def early_score(self) -> EarlyScore | None:
        """What to show in place of `score_to_watch`, while the day is too short to count in full."""
        record = self._market.state.judge.record_of(self._seat.member)
        return early_score(record, self._exchange) if record and self.score_to_watch else None

    @property
    def operator(self) -> Operator:
        return self._seat.operator

    @property
    def instruction_progress(self) -> tuple[InstructionProgress, ...]:
        """A broker's open instructions that have a time, oldest first. `instructions` has what is unsent of them."""
        record = self._market.state.judge.record_of(self._seat.member)
        return record.instructions.progress(self._exchange) if record else ()

    @property
    def advice(self) -> Advice | None:
        """What to do next. None unless the day is scored and still open."""
        return next(iter(self.all_advice), None)

    @property
    def all_advice(self) -> tuple[Advice, ...]:
        """The most pressing first."""
        as_of = self.changes, self.now
        if self._advice_as_of is None or self._advice_as_of[0] != as_of:
            situation = self._situation()
            self._advice_as_of = as_of, advise(situation) if situation else ()
        return self._advice_as_of[1]

    def _is_barred(self, order_id: str) -> bool:
        order, manual = self._exchange.orders[order_id], self._exchange.rule(ManualHandling)
        if manual is None:
            return False
        return bool(manual.barred(order, order.open)) or self._exchange.would_breach(
            order, manual.plan(order, order.open), "manual"
        )

    def _can_hedge(self, symbol: str) -> bool:
        exchange = self._exchange
        has_its_own_market = exchange.is_underlying(symbol) and symbol in exchange.underlyings
        return has_its_own_market and exchange.rule(UnderlyingMarket) is not None

    def _situation(self) -> Situation | None:
        state, exchange = self._market.state, self._exchange
        record = state.judge.record_of(self._seat.member)
        if record is None or self._seat.drill.tasks or exchange.phase == "closed":
            return None
        visibility = Visibility(exchange, record.member, "own")
        sign_on = None
        if not exchange.members[record.member].signed_on:
            offers = self.suggestions(None)
            sign_on = next((offer for offer in offers if offer.command == SignOn(record.member, True)), None)
        return Situation(
            member=record.member,
            role=record.role,
            now=exchange.now,
            phase=exchange.phase,
            books=BookView(exchange, visibility),
            orders=OrdersView(exchange, visibility),
            mark=self.mark,
            position=self.position,
            is_barred=self._is_barred,
            risk=self.risk,
            volatility=self.volatility,
            auto_quote=self.auto_quote,
            news=self.news,
            news_warning=PACES[self.difficulty or "normal"].news_warning,
            can_hedge=self._can_hedge,
            sign_on=sign_on,
            inbox=self.instructions,
            progress=self.instruction_progress,
            alerts=self.alerts(),
            ways_to_send=self.ways_to_send,
        )

    # Typing

    def complete(self, text: str, member: str | None, extra: Iterable[str] = ()) -> Completions:
        """What may come next in a line, where `member` is the name that may be left out."""
        orders = self.orders
        return complete(text, self._exchange, seat=member, extra=extra, sees=lambda id_: orders.get(id_) is not None)

    def complete_series(self, typed: str) -> list[str]:
        return complete_series(typed, self._exchange)

    def failure_of(self, expect: Expect, events: Sequence[Event]) -> str | None:
        """What is wrong, if these events do not bear an expectation out."""
        return failure(expect, events, self._exchange)
