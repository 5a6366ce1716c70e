"""The clearing: exercise, assignment, delivery, expiry, dividends and interest, in that order."""

import datetime
import math
from bisect import insort
from typing import Final

from floor.basics.commands import CashSettled, Clear, Dividend, Exercise, Forward
from floor.basics.events import Assigned, Delivered, Exercised, ExerciseNotice, Expired, Notice, Paid
from floor.basics.house import INTEREST, INTEREST_RATE, WHOLE_RATE
from floor.basics.orders import NO_MARKET
from floor.basics.prices import PENNY, Price, format_money, format_price
from floor.basics.series import Series, parse_spelling
from floor.basics.times import CLOSING_TIME, START_OF_DAY
from floor.basics.why import Why, say
from floor.exchange.engine.clearing_clauses import ASSIGNMENT, DELIVERY, DIVIDEND, EXERCISE, EXERCISE_THRESHOLD, EXPIRY
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.options_clock import SHORTEST_LIFE
from floor.exchange.engine.refusals import Refusal, refuse
from floor.exchange.engine.state import ExchangeState

DAYS_IN_A_YEAR: Final = 365
FURTHEST_FORWARD: Final = 4
"""The most times higher or lower than its underlying that a forward price may be."""

# What the clearing goes by


def positions_in(exchange: ExchangeState, name: str) -> dict[str, int]:
    """The members' open positions in a series, in the order of the alphabet."""
    held: dict[str, int] = exchange.register.held.get(name) or {}
    return {member: qty for member, qty in sorted(held.items()) if qty and member in exchange.members}


def expires_tonight(exchange: ExchangeState, series: Series) -> bool:
    return series.right is not None and series.last_day <= exchange.date


def is_cash_settled(exchange: ExchangeState, series: Series) -> bool:
    return series.underlying in exchange.register.cash_settled


def closing_price(exchange: ExchangeState, series: Series) -> Price | None:
    """The price of the underlying by which an option is settled, if it has been fixed."""
    is_fixed_at_the_open = series.settlement_time == START_OF_DAY and expires_tonight(exchange, series)
    quotes = exchange.quotes_at_the_open if is_fixed_at_the_open else exchange.quotes_at_the_close
    quote = (quotes or {}).get(series.underlying, NO_MARKET)
    if quote.bid is None or quote.ask is None:
        return None
    return (quote.bid + quote.ask) // 2 // PENNY * PENNY


def in_the_money_by(series: Series, price: Price) -> Price:
    """How far an option is in the money with its underlying at `price`. It is negative if it is out of the money."""
    return price - series.strike if series.right == "C" else series.strike - price


def is_exercised_by_exception(exchange: ExchangeState, series: Series, price: Price | None) -> bool:
    """Whether a holder who gives no notice exercises tonight, if `price` is the closing price."""
    if price is None or not expires_tonight(exchange, series):
        return False
    return in_the_money_by(series, price) >= exchange.settings[EXERCISE_THRESHOLD]


def to_be_exercised(exchange: ExchangeState, member: str, series: Series, held: int) -> int:
    """How many of the contracts that a member holds would be exercised if the clearing ran now."""
    without_notice = held if is_exercised_by_exception(exchange, series, closing_price(exchange, series)) else 0
    return max(0, min(held, exchange.notices.get((member, series.name), without_notice)))


def dividends_due(
    exchange: ExchangeState, symbol: str, day: datetime.date, since: datetime.date | None = None
) -> list[Price]:
    """The dividends for a share whose ex-dates come after today, or after `since`, and no later than `day`."""
    declared = exchange.register.dividends.get(symbol, ())
    return [amount for ex_date, amount in declared if (since or exchange.date) < ex_date <= day]


# The commands


def settle_in_cash(exchange: Exchange, command: CashSettled) -> None:
    exchange.register.cash_settled.add(_underlying_named(exchange, command.symbol))


def declare_dividend(exchange: Exchange, command: Dividend) -> None:
    symbol = _underlying_named(exchange, command.symbol)
    if command.amount <= 0:
        raise refuse("A dividend must be above zero, not {amount:price}.", amount=command.amount)
    if command.ex_date <= exchange.date:
        raise refuse("An ex-date must come after today, which is {today}.", today=exchange.date)
    insort(exchange.register.dividends.setdefault(symbol, []), (command.ex_date, command.amount))
    exchange.emit(Notice(exchange.now, "dividend", f"{symbol} {format_price(command.amount)}, ex {command.ex_date}"))


