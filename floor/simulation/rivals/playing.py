"""Playing one rival's day, and what is kept of it."""

from typing import Final

from msgspec import Struct

from floor.analysis.scoring.day_score import DayScore, ResultRow
from floor.analysis.scoring.result_curve import result_curve
from floor.basics.commands import Wait
from floor.basics.times import SECOND, START_OF_DAY
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import SkillName
from floor.simulation.autopilot import PilotedSeat
from floor.simulation.market.bulletin import NewsItem
from floor.simulation.market.market import Market
from floor.simulation.rivals.decisions import Decision, decisions_in
from floor.simulation.seats.skills import SKILLS

STRIDE: Final = 5 * SECOND
POINTS_ON_A_CURVE: Final = 60


class RivalDay(Struct, frozen=True):
    """How one simulated player did. Amounts are in price units."""

    skill: SkillName
    result: int
    rows: tuple[ResultRow, ...]
    par: float
    score: DayScore
    """Their score against the fixed par."""
    every: int
    curve: tuple[int, ...]
    """Their result at the opening, and then after each `every` milliseconds of trading."""
    decisions: tuple[Decision, ...]


class RivalsMarket:
    """A market of its own, in which a simulated player has the seat. It keeps no journal."""

    def __init__(self, opening: str, skill: SkillName) -> None:
        self.market = Market()
        for _, statement in parse_script(opening).lines:
            self.market.submit(statement)
        self.seat = PilotedSeat(self.market, "own", SKILLS[skill])

    def play_towards(self, time: int, most: int) -> bool:
        """Play on for at most so many milliseconds, and say whether a time or the last close has been reached."""
        state = self.market.state
        if millis := min(most, state.timetable.time_between(state.exchange.now, max(time, state.exchange.now))):
            self.seat.submit(Wait(millis))
        return not millis or state.exchange.now >= time or state.is_over


def play(opening: str, skill: SkillName) -> RivalDay:
    """Play the whole of the day that this text sets up."""
    played = RivalsMarket(opening, skill)
    state = played.market.state
    trading_time = (state.closes_at - START_OF_DAY) * (state.timetable.days or 1)
    news: dict[int, NewsItem] = {}  # a market keeps only the latest
    short_names: dict[str, str] = {}  # and it forgets a series that has expired
    while not state.is_over:
        listing = state.exchange.listing
        short_names |= {name: listing.short_name(name) for name in listing.books.keys() - short_names.keys()}
        played.seat.submit(Wait(STRIDE))
        news |= {item.number: item for item in state.bulletin.news}
    record, exchange = state.judge.record_of(state.seating.first.member), state.exchange
    assert record, "a day with a crowd has marks, and so a record"
    every = max(SECOND, trading_time // POINTS_ON_A_CURVE)
    return RivalDay(
        skill,
        record.result,
        record.result_rows(),
        record.par(exchange),
        record.score(exchange),
        every,
        result_curve(record, exchange, every),
        tuple(decisions_in(record, list(news.values()), short_names)),
    )
