from floor.basics.times import MINUTE, SECOND, START_OF_DAY
from floor.exchange.language.printer import to_line
from floor.simulation.market import history
from floor.simulation.market.journal import THIS_RELEASE
from tests.seating import market_of
from tests.training.post import (
    TWO_TASKS,
    at_task,
    enter,
    let_pass,
    live_day,
    logged,
    outcomes,
    playing,
    replayed,
    story,
    to_next_task,
)


def rewind_to_violation(seat):
    seat.rewind(market_of(seat).before(logged(market_of(seat), "violation")[-1]))


def test_a_missed_deadline_is_rewound_to_ten_seconds_before():
    seat = at_task(TWO_TASKS)
    let_pass(seat, 41)
    rewind_to_violation(seat)
    assert (market_of(seat).exchange.now, seat.view.playback.paused) == (START_OF_DAY + 20 * SECOND, True)
    assert (outcomes(market_of(seat)), logged(market_of(seat), "violation")) == ([None], [])

    enter(seat, "display c1")
    enter(to_next_task(seat), "display c2")
    assert (
        market_of(seat).state.seating.first.drill.score().points
        == replayed(seat).state.seating.first.drill.score().points
        == 95
    )


def test_a_wrong_command_is_rewound_to_just_before_it():
    seat = live_day("ACME buy 10 50C @ 2.05 id=c1")
    enter(seat, "wait 5s", "display c1", "sign-off", "wait 5s")
    rewind_to_violation(seat)
    assert market_of(seat).exchange.now == START_OF_DAY + 5 * SECOND
    assert market_of(seat).exchange.members["SPEC"].signed_on
    assert len(logged(market_of(seat), "displayed")) == 1


def test_a_rewind_starts_a_journal_that_names_its_parent_and_leaves_it_whole():
    seat = live_day("ACME buy 10 50C @ 2.05 id=c1")
    enter(seat, "wait 5s", "ship c1", "wait 5s")
    parent = market_of(seat).journal.path
    abandoned = parent.read_text()
    seat.rewind(market_of(seat).history.moment_at(START_OF_DAY + SECOND))
    enter(seat, "display c1")

    child = market_of(seat).journal.path.read_text()
    assert child.splitlines()[:4] == ["journal 3", to_line(THIS_RELEASE), 'trainee "Ada"', f'parent "{parent.name}"']
    assert ("ship c1" in abandoned, "ship c1" in child) == (True, False)
    assert parent.read_text() == abandoned
    assert story(replayed(seat)) == story(market_of(seat))


def test_a_hint_stays_paid_for_and_every_rewind_counts():
    seat = at_task(TWO_TASKS)
    let_pass(seat, 5)
    seat.hint()
    seat.rewind(market_of(seat).history.moment_at(START_OF_DAY + 2 * SECOND))
    seat.rewind(market_of(seat).history.moment_at(START_OF_DAY + SECOND))
    assert replayed(seat).state.seating.first.drill.used == {"hint": 1, "rewind": 2}


def test_a_rewind_goes_no_further_back_than_the_set_up():
    seat = live_day()
    enter(seat, "wait 5s")
    seat.rewind(market_of(seat).history.moment_at(0))
    assert (market_of(seat).exchange.now, market_of(seat).exchange.phase) == (START_OF_DAY, "trading")


def test_a_demo_rewound_into_a_wait_plays_on_from_there():
    seat = playing('say "Watch."\nACME buy 10 50C @ 2.05 id=c1\nwait 1m\nSPEC display c1')
    to_next_task(seat)
    whole = story(market_of(seat))
    rewind_to_violation(seat)
    assert logged(market_of(seat), "displayed") == []
    assert story(to_next_task(seat)._market) == whole


def test_the_crowd_does_the_same_again_after_a_rewind(monkeypatch):
    monkeypatch.setattr(history, "COMMANDS_BETWEEN_CHECKPOINTS", 20)
    seat = live_day("crowd fast seed=3\nauto-quote on")
    enter(seat, "wait 3m")
    first = story(market_of(seat))
    assert logged(market_of(seat), "trade")
    assert len(market_of(seat).history.checkpoints) > 2

    seat.rewind(market_of(seat).history.moment_at(START_OF_DAY + 2 * MINUTE))
    assert len(story(market_of(seat))) < len(first)
    let_pass(seat, 60)
    assert story(market_of(seat)) == story(replayed(seat)) == first


def test_a_late_rewind_replays_only_from_a_recent_checkpoint(monkeypatch):
    monkeypatch.setattr(history, "COMMANDS_BETWEEN_CHECKPOINTS", 10)
    seat = live_day()
    for _ in range(1_000):
        enter(seat, "MM1 quote 50C 5 @ 1.90 / 5 @ 2.30", "wait 1s")
    past = market_of(seat).history
    assert len(past.checkpoints) == history.MOST_CHECKPOINTS
    _, again = past.back_to(past.moment_at(market_of(seat).exchange.now - MINUTE))
    assert len(again) <= 10
