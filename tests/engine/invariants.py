"""What is true of every floor after every command, each worked out apart from the engine's own bookkeeping."""

from collections import Counter, defaultdict

from floor.basics import commands as c
from floor.basics import events as e
from floor.basics.flags import ISO, POST_ONLY
from floor.basics.orders import NO_MARKET, SIGN, STOCK_MARKET, Top
from floor.basics.prices import PENNY
from floor.exchange.engine.rule import Rule
from floor.exchange.rules.best_price import PRICE_MATCH
from floor.exchange.rules.ise_722_matching import plan
from floor.exchange.rules.ise_2024_pim import AuctionOrder


def quotes(exchange):
    return [quote for book in exchange.listing for own in book.sides for quote in own.quotes.values()]


def in_auctions(exchange):
    return [order for order in exchange.kept.values() if isinstance(order, AuctionOrder)]


def picture(exchange):
    """The books and the timers, as plain values."""
    return (
        [(order.facts(), order.place, order.seq) for order in [*exchange.orders.values(), *quotes(exchange)]],
        [(order.facts(), order.seq) for order in exchange.kept.values()],
        [
            (timer.kind, timer.started, timer.deadline, timer.order, timer.series)
            for timer in exchange.timers.by_urgency()
        ],
        [(book.shown, book.away, book.last) for book in exchange.listing],
        [order.id for order in exchange.inbox],
        [[response.facts() for response in order.responses.values()] for order in in_auctions(exchange)],
        (exchange.now, exchange.phase, exchange.settings, exchange.seq, exchange.unnamed),
    )


class Witness(Rule):
    """Sits among a venue's rules to see each trade against the book as it stood."""

    def traded(self, taker, resting, qty, price, kind):
        exchange = self.exchange
        assert qty > 0
        assert taker.own is resting.own.opposite
        modern = exchange.venue.name == "ise-2024"
        in_pennies = modern and kind != "automatic"
        assert price % PENNY == 0 if in_pennies else exchange.on_tick(taker.own.book, price)
        matching_away = exchange.settings[PRICE_MATCH] and price == resting.own.away
        for order in (taker, resting):
            assert order.open >= 0
            assert order.reaches(price) or (order.is_quote and matching_away), "a fill broke a limit"
        if kind == "automatic":
            assert exchange.phase == "trading"
            passed = [level.price for level in resting.own if resting.own.better(level.price, price)]
            if exchange.events[-1].rule == "ise-804-timer":  # it passes over an order that crosses the away market
                passed = [better for better in passed if not taker.own.better(taker.own.away, better)]
            assert not passed, "a trade went through a better price"
        if exchange.venue.name in ("amex", "composite") and kind != "auction":
            assert_customers_first(resting, price, kind)
        if exchange.events[-1].rule == "phlx-1080-sweep":
            assert not any(own.better(own.away, price) for own in taker.own.book.sides), "a sweep passed an away price"
        if exchange.events[-1].rule == "ise-2024-pim":
            assert not taker.own.better(taker.own.best_price, price), "an auction printed through the displayed market"
        if kind == "automatic" and modern:
            protected = not (taker.is_quote or taker.terms.has(ISO))
            assert not (protected and resting.own.better(resting.own.away, price)), "a trade went through an away price"
            assert not taker.terms.has(POST_ONLY), "a post-only order took liquidity"
            is_a_leg = not taker.is_quote and taker.price is None
            assert taker.member is not resting.member or taker.member.role == "broker" or is_a_leg, "a self-trade"


def assert_customers_first(resting, price, kind):
    """No customer's order is left at the price of another booked order that has just traded."""
    if resting.is_quote or resting.customer or resting.terms.aon or kind == "complex":
        return
    own = resting.own
    levels = [own.at(price)] if kind == "automatic" else [own.at(price), own.held.at(price)]
    assert not any(order.customer for level in levels if level for order in level.queue), "a customer was passed over"


class Ledger:
    """The open orders and the displayed markets, as the events alone tell them."""

    def __init__(self):
        self.open = {}
        self.terms = {}
        self.markets = defaultdict(lambda: NO_MARKET)

    def record(self, events):
        before = dict(self.open)
        for event in events:
            match event:
                case e.Accepted():
                    self.open[event.order] = before[event.order] = event.qty
                    self.terms[event.order] = event
                case e.Replaced():
                    self.open[event.order] = before[event.order] = event.qty
                case e.Trade():
                    for order in filter(None, (event.buy, event.sell)):
                        if not self.terms[order].legs:
                            self.open[order] -= event.qty
                case e.Package():
                    self.open[event.order] -= event.units
                case e.Cancelled() if event.order:  # a side of a quote that is returned has no id
                    assert self.open.pop(event.order) == event.qty > 0
                    assert event.qty == before[event.order] or not self.terms[event.order].terms.whole
                case e.Shipped():
                    del self.open[event.order]
                case e.Bbo():
                    market = Top(event.bid, event.bid_size, event.ask, event.ask_size)
                    assert market != self.markets[event.series], "a bbo that changed nothing"
                    self.markets[event.series] = market
        self.open = {order: qty for order, qty in self.open.items() if qty}
        for order, qty in self.open.items():
            assert qty == before[order] or not self.terms[order].terms.whole, "an all-or-none order filled in part"


