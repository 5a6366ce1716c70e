"""A seat in a class is offered only what it can use, and touches none of the host's files."""

import pytest

from floor.basics.files.folders import data_folder
from tests.screens.driver import Screen, class_state, live_state
from tests.seating import market_of

NOT_FOR_A_CLASS = (
    "pause",
    "rewind",
    "course",
    "new day",
    "new-day",
    "restart",
    "R again",
    "same day",
    "another day",
    "end the day",
    "speed",
    "take over",
)


@pytest.fixture
def screen():
    market = market_of(live_state("--minutes", "1", "--difficulty", "calm").seat)
    maker = next(name for name, member in market.exchange.members.items() if member.role == "maker")
    return Screen(class_state(maker, market), (200, 70))


def offered(screen):
    return [words for words in NOT_FOR_A_CLASS if words in screen.text()]


def test_no_key_that_it_cannot_use_is_shown(screen):
    assert offered(screen) == []
    assert offered(screen.keys("?")) == []
    assert offered(screen.keys("escape", "m")) == []
    screen.keys("escape").market.clock.paused = True
    assert "The trainer has stopped the clock" in screen.text()
    screen.market.clock.paused = False
    while screen.market.exchange.phase != "closed":
        screen.market.tick(1_000)
    assert "Debrief" in screen.run_for(0.1).text()
    assert offered(screen) == []
    assert offered(screen.keys("escape")) == []
    assert not (data_folder() / "progress.json").exists()


@pytest.mark.parametrize("key", "p.<>rRDNtO")
def test_the_key_itself_says_whose_it_is(screen, key):
    assert "Only the trainer can do that" in screen.keys(key).text()
    assert not screen.state.dialogs


def test_its_command_history_is_its_own(screen):
    history = data_folder() / "history.txt"
    history.write_text("the host's line\n")
    screen.command("buy 1 @ 0.05")
    assert screen.state.history.lines == ["buy 1 @ 0.05"]
    assert history.read_text() == "the host's line\n"
