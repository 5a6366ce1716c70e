"""Each engine driven through its own API. A driver builds every order inside the timed part, and counts the volume."""

from floor.api import Cancel, Floor, NewOrder, Trade


def floor_for(steps):
    floor = Floor("plain")
    floor.send(f"list {' '.join(sorted({step.symbol for step in steps}))}\nmember A broker\nopen")
    return floor


def to_command(step):
    if step.side is None:
        return Cancel("A", f"o{step.id}")
    return NewOrder("A", step.side, step.qty, step.symbol, step.cents * 100, f"o{step.id}")


def floor_driver(steps):
    send = floor_for(steps).send

    def run():
        volume = 0
        for number, side, qty, cents, symbol in steps:
            if side is None:
                send(Cancel("A", str(number)))
            else:
                for event in send(NewOrder("A", side, qty, symbol, cents * 100, str(number))):
                    if type(event) is Trade:
                        volume += event.qty
        return volume

    return run


def pyorderbook_driver(steps):
    import logging

    from pyorderbook import Book, ask, bid

    logging.disable(logging.CRITICAL)
    book, orders = Book(), {}

    def run():
        volume = 0
        for number, side, qty, cents, symbol in steps:
            if side is None:
                book.cancel(orders.pop(number))
            else:
                order = orders[number] = (bid if side == "buy" else ask)(symbol, cents / 100, qty)
                for trade in book.match(order).trades:
                    volume += trade.fill_quantity
        return volume

    return run


def lightmatchingengine_driver(steps):
    from lightmatchingengine.lightmatchingengine import LightMatchingEngine, Side

    engine, ids = LightMatchingEngine(), {}

    def run():
        volume = 0
        for number, side, qty, cents, symbol in steps:
            if side is None:
                engine.cancel_order(ids.pop(number), symbol)
            else:
                order, _ = engine.add_order(symbol, cents, qty, Side.BUY if side == "buy" else Side.SELL)
                ids[number] = order.order_id
                volume += order.cum_qty
        return volume

    return run


def liquibook_trades(steps):
    """Each trade as (incoming id, resting id, size, cents), through the listener that its binding provides."""
    import liquibook

    trades, orders, numbers = [], {}, {}

    class Listener(liquibook.OrderListener):
        def on_fill(self, order, matched, qty, cost):
            trades.append((numbers[order.order_id_], numbers[matched.order_id_], qty, cost))

        def on_accept(self, order):
            pass

        def on_cancel(self, order):
            pass

    book, listener = liquibook.DepthOrderBook(), Listener()
    book.set_order_listener(listener)
    for number, side, qty, cents, _ in steps:
        if side is None:
            book.cancel(orders.pop(number))
        else:
            order = orders[number] = liquibook.SimpleOrder(side == "buy", cents, qty)
            numbers[order.order_id_] = number
            book.add(order)
    return trades


def liquibook_driver(steps):
    return lambda: sum(qty for _, _, qty, _ in liquibook_trades(steps))


def floor_trades(steps):
    """In the same form as `liquibook_trades`."""
    floor = floor_for(steps)
    trades = [event for step in steps for event in floor.send(to_command(step)) if isinstance(event, Trade)]
    pairs = ((trade.buy, trade.sell)[:: 1 if trade.taker == "buy" else -1] for trade in trades)
    return [
        (int(incoming[1:]), int(resting[1:]), trade.qty, trade.price // 100)
        for (incoming, resting), trade in zip(pairs, trades, strict=True)
    ]


DRIVERS = {
    "Floor": floor_driver,
    "pyorderbook": pyorderbook_driver,
    "lightmatchingengine": lightmatchingengine_driver,
    "liquibook": liquibook_driver,
}
