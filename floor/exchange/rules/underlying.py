"""The house rule on hedging: orders for an underlying go to the stock's own market."""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.commands import NewOrder, Replace
from floor.basics.events import Accepted, Replaced, Trade
from floor.basics.house import STOCK_DEPTH
from floor.basics.orders import NO_MARKET, OPPOSITE, SIGN, STOCK_MARKET, Side, Top
from floor.basics.prices import PENNY, Price
from floor.basics.why import Why
from floor.exchange.engine import entry
from floor.exchange.engine.custody import KeptOrder, SharesAt, StockDepth, StockOrder, within_limit
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import TICK, Refusal, check_above_zero, market_closed, not_trading, refuse
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Rule

UNDERLYING: Final = Clause(
    "underlying",
    "Trading the stock",
    None,
    says="Any member may trade an underlying that has a quote. The order goes to the stock's own market, so no rule of "
    "this venue applies. It gets a set number of shares at the quote, and as many again at each cent worse, for up to "
    "$100 and never below 0.01. What is taken stays taken until the stock is quoted again. The rest of a limit order "
    "waits, and fills whole at its limit when a later quote reaches it. The rest of a market or ioc order is "
    "cancelled.",
    settings=(STOCK_DEPTH,),
)
FLAGS_TAKEN: Final = ("firm", "ioc")


def stock_price(exchange: Exchange, symbol: str, side: Side) -> Price | None:
    """The quoted price at which a member can buy, or sell, an underlying."""
    return exchange.underlyings.get(symbol, NO_MARKET).facing(side)


def stock_trade(now: int, order: KeptOrder, side: Side, symbol: str, fill: SharesAt, taker: Side) -> Trade:
    """The trade of an order with the stock's own market."""
    if side == "buy":
        return Trade(now, symbol, fill.price, fill.shares, order.member.name, STOCK_MARKET, order.id, None, taker)
    return Trade(now, symbol, fill.price, fill.shares, STOCK_MARKET, order.member.name, None, order.id, taker)


