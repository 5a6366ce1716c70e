import errno
import os

import pytest

from floor.basics.commands import NewOrder
from floor.basics.errors import InputError
from floor.basics.prices import DOLLAR
from floor.basics.times import START_OF_DAY
from floor.simulation.market.journal import Journal, journal_folder, latest_journal
from tests.seating import market_of
from tests.training.post import enter, live_day, logged, replayed, story


def failing(code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    return fail


def test_a_command_is_on_disk_as_soon_as_it_is_sent():
    seat = live_day()
    enter(seat, "wait 250ms", "ACME buy 10 50C @ 2.05 id=c1")
    assert "at 09:30:00.250\nACME buy 10 50C @ 2.05 id=c1\n" in market_of(seat).journal.path.read_text()


def test_it_spells_out_the_venues_settings():
    assert "display-limit" in live_day()._market.journal.text


def test_it_never_overwrites_a_file(tmp_path):
    path = tmp_path / "mine.floor"
    path.write_text("precious")
    with pytest.raises(InputError, match="never overwrites"):
        Journal().keep_at(path)
    assert Journal().keep_at(path, or_beside=True).path.name == "mine-2.floor"
    assert path.read_text() == "precious"


def test_floors_started_together_get_a_journal_each():
    assert len({Journal().keep_at().path for _ in range(3)}) == 3


def test_the_latest_journal_is_the_one_last_written():
    with pytest.raises(InputError, match="no journal"):
        latest_journal()
    older, newer = (Journal().keep_at(journal_folder() / name).path for name in ("b.floor", "a.floor"))
    os.utime(older, (0, 0))
    assert latest_journal() == newer


def test_a_full_disk_is_reported_and_the_journal_catches_up(monkeypatch):
    seat, write = live_day(), os.write
    journal = market_of(seat).journal

    def room_for_five_bytes(descriptor, data):
        disk.setattr(os, "write", failing(errno.ENOSPC))
        return write(descriptor, data[:5])

    with monkeypatch.context() as disk:
        disk.setattr(os, "write", room_for_five_bytes)
        enter(seat, "ACME buy 10 50C @ 2.05 id=c1", "display c1")
    assert "no space left" in journal.trouble.lower()
    assert journal.path.read_text().endswith("\nACME ")

    enter(seat, "wait 1s")
    assert journal.trouble is None
    assert len(logged(market_of(seat), "displayed")) == 1
    assert story(replayed(seat)) == story(market_of(seat))


def test_in_a_read_only_folder_the_day_goes_on_and_can_be_rewound(monkeypatch):
    with monkeypatch.context() as disk:
        disk.setattr(os, "open", failing(errno.EROFS))
        seat = live_day()
        enter(seat, "wait 5s", "ACME buy 10 50C")
        assert len(logged(market_of(seat), "trade")) == 1
        seat.rewind(market_of(seat).history.moment_at(START_OF_DAY))
    assert logged(market_of(seat), "trade") == []
    assert market_of(seat).journal.trouble.startswith("No journal is being kept")


def test_a_file_in_the_folders_place_is_left_alone(tmp_path):
    (tmp_path / "taken").write_text("precious")
    assert "No journal is being kept" in Journal().keep_at(tmp_path / "taken" / "day.floor").trouble
    assert (tmp_path / "taken").read_text() == "precious"


def test_what_a_journal_could_not_read_back_is_refused():
    seat = live_day()
    with pytest.raises(InputError, match="at most 9 digits"):
        seat.submit(NewOrder("ACME", "buy", 1, "50C", 10**9 * DOLLAR))
    assert story(replayed(seat)) == story(market_of(seat))


@pytest.mark.parametrize(
    "line", ["underlying XYZ 999999999 / 999999999.99", "SPEC quote 50C 999999999 @ 999999999 / -"]
)
def test_a_crowd_in_an_absurd_market_leaves_a_readable_journal(line):
    seat = live_day(f"{line}\ncrowd fast\nwait 5m")
    assert story(replayed(seat)) == story(market_of(seat))
