"""Reads the benchmark's script into pyorderbook, and prints a JSON line for each acceptance, trade and cancel.

It checks nothing, and does not work out the displayed market, as Floor does for its `bbo` events.
"""

import json
import logging
import sys
from pathlib import Path

from pyorderbook import Book, ask, bid


def main(path):
    logging.disable(logging.CRITICAL)
    book, orders, names, write = Book(), {}, {}, sys.stdout.write

    def emit(line, event, **fields):
        write(json.dumps({"line": line, "at": "09:30:00.000", "event": event, **fields}) + "\n")

    for line, text in enumerate(Path(path).read_text().splitlines(), 1):
        match text.split():
            case [member, "cancel", name]:
                order = orders.pop(name)
                book.cancel(order)
                emit(line, "cancelled", order=name, member=member, qty=order.quantity)
            case [member, side, qty, series, "@", price, flag]:
                name = flag.removeprefix("id=")
                order = orders[name] = (bid if side == "buy" else ask)(series, float(price), int(qty))
                names[order.id] = name
                emit(line, "accepted", order=name, member=member)
                for trade in book.match(order).trades:
                    buy, sell = (name, names[trade.standing_order_id])[:: 1 if side == "buy" else -1]
                    price = f"{trade.fill_price:.2f}"
                    emit(line, "trade", series=series, price=price, qty=trade.fill_quantity, buy=buy, sell=sell)


if __name__ == "__main__":
    main(sys.argv[1])