class UnderlyingMarket(Rule):
    """The stock's own market: how much of its depth has gone, and the orders that wait in it."""

    name = "underlying"
    clauses = (UNDERLYING,)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._taken: dict[tuple[str, Side], int] = {}  # shares, by symbol and the takers' side
        exchange.facilities.stock_market = self

    def quote(self, symbol: str) -> Top:
        return self.exchange.underlyings.get(symbol, NO_MARKET)

    def depth(self, symbol: str, side: Side) -> StockDepth:
        """The shares that an order on this side could get now, at each price."""
        quote = stock_price(self.exchange, symbol, side)
        return StockDepth(side, quote, self.exchange.settings[STOCK_DEPTH], self._taken.get((symbol, side), 0))

    def waiting(self, symbol: str | None = None) -> list[StockOrder]:
        """The waiting orders, oldest first: all of them, or those in one stock."""
        orders = (order for order in self.exchange.kept.values() if isinstance(order, StockOrder))
        return [order for order in orders if symbol in (None, order.series)]

    def enter_unlisted(self, command: NewOrder) -> bool:
        exchange, symbol = self.exchange, command.series.upper()
        if not exchange.is_underlying(symbol):
            return False
        member = exchange.member(command.member)
        order = self._check(command, member, entry.claim_id(exchange, member, command.id))
        if command.id is None:
            exchange.unnamed += 1
        self._arrive(order)
        return True

    def replace_kept(self, order: KeptOrder, command: Replace) -> None:
        assert isinstance(order, StockOrder)
        exchange = self.exchange
        if command.net is not None:
            raise entry.not_complex(order.id)
        price = order.price if command.price is None else command.price
        replaced = Replaced(exchange.now, order.id, command.member, command.qty)
        if price == order.price and 0 < command.qty < order.open:
            order.open = command.qty
            exchange.emit(replaced)
            return
        anew = NewOrder(command.member, order.side, command.qty, order.series, price, order.id, order.terms)
        new = self._check(anew, order.member, order.id)
        exchange.emit(replaced)
        exchange.release(order)
        self._arrive(new)

    def underlying_quoted(self, symbol: str) -> None:
        for side in SIGN:
            self._taken.pop((symbol, side), None)
        if self.exchange.phase == "trading":
            self._fill_those_reached(self.waiting(symbol))

    def opened(self) -> None:
        self._fill_those_reached(self.waiting())

    def _check(self, command: NewOrder, member: Member, order_id: str) -> StockOrder:
        """Return the order that a command describes, or raise a Refusal."""
        exchange, symbol, price = self.exchange, command.series.upper(), command.price
        if exchange.phase == "closed":
            raise market_closed()
        if command.side not in SIGN:
            raise refuse("A side is buy or sell, not {side}.", side=command.side)
        check_above_zero(size=command.qty, price=price)
        if price is not None and price % PENNY:
            raise Refusal(TICK.because("{price:price} is off tick: a stock's prices step by 0.01.", price=price))
        for flag in command.terms.flags():
            if flag not in FLAGS_TAKEN:
                raise refuse("A stock order takes only id, customer, firm and ioc, not {flag}.", flag=flag)
        if exchange.phase != "trading":
            raise not_trading(exchange.phase)
        if stock_price(exchange, symbol, command.side) is None:
            needed = "offer" if command.side == "buy" else "bid"
            raise refuse("{symbol} has no {needed} in its own market.", symbol=symbol, needed=needed)
        return StockOrder(
            id=order_id,
            member=member,
            side=command.side,
            series=symbol,
            qty=command.qty,
            open=command.qty,
            price=price,
            terms=command.terms,
            received=exchange.now,
            seq=exchange.seq + 1,
        )

    def _arrive(self, order: StockOrder) -> None:
        exchange = self.exchange
        exchange.seq = order.seq
        accepted = Accepted(
            at=exchange.now,
            order=order.id,
            member=order.member.name,
            series=order.series,
            side=order.side,
            qty=order.qty,
            price=order.price,
            customer=order.customer,
            terms=order.terms,
            market=exchange.underlyings[order.series],
        )
        exchange.emit(accepted)
        self._take_depth(order)
        if not order.open:
            return
        if order.price is None or order.terms.ioc:
            story = "{order} had to trade at once, and {order.series}'s own market had no more for it."
            exchange.withdraw(order, UNDERLYING.because(story, avoid="A limit order without ioc waits.", order=order))
        else:
            self.keep(order)

    def _take_depth(self, order: StockOrder) -> None:
        depth = self.depth(order.series, order.side)
        for fill in depth.fills(order.open, order.price):
            story = "{order} got {shares} at {price:price} in {order.series}'s own market, "
            if fill.price == depth.quote:
                story += "which has {stock-depth} shares at its {order.facing}."
            else:
                story += "where each {stock-depth} shares beyond the {order.facing} of {quote:price} are a cent worse."
            why = UNDERLYING.because(story, order=order, shares=fill.shares, price=fill.price, quote=depth.quote)
            self._trade(order, fill, why, taker=order.side)
        self._taken[order.series, order.side] = depth.taken + order.qty - order.open

    def _fill_those_reached(self, orders: list[StockOrder]) -> None:
        for order in orders:
            assert order.price is not None
            quote = stock_price(self.exchange, order.series, order.side)
            if quote is not None and within_limit(order.side, order.price, quote):
                story = "{order.series}'s {order.facing} of {quote:price} reached {order}, which filled at its limit."
                why = UNDERLYING.because(story, order=order, quote=quote)
                self._trade(order, SharesAt(order.price, order.open), why, taker=OPPOSITE[order.side])
                self.exchange.release(order)

    def _trade(self, order: StockOrder, fill: SharesAt, why: Why, *, taker: Side) -> None:
        order.open -= fill.shares
        self.exchange.emit(stock_trade(self.exchange.now, order, order.side, order.series, fill, taker), why)
