"""The trainer's screen, by his keys."""

import pyte
import pytest

from floor.hosting.classroom.leaderboard import IDLE_AFTER_SECONDS, entrant
from screens.host.addresses import Invitation
from screens.host.painter import Painter, style_codes
from screens.host.trainer.screen import TrainerScreen
from screens.keyboard.gestures import KeyPressed, PastedText
from screens.workspace.widgets.drawable import Box
from tests.host.classes import connect, host_of, new_class, run_for, send
from tests.host.hosting import ANY_PORTS, ROSTER, needs_ssh, open_ssh, ports_in, roster_in
from tests.terminal.harness import Terminal

INVITATION = Invitation("http://127.0.0.1:9999", "ssh -p 2222 NAME@127.0.0.1", only_this_machine=False)


def as_text(sent, size):
    terminal = pyte.Screen(*size)
    pyte.Stream(terminal).feed(sent)
    return "\n".join(terminal.display)


class Room:
    """A class whose people are all connected, and its trainer."""

    def __init__(self, folder, *options, roster=ROSTER):
        self.classroom = new_class(folder / "class", "--seed", 7, *options, roster=roster)
        self.host = host_of(self.classroom)
        self.host.results.catch_up = lambda: None  # which would start another process
        self.trainer = TrainerScreen(self.host, INVITATION)
        self.links = {person.name: connect(self.host, person) for person in self.classroom.people}

    def keys(self, *keys):
        for key in keys:
            self.trainer.handle(KeyPressed(key))
        return self

    def enter(self, text):
        self.trainer.handle(PastedText(text))
        return self.keys("enter")

    def text(self, size=(120, 36)):
        self.trainer.board.entrants = {person: entrant(self.classroom, person) for person in self.classroom.people}
        screen = Box(0, 0, *size)
        return as_text(Painter(style_codes("dark", "256")).frame(screen, self.trainer.layers(screen)), size)

    def seen_by(self, name):
        screen, link = self.links[name]
        screen.refresh()
        return as_text("".join(link.sent), (120, 36))


@pytest.fixture
def room(tmp_path):
    return Room(tmp_path)


def test_the_lobby_says_how_to_join_and_who_has(room):
    room.links["Bob"][0].close()
    lobby = room.text()
    assert all(words in lobby for words in (INVITATION.url, INVITATION.ssh_command, "● Ann", "○ Bob", "2 of 3 here"))
    assert "secret" not in lobby
    assert "Waiting for the trainer" in room.seen_by("Ann")


def test_the_board_ranks_within_each_role_and_shows_who_needs_help(tmp_path):
    room = Room(tmp_path, roster=ROSTER + "Abe,maker,\n").keys("space")
    classroom = room.classroom
    ann, bob, _, abe = classroom.people
    send(classroom, ann, "auto-quote on")
    for _ in range(3):
        send(classroom, bob, "buy 1 @ 0.051")
    classroom.attendance[abe].last_active -= IDLE_AFTER_SECONDS + 1
    run_for(classroom, 30)

    board = room.text()
    order = [board.index(words) for words in ("Specialists", "1 Cy", "Makers", "1 Ann", "2 Abe", "Brokers", "1 Bob")]
    assert order == sorted(order)
    row = next(line for line in board.splitlines() if "1 Ann" in line)
    assert f" {classroom.floors.seat_of(ann).view.own.score.points} " in row
    assert "1 stuck: Bob" in board
    assert "1 idle: Abe" in board


def test_the_board_says_why_early_scores_are_lower_than_on_peoples_own_screens(room):
    classroom = room.keys("space").classroom
    send(classroom, classroom.people[0], "auto-quote on")
    classroom.attendance[classroom.people[1]].last_active -= IDLE_AFTER_SECONDS + 1
    run_for(classroom, 20)
    assert "1 idle: Bob" in room.text((80, 24))
    assert "capped by the time played. It counts in full from 5 minutes." in room.text((80, 24))
    room.enter("set full-score-after 10s")
    assert "capped" not in room.text((80, 24))


@pytest.mark.parametrize("size", [(120, 36), (160, 45)])
def test_sixty_people_fit_on_a_projector(tmp_path, size):
    room = Room(tmp_path, roster="name\n" + "".join(f"Pupil{number:02}\n" for number in range(60)))
    for page in (room.text(size), room.keys("space").text(size), room.keys("E", "enter", "s").text(size)):
        assert all(f"Pupil{number:02}" in page for number in range(60))


