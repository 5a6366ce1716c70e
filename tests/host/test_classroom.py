"""Seating, absence, rounds and grades, with no network."""

import csv

import pytest

from floor.basics.errors import InputError
from floor.exchange.language.script import read_script
from floor.hosting.classroom.results import write_class_page, write_results
from floor.hosting.classroom.rounds import round_files
from floor.hosting.classroom.standings import RoundResult, standings
from floor.hosting.classroom.trainer_commands import carry_out
from floor.simulation.market.journal import Journal, latest_journal
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.runner import replay
from keymaps.loader import default_labels
from tests.host.classes import arrive, new_class, run_for, run_until_a_task_is_set, send
from tests.host.hosting import ROSTER


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "class"


def places(classroom):
    return {member: (place.floor_number, place.role) for member, place in classroom.record.places.items()}


def test_by_default_all_share_one_floor_and_the_crowd_fills_the_other_roles(folder):
    classroom = new_class(folder)
    ann, bob = arrive(classroom, "Ann", "Bob")
    classroom.open()
    run_for(classroom, 5)
    assert places(classroom) == {"ANN": (1, "maker"), "BOB": (1, "maker")}
    view = classroom.floors.seat_of(ann).view
    assert view.exchange.members["SPEC"] == "specialist"
    assert (view.scope, view.own.auto_quote.on, view.books.quoted_series()) == ("own", False, [])

    market = view.books.market(view.books.nearest_the_money()).shown
    send(classroom, ann, f"quote - / 7 @ {(market.ask - 500) / 10_000:.2f}")
    send(classroom, bob, f"buy 7 @ {(market.ask - 500) / 10_000:.2f}")
    assert [event.kind for event in classroom.floors.of(ann).market.log if getattr(event, "member", "") == "BOB"]


def test_each_floor_of_a_split_class_has_a_specialist_and_the_same_day(folder):
    classroom = new_class(folder, "--per-floor", 2, roster="name,seat\nA,\nB,broker\nC,specialist\nD,\nE,\n")
    assert places(classroom) == {
        "C": (1, "specialist"), "A": (1, "maker"), "B": (2, "broker"), "D": (2, "specialist"), "E": (3, "specialist"),
    }  # fmt: skip
    c, d, e = arrive(classroom, "C", "D", "E")
    classroom.open()
    send(classroom, d, "auto-quote on")
    run_for(classroom, 60)
    paths = [classroom.floors.seat_of(person).view.world.recent_prices("XYZ") for person in (c, d, e)]
    assert paths[0] == paths[1] == paths[2]
    assert len(set(paths[0])) > 2


def test_two_specialists_on_one_floor_are_refused_before_anything_is_written(folder):
    with pytest.raises(InputError, match="A and B are both the specialist of floor 1"):
        new_class(folder, roster="name,seat\nA,specialist\nB,specialist\n")
    assert not folder.exists()


def test_a_folder_is_never_used_for_two_classes(folder):
    new_class(folder)
    with pytest.raises(InputError, match="--resume"):
        new_class(folder)


def test_a_dropped_link_pulls_quotes_and_keeps_orders(folder):
    classroom = new_class(folder, roster=ROSTER)
    (ann,) = arrive(classroom, "Ann")
    classroom.open()
    send(classroom, ann, "buy 3 @ 0.05")
    send(classroom, ann, "auto-quote on")
    run_for(classroom, 3)
    seat = classroom.floors.seat_of(ann)
    assert seat.view.books.quoted_series()

    classroom.depart(ann)
    run_for(classroom, 5)
    classroom.arrive(ann)
    assert classroom.floors.seat_of(ann) is seat
    assert (seat.view.books.quoted_series(), [order.id for order in seat.view.orders.own()]) == ([], ["ann:1"])


def test_the_crowd_stands_in_for_an_absent_specialist_and_earns_him_nothing(folder):
    classroom = new_class(folder, "--seed", 3, roster=ROSTER)
    cy = classroom.enrolment.person_named("Cy")
    classroom.open()
    run_for(classroom, 90)
    view = classroom.floors.seat_of(cy).view
    assert len(view.books.quoted_series()) > 30
    assert (list(view.events.violations), classroom.result_so_far(cy).score) == ([], 0)

    classroom.arrive(cy)
    run_for(classroom, 60)
    assert any(violation.member == "CY" for violation in view.events.violations)  # the post is his again


