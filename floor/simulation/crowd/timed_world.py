"""The world of a market that sets `day-length`, where a stock moves as much as its true volatility implies.

That movement is shared out between the steps of each second, the jumps on headlines, and the nights. Earnings come on
top, and the options are priced for them.
"""

import math
from typing import Final, NamedTuple

from floor.basics.prices import PENNY
from floor.basics.times import MIDNIGHT, SECOND, midnight_before, weekday_after
from floor.basics.volatility import JUMP_SHARE, LEAST_LEVEL, MOST_SKEW, POINT, Volatility
from floor.exchange.engine.options_clock import TRADING_DAYS_IN_A_YEAR, OptionsClock
from floor.exchange.language.statements import News, Truth
from floor.simulation.crowd import headlines
from floor.simulation.crowd.headlines import SOURCES, HeadlineReading, Newsroom, to_cents
from floor.simulation.crowd.hidden_volatility import HiddenVolatility
from floor.simulation.crowd.pace import Pace
from floor.simulation.crowd.stories import direction
from floor.simulation.crowd.world import SKEW_DECAY, SKEW_STEP, STOCKS_A_SECOND, Stock, World

FIRST_HEADLINE: Final = (20 * SECOND, 50 * SECOND)
MOST_HEADLINES: Final = 40
"""The most headlines in a day. A longer day has them further apart."""
ON_THE_STOCK: Final = 0.65
ON_VOLATILITY: Final = 0.2
"""The shares of headlines that concern the stock's price and its volatility. The rest mean nothing."""
ALREADY_IN_THE_PRICE: Final = 0.45
"""The share of headlines that the market believes at once."""
REACTIONS: Final = {True: (0.8, 1.1), False: (0.0, 0.25)}
"""The share of a headline's claim by which the market moves at once, if it believes it and if it does not."""
CLAIMS: Final = (0.7, 1.3)
"""The least and most that a headline claims, against a typical one."""
VARIANCE_OF_A_HEADLINE: Final = 0.89
"""The variance of a headline's two jumps together, against its claim squared. It follows from the figures above."""
LISTED_STOCK_CLAIM: Final = 28
"""A typical claim for a stock that has no options, in its typical steps."""
VOLATILITY_CLAIMS: Final = (0.10, 0.18)
"""The share of itself by which volatility changes on a true headline, on a day that has about ten headlines."""
CLUSTERING: Final = 0.03
"""The share by which the true volatility rises after a jump of twice the usual size, and falls after none."""
EARNINGS_DAYS: Final = 0.2
"""The share of single days that have earnings, which then move the stock as much as a usual day does."""
EARNINGS_WEEKS: Final = 0.6
EARNINGS_OVERNIGHT: Final = 1.4
"""How far earnings at night move the stock, in usual days."""
LATEST_EARNINGS_NIGHT: Final = 4
STEPS_IN_A_NIGHT: Final = 300
IMPACT_LASTS: Final = 0.5
"""The share of a trade's push on the price that never fades."""
IMPACT_FADES: Final = 0.07
"""The share of the rest that fades each second."""
TRUTH_NOTED_EVERY: Final = POINT // 4
"""The change in the market's error that is worth a new `truth` line."""
_GOLDEN_RATIO: Final = (1 + math.sqrt(5)) / 2


class OpenQuestion(NamedTuple):
    """A headline on a stock, which the market has not yet found to be true or false."""

    reading: HeadlineReading
    settles_at: int
    is_true: bool


class Earnings(NamedTuple):
    symbol: str
    due: int
    move: float
    """The stock's jump, as a share of its price."""


