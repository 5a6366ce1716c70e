"""The house settings of a live day, which are no exchange's rules: fees, risk limits, the score and bots."""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.settings import COUNT, DURATION, PERCENT, PRICE, RATE, SWITCH, Setting, Settings, or_off
from floor.basics.times import MINUTE, SECOND

TAKE_FEE: Final = Setting(
    "take-fee", PRICE, 3_000, "house", "What the side that comes to the other pays, for a contract or 100 shares."
)
MAKE_REBATE: Final = Setting(
    "make-rebate", PRICE, 1_000, "house", "What the side that was waiting is paid, for a contract or 100 shares."
)
FEES: Final = Clause(
    "fees",
    "Fees and rebates",
    None,
    says="On a day with a crowd, whoever takes a price pays a fee, and whoever showed it gets a rebate. A trade in an "
    "auction has neither.",
    settings=(TAKE_FEE, MAKE_REBATE),
)

DELTA_LIMIT: Final = Setting(
    "delta-limit", COUNT, 3_000, "house", "The most net delta in one underlying, in shares, long or short.", least=1
)
VEGA_LIMIT: Final = Setting(
    "vega-limit", COUNT, 1_500, "house", "The most net vega in one underlying, in dollars for a point.", least=1
)
POSITION_LIMIT: Final = Setting(
    "position-limit", COUNT, 250, "house", "The most contracts in any one series, long or short.", least=1
)
SHARE_LIMIT: Final = Setting(
    "share-limit", COUNT, 6_000, "house", "The most shares of any one stock that is listed here.", least=1
)
LIMIT_WARNING: Final = Setting(
    "limit-warning", PERCENT, 70, "house", "The share of a limit at which the warning comes.", least=1, most=100
)
LIMIT_FINE: Final = Setting("limit-fine", COUNT, 10, "house", "The dollars fined for each second beyond a limit.")
RISK_LIMITS: Final = Clause(
    "risk-limits",
    "Risk limits",
    None,
    says="A person who makes markets has limits on their delta, their vega and their largest position, in each "
    "underlying by itself. No order is refused for them. Time spent beyond a limit is fined, and caps the score.",
    avoid="Hedge delta in the stock. Lower your volatility to shed vega, and raise it to buy vega back.",
    settings=(DELTA_LIMIT, VEGA_LIMIT, POSITION_LIMIT, SHARE_LIMIT, LIMIT_WARNING, LIMIT_FINE),
)

HANDLE_WITHIN: Final = Setting(
    "handle-within", DURATION, 15 * SECOND, "house", "How soon the specialist must deal with an order, to score."
)
FULL_SCORE_AFTER: Final = Setting(
    "full-score-after", DURATION, 5 * MINUTE, "house", "How long a person must play before they can score 100.", least=1
)
RANDOM_NEWS: Final = Setting(
    "random-news", SWITCH, True, "house", "The seed brings news, and the moves that follow it. Off leaves it to you."
)
CROWD_SIZE: Final = Setting(
    "crowd-size",
    PERCENT,
    100,
    "house",
    "The size of the crowd's quotes and everyday orders, as a share of the usual.",
    least=1,
    most=1_000,
)
LEAST_INCREMENT: Final = Setting(
    "least-increment",
    PRICE,
    0,
    "house",
    "The least step in which the crowd and auto-quoting price an option, up to a tenth of its value.",
)
LIVE_DAY: Final = Clause(
    "live-day",
    "The live day and its score",
    None,
    says="A day with a crowd is scored from 0 to 100, from its journal alone. The manual's page on the score has the "
    "parts for each seat.",
    settings=(HANDLE_WITHIN, FULL_SCORE_AFTER, RANDOM_NEWS, CROWD_SIZE, LEAST_INCREMENT),
)

STOCK_DEPTH: Final = Setting(
    "stock-depth", COUNT, 5_000, "house", "The shares to be had at each price in the stock's own market.", least=1
)

DAY_LENGTH: Final = Setting(
    "day-length",
    or_off(DURATION),
    None,
    "house",
    "How much of the floor's time stands for one trading day. When it is off, options age by the calendar.",
    least=10 * SECOND,
)
NIGHT_SHARE: Final = Setting(
    "night-share", PERCENT, 0, "house", "The share of a trading day's time and movement that passes overnight.", most=99
)
TWO_CLOCKS: Final = Clause(
    "two-clocks",
    "How fast options age",
    None,
    says="Rule timers always run in real seconds. Options can age on a faster clock, and the crowd's stock then moves "
    "as much as its volatility implies on that clock. The setting never closes the floor.",
    settings=(DAY_LENGTH, NIGHT_SHARE),
)

WHOLE_RATE: Final = RATE.read("100")
INTEREST_RATE: Final = Setting(
    "interest-rate", RATE, 0, "house", "What cash earns or costs overnight, in per cent a year.", most=WHOLE_RATE
)
INTEREST: Final = Clause(
    "clearing-interest",
    "Interest",
    None,
    says="On the way into the next day, a member's cash from trades, deliveries and payments earns or costs interest "
    "for the calendar days that pass, over 365. Fees and fines do not count. The amount is cut to a whole cent.",
    settings=(INTEREST_RATE,),
)


def interest_rate(settings: Settings) -> float:
    """The interest rate as a fraction, such as 0.0325."""
    return settings[INTEREST_RATE] / WHOLE_RATE


API: Final = Setting("api", SWITCH, True, "house", "Programs may use a hosted seat. Off leaves it to the person.")
PROGRAMS: Final = Clause(
    "programs",
    "Trading by program",
    None,
    says="A program with a person's key trades in their seat, under their limits, and sees what they see.",
    settings=(API,),
)
