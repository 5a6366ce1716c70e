"""A file's prices, mended into quotes that the floor accepts without a violation."""

from typing import Final

from msgspec.structs import replace

from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.notes import ImportNotes
from floor.basics.commands import Quote
from floor.basics.prices import PENNY, Price, Ticks, format_price, round_down, round_up, step, tick_at
from floor.exchange.engine.facilities import USUAL

SPECIALIST: Final = "SPEC"
SIZE: Final = 20


def ticks_for(entries: list[ChainEntry]) -> Ticks:
    prices = {price for entry in entries for price in (entry.bid, entry.ask) if price}
    is_off_tick = any(price % tick_at(price, "standard") for price in prices)
    return "penny" if is_off_tick else "standard"


def around_last_prices(entries: list[ChainEntry], notes: ImportNotes) -> list[ChainEntry]:
    """Quote options around their last prices if none has a bid or ask, as yfinance gives outside trading hours."""
    options = [entry for entry in entries if entry.series.right]
    if any(entry.is_quoted for entry in options) or not any(entry.last for entry in options):
        return entries
    notes.say("No series has a bid or an ask, so each is quoted a cent either side of its last price.")
    return [_around_last_price(entry) for entry in entries]


def _around_last_price(entry: ChainEntry) -> ChainEntry:
    if not (entry.last and entry.series.right):
        return entry
    return replace(entry, bid=max(0, entry.last - PENNY), ask=entry.last + PENNY)


def opening_quotes(entries: list[ChainEntry], ticks: Ticks, notes: ImportNotes) -> list[Quote]:
    quotes = []
    for entry in entries:
        name = entry.series.name
        bid, ask = _mended(name, entry.bid or 0, entry.ask or 0, ticks, notes)
        if not (bid or ask):
            notes.count("Series with no bid or ask, listed without a quote", name)
            continue
        if not bid:
            notes.count("Zero or empty bids, quoted with no bid", name)
        if not ask:
            notes.count("Zero or empty asks, quoted with no offer", name)
        quotes.append(Quote(SPECIALIST, name, bid or None, SIZE if bid else 0, ask or None, SIZE if ask else 0))
    return quotes


def _mended(name: str, bid: Price, ask: Price, ticks: Ticks, notes: ImportNotes) -> tuple[Price, Price]:
    """A bid and ask mended so that the floor accepts them. Zero stands for a missing side."""
    if bid > ask > 0:
        notes.count("Crossed quotes, with bid and ask swapped", name)
        bid, ask = ask, bid
    if bid % PENNY or ask % PENNY:
        notes.count("Quotes finer than a cent, rounded outwards", name)
        bid, ask = round_down(bid, ticks), round_up(ask, ticks)
    if bid == ask > 0:
        notes.count("Locked quotes, with the offer raised a tick", name)
        ask = step(ask, 1, ticks)
    widest = USUAL.trading_width.default
    if bid and ask - bid > widest:
        notes.count(f"Quotes more than {format_price(widest)} wide, narrowed about their midpoints", name)
        bid = round_up((bid + ask - widest) // 2, ticks)
        ask = round_down(bid + widest, ticks)
    return bid, ask
