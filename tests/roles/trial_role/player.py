from floor.basics.commands import NewOrder
from floor.basics.times import SECOND
from floor.simulation.crowd.players import Player


class Scalpers:
    def __init__(self, wake_up):
        self.wake = wake_up.now

    def act(self, wake_up):
        self.wake = wake_up.now + 5 * SECOND
        for member in filter(wake_up.plays, wake_up.exchange.members.values()):
            if member.role == "scalper":
                yield NewOrder(member.name, "sell", 1, wake_up.series.hot[0])


PLAYER = Player(names=("SKIP", "SLIM"), after_quotes=(Scalpers,))
