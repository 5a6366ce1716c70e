"""Run by test_trial_role.py, in a copy of Floor that has the trial role."""

import csv

import pytest

from floor import api
from floor.basics.commands import Wait
from floor.hosting.classroom.results import write_results
from floor.hosting.classroom.trainer_commands import carry_out
from tests.host.classes import arrive, new_class, resumed, run_for, send
from tests.reports.sitting import reported
from tests.screens.driver import Screen, live_state


def test_its_rights_hold():
    floor = api.Floor("ise")
    floor.send("list XYZ041015C50\nmember SKIP scalper\nopen")

    (refused,) = floor.send("SKIP quote 50C 1 @ 1.00 / 1 @ 1.20")
    accepted, *_ = floor.send("SKIP buy 1 50C @ 1.00")

    assert "SKIP is a scalper" in refused.reason
    assert not accepted.customer


@pytest.mark.parametrize("venue", ["composite", "ise-2024", "nasdaq"])
def test_its_simulated_members_trade_beside_a_person(venue):
    floor = api.LiveFloor(venue, seat="scalper")
    senders = {event.member for event in floor.send("wait 20s") if event.kind == "accepted"}
    assert (floor.member, senders & {"SKIP", "SLIM"}) == ("SKIP", {"SLIM"})


@pytest.mark.parametrize("size", [(80, 24), (120, 36)])
def test_the_screen_has_its_advice_keys_and_help(size):
    screen = Screen(live_state("--seat", "scalper"), size).run_for(3)

    assert "Take a view." in screen.text()
    assert "b/s scalp" in screen.text()
    assert "Inbox" not in screen.text()
    assert "You are a scalper." in screen.keys("?").text()


def test_the_autopilot_follows_its_advice_and_the_day_gets_its_score(tmp_path):
    options = ("--seat", "scalper", "--venue", "ise", "--autopilot", "--minutes", "1")
    seat = live_state(*options, "--journal", str(tmp_path / "day.floor")).seat
    seat.submit(Wait(60_000))

    result, duty = reported(tmp_path / "day.floor")["files"][0]["session"]["tables"]["score"]

    assert (result["for"], duty["for"], duty["points"]) == ("Result for the risk", "Taking a view", 40)


def test_a_class_seats_grades_and_resumes_it(tmp_path):
    classroom = new_class(tmp_path / "class", "--venue", "ise", roster="name,seat\nAnn,scalper\nBob,maker\n")
    carry_out(classroom, "move Bob scalper")
    ann, _ = arrive(classroom, "Ann", "Bob")
    classroom.open()
    run_for(classroom, 5)
    send(classroom, ann, "buy 1 OCT 50C")
    run_for(classroom, 10)

    write_results(resumed(classroom)[0])

    with classroom.folder.grades.open(encoding="utf-8") as file:
        grades = {row["name"]: (row["round_1_seat"], float(row["score"]) > 0) for row in csv.DictReader(file)}
    assert grades == {"Ann": ("scalper", True), "Bob": ("scalper", False)}
