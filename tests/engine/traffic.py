"""Random commands for any venue, crowded into a few prices so that they meet. A few are meant to be rejected."""

from floor.basics import commands as c
from floor.basics.commands import Respond, StartAuction
from floor.basics.orders import OPPOSITE, SIGN, Leg, Terms, terms_from
from floor.basics.prices import DOLLAR, PENNY, step
from floor.basics.series import parse_series
from floor.basics.settings import SETTINGS
from floor.exchange.engine.custody import StockOrder
from floor.exchange.rules.amex_etf_conditions import Busy
from floor.exchange.rules.amex_etf_pause import PairOff
from floor.exchange.rules.ise_2024_pim import AuctionOrder
from floor.exchange.rules.ise_2024_risk import ReEnter
from floor.exchange.rules.phlx_1080_sweep import Sweep

# One strike trades across 3.00, where the tick changes.
OPTIONS = {"XYZ041015C50": 3 * DOLLAR, "XYZ041015C55": DOLLAR, "XYZ041015P50": 2 * DOLLAR}
STOCKS = {"XYZ": 50 * DOLLAR}
QUOTERS = ("SPEC", "SPEC", "MM1", "MM2")
SENDERS = ("ACME", "ACME", "BOLT", "BOLT", "KIN", "MM1", "SPEC")
SIDES = ("buy", "sell")
WAITS = (1, 400, 999, 1_000, 1_000, 5_000, 15_000, 29_999, 30_000, 30_001)
SHAPES = ((1, -1), (1, -1), (1, -2), (2, 3), (1, -2, 1), (1, -4))
CHANGES = (
    "broker-dealer-match on", "broker-dealer-match off", "price-match on", "price-match off", "quick-trade off",
    "book-match off", "book-match on", "quote-assist 5s", "quote-assist 30s", "quote-assist off", "display-limit 10s",
    "display-size 10", "review-window 3", "auto-ex-size 20", "disengage-size 30", "wheel-lot 3", "exposure 5s",
    "quote-timer 0s", "quote-timer 2s", "revise-limit 1s", "max-width 0.20", "max-spread 0.04",
    "stock-depth 100",
)  # fmt: skip
CHANGES_IN_2024 = (
    "risk-volume 20", "risk-volume 60", "risk-window 1s", "auction-timer 5s", "auction-timer 30s", "pim-share 0%",
    "exposure 5s", "max-legs 2", "max-legs 10", "max-width 0.03", "spread-buffer 0.00",
)  # fmt: skip


def prices_on(venue):
    return STOCKS if venue.trades == "stocks" else OPTIONS


def set_up(venue):
    return [
        venue,
        c.ListSeries(tuple(map(parse_series, prices_on(venue)))),
        c.Join("SPEC", "specialist"),
        c.Join("MM1", "maker"),
        c.Join("MM2", "maker"),
        c.Join("ACME", "broker"),
        c.Join("BOLT", "broker"),
        c.Join("KIN", "broker", "ACME"),
    ]