def test_keys_run_the_market(room):
    assert "HALTED" in room.keys("space", "h").seen_by("Ann")
    assert "FAST" in room.keys("h", "f").seen_by("Ann")
    assert "2×" in room.keys(">").seen_by("Ann")
    assert "XYZ is sold" in room.keys("n").enter("XYZ is sold").text()
    assert "The trainer has paused" in room.keys("space").seen_by("Ann")
    assert "stock" not in room.keys("x", "tab", "+", "2").text().splitlines()[-1]


def test_a_message_goes_to_one_person_or_to_all(room):
    room.text()
    room.keys("down", "m").enter("[bold]Hedge\x1b[2J")
    assert "Trainer: [bold]Hedge\ufffd[2J" in room.seen_by("Ann")
    assert "Trainer:" not in room.seen_by("Bob")
    assert "Trainer: Two minutes" in room.keys("M").enter("Two minutes").seen_by("Bob")


def test_he_looks_at_a_seat_as_its_owner_has_it_but_not_at_his_key(room):
    screen, _ = room.links["Ann"]
    screen.shows_key = True
    screen.canvas.handle(PastedText("half a comm"))
    hers = room.seen_by("Ann").splitlines()
    room.text()
    assert room.keys("down", "enter").text().splitlines()[:-1] == hers[:-1]
    assert "ann-secret" in hers[-1]
    assert "ann-secret" not in room.text()
    assert "The seat of Ann" in room.text((80, 24))


def test_one_event_is_explained_on_every_screen_until_he_takes_it_off(room):
    run_for(room.keys("space").classroom, 100)  # until the idle specialist lets a clock run out
    assert "ON EVERY SCREEN" in room.keys("e", "enter").text()
    assert room.classroom.on_show.kind == "violation"
    assert all("What happened" in room.seen_by(name) for name in ("Ann", "Bob", "Cy"))
    assert "What happened" not in room.keys("escape").seen_by("Ann")


def test_a_removed_person_is_told_so(room):
    room.enter("remove bob").seen_by("Bob")
    assert "has removed you" in room.links["Bob"][1].farewell


def test_the_next_round_seats_everyone_again(tmp_path):
    room = Room(tmp_path, "makers-and-news", "fast-market").keys("space", "E", "enter")
    assert "Over. You stand" in room.seen_by("Ann")
    assert "A fast market" in room.keys("N").text()
    assert "Round 2 of 2  Waiting" in room.seen_by("Ann")


@needs_ssh
def test_on_a_real_terminal_he_opens_the_class_and_quits(tmp_path):
    arguments = ("host", *ANY_PORTS, "--roster", roster_in(tmp_path), "--out", tmp_path / "class")
    with Terminal(*arguments, size=(120, 36)) as trainer:
        trainer.wait_for("0 of 3 here")
        with open_ssh(ports_in(trainer.text)[1], "ann", "ann-secret") as ann:
            trainer.wait_for("● Ann")
            trainer.send(" ")
            ann.wait_for("left")
            trainer.wait_for("Makers")
            trainer.send("q\r")
            ann.wait_for("The trainer has stopped the class")
        assert trainer.wait_for_exit() == 0
        assert trainer.restored
        assert b"--resume" in trainer.output
    assert (tmp_path / "class" / "class.html").exists()


def test_one_key_turns_the_api_off_and_on_and_the_header_says_so(room):
    assert "API off" in room.keys("a").text()
    assert not room.classroom.record.api_on
    assert "API off" not in room.keys("a").text()
    assert room.classroom.record.api_on


def test_an_open_exam_with_nobody_in_it_does_not_ask_to_be_opened(tmp_path):
    room = Room(tmp_path, "exam-maker", roster=None)
    assert "A floor starts when its first person comes" in room.keys("space", "h").text()


def test_a_file_that_cannot_be_written_stays_on_the_screen_beside_other_messages(room):
    room.classroom.folder.keys.unlink()
    room.classroom.folder.keys.mkdir()
    shown = " ".join(room.enter("add Dee").text().split())
    assert ("Dee is in the class" in shown, "Floor keeps trying" in shown) == (True, True)


@pytest.mark.parametrize(
    ("burst", "is_text"),
    [("halt", True), ("tell all hello", True), ("Phew, a", True), ("q\n", False), (":halt", False)],
)
def test_a_paste_that_the_terminal_did_not_mark_is_not_taken_for_keys(room, burst, is_text):
    assert room.trainer.is_text(burst) == is_text
