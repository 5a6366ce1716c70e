"""Working a customer's instruction: the broker chooses a slice, and a price within their discretion."""

import contextlib
from typing import Final

from msgspec import structs

from floor.analysis.scoring.instructions import InstructionProgress, in_size, unit_legs
from floor.analysis.ticket.naming import Part
from floor.basics.commands import Cancel, NewComplex, NewOrder, Replace
from floor.basics.errors import InputError
from floor.basics.orders import NO_MARKET, SIGN, Top
from floor.basics.prices import (
    Price,
    format_money,
    format_price,
    net_in_words,
    parse_price,
    parse_size,
    round_down,
    round_up,
    step,
    tick_at,
)
from floor.basics.times import SECOND
from floor.simulation.seats.snapshots import ComplexOrderView, OrderView
from screens.text import Line
from screens.workspace.dialogs.form import Form, FormEntry
from screens.workspace.panels.news import headline_words
from screens.workspace.state import ScreenState

USUAL_SLICE: Final = 20
"""The slice that the coach fills in, in contracts or hundreds of shares. Without the coach it is all that is left.

After the first slice, the form opens at the size of the last.
"""
SLICE_STEP: Final = 5


class WorkDialog(Form):
    """A form that sends a new slice, or moves the working one. A spread's price is its net debit, or its net credit."""

    stops_the_clock = False
    widest = 76

    def __init__(self, state: ScreenState, progress: InstructionProgress) -> None:
        super().__init__(state, [])
        order = self._order = progress.instruction.order
        _, self._legs = unit_legs(order)
        first = self.view.books.market(self._legs[0].series)
        self._ticks = first.ticks
        self._lot = first.series.lot
        self._working = self.view.orders.get(progress.orders[0]) if progress.orders else None

        self._way = -1 if isinstance(order, NewComplex) and order.net < 0 else 1
        """-1 if the form's prices are credits, which an order writes as negative."""

        price = self._opening_price()
        first_slice = USUAL_SLICE * self._lot if self.view.is_coached else progress.unsent
        size = min(progress.unsent, state.last_slices.get(order.id, first_slice))
        if isinstance(self._working, ComplexOrderView):
            price, size = self._working.net, self._working.open
        elif isinstance(self._working, OrderView):
            price, size = self._working.price or price, self._working.open
        limit = "no limit" if self._limit is None else f"their limit is {self._in_words(self._limit)}"
        label = "Price" if isinstance(order, NewOrder) else "Net debit" if self._way > 0 else "Net credit"
        self._price = FormEntry(label, format_price(self._way * price), note=limit)
        left = f"of the {progress.size - progress.filled:,} left{'; 0 cancels it' if self._working else ''}"
        self._size = FormEntry("Slice", str(size), note=left)
        self.entries = [self._price, self._size]
        legs = (f"{leg.side} {state.name(leg.series)}" for leg in self._legs)
        self.title = f"Work {order.id}: {', '.join(legs)}"
        self.verb = f"move {self._working.id}" if self._working else "send"

    @property
    def instruction_id(self) -> str | None:
        return self._order.id

    @property
    def _limit(self) -> Price | None:
        return self._order.net if isinstance(self._order, NewComplex) else self._order.price

    @property
    def _sign(self) -> int:
        """1 if a higher price is worse for the customer, and -1 if it is better."""
        return SIGN[self._order.side] if isinstance(self._order, NewOrder) else 1

    def _in_words(self, price: Price) -> str:
        return format_price(price) if isinstance(self._order, NewOrder) else net_in_words(price)

    def _mark(self) -> Price:
        return self.view.work.mark_of(self._order)

    def _opening_price(self) -> Price:
        """The price that can be had at once, within the limit. Improving on it is the broker's job, and is scored."""
        on_offer = self._on_offer()
        price = self._passive_mark() if on_offer is None else on_offer
        if self._limit is not None and (price - self._limit) * self._sign > 0:
            return self._limit
        return price

    def _on_offer(self) -> Price | None:
        here, _ = self._markets()
        return here.ask if self._sign > 0 else here.bid

    def _passive_mark(self) -> Price:
        """The mark, on a tick that favours the customer."""
        mark, least = self._mark(), tick_at(0, self._ticks)
        if isinstance(self._order, NewComplex):
            return mark - mark % least
        return max(least, (round_down if self._sign > 0 else round_up)(mark, self._ticks))

    def _markets(self) -> tuple[Top, Top]:
        """The market on this exchange, and the away market."""
        books = self.view.books
        if isinstance(self._order, NewOrder):
            market = books.market(self._order.series)
            return market.shown, market.away
        parts = [Part(books.market(leg.series).series, leg.qty * SIGN[leg.side]) for leg in self._legs]
        return self.view.ticket.net_market(parts), NO_MARKET

    def wanted_height(self, width: int) -> int:
        return max(super().wanted_height(width), len(self.lines(width, 0)))

    def explanation(self) -> str:
        progress = self.view.work.progress_of(self._order.id)
        if progress is None:
            return "This instruction is over."
        here, away = self._markets()
        low, high = (None if price is None else self._way * price for price in (here.bid, here.ask)[:: self._way])
        market = f"The market is {format_price(low)} / {format_price(high)}{' credit' if self._way < 0 else ''}"
        if away != NO_MARKET:
            market += f", away {format_price(away.bid)} / {format_price(away.ask)}"
        seconds_left = max(0, self.view.work.due_at(progress) - self.view.now) // SECOND
        to_beat = f"Beat {self._in_words(progress.arrival_price)}, the price on arrival"
        words = f"{market}. The mark is {self._in_words(round(self._mark(), -2))}. {to_beat}, in {seconds_left}s."
        if cost := progress.instruction.waiting_cost:
            words += f" Each second costs {format_money(cost)}."
        return words + self._open_headline()

    def _open_headline(self) -> str:
        """The latest headline while it is still open, with this order's delta, since the form may cover both."""
        world = self.view.world
        if (item := world.open_news) is None:
            return ""
        delta = sum(leg.qty * SIGN[leg.side] * world.mark(leg.series).delta for leg in self._legs)
        return f" {headline_words(self.view, item)} This order's delta is {delta:+.2f}."

    def foot(self, width: int) -> Line:
        return self.hints(width, ("Enter", self.verb), ("execute", "cross now"), ("↑ ↓", "move"), ("← →", "change"))

    def press(self, key: str) -> None:
        is_part_of_a_price = key in "0123456789.,-"
        if self.state.keymap.action_for(key) == "execute" and not is_part_of_a_price:
            self.attempt(self._cross)
        else:
            super().press(key)

    def _cross(self) -> None:
        """Send the slice, or move it, at the price that can be had at once."""
        if (price := self._on_offer()) is None:
            raise InputError("there is no price to cross to")
        self._send_at(price)

    def nudge(self, entry: FormEntry, step_by: int) -> None:
        with contextlib.suppress(InputError):
            if entry is self._size:
                least = 0 if self._working else self._lot
                entry.typed.set(str(max(least, parse_size(entry.text) + step_by * SLICE_STEP * self._lot)))
            elif isinstance(self._order, NewComplex):
                entry.typed.set(format_price(parse_price(entry.text) + step_by * tick_at(0, self._ticks)))
            else:
                entry.typed.set(format_price(step(parse_price(entry.text), step_by, self._ticks)))

    def submit(self) -> None:
        self._send_at(self._way * parse_price(self._price.text))

    def _send_at(self, price: Price) -> None:
        progress = self.view.work.progress_of(self._order.id)
        working = self.view.orders.get(self._working.id or "") if self._working else None
        if progress is None or (self._working and not working):
            self.close()
            self.state.tell(f"Nothing was sent: {self._order.id} has moved on since you opened it.", "warn")
            return
        size = parse_size(self._size.text)
        if working and size == 0:
            if self.state.send(Cancel(self._order.member, working.id or "")):
                self.close()
            return
        if self._limit is not None and (price - self._limit) * self._sign > 0:
            raise InputError(f"{self._in_words(price)} is beyond the customer's limit of {self._in_words(self._limit)}")
        if working and not self._size.changed:
            size = working.open  # some of it may have traded meanwhile
        most = progress.unsent + (working.open if working else 0)
        if not 0 < size <= most:
            raise InputError(f"a slice of this instruction is from 1 to {most:,}")
        if self.state.send(self._command(working, size, price)):
            if self._size.changed or not working:
                self.state.last_slices[self._order.id] = size
            self.close()

    def _command(
        self, working: OrderView | ComplexOrderView | None, size: int, price: Price
    ) -> NewOrder | NewComplex | Replace:
        member = self._order.member
        if isinstance(working, ComplexOrderView):
            return Replace(member, working.id, size, net=price)
        if working:
            return Replace(member, working.id or "", size, price)
        whole_slice = in_size(self._order, size)
        if isinstance(whole_slice, NewComplex):
            return structs.replace(whole_slice, net=price, id=None)
        return structs.replace(whole_slice, price=price, id=None)