class Traffic:
    def __init__(self, exchange, dice):
        self.exchange, self.dice = exchange, dice
        self.fair = prices_on(exchange.venue)
        self.lot = 50 if self.fair is STOCKS else 1
        self.modern = exchange.offers(StartAuction)

    def command(self):
        weights = {
            self.order: 30, self.quote: 22, self.complex_order: 12 if self.fair is OPTIONS else 0.2, self.amend: 8,
            self.by_hand: 10, self.wait: 8, self.bell: 2 if self.exchange.phase == "trading" else 15, self.switch: 4,
            self.elsewhere: 3, self.stock: 6 if self.fair is OPTIONS else 0, self.setting: 3,
        }  # fmt: skip
        if self.modern:
            responses = 40 if self.auctions() else 0.5
            weights |= {self.by_hand: 0.5, self.auction: 14, self.response: responses, self.re_enter: 3}
        return self.dice.choices(list(weights), list(weights.values()))[0]()

    def order(self):
        series, side = self.series(), self.dice.choice(SIDES)
        price = None if self.chance(0.15) else self.price(series)
        return c.NewOrder(self.dice.choice(SENDERS), side, self.size(), series, price, self.id(), self.terms(series))

    def terms(self, series):
        kinds = [
            {"ioc": True}, {"fok": True}, {"aon": True}, {"aon": True}, {"stop": self.price(series)},
            {"stop": self.price(series)}, {"on-open": True}, {"on-close": True}, {"no-display": True},
            {"show": 2 * self.lot}, {"aiq": "y"}, {"aiq": "i"}, {"institutional": True}, {"solicited-by": "ACME"},
        ]  # fmt: skip
        if self.modern:
            kinds += [{"professional": True}, {"iso": True}, {"post-only": True}, {"post-only": "cancel"}] * 2
        flags = {"firm": self.chance(0.25), "not-held": self.chance(0.01)}
        for kind in self.dice.sample(kinds, self.dice.choice((0, 0, 0, 1, 1, 2))):
            flags |= kind
        return terms_from(flags)

    def quote(self):
        series, member = self.series(), "BOLT" if self.chance(0.02) else self.dice.choice(QUOTERS)
        bid = self.price(series, -4, 1)
        ask = step(bid, self.dice.randint(1, 5), self.ticks(series))
        sides = [(None, 0) if self.chance(0.08) else (price, 2 * self.size()) for price in (bid, ask)]
        if self.exchange.venue.name == "amex-etf" and member != "SPEC" and self.chance(0.8):
            sides = [(None, 0)] * 2  # else the crowd would keep Auto-Ex off all day
        return c.Quote(member, series, *sides[0], *sides[1])

    def complex_order(self):
        sign, units = self.dice.choice((1, -1)), self.dice.randint(1, 6)
        ratios = dict(zip(self.fair, (sign * ratio for ratio in self.dice.choice(SHAPES)), strict=False))
        legs = [Leg("buy" if ratio > 0 else "sell", units * abs(ratio), name) for name, ratio in ratios.items()]
        self.dice.shuffle(legs)
        net = sum(ratio * self.fair[name] for name, ratio in ratios.items()) + self.dice.randint(-3, 5) * DOLLAR // 20
        terms = Terms(firm=self.chance(0.3), ioc=self.chance(0.1), fok=self.chance(0.1))
        if len(legs) < 2:
            legs *= 2
        return c.NewComplex(self.dice.choice(SENDERS), tuple(legs), net, self.id(), terms)

    def auctions(self):
        return [order for order in self.exchange.kept.values() if isinstance(order, AuctionOrder)]

    def auction(self):
        series, side = self.series(), self.dice.choice(SIDES)
        far = self.exchange.listing.books[series].side(side).opposite.national or self.fair[series]
        price = far - SIGN[side] * self.dice.choice((0, 0, 1, 2)) * PENNY
        auto_match = self.dice.choice((False, True, price - SIGN[side] * PENNY))
        return StartAuction(self.dice.choice(SENDERS), side, self.size(), series, price, auto_match, self.id())

    def response(self):
        member = self.dice.choice(QUOTERS + SENDERS)
        if not self.auctions():
            return Respond(member, "nothing", 1, DOLLAR)
        order = self.dice.choice(self.auctions())
        price = order.price - SIGN[order.side] * self.dice.randint(-1, 3) * PENNY
        return Respond(member, self.dice.choice((order.id, order.name)), self.size(), price)

    def re_enter(self):
        return ReEnter(self.dice.choice(QUOTERS))

    def stock(self):
        """A quote in the underlying, an order for it, or a complex order with a leg in it."""
        price, side, sender = self.stock_price(), self.dice.choice(SIDES), self.dice.choice(SENDERS)
        if self.chance(0.3):
            return c.Underlying("XYZ", price, None if self.chance(0.1) else price + 2 * PENNY)
        if self.chance(0.5):
            terms = Terms(ioc=self.chance(0.2))
            return c.NewOrder(
                sender, side, 50 * self.size(), "XYZ", price if self.chance(0.7) else None, self.id(), terms
            )
        series, units = self.series(), self.dice.randint(1, 4)
        legs = Leg(side, 100 * units, "XYZ"), Leg(OPPOSITE[side], 2 * units, series)
        net = SIGN[side] * (price - 2 * self.fair[series]) + self.dice.randint(0, 40) * PENNY
        return c.NewComplex(sender, legs, net, self.id(), Terms(fok=self.chance(0.1)))

    def stock_price(self):
        return STOCKS["XYZ"] + self.dice.randint(-4, 4) * PENNY

    def amend(self):
        live = [*self.exchange.orders.values(), *self.exchange.kept.values()]
        if not live:
            return c.Cancel("ACME", "nothing")
        order = self.dice.choice(live)
        member = "BOLT" if self.chance(0.05) else order.member.name
        if self.chance(0.4):
            return c.Cancel(member, order.id)
        qty = self.dice.randint(0, order.open + 2)
        if self.chance(0.5) or isinstance(order, AuctionOrder):
            return c.Replace(member, order.id, qty)
        if order.id in self.exchange.orders:
            return c.Replace(member, order.id, qty, self.price(order.own.book.name))
        if isinstance(order, StockOrder):
            return c.Replace(member, order.id, qty, self.stock_price())
        return c.Replace(member, order.id, qty, net=order.net + DOLLAR // 10)

    def by_hand(self):
        live = list(self.exchange.inbox if self.chance(0.8) else self.exchange.orders.values())
        if not live or self.chance(0.15):
            return self.dice.choice((Sweep, PairOff))("SPEC", self.series())
        order = self.dice.choice(live)
        if self.chance(0.5):
            return self.dice.choice((c.Display, c.Display, c.Display, c.Announce, c.Ship))("SPEC", order.id)
        qty = self.dice.randint(1, order.open) if self.chance(0.3) else None
        return c.Execute("SPEC", order.id, qty, self.price(order.own.book.name) if self.chance(0.5) else None)

    def wait(self):
        return c.Wait(self.dice.choice(WAITS))

    def bell(self):
        if self.exchange.phase != "trading" and self.chance(0.85):
            return c.Bell("open")
        return c.Bell(self.dice.choice(("halt", "rotation")))

    def switch(self):
        if self.exchange.fast or self.exchange.auto_ex != "on":
            return c.Fast(False) if self.exchange.fast else c.SwitchAutoEx("on")
        return self.dice.choice(
            (
                c.Fast(True),
                c.SwitchAutoEx(self.dice.choice(("off", "pause"))),
                Busy("SPEC", self.chance(0.3)),
                *(c.SignOn(member, self.chance(0.7)) for member in QUOTERS),
            )
        )

    def elsewhere(self):
        series = self.series()
        if self.chance(0.2):
            return c.Underlying("XYZ", 52 * DOLLAR, 53 * DOLLAR)
        sides = (self.price(series, -4, 0, on_tick=True), self.price(series, 0, 4, on_tick=True))
        return c.Away(series, *(price if self.chance(0.5) else None for price in sides))

    def setting(self):
        name, value = self.dice.choice(CHANGES_IN_2024 if self.modern else CHANGES).split()
        return c.Set(name, SETTINGS[name].read(value))

    def chance(self, probability):
        return self.dice.random() < probability

    def series(self):
        return self.dice.choice(list(self.fair))

    def ticks(self, series):
        return self.exchange.ticks(self.exchange.listing.books[series])

    def price(self, series, lowest=-3, highest=3, *, on_tick=False):
        price = step(self.fair[series], self.dice.randint(lowest, highest), self.ticks(series))
        return price + 30 if not on_tick and self.chance(0.02) else price

    def size(self):
        return self.lot * self.dice.choice((1, 2, 3, 5, 5, 7, 10, 10, 20, 45))

    def id(self):
        return f"o{self.dice.randrange(40)}" if self.chance(0.3) else None
