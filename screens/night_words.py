"""Words that the app and the console share about the nights: tonight's clearing, and what last night did."""

import datetime
from collections.abc import Iterator
from typing import Final, Literal, TypeAlias

from floor.basics import events as e
from floor.basics.prices import PENNY, Price, format_money, format_price, format_whole_dollars
from floor.basics.series import Series
from floor.simulation.seats.days_view import AtStake, Overnight, StockOvernight, StockTonight
from floor.simulation.seats.view import SeatView
from screens.day_words import has_several_underlyings

Stage: TypeAlias = Literal["closing", "cleared", "morning", "day"]

NOTHING_AT_STAKE: Final = "None of your options expires tonight, and none is likely to be exercised or assigned."


class NightWatch:
    """Notices when one person's market closes, is cleared, or opens on a new day. The app and the console keep one."""

    def __init__(self, view: SeatView) -> None:
        self._seen: tuple[int, Stage] = view.days.number, "day"
        self._rewinds = view.history.rewinds

    def new_stage(self, view: SeatView) -> Stage | None:
        """The stage that the market has come to since this was last asked, if it has come to another."""
        days, last_day = view.days, self._seen[0]
        was_rewound, self._rewinds = view.history.rewinds != self._rewinds, view.history.rewinds
        stage: Stage = "closing" if days.clears_at else "cleared" if days.is_cleared else "day"
        if (days.number, stage) == self._seen or (view.phase == "pre-open" and not was_rewound):
            return None
        self._seen = days.number, stage
        is_a_morning = stage == "day" and days.number > last_day and not was_rewound
        return "morning" if is_a_morning else stage


def date_in_words(date: datetime.date) -> str:
    return f"{date:%A} {date.day} {date:%B}"


def today(view: SeatView) -> str:
    """The day in words, such as `Day 2 of 5, Thursday 2 September`."""
    days = view.days
    out_of = f" of {days.planned}" if days.number <= (days.planned or 0) else ""
    date = date_in_words(view.exchange.date)
    return f"Day {days.number}{out_of}, {date}" if days.are_several else date


def option_name(view: SeatView, series: Series) -> str:
    """A name that stays clear once the series has expired, and that can be typed: `3Sep 50C`."""
    if series.expiry is None:
        return series.name
    month, strike, _ = series.label.split()
    root = f"{series.root} " if series.root != series.underlying or has_several_underlyings(view) else ""
    return f"{root}{series.expiry.day}{month} {strike}{series.right}"


# Tonight


def moneyness(stake: AtStake) -> str:
    if stake.in_the_money_by is None:
        return "no price"
    if stake.in_the_money_by == 0:
        return "at the strike"
    return f"{format_price(abs(stake.in_the_money_by))} {'in' if stake.in_the_money_by > 0 else 'out'}"


def fate(view: SeatView, stake: AtStake) -> str:
    """What tonight does to a position, in a few words. Only the coach says that exercising early pays."""
    if stake.held < 0:
        return {
            "expected": "expect assignment" if stake.expires else "expect early assignment",
            "pinned": "pinned: could go either way",
            "possible": "could be assigned early",
            "unlikely": "should lapse",
        }[stake.assignment]
    if stake.notice is None and not stake.expires:
        return "kept, but exercising pays" if view.is_coached and stake.early and stake.early.pays else "kept"
    if stake.notice is None:
        return "exercised automatically" if stake.expected else "lapses"
    rest = stake.held - stake.expected
    the_rest = f", {'lapse' if stake.expires else 'keep'} {rest:,}" if rest else ""
    return f"notice: exercise {stake.expected:,}{the_rest}"


def needs_thought(stake: AtStake) -> bool:
    """Whether a position may surprise its member, or its holder is about to leave money behind."""
    if stake.held < 0:
        return stake.assignment == "pinned" or (stake.assignment == "expected" and not stake.expires)
    should_exercise = (stake.in_the_money_by or 0) > 0 if stake.expires else bool(stake.early and stake.early.pays)
    return stake.expected != (stake.held if should_exercise else 0)


def reason(stake: AtStake) -> str:
    """Why tonight may change a position."""
    if stake.early:
        brings = "a dividend of" if stake.series.right == "C" else "interest on the strike of"
        gain, given_up = _in_cents(stake.early.gain), _in_cents(stake.early.given_up)
        cost = "almost no time value" if stake.early.given_up < PENNY else f"time value of about {given_up}"
        return f"Exercising tonight brings {brings} {gain} a share, and gives up {cost}."
    if not stake.expires:
        return "It is American, so a holder may exercise it any night. Tonight that would only give up its time value."
    if stake.is_cash_settled:
        return "This is its last day. It pays in cash what it is in the money, and delivers no shares."
    if stake.held > 0:
        return "This is its last day. With no notice, it is exercised if it is in the money, and otherwise it lapses."
    if stake.assignment == "pinned":
        return "The stock is so near the strike that holders may or may not exercise. You find out after the clearing."
    return "This is its last day. Holders exercise what is in the money, unless they give notice not to."


