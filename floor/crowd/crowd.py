"""The crowd as a whole."""

from typing import Final

from floor.crowd.brokers import Brokers
from floor.crowd.customers import Customers
from floor.crowd.focus import Focus
from floor.crowd.makers import Makers
from floor.crowd.official import Official
from floor.crowd.scene import Scene
from floor.crowd.specialist import Specialist
from floor.crowd.stocks import Stocks
from floor.crowd.turn import Actor, Common, Moves, Turn
from floor.language.statements import SetCrowd
from floor.market.times import MINUTE

BEAT: Final = 200
"""The average time between wakings, in milliseconds."""
REFOCUS_EVERY: Final = 5 * MINUTE


class Crowd:
    """Plain data. It looks at the floor only when it wakes, and changes it only through what it yields."""

    def __init__(self, config: SetCrowd, scene: Scene) -> None:
        self.next_wake = scene.floor.now
        self.common = Common(config, scene)
        self._refocus_at = self.next_wake + REFOCUS_EVERY
        turn = Turn(self.common, scene)
        self._actors: list[Actor] = [
            Official(turn),
            Stocks(turn),
            Specialist(),
            Makers(turn),  # after him, since an order that he executes late leaves them little time to revise
            Brokers(turn),
            Customers(turn),
        ]

    def act(self, scene: Scene) -> Moves:
        """Each statement must be carried out before the next is asked for."""
        floor, common = scene.floor, self.common
        if common.model.survey(floor) or floor.now >= self._refocus_at:
            common.focus = Focus(floor, common.model)
            self._refocus_at = floor.now + REFOCUS_EVERY
        turn = Turn(common, scene)
        self.next_wake = turn.after(BEAT)
        if common.focus.active and floor.phase != "closed":
            for actor in self._actors:
                if actor.wake <= turn.now:
                    yield from actor.act(turn)
