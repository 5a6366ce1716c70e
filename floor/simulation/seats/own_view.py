"""The part of a seat's view that says how its own member stands: positions, risk and score."""

from msgspec import Struct, structs

from floor.analysis.scoring.day_score import DayScore, Totals, caps, combine
from floor.analysis.scoring.drill import figures_named
from floor.analysis.scoring.risk import Risk, risk_of
from floor.analysis.valuation.curves import VolatilityCurve, markets_volatility
from floor.analysis.valuation.greeks import account_greeks
from floor.analysis.valuation.positions import Account
from floor.analysis.valuation.pricing import ShareGreeks
from floor.basics.house import FULL_SCORE_AFTER
from floor.basics.prices import Price
from floor.basics.times import MINUTE, format_duration
from floor.exchange.language.statements import AutoQuote
from floor.simulation.seats.snapshots import VolatilityView
from floor.simulation.seats.viewpoint import ViewPart


class EarlyScore(Struct, frozen=True):
    """The score without the cap for a short day. Front ends show it during play, and nothing is ranked by it."""

    so_far: DayScore
    full_after: int

    @property
    def when_it_counts(self) -> str:
        minutes, rest = divmod(self.full_after, MINUTE)
        time = format_duration(self.full_after) if rest or minutes == 1 else f"{minutes} minutes"
        return f"It counts in full from {time}."


class OwnView(ViewPart):
    """The member's own account, risk, quoting settings and score."""

    @property
    def account(self) -> Account:
        at = self._at
        return at.cached("account", lambda: at.market.state.positions.account(at.member or "", at.exchange))

    def position(self, series: str) -> int:
        return self._at.market.state.positions.held(self._at.member or "", series)

    def greeks(self) -> list[ShareGreeks | None]:
        """The greeks of each of the account's holdings, in the same order."""
        return account_greeks(self._at.exchange, self.account, self._at.market.state.positions.marks)

    @property
    def risk(self) -> Risk | None:
        """The member's risk against the house's limits, or None if their trades are their customers'."""
        at, member = self._at, self._at.membership
        if member is None or member.rights.has_customers:
            return None
        return at.cached("risk", lambda: risk_of(at.exchange, at.market.state.positions, member.name))

    @property
    def signed_on(self) -> bool:
        return self._at.exchange.members[self._at.member or ""].signed_on

    @property
    def auto_quote(self) -> AutoQuote:
        return self._at.seat.auto_quote

    @property
    def volatility(self) -> VolatilityView | None:
        """The seat's volatility beside the market's, or None if the member runs no risk in volatility."""
        marks, risk = self._at.market.state.positions.marks, self.risk
        if marks.volatility is None or risk is None or risk.vega is None:
            return None
        own = self._at.seat.volatility or marks.volatility
        trail = self._at.market.state.bulletin.trails.get(next(iter(marks.model.underlyings), ""))
        realised = trail.realised.figures if trail and self._at.exchange.options_clock.day_length else None
        return VolatilityView(own, marks.volatility, marks.model.lead.volatility_unit, realised)

    @property
    def curve(self) -> VolatilityCurve | None:
        """The seat's own volatility in every expiry. A broker has none, and without marks it must first be set."""
        seat = self._at.seat
        own = seat.volatility or markets_volatility(self._at.market.state.positions.marks)
        return VolatilityCurve(own, seat.expiry_shifts) if own and not self._at.rights.has_customers else None

    def theoretical(self, series: str) -> Price | None:
        """What an option is worth at the seat's own volatility, unrounded. None for a stock, or with no `curve`."""
        exchange, marks, curve = self._at.exchange, self._at.market.state.positions.marks, self.curve
        book = exchange.listing.books.get(series)
        worth = curve.worth(exchange, marks, book) if curve and book else None
        return round(worth.value) if worth else None

    @property
    def score(self) -> DayScore | None:
        """The day's score. There is none on a day without marks, or in a drill, which is scored on its tasks."""
        return None if self._at.seat.drill.tasks else self.score_to_watch

    @property
    def score_to_watch(self) -> DayScore | None:
        """The day's score, which a drill shows too if one of its goals names it."""
        record, tasks = self._at.record, self._at.seat.drill.tasks
        counts = not tasks or any("score" in figures_named(task) for task in tasks)
        if record is None or not counts:
            return None
        return structs.replace(record.score(self._at.exchange), provisional=not self._at.score_is_final)

    @property
    def score_caveat(self) -> str:
        """What the provisional score cannot count yet, in a seat that may take views."""
        record, exchange = self._at.record, self._at.exchange
        if record is None or record.truths or not record.settled or self._at.seat.drill.tasks:
            return ""
        if record.rights.has_customers or exchange.venue.trades == "stocks":
            return "A headline counts once it has settled."
        return (
            "Views on volatility are judged at the close. A right one looks like a cost until the market catches up. "
            "A headline counts once it has settled."
        )

    @property
    def early_score(self) -> EarlyScore | None:
        """What to show in place of `score_to_watch`, while the day is too short to count in full."""
        record, exchange, seat = self._at.record, self._at.exchange, self._at.seat
        full_after = exchange.settings[FULL_SCORE_AFTER]
        if record is None or record.totals.played >= full_after or self._at.market.state.is_over:
            return None
        if (score := self.score_to_watch) is None:
            return None
        other_caps = caps(
            record.totals, full_score_after=0, rewinds=seat.drill.used["rewind"], intervened=seat.intervened
        )
        nothing_more_to_cut = Totals()  # the parts already allow for time spent away
        so_far = combine(score.parts, nothing_more_to_cut, other_caps, by_autopilot=score.by_autopilot)
        return EarlyScore(structs.replace(so_far, provisional=True), full_after)
