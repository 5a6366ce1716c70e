"""The crowd as a whole."""

from typing import Final

from floor.basics.roles import ROLES
from floor.basics.times import MINUTE
from floor.exchange.language.statements import Move, PublishMarks, SetCrowd
from floor.simulation.crowd.auctions import Auctions
from floor.simulation.crowd.informed import InformedTraders
from floor.simulation.crowd.makers import Hedgers, Makers
from floor.simulation.crowd.official import Official, Publisher
from floor.simulation.crowd.pace import stream
from floor.simulation.crowd.players import player_of
from floor.simulation.crowd.wake_up import Actor, CrowdState, MarketAccess, Statements, WakeUp

WAKE_UP_GAP: Final = (100, 300)
"""The least and the most time between wake-ups, in milliseconds."""
RANK_SERIES_EVERY: Final = 5 * MINUTE


class Crowd:
    """Every simulated member, as plain data. It reads the market only when it wakes, and acts by what it yields."""

    def __init__(self, config: SetCrowd, market: MarketAccess, started: int) -> None:
        """Gather the crowd. `started` is the time of the `crowd` line, from which a resumed day's world catches up."""
        self.next_wake = market.exchange.now
        self.state = CrowdState(config, market, started)
        self._wake_up_dice = stream(config.seed, "wake-ups")
        self._rank_series_at = self.next_wake + RANK_SERIES_EVERY
        wake_up = WakeUp(self.state, market)
        players = [player_of(role) for role in ROLES]
        self._actors: list[Actor] = [
            Official(wake_up),
            Publisher(wake_up),
            InformedTraders(wake_up),
            *(make(wake_up) for player in players for make in player.before_quotes),
            Makers(wake_up),
            Hedgers(wake_up),
            *(make(wake_up) for player in players for make in player.after_quotes),
            Auctions(wake_up),
        ]

    def act(self, market: MarketAccess) -> Statements:
        """Give each actor who is due a turn. Carry out each statement before asking for the next."""
        exchange, state = market.exchange, self.state
        self.next_wake = exchange.now + self._wake_up_dice.randint(*WAKE_UP_GAP)
        if exchange.phase == "closed":
            return
        if len(exchange.listing) != len(market.positions.marks.model):
            yield PublishMarks(state.world.published_volatility)  # which brings the new series into the model
        if len(exchange.listing) != state.series_known or exchange.now >= self._rank_series_at:
            state.rank_series(market)
            self._rank_series_at = exchange.now + RANK_SERIES_EVERY
        if state.series.active:
            wake_up = WakeUp(state, market)
            for actor in self._actors:
                if actor.wake <= wake_up.now:
                    yield from actor.act(wake_up)

    def move(self, move: Move, now: int) -> None:
        """Carry out a trainer's `move`. The floor learns of it at the next wake-up."""
        world = self.state.world
        symbol = move.symbol or next(iter(world.stocks), None)
        if move.stock and symbol in world.stocks:
            world.move_stock(symbol, move.stock)
            world.jumped_at = now
        world.move_volatility(move.level, move.skew)


class CrowdSwitch:
    """Starts and stops a market's crowd, as its `crowd` lines ask."""

    def __init__(self, *, live: bool) -> None:
        self.live = live
        """Whether the crowd acts for itself. In a replay its commands come from the journal."""
        self.config = SetCrowd(None)
        self.started = 0
        self.running: Crowd | None = None

    def set(self, config: SetCrowd, market: MarketAccess) -> None:
        if config.difficulty:
            market.positions.marks.survey(market.exchange)
        self.config, self.started = config, market.exchange.now
        self.restart(market)

    def go_live(self, market: MarketAccess) -> None:
        if not self.live:
            self.live = True
            self.restart(market)

    def restart(self, market: MarketAccess) -> None:
        self.running = Crowd(self.config, market, self.started) if self.live and self.config.difficulty else None