def test_nothing_is_sent_while_the_clock_is_stopped(folder):
    classroom = new_class(folder, roster=ROSTER)
    (ann,) = arrive(classroom, "Ann")
    for command in ("open", "pause"):
        if classroom.stage != "running":
            with pytest.raises(InputError, match="the clock is stopped"):
                send(classroom, ann, "buy 1")
        carry_out(classroom, command)
    with pytest.raises(InputError, match="the clock is stopped"):
        send(classroom, ann, "buy 1")


def test_the_trainer_moves_people_and_removes_them(folder):
    classroom = new_class(folder, roster=ROSTER)
    ann, bob, cy = arrive(classroom, "Ann", "Bob", "Cy")
    carry_out(classroom, "move ann specialist")
    assert [classroom.floors.seat_of(person).view.role for person in (ann, cy)] == ["specialist", "maker"]

    classroom.open()
    send(classroom, bob, "buy 1 @ 0.05")
    first_floor = classroom.floors.of(bob).market
    carry_out(classroom, "move bob floor 2")
    assert "bob:1" not in first_floor.exchange.orders
    assert classroom.floors.of(bob).market is not first_floor
    assert "next round" in carry_out(classroom, "move cy broker")

    carry_out(classroom, "remove Cy")
    assert classroom.enrolment.holder_of("cy-secret") is None
    with pytest.raises(InputError, match="removed you"):
        classroom.floors.seat_of(cy)
    carry_out(classroom, "add cy")
    assert classroom.enrolment.holder_of("cy-secret") is cy
    assert send(classroom, cy, "buy 1 @ 0.05")[0].kind == "accepted"


def test_the_trainer_runs_the_market_on_every_floor(folder):
    classroom = new_class(folder, "--per-floor", 1, "--seed", 3)
    people = arrive(classroom, "Ann", "Bob")
    with pytest.raises(InputError, match="Open the round first"):
        carry_out(classroom, "halt")
    for line in ("open", "fast on", "news XYZ wins an order stock=+2", "stock +1", "volatility +5", "speed 2"):
        carry_out(classroom, line)
    run_for(classroom, 3)
    carry_out(classroom, "halt")
    for view in (classroom.floors.seat_of(person).view for person in people):
        assert (view.phase, view.exchange.fast, view.playback.speed) == ("halted", True, 2)
        assert "XYZ wins an order" in [item.headline for item in view.world.news]
        assert 2.7 < (view.world.recent_prices("XYZ")[-1] - view.world.opening_price("XYZ")) / 10_000 < 3.3
    carry_out(classroom, "open")
    assert classroom.floors.seat_of(people[0]).view.phase == "trading"


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("hlat", "Did you mean 'halt'"),
        ("end it all", "write it as: end"),
        ("speed 60", "write it as: speed"),
        ("tell anne hello", "Did you mean 'ANN'"),
        ("tell all", "write it as: tell"),
        ("stock up", "'up'"),
        ("move ann", "write it as: move"),
        ("next", "not over"),
    ],
)
def test_a_trainers_slip_is_explained(folder, line, fault):
    classroom = new_class(folder, roster=ROSTER)
    classroom.open()
    with pytest.raises(InputError, match=fault):
        carry_out(classroom, line)


def test_a_drill_gives_each_his_own_floor_and_a_journal_that_grades_the_same(folder):
    classroom = new_class(folder, "exam-maker")
    ann, bob = arrive(classroom, "Ann", "Bob")
    classroom.open()
    run_until_a_task_is_set(classroom)
    send(classroom, ann, "quote 50C 10 @ 2.00 / 10 @ 2.20")
    run_for(classroom, 5)
    classroom.end_round()
    scores = [classroom.record.results[0][person.member].score for person in (ann, bob)]
    assert scores[0] > scores[1] == 0

    journal = read_script(classroom.folder.files_of(0, 1).journal)
    assert 'trainee "Ann"' in classroom.floors.of(ann).market.journal.text
    assert Seat.solo(replay(journal)).debrief().score.points == scores[0]


