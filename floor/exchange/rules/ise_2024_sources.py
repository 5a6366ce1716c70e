"""How `ise-2024` words the rules that it shares with the older venues, so that no filing of 2004 is cited for 2024."""

from typing import Final

from floor.basics.clauses import ISE_SPECIFICATIONS
from floor.basics.editions import Edition, restate_clause, restate_setting
from floor.exchange.engine.auctions import OPENING
from floor.exchange.engine.refusals import ORDER_ENTRY, ORDER_TYPES, TICK, TICK_SIZE
from floor.exchange.engine.rule import Rule
from floor.exchange.rules.amex_154_not_held import NOT_HELD
from floor.exchange.rules.bse_scorecard import EVALUATION
from floor.exchange.rules.ise_722_complex import COMPLEX
from floor.exchange.rules.ise_722_matching import BOOK, LEGS
from floor.exchange.rules.ise_722_priority import PRIORITY
from floor.exchange.rules.ise_722_ratio import MAX_RATIO, RATIO
from floor.exchange.rules.ise_803_width import MAX_WIDTH, WIDTH
from floor.exchange.rules.ise_2024_exposure import ONE_SECOND
from floor.exchange.rules.ise_2024_legs import TEN_LEGS

PENNY_PROGRAM: Final = restate_setting(TICK_SIZE, "penny-program", "exchange")
HOUSE_WIDTH: Final = restate_setting(MAX_WIDTH, MAX_WIDTH.default, "house")
HOUSE_RATIO: Final = restate_setting(
    MAX_RATIO, MAX_RATIO.default, "house", "The largest leg may be this many times the smallest."
)

CLAUSES_RESTATED: Final = (
    restate_clause(
        TICK,
        "In the penny program an option's price steps by 0.01 below 3.00, and by 0.05 from 3.00. Net prices are in "
        "pennies, and so are the legs of a trade between complex orders.",
        source=ISE_SPECIFICATIONS,
        house="Every class is in the penny program. A stock's price steps by 0.01.",
        settings=(PENNY_PROGRAM,),
    ),
    restate_clause(
        OPENING,
        "Each series opens at one price, chosen among the limit and quote prices present: the most volume, then the "
        "least imbalance, then the nearest to the middle of the Primary Market Maker's quote, then the lower. Market "
        "orders fill first, then by price, Priority Customers before others, then by time.",
    ),
    restate_clause(
        ORDER_TYPES,
        "An immediate-or-cancel order trades what it can at once, and a fill-or-kill order all at once or nothing. A "
        "stop waits for a trade at its price, or for the bid (to buy) or the offer (to sell) to reach it. An on-open "
        "order takes part in one opening. An on-close order waits for the closing price, which is the last trade or "
        "else the displayed midpoint. An imbalance trades with booked Priority Customers, and then with the "
        "Primary Market Maker. A firm's order passes over a customer's that the exposure rule protects from it.",
    ),
    restate_clause(ORDER_ENTRY, ORDER_ENTRY.says),
    restate_clause(NOT_HELD, "A not-held order leaves its price or timing to the agent. It is rejected."),
    restate_clause(
        WIDTH,
        "A quote that is too wide stands, and is a violation. During trading there is one limit. At other times it is "
        "0.25 for a bid under 2, 0.375 up to 5, 0.50 up to 10, 0.75 under 20, and 1.00 from 20. An in-the-money series "
        "may be as wide as its underlying's quote, and the floor official may set another width for a series.",
        settings=(HOUSE_WIDTH,),
    ),
    restate_clause(
        COMPLEX,
        "A complex order is one order in several series on one underlying, at a net price for one unit of its ratio in "
        "lowest terms. It is never displayed, and rests in a book for its strategy, by net price and then time.",
        settings=(TEN_LEGS,),
    ),
    restate_clause(
        RATIO,
        "The largest option leg of a complex order may be only so many times the smallest, compared exactly.",
        settings=(HOUSE_RATIO,),
    ),
    restate_clause(
        LEGS,
        "A complex order of up to five legs trades with the displayed markets of its legs, in whole units and in "
        "ratio, whenever their best prices add up to its net price or better. No leg trades past a better away market, "
        "or with an order under exposure.",
    ),
    restate_clause(
        BOOK,
        "Opposite complex orders trade at the earlier one's net price, unless the leg markets are as good. Each leg "
        "prints in pennies within its displayed market, as near the midpoint as the net price allows.",
    ),
    restate_clause(
        PRIORITY,
        "Two complex orders may not trade if either would only join the displayed price on every leg while a Priority "
        "Customer's order is displayed at any of those prices.",
    ),
    restate_clause(
        EVALUATION,
        "The Primary Market Maker is measured on how well and how fast customers' marketable orders are filled. "
        "Missing the threshold on any one measure makes the period deficient.",
        settings=EVALUATION.settings,
    ),
)


class Ise2024Sources(Rule):
    """A rule that decides nothing, but has a venue's explanations use the wording of 2024."""

    name = "ise-2024-sources"
    edition = Edition(
        "ise-2024",
        CLAUSES_RESTATED,
        (PENNY_PROGRAM, HOUSE_WIDTH, HOUSE_RATIO, ONE_SECOND, TEN_LEGS),
        role_names={"specialist": "Primary Market Maker"},
    )
