from floor.basics.commands import NewOrder
from floor.simulation.seats.snapshots import Advice


def advise(view, skill):
    if view.own.account.holdings:
        return []
    return [Advice("flat", "Take a view.", (NewOrder(view.member, "buy", 1, view.books.nearest_the_money()),))]