def test_rounds_follow_each_other_and_the_grades_hold_them_all(folder):
    classroom = new_class(folder, "--rounds", 2, "--minutes", 1, "--per-floor", 2, roster="name\n=Ann\nBob\n")
    people = arrive(classroom, "=Ann", "Bob")
    for _ in range(2):
        classroom.open()
        for person in people:
            send(classroom, person, "auto-quote on")
        run_for(classroom, 61)
        assert classroom.floors.all_over
        classroom.end_round()
        if not classroom.record.is_last_round:
            classroom.next_round()
    write_results(classroom)
    rows = {row["name"]: row for row in csv.DictReader(classroom.folder.grades.read_text().splitlines())}
    ann = rows["'=Ann"]
    assert (ann["round_1_seat"], ann["round_2_seat"]) == ("specialist", "maker")
    assert float(ann["score"]) == (int(ann["round_1_score"]) + int(ann["round_2_score"])) / 2 > 0
    assert classroom.record.rounds[0].text != classroom.record.rounds[1].text


def test_one_lucky_round_does_not_win(folder):
    lucky, steady, absent = people = arrive(new_class(folder), "Lucky", "Steady", "Absent")

    def result(score, profit):
        return RoundResult(1, "maker", score, profit, 0)

    rounds = [
        {"LUCKY": result(100, 10**12), "STEADY": result(70, 5), "ABSENT": result(95, 0)},
        {"LUCKY": result(20, 0), "STEADY": result(70, 5)},
    ]
    order = [(one.rank, one.person, one.mean_score) for one in standings(people, rounds)]
    assert order == [(1, steady, 70), (2, lucky, 60), (3, absent, 47.5)]


@pytest.mark.parametrize("name", ["makers-and-news", "brokers-and-specialists", "fast-market"])
def test_each_shipped_round_plays_to_its_close(folder, name):
    assert name in round_files()
    classroom = new_class(folder, name, "--seed", 5)
    people = arrive(classroom, "Ann", "Bob", "Cy")
    classroom.open()
    market = classroom.floors[1].market
    classroom.floors[1].run_until(market.state.closes_at)
    assert classroom.floors.all_over
    assert [event for event in market.log if event.kind == "rejected" and event.member is None] == []

    roles = [classroom.floors.seat_of(person).view.role for person in people]
    halts = [event for event in market.log if event.kind == "phase" and event.phase == "halted"]
    assert (roles, len(halts)) == {
        "makers-and-news": (["maker"] * 3, 0),
        "brokers-and-specialists": (["specialist", "broker", "broker"], 0),
        "fast-market": (["specialist", "maker", "broker"], 1),
    }[name]


def test_hosting_leaves_the_trainers_own_day_as_the_one_to_resume(tmp_path):
    own = Journal().keep_at(tmp_path / "own.floor")
    own.close()
    arrive(new_class(tmp_path / "class"), "Ann")
    assert latest_journal() == own.path


def test_the_class_page_has_each_rounds_score_and_leaves_the_rest_to_the_csv(tmp_path):
    classroom = new_class(tmp_path / "class")
    arrive(classroom, "Ann")
    arrive(classroom, "Evelyn")
    classroom.open()
    classroom.floors[1].run_until(classroom.floors[1].market.exchange.now + 5_000)
    classroom.end_round()
    classroom.enrolment.remove(classroom.enrolment.person_named("Evelyn"))
    write_class_page(classroom.folder, write_results(classroom), default_labels())
    page = classroom.folder.page.read_text(encoding="utf-8")
    assert "Round 1 score" in page
    assert "Round 1 floor" not in page
    assert (page.count(">Ann<"), page.count("Evelyn")) == (2, 0)  # in the grades and the worst moments


def test_someone_who_cannot_be_added_again_stays_removed(folder):
    classroom = new_class(folder, roster="name,seat\nAnn,specialist\nBo,maker\n")
    carry_out(classroom, "remove ann")
    carry_out(classroom, "move bo specialist")
    with pytest.raises(InputError, match="both the specialist"):
        carry_out(classroom, "add ann")
    assert [person.member for person in classroom.people] == list(classroom.record.places) == ["BO"]
