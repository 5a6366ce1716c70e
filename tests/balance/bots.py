"""Players with one simple idea, who use only `floor.api` and act about once a second, as a person could."""

import itertools
import math
import re

from floor.api import Cancel, NewOrder, Quote, Rejected
from floor.basics.orders import Terms
from floor.basics.prices import step
from floor.basics.series import parse_series

AT_ONCE = Terms(ioc=True)
QUOTED = 6


def seconds(floor):
    """Each second of the day, counted from 0."""
    for second in itertools.count():
        floor.send("wait 1s")
        if floor.closed:
            return
        yield second


def busiest(floor):
    """The stocks, or the six options nearest the money in the first expiry."""
    listed = [parse_series(name) for name in floor.series]
    if listed[0].right is None:
        return listed
    first, spot = min(series.expiry for series in listed), floor.market("XYZ").mid
    return sorted((one for one in listed if one.expiry == first), key=lambda one: abs(one.strike - spot))[:QUOTED]


def hedge_crudely(floor, traded):
    """Take every option to be 50 delta. A stock is sold at the market when there is too much of it."""
    if traded[0].right is None:
        for stock in traded:
            if abs(held := floor.position(stock.name)) > 3_000:
                floor.send(NewOrder(floor.member, "sell" if held > 0 else "buy", abs(held) // 200 * 100, stock.name))
        return
    delta = floor.position("XYZ") + sum(floor.position(one.name) * (50 if one.right == "C" else -50) for one in traded)
    if abs(delta) >= 500:
        floor.send(NewOrder(floor.member, "sell" if delta > 0 else "buy", abs(delta) // 100 * 100, "XYZ"))


def clear_the_inbox(floor):
    for order in floor.inbox:
        for verb in ("execute", "display", "ship"):
            if not any(isinstance(event, Rejected) for event in floor.send(f"{verb} {order.id}")):
                break


def follows_prices(ticks_better):
    """Show the best bid and offer of the others, or better them, in the busiest series. A trader does it by orders."""

    def play(floor, role):
        traded, ids = busiest(floor), itertools.count()
        floor.send("sign-on")
        for second in seconds(floor):
            for order in floor.orders if role == "trader" else ():
                floor.send(Cancel(floor.member, order.id))
            for series in traded:
                if role != "trader":
                    floor.send(Quote(floor.member, series.name))
                market, qty = floor.market(series.name), 20 * series.lot
                if not (market.bid and market.ask):
                    continue
                ticks = "standard" if series.right and market.bid % 500 == market.ask % 500 == 0 else "penny"
                bid, ask = step(market.bid, ticks_better, ticks), step(market.ask, -ticks_better, ticks)
                bid, ask = (bid, ask) if bid < ask else (market.bid, market.ask)
                if role != "trader":
                    floor.send(Quote(floor.member, series.name, bid, qty, ask, qty))
                    continue
                for side, price in (("buy", bid), ("sell", ask)):
                    floor.send(NewOrder(floor.member, side, qty, series.name, price, f"o{next(ids)}"))
            if second % 3 == 0:
                hedge_crudely(floor, traded)
            if role == "specialist":
                clear_the_inbox(floor)

    return play


def copies_the_specialist(floor, role):
    traded, books = busiest(floor), floor._view._at.exchange.listing.books
    floor.send("sign-on")
    for second in seconds(floor):
        for series in traded:
            theirs = books[series.name].quoted_by("SPEC")
            if theirs.bid and theirs.ask:
                floor.send(Quote(floor.member, series.name, theirs.bid, 20 * series.lot, theirs.ask, 20 * series.lot))
        if second % 3 == 0:
            hedge_crudely(floor, traded)


def risk(floor, name):
    return next(limit.value for limit in floor.risk if limit.name == name)


def hedge(floor):
    delta = round(risk(floor, "delta") / 100) * 100
    if abs(delta) >= 600:
        floor.send(NewOrder(floor.member, "sell" if delta > 0 else "buy", abs(delta), "XYZ"))


def move_vega_towards(floor, wanted, traded):
    """Cross the spread in the option nearest the money that has room, by one order."""
    short_by = wanted - risk(floor, "vega")
    side, sign = ("buy", 1) if short_by > 0 else ("sell", -1)
    series = next((one.name for one in traded if floor.position(one.name) * sign < 120), None)
    if abs(short_by) > 200 and series and (price := floor.market(series).facing(side)):
        floor.send(NewOrder(floor.member, side, 20, series, price, None, AT_ONCE))


def always(sign):
    """Buy options up to near the limit and hedge them, or sell them. On a venue for stocks, do it with the shares."""

    def play(floor, role):
        traded = busiest(floor)
        for second in seconds(floor):
            if traded[0].right:
                move_vega_towards(floor, sign * 1_200, traded)
                hedge(floor)
            elif floor.position(stock := traded[second % len(traded)].name) * sign < 4_000:
                floor.send(NewOrder(floor.member, "buy" if sign > 0 else "sell", 1_000, stock))

    return play


def follows_every_headline(floor, role):
    read, position = 0, None
    for second in seconds(floor):
        if position and second >= position[1]:
            if held := floor.position(position[0]):
                floor.send(NewOrder(floor.member, "sell" if held > 0 else "buy", abs(held), position[0]))
            position = None
        news = floor.news
        for item in news[read:]:
            if found := re.search(r"(worth|costing) about .* a share\. (\w+)", item.headline):
                floor.send(NewOrder(floor.member, "buy" if found[1] == "worth" else "sell", 2_800, found[2]))
                position = found[2], second + 14
        read = len(news)


def trades_realised_against_implied(floor, role):
    traded, prices, years = busiest(floor), [], []
    for second in seconds(floor):
        prices.append(floor.market("XYZ").mid)
        years.append(floor.years_left(traded[0].name))
        if second >= 90 and second % 2:
            squares = sum(math.log(after / before) ** 2 for before, after in itertools.pairwise(prices))
            cheap_by = (
                100 * math.sqrt(squares / (years[0] - years[-1])) - floor.greeks(traded[0].name).implied_volatility
            )
            if abs(cheap_by) >= 2.5:
                move_vega_towards(floor, 1_200 if cheap_by > 0 else -1_200, traded)
        hedge(floor)
