"""Brokers with one habit for every order, who use only `floor.api` and look at their work once a second."""

import math

from floor.api import NewOrder, Replace
from floor.basics.commands import NewComplex
from floor.basics.orders import SIGN, Leg
from floor.basics.prices import NICKEL, PENNY, format_price
from floor.basics.series import parse_series
from floor.basics.times import SECOND
from tests.balance.bots import seconds

CROSSES_WITH = 8 * SECOND


def scored(floor):
    return [instruction for instruction in floor.instructions if instruction.until is not None]


def sign_of(instruction):
    return SIGN[instruction.side]


def sides(floor, instruction):
    """The near side, the far side and the tick of an instruction's market. A spread's are its net prices."""
    legs = instruction.legs or (Leg("buy", 1, instruction.series),)
    markets = [(leg.qty * SIGN[leg.side], floor.market(leg.series)) for leg in legs]
    if not all(market.bid and market.ask for _, market in markets):
        return None
    bid = sum(qty * (market.bid if qty > 0 else market.ask) for qty, market in markets)
    ask = sum(qty * (market.ask if qty > 0 else market.bid) for qty, market in markets)
    is_option, in_pennies = parse_series(legs[0].series).right is not None, floor.date.year >= 2024
    tick = NICKEL if is_option and not in_pennies else PENNY
    if is_option and not instruction.legs and ask > 300 * PENNY:
        tick = NICKEL if in_pennies else 2 * NICKEL
    return (bid, ask, tick) if instruction.side == "buy" else (ask, bid, tick)


def near_side(near, far, tick):
    return near


def far_side(near, far, tick):
    return far


def middle(near, far, tick):
    return (math.floor if far > near else math.ceil)((near + far) / 2 / tick) * tick


def past_the_middle(near, far, tick):
    return middle(near, far, tick) + (tick if far > near else -tick)


def place(floor, instruction, where, most_lots=None):
    """Send an instruction's next slice at the price that `where` picks, or move its working slice there."""
    working = next((order for order in floor.orders if order.id in instruction.orders), None)
    if working and not instruction.legs and where is not far_side:  # or it would follow its own price
        best = floor.market(instruction.series)
        if working.price == (best.bid if instruction.side == "buy" else best.ask):
            return
    market, sign = sides(floor, instruction), sign_of(instruction)
    price = sign * min(sign * where(*market), sign * instruction.price) if market else instruction.price
    if working:
        if working.price != price:
            moved = {"net": price} if instruction.legs else {"price": price}
            floor.send(Replace(floor.member, working.id, working.qty, **moved))
    elif instruction.unsent and instruction.legs:
        legs = tuple(Leg(leg.side, leg.qty * instruction.unsent, leg.series) for leg in instruction.legs)
        floor.send(NewComplex(floor.member, legs, price))
    elif instruction.unsent:
        most = most_lots * parse_series(instruction.series).lot if most_lots else instruction.unsent
        floor.send(NewOrder(floor.member, instruction.side, min(most, instruction.unsent), instruction.series, price))


def works_at(where, most_lots=None):
    """Keep every order at one place in the market, and cross the spread when its time is nearly up."""

    def play(floor, role):
        for _ in seconds(floor):
            for instruction in scored(floor):
                is_late = instruction.until - floor.now <= CROSSES_WITH
                place(floor, instruction, far_side if is_late else where, most_lots)

    return play


def walks_away(floor, role):
    for _ in seconds(floor):
        for instruction in scored(floor):
            if not instruction.orders:
                place(floor, instruction, middle)


def sends_what_the_form_offers(floor, role):
    """The form offers all that is left at the far side, or the working slice at the price that it already has."""
    for _ in seconds(floor):
        for instruction in scored(floor):
            if not instruction.orders:
                place(floor, instruction, far_side)


def taps_execute(floor, role):
    for _ in seconds(floor):
        for instruction in scored(floor):
            if instruction.line:
                floor.send(instruction.line)


def auctions(floor, role):
    """Auction each order a cent inside the far side. Where that is refused, send it as it stands."""
    for _ in seconds(floor):
        for instruction in scored(floor):
            if instruction.unsent and not instruction.legs and (market := sides(floor, instruction)):
                price = format_price(market[1] - sign_of(instruction) * PENNY)
                floor.send(f"pim {instruction.side} {instruction.unsent} {instruction.series} @ {price}")
        for instruction in scored(floor):
            if instruction.line:
                floor.send(instruction.line)


def minds_only_urgency(floor, role):
    """Two habits: send an urgent order as it stands, and keep every other at the near side until its time is short."""
    for _ in seconds(floor):
        for instruction in scored(floor):
            is_pressed = instruction.waiting_cost or instruction.until - floor.now <= CROSSES_WITH
            place(floor, instruction, far_side if is_pressed else near_side)


def joins_unless_urgent(floor, role):
    """Send urgent orders and spreads as they stand. Join the best price with the rest, afresh every few seconds."""
    for second in seconds(floor):
        if second % 3 == 0:
            for order in floor.orders:
                floor.send(f"cancel {order.id}")
            for instruction in scored(floor):
                if instruction.legs or instruction.waiting_cost:
                    floor.send(instruction.line)
                else:
                    place(floor, instruction, near_side, 20)


HABITS = {
    "joins-unless-urgent": joins_unless_urgent,
    "crosses": works_at(far_side),
    "crosses-in-slices": works_at(far_side, 10),
    "walks-away": walks_away,
    "middle": works_at(middle),
    "past-the-middle": works_at(past_the_middle),
    "near-side": works_at(near_side),
    "slices": works_at(middle, 20),
    "auctions": auctions,
    "form": sends_what_the_form_offers,
    "taps-execute": taps_execute,
}