def in_the_underlying(trade):
    return STOCK_MARKET in (trade.buyer, trade.seller)


def quoted_sizes(exchange):
    return {(quote.member.name, quote.own.book.name, quote.own.side): quote.open for quote in quotes(exchange)}


def may_have_met_himself(exchange, events):
    """Whether self-trade prevention can have removed a side of a quote, which leaves no event."""
    arrivals = [event for event in events if isinstance(event, e.Accepted | e.Elected)]
    return bool(exchange.hooks.gives_way) and any(exchange.members[one.member].role != "broker" for one in arrivals)


def assert_auctions_fill_whole(auctions, exchange, events):
    """An auction that has ended filled its order whole, at the stop price or better. `auctions` were running."""
    for order in auctions:
        trades = [one for one in events if isinstance(one, e.Trade) and getattr(one, order.side) == order.id]
        if exchange.kept.get(order.id) is order:
            assert not trades
            assert exchange.phase == "trading"
            continue
        assert sum(trade.qty for trade in trades) == order.qty
        assert all((order.price - trade.price) * SIGN[order.side] >= 0 for trade in trades)
        assert {trade.rule for trade in trades} == {"ise-2024-pim"}


def assert_conserved(ledger, exchange, quoted_before, command, events):
    """Every contract that was offered is open, traded, cancelled or shipped."""
    live = exchange.orders | exchange.kept
    assert ledger.open == {order_id: order.open for order_id, order in live.items()}
    if exchange.phase == "closed":
        assert not live
        assert not quotes(exchange)
        return
    if any(isinstance(event, e.Quoted) for event in events):  # an auction that the quote ends comes before it
        quoted_before[command.member, command.series, "buy"] = command.bid_size
        quoted_before[command.member, command.series, "sell"] = command.ask_size
    trades = [event for event in events if isinstance(event, e.Trade) and not in_the_underlying(event)]
    if isinstance(command, c.Execute) and command.price:
        del trades[:1]  # the specialist's side of it came from no quote
    if any(event.rule in ("ise-2024-pim", "ise-2024-risk") for event in events) or may_have_met_himself(
        exchange, events
    ):
        assert sum(quoted_sizes(exchange).values()) <= sum(quoted_before.values())
        return  # quotes can also leave without trading, and not every side with no id is a quote
    from_quotes = sum(trade.qty * [trade.buy, trade.sell].count(None) for trade in trades)
    returned = sum(event.qty for event in events if isinstance(event, e.Cancelled) and not event.order)
    assert sum(quoted_before.values()) - sum(quoted_sizes(exchange).values()) == from_quotes + returned


def assert_displayed_from_scratch(ledger, exchange):
    sizes = defaultdict(Counter)
    for order in [*exchange.orders.values(), *quotes(exchange)]:
        if order.place == "booked":
            sizes[order.own.book.name, order.own.side][order.price] += exchange.matcher.shown_size(order)
    for book in exchange.listing:
        bids, asks = +sizes[book.name, "buy"], +sizes[book.name, "sell"]
        market = Top(*max(bids.items(), default=(None, 0)), *min(asks.items(), default=(None, 0)))
        assert book.shown == ledger.markets[book.name] == market


def assert_legs_in_ratio(ledger, events):
    """A complex order trades whole units, within its net price, at leg prices that add up; or not at all."""
    units, paid, legs = Counter(), Counter(), defaultdict(Counter)
    for event in events:
        if isinstance(event, e.Package):
            assert event.net <= ledger.terms[event.order].price
            units[event.order] += event.units
            paid[event.order] += event.units * event.net
        elif isinstance(event, e.Trade):
            for order, side in ((event.buy, "buy"), (event.sell, "sell")):
                if order and ledger.terms[order].legs:
                    legs[order][event.series, side] += event.qty
                    size = event.qty // 100 if in_the_underlying(event) else event.qty
                    paid[order] -= SIGN[side] * size * event.price
    assert not any(paid.values())
    for order in {*units, *legs}:
        sent = ledger.terms[order]
        assert legs[order] == {(leg.series, leg.side): leg.qty // sent.qty * units[order] for leg in sent.legs}


def assert_settled(exchange):
    """No knock-on effect has been left undone."""
    assert not exchange.elected
    assert exchange.strategies.orders.items() <= exchange.kept.items()
    assert all(timer.deadline >= exchange.now for timer in exchange.timers.by_urgency())
    assert not any(plan(exchange, order).steps for order in exchange.strategies.orders.values())
    if exchange.phase == "trading" and exchange.venue.name in ("plain", "nasdaq", "ise-2024"):
        assert not any(book.locked for book in exchange.listing)
