import pytest

from floor.basics.errors import InputError
from floor.basics.times import START_OF_DAY
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from screens.cli.main import main
from tests.reports.sitting import QUIET, Trainee, class_rows, printed

AIDS = {
    "hint": lambda seat: seat.hint(),
    "pause": lambda seat: seat.toggle_pause(),
    "step": lambda seat: seat.step(),
    "speed": lambda seat: seat.change_speed(-1),
    "rewind": lambda seat: seat.rewind(seat.view.history.start),
    "wait": lambda seat: seat.submit(parse_line("wait 5s")),
}


@pytest.fixture
def examinee(drill, folder):
    return Trainee(drill, folder / "ann.floor", "Ann", "--exam")


@pytest.mark.parametrize("aid", AIDS)
@pytest.mark.parametrize("after", [(), ("restart",), ("resume",), ("resume", "restart")])
def test_the_seat_refuses_every_aid(aid, after, examinee):
    for move in after:
        getattr(examinee, move)()
    with pytest.raises(InputError, match="in an exam"):
        AIDS[aid](examinee.to_next_task().seat)
    assert "\nexam\n" in examinee.quit().read_text()


def test_a_finished_exam_cannot_be_rewound(examinee):
    journal = examinee.pass_quiet_drill()
    with pytest.raises(InputError, match="in an exam"):
        AIDS["rewind"](examinee.resume(journal).seat)


def test_suspending_the_program_buys_no_time(examinee):
    seat = examinee.to_next_task().seat
    seat.set_paused(True)
    seat.tick(20_000)
    assert (seat.view.playback.paused, seat.view.now) == (False, START_OF_DAY + 20_000)
    seat.tick(3_600_000)
    assert [task.passed for task in seat.debrief().tasks] == [False, None]


def test_a_resumed_exam_starts_with_the_first_command(examinee):
    examinee.to_next_task().resume()
    assert examinee.state.playback.paused
    assert not examinee.type("buy 1 50C @ 0.10").state.playback.paused


def test_a_handout_gives_no_answer_away_and_needs_no_venue_file(drill, folder, tmp_path):
    drill.with_name("strict.toml").write_text('extends = "amex"\n[settings]\ndisplay-limit = "15s"\n')
    drill.write_text(QUIET.replace("venue amex", "venue strict.toml") + 'mistake shipped "Display it."\n')
    text = printed("handout", drill)
    assert not any(word in text for word in ("solution", "mistake", "expect", "so display it", ".toml"))
    assert parse_script(text).tasks[0].hints
    (tmp_path / "handout.floor").write_text(text)
    Trainee(tmp_path / "handout.floor", folder / "ann.floor", "Ann").pass_quiet_drill()
    assert class_rows(folder, drill)["Ann"]["score"] == 100


def test_an_exams_handout_has_no_hints_and_is_always_an_exam(drill, folder, tmp_path):
    text = printed("handout", drill, "--exam")
    assert "hint" not in text
    (tmp_path / "handout.floor").write_text(text)
    Trainee(tmp_path / "handout.floor", folder / "ann.floor", "Ann").pass_quiet_drill()
    assert class_rows(folder, drill, "--exam")["Ann"]["score"] == 100


@pytest.mark.parametrize(
    ("text", "status", "said"),
    [
        ('extends = "amex"\n[settings]\ndisplay-limit = "15s"', 0, "(a venue)"),
        ('extends = "amex"\n[settings]\ndisplay-limt = "15s"', 2, "own.toml:3"),
        ('extends = "vim"\nbuy = "f5"', 0, "(a keymap)"),
        ('buy = "f5"', 0, "(a keymap)"),
        ('[keys]\nbuy = "s"', 2, "is given to both"),
        ("[keys", 2, "own.toml"),
    ],
)
def test_check_takes_venue_files_and_keymaps(text, status, said, write, capsys):
    assert main(["check", write("own.toml", text)]) == status
    assert said in "".join(capsys.readouterr())
