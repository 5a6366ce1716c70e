"""A seat's view: the only thing that a front end reads."""

from functools import cached_property

from floor.basics.advice_levels import AdviceLevel
from floor.basics.commands import Venue
from floor.basics.editions import role_in_force
from floor.basics.events import Event
from floor.basics.orders import Phase
from floor.basics.roles import Role, RoleRights, part_of
from floor.exchange.language.statements import Operator, SkillName
from floor.simulation.seats.book_view import BookView
from floor.simulation.seats.days_view import DaysView
from floor.simulation.seats.event_lists import EventLists
from floor.simulation.seats.market_view import ExchangeView, WorldView
from floor.simulation.seats.order_view import OrdersView
from floor.simulation.seats.own_view import OwnView
from floor.simulation.seats.pictures_view import PicturesView
from floor.simulation.seats.playback_view import HistoryView, PlaybackView
from floor.simulation.seats.role_screen import NO_ROLE, RoleScreen
from floor.simulation.seats.skills import COMPETENT, SKILLS, Skill
from floor.simulation.seats.snapshots import Advice
from floor.simulation.seats.ticket_view import TicketView
from floor.simulation.seats.viewpoint import Viewpoint
from floor.simulation.seats.work_view import WorkView


class SeatView:
    """A market as one seat may see it, always as it stands now. Nothing here changes the market.

    The view stays valid across a rewind. `books` and `orders` do not, so ask for them each time.
    """

    def __init__(self, viewpoint: Viewpoint) -> None:
        self.scope = viewpoint.scope
        self.runs_the_market = viewpoint.runs_the_market
        self.exchange = ExchangeView(viewpoint)
        self.world = WorldView(viewpoint)
        self.days = DaysView(viewpoint)
        self.own = OwnView(viewpoint)
        self.pictures = PicturesView(viewpoint, self.own)
        self.work = WorkView(viewpoint)
        self.playback = PlaybackView(viewpoint)
        self.history = HistoryView(viewpoint)
        self.ticket = TicketView(viewpoint)
        self._at = viewpoint
        self._advice_as_of: tuple[tuple[int, int], tuple[Advice, ...]] | None = None
        self._event_lists: tuple[str | None, EventLists] | None = None

    @property
    def changes(self) -> int:
        """A count that rises whenever anything but the time has changed."""
        return self._at.market.changes

    @property
    def venue(self) -> Venue:
        return self._at.exchange.venue

    @property
    def now(self) -> int:
        return self._at.exchange.now

    @property
    def phase(self) -> Phase:
        return self._at.exchange.phase

    @property
    def books(self) -> BookView:
        return BookView(self._at.exchange, self._at.visibility)

    @property
    def orders(self) -> OrdersView:
        return OrdersView(self._at.exchange, self._at.visibility)

    @property
    def events(self) -> EventLists:
        if self._event_lists is None or self._event_lists[0] != self.member:
            self._event_lists = self.member, EventLists(self._at.market)
        lists = self._event_lists[1]
        lists.catch_up(self._at.visibility)
        return lists

    def seen(self, events: list[Event]) -> list[Event]:
        """These events as the member learns of them, without the ones that are hidden from this seat."""
        return self._at.visibility.events(events)

    # Who sits here

    @property
    def seated_as(self) -> str | None:
        """The member that the seat has been given, if it has one."""
        return self._at.seat.member

    @property
    def member(self) -> str | None:
        """The member whom the person plays. Where a script does not say, it is the specialist, or else the first."""
        return self._at.member

    @property
    def sender(self) -> str:
        """The name to put on this seat's commands: `member`, or an empty string while the floor has nobody on it."""
        return self._at.member or ""

    @property
    def operator(self) -> Operator:
        return self._at.seat.operator

    @property
    def autopilot(self) -> SkillName | None:
        """The skill of the autopilot, while it has the seat."""
        seat = self._at.seat
        return (seat.autopilot_skill or COMPETENT.name) if seat.operator == "autopilot" else None

    @property
    def role(self) -> Role | None:
        return member.role if (member := self._at.membership) else None

    @property
    def role_name(self) -> str:
        """What this venue calls the member's role."""
        return role_in_force(self.role or "", self.exchange.settings)

    @property
    def rights(self) -> RoleRights:
        return self._at.rights

    @property
    def screen(self) -> RoleScreen:
        """What the member's role needs of a front end on this venue."""
        screen: RoleScreen = part_of(self.role, "screen").SCREEN if self.role else NO_ROLE
        if screen.without_manual_handling and not self.exchange.has_manual_handling:
            return screen._replace(prompts=screen.without_manual_handling)
        return screen

    # Help

    @property
    def has_advice(self) -> bool:
        """Whether the level of help can be changed now. A drill has no advice, nor has a journal being watched."""
        is_a_day = self.world.difficulty is not None or self._at.record is not None
        is_watched = self.playback.watching and self.playback.scripted
        return is_a_day and not (self._at.seat.drill.tasks or is_watched or self.playback.over)

    @property
    def advice_level(self) -> AdviceLevel:
        return self._at.seat.advice.level

    @property
    def most_advice_used(self) -> AdviceLevel:
        return self._at.seat.advice.most

    @property
    def is_coached(self) -> bool:
        """Whether a front end may say or suggest what to do."""
        return self.advice_level == "coach"

    @property
    def coaching(self) -> tuple[Advice, ...]:
        """The advice that the person may see, or that a key may follow. There is none below the `coach` level."""
        return self.all_advice if self.is_coached else ()

    @property
    def advice(self) -> Advice | None:
        """The most pressing piece of `coaching`, if there is any."""
        return next(iter(self.coaching), None)

    @property
    def all_advice(self) -> tuple[Advice, ...]:
        """What a good member would do now, most pressing first. There is advice only while a scored day is open.

        While the autopilot plays, this is what it means to do. A front end reads `coaching` instead.
        """
        as_of = self.changes, self.now
        if self._advice_as_of is None or self._advice_as_of[0] != as_of:
            self._advice_as_of = as_of, self.advice_of(SKILLS[self.autopilot or COMPETENT.name])
        return self._advice_as_of[1]

    def advice_of(self, skill: Skill) -> tuple[Advice, ...]:
        """What a player of this skill would do now, most pressing first."""
        record = None if self._at.seat.drill.tasks or self.phase == "closed" else self._at.record
        return tuple(part_of(record.role, "advice").advise(self._as_on_a_real_floor, skill)) if record else ()

    @cached_property
    def _as_on_a_real_floor(self) -> "SeatView":
        """This seat with the `own` scope, so that advice never rests on what the member could not know."""
        view = SeatView(Viewpoint(self._at.market, self._at.seat_number, "own", runs_the_market=False))
        view.own = self.own  # the same in either scope, and costly to work out twice
        return view