def stock_tonight(stock: StockTonight) -> str:
    sentences = [f"{stock.symbol} is at {format_price(stock.price)}."] if stock.price else [f"{stock.symbol}:"]
    if shares := stock.shares_delivered:
        sentences.append(f"Expect to {'buy' if shares > 0 else 'sell'} {abs(shares):,} shares tonight.")
    if stock.dividend:
        amount = stock.dividend * stock.shares_after
        yours = f", so you would {'get' if amount > 0 else 'pay'} {format_money(abs(amount))}" if amount else ""
        sentences.append(f"It goes ex-dividend by {format_price(stock.dividend)} tomorrow{yours}.")
    if stock.deltas:
        now, after = stock.deltas
        sentences.append(f"Your delta {f'would go from {now:+,} to' if now != after else 'stays at'} {after:+,}.")
    return " ".join(sentences)


def tonight(view: SeatView) -> Iterator[str]:
    """Tonight's clearing as plain lines."""
    for stake in view.days.at_stake:
        yield f"{option_name(view, stake.series)} {stake.held:+,}, {moneyness(stake)}: {fate(view, stake)}."
        if stake.early or needs_thought(stake):
            yield f"  {reason(stake)}"
    if not view.days.at_stake:
        yield NOTHING_AT_STAKE
    yield from map(stock_tonight, view.days.stocks_tonight)


# Last night


def clearing_sentences(view: SeatView, night: Overnight) -> Iterator[str]:
    """The member's clearing, with each exercise or assignment and what it delivered in one sentence."""
    cause, lapsed = "", []
    for event in night.events:
        match event:
            case e.Exercised() | e.Assigned():
                if cause:
                    yield f"{cause}, which paid nothing."
                did = "exercised" if isinstance(event, e.Exercised) else "were assigned"
                cause = f"You {did} {event.qty:,} × {option_name(view, view.days.series_named(event.series))}"
            case e.Delivered():
                did = "bought" if event.qty > 0 else "sold"
                yield f"{cause}, and {did} {abs(event.qty):,} {event.series} at {format_price(event.price)}."
                cause = ""
            case e.Paid(is_settlement=True):
                yield f"{cause}, and {_payment(event)}."
                cause = ""
            case e.Expired():
                lapsed.append(f"{event.qty:+,} × {option_name(view, view.days.series_named(event.series))}")
    if cause:
        yield f"{cause}, which paid nothing."
    if lapsed:
        yield f"Expired: {', '.join(lapsed)}."
    for event in night.events:
        if isinstance(event, e.Paid) and not event.is_settlement:
            yield f"You {_payment(event)} in {f'dividends on {event.series}' if event.series else 'interest'}."


def _payment(paid: e.Paid) -> str:
    return f"{'received' if paid.amount > 0 else 'paid'} {format_money(abs(paid.amount))}"


def gap(stock: StockOvernight) -> str:
    before, after = (price and price // PENNY * PENNY for price in stock.prices)
    if not (before and after):
        return ""
    change = f"{'up' if after > before else 'down'} {format_price(abs(after - before))}"
    dividend = f" It went ex-dividend by {format_price(stock.dividend)}." if stock.dividend else ""
    return f"{stock.symbol} opened at {format_price(after)}, {change if after != before else 'unchanged'}.{dividend}"


def delta_change(stock: StockOvernight) -> str:
    before, after = stock.deltas
    if before == after:
        return f"Your delta in {stock.symbol} is still {after:+,}." if after else ""
    return f"Your delta in {stock.symbol} went from {before:+,} to {after:+,}."


def profit(night: Overnight) -> str:
    return f"Your P&L since the close: {format_whole_dollars(night.profit, signed=True)}."


def overnight(view: SeatView, night: Overnight) -> Iterator[str]:
    """Last night as plain lines."""
    if not view.days.is_cleared:
        yield from filter(None, map(gap, night.stocks))
    yield from list(clearing_sentences(view, night)) or ["The clearing changed none of your positions."]
    yield from filter(None, map(delta_change, night.stocks))
    yield profit(night)


def _in_cents(amount: Price) -> str:
    return format_price(round(amount / PENNY) * PENNY)
