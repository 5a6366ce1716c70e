"""The crowd as a whole."""

from typing import Final

from floor.basics.commands import Command, Set
from floor.basics.events import Event, Trade
from floor.basics.house import DAY_LENGTH, NIGHT_SHARE, STOCK_DEPTH
from floor.basics.orders import SIGN, STOCK_MARKET
from floor.basics.prices import PENNY
from floor.basics.roles import ROLES
from floor.basics.times import MINUTE
from floor.exchange.language.statements import Move, PublishMarks, SetCrowd, Truth
from floor.simulation.crowd import nights
from floor.simulation.crowd.arbitrage import Arbitrageurs, Funds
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
IMPACT: Final = PENNY / 2
"""How far a stock moves for each `stock-depth` shares that a member trades, in a timed world."""


class Crowd:
    """Every simulated member, as plain data. It reads the market only when it wakes, and acts by what it yields."""

    def __init__(self, config: SetCrowd, market: MarketAccess, started: int) -> None:
        """Gather the crowd. `started` is the time of the `crowd` line, from which a resumed day's world catches up."""
        self.next_wake = market.exchange.now
        self.state = CrowdState(config, market, started)
        self._wake_up_dice = stream(self.state.seed, "wake-ups")
        self._rank_series_at = self.next_wake + RANK_SERIES_EVERY
        wake_up = WakeUp(self.state, market)
        players = [player_of(role) for role in ROLES]
        self._actors: list[Actor] = [
            Official(wake_up),
            Publisher(wake_up),
            *((Arbitrageurs(wake_up), Funds(wake_up)) if self.state.timed_world else ()),
            InformedTraders(wake_up),
            *(make(wake_up) for player in players for make in player.before_quotes),
            Makers(wake_up),
            Hedgers(wake_up),
            *(make(wake_up) for player in players for make in player.after_quotes),
            Auctions(wake_up),
            nights.Opening(wake_up),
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

    def end_day(self, market: MarketAccess, *, goes_on: bool) -> Statements:
        """Act just before the clearing. `goes_on` says whether the next day follows it."""
        if not market.exchange.is_cleared:
            yield from nights.notices(WakeUp(self.state, market))
            if goes_on:
                yield from nights.new_series(market.exchange)

    def move(self, move: Move, now: int) -> None:
        """Carry out a trainer's `move`. The floor learns of it at the next wake-up."""
        world = self.state.world
        symbol = move.symbol or next(iter(world.stocks), None)
        if move.stock and symbol in world.stocks:
            world.move_stock(symbol, move.stock)
            world.jumped_at = now
        world.move_volatility(move.level, move.skew)

    def feel(self, trade: Trade, market: MarketAccess) -> None:
        """Let a trade in a stock move its price. The crowd's own trades do not, so the seed still fixes the day."""
        world = self.state.timed_world
        if world is None or trade.series not in world.stocks or trade.taker is None or trade.buyer == trade.seller:
            return
        is_elsewhere = STOCK_MARKET in (trade.buyer, trade.seller)
        side = ("sell" if trade.buyer == STOCK_MARKET else "buy") if is_elsewhere else trade.taker
        member, order_id = (trade.buyer, trade.buy) if side == "buy" else (trade.seller, trade.sell)
        if member in market.occupied or (is_elsewhere and order_id != f"h{self.state.last_ids.get('h')}"):
            world.push(trade.series, SIGN[side] * IMPACT * trade.qty / market.exchange.settings[STOCK_DEPTH])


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

    def start_day(self, market: MarketAccess) -> None:
        """Gather the crowd afresh, since yesterday's books are gone. Its order ids go on from where they were."""
        if self.config.difficulty:
            market.positions.marks.survey(market.exchange)
        yesterday = self.running
        self.restart(market)
        if yesterday and self.running:
            self.running.state.last_ids = yesterday.state.last_ids

    def go_live(self, market: MarketAccess) -> None:
        if not self.live:
            self.live = True
            self.restart(market)

    def follow(self, command: Command, events: list[Event], market: MarketAccess) -> None:
        """Take in what any member or script has just done."""
        if isinstance(command, Set) and command.name in (DAY_LENGTH.name, NIGHT_SHARE.name):
            self.started = market.exchange.now  # the world goes on from here, on the new clock
            self.restart(market)
        elif self.running:
            for event in events:
                if isinstance(event, Trade):
                    self.running.feel(event, market)

    @property
    def truths(self) -> list[Truth]:
        """How far the marks have been from the true values, if this crowd's world has any that are hidden."""
        world = self.running.state.timed_world if self.running else None
        return world.truths if world else []

    def restart(self, market: MarketAccess) -> None:
        self.running = Crowd(self.config, market, self.started) if self.live and self.config.difficulty else None
