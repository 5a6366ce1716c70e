"""The manual's picture of the trainer's screen, part of the way through a round."""

import io

from rich.console import Console
from rich.text import Text

from floor.hosting.classroom.leaderboard import entrant
from floor.hosting.classroom.limits import Allowance
from floor.simulation.autopilot import Autopilot
from screens.host.addresses import Invitation
from screens.host.trainer.screen import TrainerScreen
from screens.workspace.themes import Palette
from screens.workspace.widgets.drawable import Box
from tests.host.classes import arrive, host_of, new_class, run_for

PACES = {"Ann": 1, "Bob": 9, "Cy": 2, "Dee": 25, "Eve": 4, "Flo": 14, "Gus": 50, "Hal": 6}
"""The seconds between one look at the screen and the next."""
SCREEN = Box(0, 0, 110, 24)
INVITATION = Invitation("http://192.0.2.7:9999", "ssh -p 2222 NAME@192.0.2.7", only_this_machine=False)


def _class_under_way(folder):
    """The autopilot plays each seat, some more attentively than others."""
    classroom = new_class(folder / "class", "makers-and-news", "fast-market", "--seed", 7, "--code", "blue-heron")
    people = arrive(classroom, *PACES)
    classroom.open()
    seats = [classroom.floors.seat_of(person) for person in people]
    for seat in seats:
        seat.rate = Allowance(1, float("inf"))  # the round is played far faster than the clock
    players = [Autopilot(seat) for seat in seats]
    for second in range(310):
        run_for(classroom, 1)
        for player, pace in zip(players, PACES.values(), strict=True):
            if second % pace == 0:
                player.look()
    return classroom


def trainer_picture(folder):
    classroom = _class_under_way(folder)
    trainer = TrainerScreen(host_of(classroom), INVITATION)
    trainer.board.entrants = {person: entrant(classroom, person) for person in classroom.people}
    lines = [line for layer in trainer.layers(SCREEN).values() for line in layer.lines]
    classroom.close()
    palette = Palette("dark", basic=False)
    console = Console(width=SCREEN.width, record=True, file=io.StringIO(), color_system="truecolor")
    for line in lines:
        console.print(Text.assemble(*((text, palette[roles]) for text, roles in line)), no_wrap=True)
    return console.export_svg(title="floor host").replace("<svg ", '<svg xml:space="preserve" ', 1)
