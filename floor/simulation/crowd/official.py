"""What comes to the floor from outside: the floor official's calls, the stock's quote, the news and the marks."""

from typing import Final, Literal, TypeAlias

from floor.basics.commands import Bell, Command, Fast, SwitchAutoEx, Underlying
from floor.basics.house import RANDOM_NEWS
from floor.basics.orders import Top
from floor.basics.prices import PENNY
from floor.basics.times import MINUTE, NEVER, SECOND
from floor.exchange.engine.state import ExchangeState
from floor.exchange.language.statements import PublishMarks
from floor.simulation.crowd import stories
from floor.simulation.crowd.pace import stream
from floor.simulation.crowd.wake_up import CrowdState, Statements, WakeUp

Episode: TypeAlias = Literal["burst", "fast", "pause", "halt"]
Step: TypeAlias = tuple[int, Command]
"""One step back to normal: about how long it comes after the last, and its command."""

FIRST_EPISODES: Final[tuple[Episode, ...]] = ("burst", "fast", "halt", "pause")
LATER_EPISODES: Final[tuple[Episode, ...]] = ("burst", "burst", "burst", "fast", "fast", "pause", "pause", "halt")
FIRST_GAP: Final = 40 * SECOND
LATER_GAP: Final = 4 * MINUTE
HALT_LASTS: Final = 20 * SECOND
ROTATION_LASTS: Final = 10 * SECOND
FAST_MARKET_LASTS: Final = 25 * SECOND
PAUSE_LASTS: Final = 8 * SECOND
BURST_LASTS: Final = 15 * SECOND


class Official:
    """The floor official, who on a fast day calls bursts, fast markets, pauses and halts, and always ends them."""

    def __init__(self, wake_up: WakeUp) -> None:
        self._episodes = list(FIRST_EPISODES)
        self._steps = _steps_to_normal(wake_up.exchange)
        self._dice = stream(wake_up.state.seed, "official")
        self.wake = self._next_wake(wake_up.with_dice(self._dice))

    def act(self, wake_up: WakeUp) -> Statements:
        exchange, wake_up = wake_up.exchange, wake_up.with_dice(self._dice)
        if self._steps:
            _, command = self._steps.pop(0)
            if command in [step for _, step in _steps_to_normal(exchange)]:  # unless someone has got there first
                if command == Bell("rotation"):
                    _jolt_the_stock(wake_up)
                yield command
        elif exchange.phase == "trading" and exchange.auto_ex == "on" and not exchange.fast:
            episode = self._episodes.pop(0) if self._episodes else wake_up.dice.choice(LATER_EPISODES)
            yield from self._begin(wake_up, episode)
            self._steps = _steps_to_normal(exchange)
        self.wake = self._next_wake(wake_up)

    def _begin(self, wake_up: WakeUp, episode: Episode) -> Statements:
        if episode == "halt":
            yield Bell("halt")
        elif episode == "pause" and wake_up.exchange.facilities.pauses:
            yield SwitchAutoEx("pause")
        elif episode == "fast":
            _jolt_the_stock(wake_up)
            yield Fast(True)
        else:
            wake_up.state.burst_until = wake_up.now + BURST_LASTS

    def _next_wake(self, wake_up: WakeUp) -> int:
        if self._steps:
            return wake_up.after(self._steps[0][0])
        if not wake_up.pace.eventful:
            return NEVER
        return wake_up.after(FIRST_GAP if self._episodes else LATER_GAP)


def _jolt_the_stock(wake_up: WakeUp) -> None:
    """Make the busiest stock jump, as it does at a fast market and at a reopening."""
    world, dice = wake_up.state.world, wake_up.dice
    symbol = next(iter(world.stocks))
    direction = stories.direction(dice, world.stocks[symbol].strayed)
    world.jump(symbol, direction * dice.uniform(*stories.JUMP))


def _steps_to_normal(exchange: ExchangeState) -> list[Step]:
    """The steps that would bring the market back to normal."""
    steps: list[tuple[bool, Step]] = [
        (exchange.phase == "halted", (HALT_LASTS, Bell("rotation"))),
        (exchange.phase in ("halted", "rotation"), (ROTATION_LASTS, Bell("open"))),
        (exchange.fast, (FAST_MARKET_LASTS, Fast(False))),
        (exchange.auto_ex == "pause", (PAUSE_LASTS, SwitchAutoEx("on"))),
    ]
    return [step for needed, step in steps if needed]


MARKS_GAP: Final = (SECOND, 3 * SECOND)
"""The least and most time between marks. Seats are judged at each, so nobody must know just when that is."""


class Publisher:
    """Moves the world on with the clock, and sends the lines that make it known, before any member acts."""

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = self._marks_at = wake_up.now
        self._dice = stream(wake_up.state.seed, "marks")
        self._quoted = {symbol: market.mid for symbol, market in wake_up.exchange.underlyings.items()}

    def act(self, wake_up: WakeUp) -> Statements:
        exchange, world = wake_up.exchange, wake_up.state.world
        self._follow_the_script(wake_up)
        world.has_news = exchange.settings[RANDOM_NEWS]
        yield from world.advance_to(wake_up.now)
        if exchange.phase != "halted":
            yield from self._quote_stocks(wake_up.state)
        if wake_up.now >= self._marks_at:
            self._marks_at = wake_up.now + self._dice.randint(*MARKS_GAP)
            yield PublishMarks(world.published_volatility)

    def _follow_the_script(self, wake_up: WakeUp) -> None:
        """Move the stock to match an `underlying` line from anyone else. The walk goes on from there."""
        world = wake_up.state.world
        for symbol, stock in world.stocks.items():
            market = wake_up.exchange.underlyings.get(symbol)
            if market and market.mid and market.mid != self._quoted.get(symbol):
                self._quoted[symbol] = market.mid
                world.move_stock(symbol, market.mid - stock.spot)

    def _quote_stocks(self, state: CrowdState) -> Statements:
        for symbol, stock in state.world.stocks.items():
            bid = int(stock.spot) // PENNY * PENNY
            midpoint = Top(bid, 0, bid + PENNY, 0).mid
            if self._quoted.get(symbol) != midpoint:
                self._quoted[symbol] = midpoint
                yield Underlying(symbol, bid, bid + PENNY)