def state_forward(exchange: Exchange, command: Forward) -> None:
    """Note the carry that a forward price implies. Only the pricing model uses it: nothing is ever paid for it."""
    symbol = _underlying_named(exchange, command.symbol)
    spot = exchange.underlyings.get(symbol, NO_MARKET).price
    if not spot:
        raise refuse("A forward is measured from the price of {symbol}. Give an underlying line first.", symbol=symbol)
    if not spot / FURTHEST_FORWARD <= command.price <= spot * FURTHEST_FORWARD:
        raise refuse(
            "A forward of {price:price} is too far from the price, {spot:price}.", price=command.price, spot=spot
        )
    if command.expiry < exchange.date:
        raise refuse("A forward's date cannot come before today, which is {today}.", today=exchange.date)
    growth = exchange.register.growth.setdefault(symbol, {})
    for time in (START_OF_DAY, CLOSING_TIME):
        years = exchange.options_clock.years_until(command.expiry, time, exchange.now)
        growth[command.expiry, time] = math.log(command.price / spot) / max(years, SHORTEST_LIFE)


def _underlying_named(exchange: Exchange, text: str) -> str:
    if parse_spelling(text).right:
        return exchange.listing.find(text).underlying
    return exchange.listing.underlying(text)


def give_notice(exchange: Exchange, command: Exercise) -> None:
    member, qty = exchange.member(command.member).name, command.qty
    if exchange.is_cleared:
        raise _notice_refused("Today has been cleared, so it is too late to give notice.")
    if exchange.is_underlying(command.series) or not (series := exchange.listing.find(command.series).series).right:
        raise _notice_refused("{name} is not an option, so it cannot be exercised.", name=command.series)
    if qty < 0:
        raise refuse("A notice is for 0 contracts or more, not {qty}.", qty=qty)
    if is_cash_settled(exchange, series) and not expires_tonight(exchange, series):
        story = "{name} is European, so it can be exercised only on its last day, {day}."
        raise _notice_refused(story, name=series.name, day=series.last_day)
    long = max(0, positions_in(exchange, series.name).get(member, 0))
    if qty > long:
        story = "{member} is long {long:,} {name}, and so cannot exercise {qty:,}."
        raise _notice_refused(story, member=member, long=long, name=series.name, qty=qty)
    exchange.notices[member, series.name] = qty
    exchange.emit(ExerciseNotice(exchange.now, member, series.name, qty))


def _notice_refused(story: str, **facts: object) -> Refusal:
    return Refusal(Why(EXERCISE.id, say(story, **facts)))


def clear(exchange: Exchange, command: Clear) -> None:
    """Run the clearing. The engine has closed the floor first."""
    if exchange.is_cleared:
        raise refuse("Today has already been cleared.")
    options = [book.series for book in exchange.listing if book.series.right]
    for series in options:
        exercised = _exercise(exchange, series)
        assigned = _assign(exchange, series, sum(exercised.values()))
        for member, qty in exercised.items():
            _deliver(exchange, member, series, qty)
        for member, qty in assigned.items():
            _deliver(exchange, member, series, -qty)
    for series in options:
        if expires_tonight(exchange, series):
            _expire(exchange, series)
    exchange.is_cleared = True


# Exercise


def _exercise(exchange: Exchange, series: Series) -> dict[str, int]:
    exercised = {}
    for member, held in positions_in(exchange, series.name).items():
        if qty := to_be_exercised(exchange, member, series, held):
            exercised[member] = qty
            exchange.register.post(member, series.name, -qty)
            why = _why_exercised(exchange, member, series, qty)
            exchange.emit(Exercised(exchange.now, member, series.name, qty), why)
    return exercised


def _why_exercised(exchange: Exchange, member: str, series: Series, qty: int) -> Why:
    notice = exchange.notices.get((member, series.name))
    if notice is None:
        story = "{member} gave no notice, and {name} was in the money by at least {exercise-threshold} on its last "
        story += "day, with {symbol} at {price:price}. So all {qty:,} were exercised."
    elif notice == qty:
        story = "{member} gave notice to exercise {qty:,} {name}."
    else:
        story = "{member} gave notice to exercise {notice:,} {name}, and still held {qty:,} at the clearing."
    price = closing_price(exchange, series)
    return EXERCISE.because(
        story, member=member, name=series.name, qty=qty, notice=notice, symbol=series.underlying, price=price
    )


# Assignment


