"""Rivals in a class: only someone who has a floor to themselves has them."""

from floor.exchange.language import statements as s
from tests.host.classes import arrive, new_class, resumed, run_for
from tests.rivals.days import hold_the_rivals, lines_of

DAY = ("--seat", "trader", "--venue", "ise", "--minutes", "1", "--seed", "7")


def test_floors_of_one_share_their_rivals_and_the_round_waits_for_them(tmp_path, monkeypatch):
    held = hold_the_rivals(monkeypatch)
    classroom = new_class(tmp_path / "class", *DAY, "--per-floor", "1")
    ann, _ = arrive(classroom, "Ann", "Bob")
    classroom.open()
    run_for(classroom, 61)
    assert held.openings[0] == held.openings[1]
    assert not classroom.floors.all_over
    held.have_finished = True
    run_for(classroom, 1)
    assert classroom.floors.all_over
    classroom.end_round()
    score = classroom.floors.seat_of(ann).view.own.score
    assert "scores 92" in score.parts[0].note
    assert classroom.floors.seat_of(ann).rivals_opening is None

    again, notices = resumed(classroom)
    assert (notices, len(held.openings)) == ([], 2)
    assert again.floors.seat_of(again.enrolment.person_named("Ann")).view.own.score == score


def test_the_only_person_in_a_class_has_them_even_if_the_round_is_ended_early(tmp_path, monkeypatch):
    hold_the_rivals(monkeypatch)
    classroom = new_class(tmp_path / "class", *DAY)
    (ann,) = arrive(classroom, "Ann")
    classroom.open()
    run_for(classroom, 5)
    classroom.end_round()
    assert [line.seat for line in lines_of(s.Rival, classroom.floors.of(ann).market.journal.text)] == ["ANN"] * 3


def test_a_floor_that_comes_to_be_shared_has_the_fixed_par(tmp_path, monkeypatch):
    hold_the_rivals(monkeypatch)
    classroom = new_class(tmp_path / "class", *DAY)
    (ann,) = arrive(classroom, "Ann")
    classroom.open()
    run_for(classroom, 5)
    arrive(classroom, "Bob")
    run_for(classroom, 56)
    assert classroom.floors.all_over
    assert "fixed par" in classroom.floors.seat_of(ann).view.own.score.parts[0].note
