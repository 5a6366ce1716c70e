"""The crowd as a whole."""

from collections.abc import Iterator

from floor.crowd.scene import Scene
from floor.language.statements import SetCrowd, Statement
from floor.market.times import MIDNIGHT


class Crowd:
    def __init__(self, config: SetCrowd, scene: Scene) -> None:
        self.next_wake = MIDNIGHT

    def act(self, scene: Scene) -> Iterator[Statement]:
        yield from ()