def share_out(exercised: int, shorts: dict[str, int]) -> dict[str, int]:
    """Share what was exercised among the members who are short. `shorts` has each one's size, above zero."""
    total = sum(shorts.values())
    shares = {member: exercised * short // total for member, short in shorts.items()}
    in_turn = sorted(shorts, key=lambda member: (-(exercised * shorts[member] % total), -shorts[member], member))
    for member in in_turn[: exercised - sum(shares.values())]:
        shares[member] += 1
    return {member: qty for member, qty in shares.items() if qty}


def _assign(exchange: Exchange, series: Series, exercised: int) -> dict[str, int]:
    shorts = {member: -qty for member, qty in positions_in(exchange, series.name).items() if qty < 0}
    assigned, total = share_out(exercised, shorts), sum(shorts.values())
    for member, qty in assigned.items():
        exchange.register.post(member, series.name, qty)
        why = ASSIGNMENT.because(
            "Holders exercised {exercised:,} of the {total:,} {name} that were open. {member} was short {short:,}, "
            "and their share came to {qty:,}.",
            exercised=exercised,
            total=total,
            name=series.name,
            member=member,
            short=shorts[member],
            qty=qty,
        )
        exchange.emit(Assigned(exchange.now, member, series.name, qty), why)
    return assigned


# Delivery


def _deliver(exchange: Exchange, member: str, series: Series, contracts: int) -> None:
    """Settle so many contracts, which are negative for a member who was assigned."""
    cause = say(
        "{member} {did} {qty:,} {name}",
        member=member,
        did="exercised" if contracts > 0 else "was assigned",
        qty=abs(contracts),
        name=series.name,
    )
    if not is_cash_settled(exchange, series):
        shares = contracts * series.multiplier * (1 if series.right == "C" else -1)
        exchange.register.post(member, series.underlying, shares, shares * series.strike)
        story = "{cause}, and so {did} {shares:,} shares at the strike of {strike:price}."
        did = "bought" if shares > 0 else "sold"
        why = DELIVERY.because(story, cause=cause, did=did, shares=abs(shares), strike=series.strike)
        exchange.emit(Delivered(exchange.now, member, series.underlying, shares, series.strike), why)
    elif (price := closing_price(exchange, series)) is not None:
        story = (
            "{cause}, which settles in cash. At the closing price of {price:price} it was {worth:price} in the money."
        )
        why = DELIVERY.because(story, cause=cause, price=price, worth=series.intrinsic(price))
        _pay(exchange, member, contracts * series.multiplier * series.intrinsic(price), series.name, why)


def _pay(exchange: Exchange, member: str, amount: int, series: str | None, why: Why) -> None:
    if amount:
        exchange.register.cash[member] += amount
        exchange.emit(Paid(exchange.now, member, amount, series), why)


# Expiry


def _expire(exchange: Exchange, series: Series) -> None:
    register, price = exchange.register, closing_price(exchange, series)
    for member, qty in positions_in(exchange, series.name).items():
        story = "It was the last day of {name}, and {member}'s {qty:,} were not {used}, so they lapsed. "
        story += "{symbol} had no closing price." if price is None else "{symbol}'s closing price was {price:price}."
        used = "exercised" if qty > 0 else "assigned"
        why = EXPIRY.because(
            story, name=series.name, member=member, qty=abs(qty), used=used, symbol=series.underlying, price=price
        )
        exchange.emit(Expired(exchange.now, member, series.name, qty), why)
    register.held.pop(series.name, None)
    register.expired[series.name] = register.series.pop(series.name)
    exchange.listing.remove(series)


# Dividends and interest


def pay_dividends(exchange: Exchange, tomorrow: datetime.date) -> None:
    for symbol in exchange.register.dividends:
        for amount in dividends_due(exchange, symbol, tomorrow):
            for member, shares in positions_in(exchange, symbol).items():
                why = DIVIDEND.because(
                    "{symbol} went ex-dividend, paying {amount:price} a share, and {member} was {side} {shares:,}.",
                    symbol=symbol,
                    amount=amount,
                    member=member,
                    side="long" if shares > 0 else "short",
                    shares=abs(shares),
                )
                _pay(exchange, member, shares * amount, symbol, why)


def pay_interest(exchange: Exchange, tomorrow: datetime.date) -> None:
    days = (tomorrow - exchange.date).days
    for member in sorted(exchange.members):
        cash = exchange.register.cash[member]
        cents = abs(cash) * exchange.settings[INTEREST_RATE] * days // (WHOLE_RATE * DAYS_IN_A_YEAR * PENNY)
        why = INTEREST.because(
            "{member} {had} {cash} for {days}, at {interest-rate} a year.",
            member=member,
            had="had cash of" if cash > 0 else "had borrowed",
            cash=format_money(abs(cash)),
            days="one day" if days == 1 else f"{days} days",
        )
        _pay(exchange, member, cents * PENNY if cash > 0 else -cents * PENNY, None, why)
