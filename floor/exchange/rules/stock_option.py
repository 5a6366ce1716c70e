"""The house rule on stock legs: a complex order may have one leg in the underlying."""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.series import CONTRACT_SIZE
from floor.basics.settings import COUNT, Setting
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.strategies import ComplexOrder

STOCK_RATIO: Final = Setting(
    "stock-ratio", COUNT, 8, "house", "The most option contracts for each hundred shares of a stock leg.", least=1
)

STOCK_OPTION: Final = Clause(
    "stock-option",
    "Stock leg",
    None,
    says="A complex order may have one leg in the underlying, in whole hundreds of shares, with a limited number of "
    "contracts for each hundred. A hundred shares count as one in its units and its net price, which is in pennies. "
    "It trades only with the leg markets, the stock leg at the underlying's quote whatever its size.",
    settings=(STOCK_RATIO,),
)


class StockOption(Rule):
    """The rule that lets `ComplexOrders` take stock legs. A venue lists it after the ratio rule."""

    name = "stock-option"
    clauses = (STOCK_OPTION,)
    needs = ("ise-722-complex",)
    leaves_with_its_needs = True

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        exchange.facilities.limits_stock_leg = STOCK_OPTION

    def admit_complex(self, order: ComplexOrder) -> None:
        if order.stock is None:
            return
        shares = order.stock.qty
        hundreds, odd_lot = divmod(shares, CONTRACT_SIZE)
        if odd_lot:
            story = "A stock leg of {shares} is not in whole hundreds of shares."
            avoid = "Trade the odd {odd_lot} as a stock order of their own."
            raise Refusal(STOCK_OPTION.because(story, avoid=avoid, shares=shares, odd_lot=odd_lot))
        contracts = sum(leg.qty for leg in order.legs)
        allowed = hundreds * self.exchange.settings[STOCK_RATIO]
        if contracts > allowed:
            story = (
                "The option legs add up to {contracts}, more than {stock-ratio} for each hundred of {shares} shares."
            )
            avoid = "Beside {shares} shares, send at most {allowed} contracts."
            raise Refusal(STOCK_OPTION.because(story, avoid=avoid, contracts=contracts, shares=shares, allowed=allowed))
