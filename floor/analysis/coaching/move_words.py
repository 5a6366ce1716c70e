"""What a trainee did, and what came of it. No other member is named, since the trainee's view may hide them."""

from collections.abc import Callable, Iterator, Sequence

from floor.analysis.scoring.drill import HandMove
from floor.basics import commands as c
from floor.basics import events as e
from floor.basics.prices import format_price, net_in_words
from floor.exchange.language.printer import flag_words, member_words, quote_side, to_line
from floor.exchange.language.statements import Solution


def what_was_done(move: HandMove, name: Callable[[str], str]) -> str:
    command = move.command
    tried = any(isinstance(event, e.Rejected) for event in move.events)
    match command:
        case c.NewOrder(_, side, qty, series, price, _, terms):
            at = "at the market" if price is None else f"at {format_price(price)}"
            marked = f", marked {' '.join(flag_words(terms))}" if flag_words(terms) else ""
            return f"You sent an order to {side} {qty:,} {name(series)} {at}{marked}."
        case c.NewComplex(_, legs, net):
            written = " and ".join(f"{leg.side} {leg.qty} {name(leg.series)}" for leg in legs)
            return f"You sent an order to {written} at {net_in_words(net)}."
        case c.Quote(_, series, None, _, None):
            return f"You pulled your quote in {name(series)}."
        case c.Quote(_, series, bid, bid_size, ask, ask_size):
            return f"You quoted {name(series)} {quote_side(bid, bid_size)} / {quote_side(ask, ask_size)}."
        case c.Exercise(qty=qty, series=series) if not tried:
            return f"You gave notice to exercise {qty:,} {name(series)}."
        case c.Execute(_, order, _, price) if not tried:
            how = "against the book" if price is None else f"yourself at {format_price(price)}"
            return f"You executed {order} {how}."
        case c.Display() | c.Announce() | c.Ship() | c.Cancel() if not tried:
            done = {c.Display: "displayed", c.Announce: "announced", c.Ship: "shipped", c.Cancel: "cancelled"}
            return f"You {done[type(command)]} {command.order}."
    words = " ".join(map(name, member_words(command).split()))
    return f"You tried to {words}." if tried else f"You sent: {words}."


def answer_in_words(solution: Sequence[Solution], name: Callable[[str], str]) -> list[str]:
    """A model answer, one step to a line."""
    steps = []
    for step in solution:
        if step.command is None:
            steps.append("(a simulated member plays the seat: `floor run` on the drill shows what they do)")
        else:
            line = member_words(step.command) if isinstance(step.command, c.MemberCommand) else to_line(step.command)
            steps.append(" ".join(map(name, line.split())))
    return steps


def what_it_caused(move: HandMove) -> str:
    return " ".join(_consequences(move)) or _quiet_outcome(move)


def own_trades(move: HandMove) -> list[e.Trade]:
    """The trades of the order that the trainee sent or handled."""
    order = order_of(move)
    trades = (event for event in move.events if isinstance(event, e.Trade))
    if order is None or isinstance(move.command, c.NewComplex):
        return [trade for trade in trades if move.command.member in (trade.buyer, trade.seller)]
    return [trade for trade in trades if order in (trade.buy, trade.sell)]


def order_of(move: HandMove) -> str | None:
    if isinstance(move.command, c.OrderCommand):
        return move.command.order
    return next((event.order for event in move.events if isinstance(event, e.Accepted)), None)


def _consequences(move: HandMove) -> Iterator[str]:
    member, order = move.command.member, order_of(move)
    packages = [event for event in move.events if isinstance(event, e.Package) and event.order == order]
    if packages:
        yield f"{sum(one.units for one in packages)} traded at {net_in_words(packages[-1].net)}."
    elif trades := own_trades(move):
        yield _traded(trades)
    for event in move.events:
        if isinstance(event, e.Rejected):
            is_a_violation = any(isinstance(other, e.Violation) for other in move.events)  # which gives the reason
            yield "It was refused." if is_a_violation else f"It was refused: {event.reason}"
        elif isinstance(event, e.Violation) and event.member == member:
            yield violation_words(event)
        elif isinstance(event, e.Cancelled) and event.member == member and not isinstance(move.command, c.Cancel):
            yield f"{event.qty:,} of {'it' if event.order == order else event.order or 'your quote'} were cancelled."
        elif isinstance(event, e.Routed | e.Held) and event.order == order:
            yield "It waits for the specialist."


def violation_words(violation: e.Violation) -> str:
    fine = f", and a ${violation.fine:,} fine" if violation.fine else ""
    return f"That is a violation{fine}: {violation.reason}"


def _traded(trades: Sequence[e.Trade]) -> str:
    prices = dict.fromkeys(format_price(trade.price) for trade in trades)
    with_itself = ", with your own firm on both sides" if any(one.buyer == one.seller for one in trades) else ""
    return f"{sum(trade.qty for trade in trades):,} traded at {' and '.join(prices)}{with_itself}."


def _quiet_outcome(move: HandMove) -> str:
    match move.command:
        case c.NewOrder() | c.NewComplex() | c.Replace():
            return "It is waiting, and nothing traded."
        case c.Display():
            return "It is on show to everyone, and unfilled."
        case c.Announce():
            return "The crowd has heard of it, but it is neither on show nor filled."
        case c.Ship():
            return "It has left for another exchange."
    return ""
