"""A class that plays several days."""

import shutil

from floor.basics.times import MIDNIGHT, SECOND, START_OF_DAY
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.record import ClassFolder
from floor.hosting.classroom.trainer_commands import carry_out
from tests.host.classes import arrive, new_class, resumed, run_for, send

ROUND = """
venue ise
date 2004-10-14
set day-length 10m
list XYZ041015C45 XYZ041015C50
member SPEC specialist
member ACME broker
underlying XYZ 50.00 / 50.02
SPEC quote 45C 20 @ 4.90 / 20 @ 5.10
SPEC quote 50C 20 @ 0.30 / 20 @ 0.40
open
closes-at 09:30:05
crowd calm
"""


def a_class(tmp_path, *options, more=""):
    (tmp_path / "round.floor").write_text(ROUND + more)
    classroom = new_class(tmp_path / "class", tmp_path / "round.floor", "--seed", 5, *options, roster="name\nAnn\n")
    (ann,) = arrive(classroom, "Ann")
    classroom.open()
    run_for(classroom, 1)
    send(classroom, ann, "buy 2 45C")
    return classroom, ann


def test_the_round_goes_through_its_nights_and_ends_after_the_last_clearing(tmp_path):
    classroom, ann = a_class(tmp_path, "--days", 2)
    view = classroom.floors.seat_of(ann).view
    run_for(classroom, 6)
    assert (view.phase, classroom.floors.all_over, classroom.floors[1].millis_left) == ("closed", False, 18 * SECOND)
    classroom.pause()
    send(classroom, ann, "exercise 1 45C")  # the trainer may stop the clock to give more time for notices
    classroom.floors.set_clocks(paused=False)
    run_for(classroom, 18)
    assert (view.now, view.phase, view.own.position("XYZ")) == (MIDNIGHT + START_OF_DAY, "trading", 100)
    run_for(classroom, 25)
    assert (classroom.floors.all_over, view.own.position("XYZ")) == (True, 200)


def test_a_killed_host_comes_back_on_the_second_day_with_the_same_crowd(tmp_path):
    classroom, _ = a_class(tmp_path, "--days", 3)
    run_for(classroom, 26)
    shutil.copytree(classroom.folder.path, tmp_path / "copy")
    again, notices = resumed(Classroom(classroom.record, ClassFolder(tmp_path / "copy")))
    again.floors.set_clocks(paused=False)
    for one in (classroom, again):
        run_for(one, 26)
    assert notices == []
    assert again.floors[1].market.log == classroom.floors[1].market.log
    assert again.floors[1].overview.days.number == 3


def test_the_trainers_end_clears_today_and_plays_no_more(tmp_path):
    classroom, ann = a_class(tmp_path, "--days", 3)
    carry_out(classroom, "end")
    view = classroom.floors.seat_of(ann).view
    assert (classroom.stage, view.days.number, view.days.is_cleared) == ("over", 1, True)
    assert "\nscored " in classroom.floors[1].market.journal.text


def test_a_round_that_has_its_own_next_day_does_not_end_at_its_first_close(tmp_path):
    classroom, _ = a_class(tmp_path, more='wait 3s\nclose\nwait 2s\nnext-day\nwait 1s\nnews "Good morning"\n')
    run_for(classroom, 6)
    overview = classroom.floors[1].overview
    assert (overview.days.number, overview.phase) == (2, "trading")
    assert "Good morning" in [item.headline for item in overview.world.news]
