"""What the simulated members share: for the whole day, and for one waking."""

import random
import re
from collections.abc import Iterator
from typing import Final, Protocol, TypeAlias

from floor.crowd.focus import Focus
from floor.crowd.model import Model
from floor.crowd.pace import PACES
from floor.crowd.scene import Scene
from floor.engine.book import Book
from floor.engine.order import Member
from floor.language.statements import SetCrowd, Slip, Statement
from floor.market.orders import Role
from floor.market.prices import Price
from floor.market.times import SECOND

Moves: TypeAlias = Iterator[Statement]

FIRST_ID: Final = 101
"""Lower numbers are left for scripts and people."""
_ID: Final = re.compile(r"([a-z])([0-9]{1,6})")


class Common:
    """Plain data that lasts from one waking to the next."""

    def __init__(self, config: SetCrowd, scene: Scene) -> None:
        floor = scene.floor
        self.dice = random.Random(config.seed)
        self.pace = PACES[config.difficulty or "normal"]
        self.model = Model()
        self.model.survey(floor)
        self.focus = Focus(floor, self.model)
        self.slips_due = {slip: floor.now + self.dice.randint(5, 20) * SECOND for slip in config.slips}
        self.burst_until = 0
        self.news = False
        """Whether the stock is about to jump."""
        self.last_ids: dict[str, int] = {}
        for order_id in (*floor.orders, *floor.strategies.orders, *scene.instructions):
            if match := _ID.fullmatch(order_id):
                self.last_ids[match[1]] = max(self.last_ids.get(match[1], 0), int(match[2]))


class Turn:
    """One waking. It holds the floor, so nobody keeps it."""

    __slots__ = ("common", "dice", "floor", "focus", "now", "pace", "scene")

    def __init__(self, common: Common, scene: Scene) -> None:
        self.common = common
        self.scene = scene
        self.floor = scene.floor
        self.now = scene.floor.now
        self.dice = common.dice
        self.pace = common.pace
        self.focus = common.focus

    # Who is simulated

    def plays(self, member: Member) -> bool:
        return member.name != self.scene.seat or self.scene.autopilot

    def others(self, role: Role) -> list[Member]:
        """The members in a role, apart from the seat."""
        return [m for m in self.floor.members.values() if m.role == role and m.name != self.scene.seat]

    def seated(self, role: Role) -> Member | None:
        member = self.floor.members.get(self.scene.seat or "")
        return member if member and member.role == role else None

    def slips(self, slip: Slip, member: Member) -> bool:
        """Whether a member who has the chance to break this rule takes it. The seat never does."""
        due = self.common.slips_due
        if slip not in due or self.now < due[slip] or member.name == self.scene.seat:
            return False
        due[slip] = self.after(60 * SECOND)
        return True

    # Chance

    def chance(self, probability: float) -> bool:
        return self.dice.random() < probability

    def after(self, gap: float) -> int:
        """A time that is `gap` from now, give or take half."""
        return self.now + int(gap * (0.5 + self.dice.random()))

    def some_book(self) -> Book:
        return self.floor.listing.books[self.focus.pick(self.dice)]

    def hot_books(self) -> list[Book]:
        return [self.floor.listing.books[name] for name in self.focus.hot]

    # Prices and names

    def worth(self, book: Book) -> tuple[float, Price]:
        """A series' model value, and its notch."""
        value = self.common.model.value(self.floor, book)
        return value, self.common.model.notch(self.floor, book, value)

    def new_id(self, letter: str) -> str:
        floor, last_ids = self.floor, self.common.last_ids
        while True:
            last_ids[letter] = max(FIRST_ID, last_ids.get(letter, 0) + 1)
            name = f"{letter}{last_ids[letter]}"
            if not (name in floor.orders or name in floor.strategies.orders or name in self.scene.instructions):
                return name


class Actor(Protocol):
    wake: int
    """It acts at the crowd's first waking from this time on."""

    def act(self, turn: Turn) -> Moves: ...


def lot(book: Book) -> int:
    """Sizes are drawn in contracts, or in round lots of a stock."""
    return 1 if book.series.right else 100
