"""Keeping every seat's record: each event goes only to the seats that it concerns."""

from typing import Final

from floor.analysis.scoring.attribution import Attribution
from floor.analysis.scoring.ledger import MOST_EDGE_CREDITED
from floor.analysis.scoring.presence import SERIES_WATCHED
from floor.analysis.scoring.role_score import RoleScore
from floor.analysis.scoring.seat_record import Interval, ScoredSeat, SeatRecord
from floor.analysis.scoring.settled_headlines import SettledHeadlines
from floor.analysis.valuation.active_series import ActiveSeries
from floor.analysis.valuation.positions import Positions
from floor.basics import events as e
from floor.basics.orders import SIGN
from floor.basics.times import MINUTE, SECOND
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language.statements import Truth

RANK_SERIES_EVERY: Final = 5 * MINUTE
LONGEST_INTERVAL: Final = 5 * SECOND
"""A longer gap between marks means that there was no crowd, and that time is not scored."""


class Scorekeeper:
    """Keeps each seat's record. It starts with the first `marks` line, so a day without one has no score."""

    def __init__(self) -> None:
        self.records: dict[str, SeatRecord] = {}
        self.busiest: list[str] = []
        self.truths: list[Truth] = []
        self.headlines = SettledHeadlines()
        self._watching: list[SeatRecord] = []  # those whose role is scored on other members' events too
        self._ranked_at = self._looked_at = 0
        self._business = 0
        self._attribution = Attribution()
        self._was_trading = False

    def seat(self, member: str, seat: ScoredSeat, exchange: Exchange, positions: Positions) -> None:
        """Start a record, unless the member has one from earlier."""
        if member not in self.records and member in exchange.members:
            record = self.records[member] = SeatRecord(member, seat, exchange, positions)
            record.truths, record.instructions.people = self.truths, self.records
            record.settled = self.headlines.truths
            if type(record.scorer).observe is not RoleScore.observe:
                self._watching.append(record)

    def observe(self, events: list[e.Event], shipped_size: int, exchange: Exchange, positions: Positions) -> None:
        """Take in one command's events. `shipped_size` is what was open of the order, if the command shipped one."""
        marks, records = positions.marks, self.records
        with_customers: dict[SeatRecord, None] = {}
        for event in events:
            if isinstance(event, e.Bbo | e.Quoted):
                continue
            if isinstance(event, e.Trade):
                self._trade(event, exchange, positions)
                members = dict.fromkeys((event.buyer, event.seller))
            else:
                members = {getattr(event, "member", None) or "": None}
            for record in filter(None, map(records.get, members)):
                if isinstance(event, e.Violation):
                    record.violation(event)
                elif record.rights.has_customers:
                    with_customers[record] = None
                    record.instructions.observe(event, exchange, marks, counts=record.is_played)
                    if isinstance(event, e.Shipped):
                        record.instructions.ship(event.order, shipped_size, exchange, marks, counts=record.is_played)
            for record in self._watching:
                if record.is_played:
                    record.scorer.observe(event, exchange, marks)
        for record in with_customers:
            record.instructions.settle(record.seat.instructions, exchange, marks, counts=record.is_played)

    def revalue(self, exchange: Exchange, positions: Positions) -> None:
        """Bring each ledger up to date, after the marks have changed."""
        self._attribution.follow(positions.marks)
        for record in self.records.values():
            if not record.rights.has_customers:
                record.ledger.revalue(self._attribution, exchange, positions)

    def clear(self, exchange: Exchange, positions: Positions) -> None:
        """Bring each ledger up to date after a clearing, before the marks change again."""
        for record in self.records.values():
            if not record.rights.has_customers:
                record.ledger.clear(exchange, positions)

    def hear(self, headline: str, now: int) -> None:
        for record in self.records.values():
            record.moments.hear(headline, now)

    def look(self, exchange: Exchange, positions: Positions) -> None:
        """Look at every seat, as is done whenever marks are published and at each bell."""
        now = exchange.now
        self.headlines.pass_time(now)
        if not self.busiest or now - self._ranked_at >= RANK_SERIES_EVERY:
            self._rank_series(exchange, positions)
        millis, self._looked_at = now - self._looked_at, now
        if not self._was_trading or millis > LONGEST_INTERVAL:
            millis = 0
        self._was_trading = exchange.phase == "trading"
        market_makers = sum(member.rights.quotes for member in exchange.members.values())
        interval = Interval(millis, self._business / max(1, market_makers), self.busiest)
        self._business = 0
        for record in self.records.values():
            record.look(interval, exchange, positions)

    def _rank_series(self, exchange: Exchange, positions: Positions) -> None:
        positions.marks.survey(exchange)
        self.busiest = ActiveSeries(exchange, positions.marks.spot).active[:SERIES_WATCHED]
        self._ranked_at = exchange.now

    def _trade(self, trade: e.Trade, exchange: Exchange, positions: Positions) -> None:
        positions.charge_fees(trade, exchange)
        if trade.buyer == trade.seller:  # a trade with oneself earns nothing, and must not raise the others' par
            return
        if trade.taker and (book := exchange.listing.books.get(trade.series)):
            mark = positions.marks.of(exchange, trade.series)
            paid = min((trade.price - mark.price) * SIGN[trade.taker], MOST_EDGE_CREDITED * mark.increment)
            self._business += trade.qty * book.series.multiplier * max(0, paid)
        for side in SIGN:
            record = self.records.get(trade.buyer if side == "buy" else trade.seller)
            if record and not record.rights.has_customers:
                record.trade(trade, side, exchange, positions)