class TimedWorld(World):
    """A world with something to judge: the crowd only estimates volatility, and headlines may be wrong."""

    def __init__(self, seed: int, pace: Pace, start: int, opening: Volatility, unit: int, clock: OptionsClock) -> None:
        super().__init__(seed, pace, start, opening, unit)
        assert clock.day_length
        self.hidden = HiddenVolatility(opening.level, self._volatility_dice)
        self.question: OpenQuestion | None = None
        self.truths: list[Truth] = []
        """How far the market has been from the truth, which is told only when the last day has closed."""
        self._started, self._first_date = start, clock.today
        self._session = clock.day_length
        self._night = 1 - clock.session_share
        self._days_a_second = clock.session_share * SECOND / self._session
        self._headline_gap = max(pace.headline_gap, self._session // MOST_HEADLINES)
        self._skew = 0.0
        self._earnings: Earnings | None = None
        self._begin_the_day()

    def _begin_the_day(self) -> None:
        self._session_ends = self.clock + self._session
        self._newsroom = Newsroom(self._news_dice)
        self._next_headline_at = self.clock + int(self._news_dice.uniform(*FIRST_HEADLINE))

    @property
    def published_volatility(self) -> Volatility:
        return self.volatility

    def move_volatility(self, level: int, skew: int) -> None:
        self.hidden.shift(level)
        self._skew += skew
        self._settle_volatility()

    def carry_on_from(self, published: Volatility) -> None:
        if abs(published.level - self.volatility.level) > self._unit or abs(published.skew - self._skew) > self._unit:
            self.move_volatility(published.level - self.volatility.level, published.skew - self.volatility.skew)

    def jump(self, symbol: str, steps: float) -> None:
        """Jump as on a typical headline, in the direction of `steps`."""
        self._jump_by(symbol, math.copysign(self._typical_claim(self.stocks[symbol]), steps))

    def push(self, symbol: str, by: float) -> None:
        """Move a stock as a member's trade does. Part of the move fades."""
        self.move_stock(symbol, by)
        self.stocks[symbol].fading_impact += by * (1 - IMPACT_LASTS)

    def finish_the_day(self) -> None:
        self.advance_to(min(self._session_ends, midnight_before(self.clock) + MIDNIGHT - 1))

    def _live_a_second(self) -> list[News]:
        steps_share = 1 - JUMP_SHARE if self.has_news else 1
        self._walk(self._next_to_step(), self._days_a_second, steps_share)
        news = self._break_news() if self.has_news else []
        self._note_the_truth()
        return news

    def _live_a_night(self) -> list[News]:
        if self.question:
            self._settle(self.question)
        for _ in range(STEPS_IN_A_NIGHT if self.stocks and self._night else 0):
            self._walk(self._next_to_step(), self._night / STEPS_IN_A_NIGHT, 1)
        self._begin_the_day()
        news = self._report_earnings()
        self._note_the_truth()
        return news

    # The walk

    def _walk(self, symbols: list[str], days: float, share_of_variance: float) -> None:
        """Move some stocks by one step. Those that take turns step further, to make up for the turns that they miss."""
        turns = max(1, len(self.stocks) / STOCKS_A_SECOND)
        draws = [self._stock_dice.gauss(0, 1) for _ in symbols]
        for symbol, draw in zip(symbols, draws, strict=True):
            stock = self.stocks[symbol]
            if stock.has_options:
                deviation = self._daily_deviation(stock) * math.sqrt(days * turns * share_of_variance)
                step = stock.spot * math.expm1(deviation * draw - deviation**2 / 2)
            else:
                step = stock.typical_step * self._pace.move_scale * draw * math.sqrt(days / self._days_a_second)
            faded = stock.fading_impact * IMPACT_FADES * turns if stock.fading_impact else 0.0
            stock.fading_impact -= faded
            self.move_stock(symbol, step - faded)
        self.hidden.pass_time(days, draws[0], self._volatility_dice)
        self._skew = self._skew * SKEW_DECAY + self._volatility_dice.gauss(0, SKEW_STEP * self._unit)
        self._settle_volatility()

    def _daily_deviation(self, stock: Stock, level: float | None = None) -> float:
        """A stock's standard deviation over one trading day, as a share of its price. By default it is the true one."""
        own_level = max(LEAST_LEVEL, (level or self.hidden.true) + stock.above_the_lead)
        return own_level / (100 * POINT) / math.sqrt(TRADING_DAYS_IN_A_YEAR)

    def _settle_volatility(self) -> None:
        self._skew = max(-MOST_SKEW, min(MOST_SKEW, self._skew))
        self.volatility = Volatility(round(self.hidden.implied), round(self._skew))
        self.valuations.clear()

    def _jump_by(self, symbol: str, by: float) -> None:
        if by:
            self.move_stock(symbol, by)
            self.jumped_at = self.clock

    def _note_the_truth(self) -> None:
        error = round(self.hidden.true - self.hidden.implied)
        reading = self.question.reading if self.question else None
        symbol, to_come = (reading.symbol, round(reading.still_to_come)) if reading else (None, 0)
        last = self.truths[-1] if self.truths else None
        if not last or abs(error - last.volatility) >= TRUTH_NOTED_EVERY or last.stock != to_come:
            self.truths.append(Truth(self.clock if last else self._started, error, to_come, symbol))

    # The news

    def _break_news(self) -> list[News]:
        if self.clock == self._started + SECOND:
            return self._announce_earnings()
        if self.question and self.clock >= self.question.settles_at:
            self._settle(self.question)
        if self.clock >= self._next_headline_at and not self.question:
            self._next_headline_at = self.clock + int(self._headline_gap * self._news_dice.uniform(0.6, 1.4))
            return [News(self._next_headline()), *self._report_earnings()]
        return self._report_earnings()

    def _next_headline(self) -> str:
        dice = self._news_dice
        symbol, source, kind = dice.choice(list(self.stocks)), dice.choice(list(SOURCES)), dice.random()
        is_true = dice.random() < SOURCES[source]
        reaction = dice.uniform(*REACTIONS[dice.random() < ALREADY_IN_THE_PRICE])
        if kind >= ON_THE_STOCK + ON_VOLATILITY:
            return self._newsroom.on_nothing(source, symbol)
        if kind >= ON_THE_STOCK and self.stocks[symbol].has_options:
            way = direction(dice, self.hidden.strayed)
            claim = way * dice.uniform(*VOLATILITY_CLAIMS) * min(1.0, math.sqrt(10 * self._days_between_headlines))
            self.hidden.change(claim * is_true, claim * reaction)
            return self._newsroom.on_volatility(source, symbol, way)
        size = to_cents(self._typical_claim(self.stocks[symbol]) * dice.uniform(*CLAIMS))
        claim = dice.choice((-1, 1)) * max(PENNY, size)
        reading = HeadlineReading(source, symbol, claim, to_cents(claim * reaction))
        self.question = OpenQuestion(reading, self.clock + self._pace.headline_settles, is_true)
        self._jump_by(symbol, reading.moved)
        return self._newsroom.on_the_stock(source, symbol, reading.claim, reading.moved)

    def _settle(self, question: OpenQuestion) -> None:
        """Let the market find out whether a headline was true. A large jump leaves the stock more restless."""
        self.question, reading = None, question.reading
        jump = reading.claim * question.is_true - reading.moved
        self._jump_by(reading.symbol, jump)
        surprise = 2 * abs(jump / reading.claim) - 1
        self.hidden.change(CLUSTERING * surprise * min(1.0, math.sqrt(10 * self._days_between_headlines)), 0)

    @property
    def _days_between_headlines(self) -> float:
        return self._headline_gap / SECOND * self._days_a_second

    def _typical_claim(self, stock: Stock) -> float:
        """The size of claim at which a stock's headlines make up their share of its variance."""
        if not stock.has_options:
            return LISTED_STOCK_CLAIM * stock.typical_step
        days = self._days_between_headlines * len(self.stocks) / ON_THE_STOCK
        return stock.spot * self._daily_deviation(stock) * math.sqrt(days * JUMP_SHARE / VARIANCE_OF_A_HEADLINE)

    def _announce_earnings(self) -> list[News]:
        """Give notice of earnings, if there are any. Neighbouring seeds share them out evenly."""
        dice, (symbol, stock) = self._news_dice, next(iter(self.stocks.items()))
        if self._seed * _GOLDEN_RATIO % 1 >= (EARNINGS_WEEKS if self._night else EARNINGS_DAYS):
            return []
        size = self._daily_deviation(stock, self._opening.level)
        if not stock.has_options:
            size = 2 * self._typical_claim(stock) / stock.spot
        size *= EARNINGS_OVERNIGHT if self._night else 1
        move, typical = dice.choice((-1, 1)) * size * dice.uniform(*CLAIMS), max(1, round(size * 100 * POINT))
        if self._night:
            nights = dice.randint(1, LATEST_EARNINGS_NIGHT)
            day = weekday_after(self._first_date, nights)
            self._earnings = Earnings(symbol, midnight_before(self.clock) + nights * MIDNIGHT, move)
            when = f"before the opening on {day:%A}"
            return [News(headlines.EARNINGS_NOTICE.format(symbol=symbol, when=when), None, typical, day, symbol)]
        due = self.clock + int(self._session * dice.uniform(0.3, 0.7)) // SECOND * SECOND
        self._earnings = Earnings(symbol, due, move)
        return [News(headlines.EARNINGS_NOTICE.format(symbol=symbol, when="today"), due, typical, None, symbol)]

    def _report_earnings(self) -> list[News]:
        earnings = self._earnings
        if earnings is None or self.clock < earnings.due:
            return []
        self._earnings = None
        self._jump_by(earnings.symbol, self.stocks[earnings.symbol].spot * earnings.move)
        return [News(headlines.EARNINGS[earnings.move > 0].format(symbol=earnings.symbol))]
