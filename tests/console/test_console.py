import os

import pytest

from floor.basics.errors import InputError
from tests.console.support import HELD_ORDER, SET_UP, empty_console, floor_run, type_in
from tests.seating import market_of


@pytest.fixture
def console(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    console = empty_console()
    type_in(console, SET_UP + HELD_ORDER)
    return console


def test_the_seats_name_is_optional_once_there_is_one(console):
    with pytest.raises(InputError, match="nobody is named"):
        type_in(console, "display c1")
    assert "displayed  ACME c1" in type_in(console, "seat SPEC\ndisplay c1")[0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("boook", "Did you mean 'book'"),
        ("ACME bye 10 50C", "Did you mean 'buy'"),
        ("ACME buy 10 50C @ 1,10", "'1,10'"),
        ("wait -1s", "negative"),
        ("wait 20h", "past midnight"),
        ("at 09:00", "already 09:30"),
        ("venue ise", "too late"),
        ("seat NOBODY", "not a member"),
        ('task "Do it"', "belongs in a script"),
        ("expect trade", "expected trade, but got accepted"),
        ("book 70C", "The nearest: XYZ041015C55"),
        ("why c2", "Did you mean 'c1'"),
        ("help qoute", "Did you mean 'quote'"),
        ("undo 3", "Write: undo"),
        ("save", "Write: save FILE"),
        ("save nowhere/day.floor", "cannot be written"),
        ("pause", "not running"),
        ("\x00", "^this is not a text file"),
        ("\x1b[2Jopen", "\ufffd"),
    ],
)
def test_a_bad_line_is_explained_and_changes_nothing(console, line, message):
    journal = market_of(console.seat).journal.text
    with pytest.raises(InputError, match=message):
        type_in(console, line)
    assert market_of(console.seat).journal.text == journal
    assert type_in(console, "undo")[0] == f"Undone: {HELD_ORDER.strip()}"


def test_a_member_may_have_the_name_of_a_console_word(console):
    assert "accepted   BOOK" in type_in(console, "member BOOK broker\nbook buy 1 55C @ 0.10")[0]
    assert type_in(console, "book")[0] == "XYZ041015C55"
    assert type_in(console, "help buy")[0].startswith("buy QTY SERIES")


def test_book_shows_the_depth_and_what_is_not_displayed(console):
    type_in(console, "ACME buy 5 50C @ 0.90 id=c2\nACME sell 3 50C @ 1.30 id=c3\nACME sell 1 50C stop=0.50 id=c4")
    type_in(console, "ACME buy 1 50C and sell 1 55C @ 0.05 debit id=c5\naway 50C 0.95 / 1.25")
    assert type_in(console, "book") == [
        "XYZ041015C50, away 0.95 / 1.25",
        "  offer   3 @ 1.30: ACME c3 3",
        "  offer   20 @ 1.20: SPEC quote 20",
        "  bid     20 @ 1.00: SPEC quote 20",
        "  bid     5 @ 0.90: ACME c2 5",
        "  held    ACME c1 buy 10 @ 1.10",
        "  stop    ACME c4 sell 1 at market stop=0.50",
        "  complex ACME c5 (1 unit @ 0.05 debit)",
        "55C - / -",
    ]
    assert type_in(console, "book 55c  # the other")[:3] == ["XYZ041015C55", "  no offer", "  no bid"]


def test_timers_inbox_and_toolbar_follow_the_clock(console):
    type_in(console, "wait 11.5s")
    assert type_in(console, "timers") == ["display 19s: c1 buy 10 @ 1.10 [amex-958A]"]
    assert type_in(console, "inbox") == ["held    ACME c1 buy 10 @ 1.10 in 50C, for 11s [amex-958A]"]
    assert console.status() == "09:30:11 trading | 50C 20 @ 1.00 / 20 @ 1.20 | display 19s: c1 buy 10 @ 1.10"
    type_in(console, "SPEC display c1")
    assert type_in(console, "timers\ninbox") == ["No timer is running.", "Nothing is waiting."]


def test_why_explains_the_last_decision_an_order_or_a_rule(console):
    def told(line):
        return " ".join(" ".join(type_in(console, line)).split())

    type_in(console, "wait 31s")
    assert "makes it $500" in told("why")
    type_in(console, "ACME buy 1 50C @ 1.12\nACME buy 1 50C @ 0.50 id=c2")
    assert "1.12 is off tick" in told("why")
    assert "accepted ACME c1" in told("why C1")
    assert "makes it $500" in told("why C1")
    assert "makes it $500" in told("why amex-958a")
    assert "No rule has had to decide" in told("why c2")
    assert "A specialist may not accept one" in told("why amex-154")


def test_undo_takes_back_a_wait_and_its_fine(console):
    before = console.status()
    fined = type_in(console, "wait 31s")
    assert type_in(console, "undo")[0] == "Undone: wait 31s"
    assert console.status() == before
    assert type_in(console, "expect held order=c1") == ["It holds."]
    assert type_in(console, "wait 31s") == fined
    assert "fined $500" in fined[0]


def test_undo_goes_back_to_the_empty_floor_and_no_further(console):
    type_in(console, "undo\n" * 7)
    assert (console.status(), market_of(console.seat).exchange.venue.name) == (
        "09:30:00 pre-open | nothing listed",
        "composite",
    )
    with pytest.raises(InputError, match="nothing to undo"):
        type_in(console, "undo")
    with pytest.raises(InputError, match="no command"):
        type_in(console, "expect no trade")


def test_after_undo_the_old_journal_stays_and_the_new_one_replays_what_is_left(console, capfd):
    old = market_of(console.seat).journal.path
    type_in(console, "wait 31s")
    assert str(old.with_stem(f"{old.stem}-2")) in type_in(console, "undo")[1]
    shown = type_in(console, "SPEC display c1")
    assert "violation" in "".join(floor_run(capfd, old))
    assert "violation" not in "".join(floor_run(capfd, market_of(console.seat).journal.path))
    assert floor_run(capfd, market_of(console.seat).journal.path)[-len(shown) :] == shown


def test_save_writes_a_tidy_script_that_runs(console, tmp_path, capfd):
    type_in(console, "seat spec\nhalt\nundo\nbook\nWAIT 1.5s # a moment\nexecute  C1 at $1.1\nexpect trade qty=10")
    assert type_in(console, 'save "my day.floor"') == ["Saved my day.floor"]
    rest = "seat SPEC\nwait 1.5s\nSPEC execute c1 @ 1.10\nexpect trade qty=10\n"
    assert (tmp_path / "my day.floor").read_text() == SET_UP + HELD_ORDER + rest
    assert floor_run(capfd, "my day.floor") == floor_run(capfd, market_of(console.seat).journal.path)


def test_a_saved_script_has_the_venue_that_the_command_line_gave(tmp_path):
    type_in(empty_console("--venue", "ise"), f"open\nsave {tmp_path / 'day.floor'}")
    assert (tmp_path / "day.floor").read_text() == "venue ise\nopen\n"


def test_save_never_overwrites(console, tmp_path):
    (tmp_path / "day.floor").write_text("precious")
    with pytest.raises(InputError, match="already exists"):
        type_in(console, "save day.floor")
    assert (tmp_path / "day.floor").read_text() == "precious"


def test_a_full_disk_is_told_once_and_the_journal_catches_up(console, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "write", full)
        said = type_in(console, "SPEC display c1\nhalt\nopen")
    assert sum("no space left" in line for line in said) == 1
    assert said[-1].endswith("trading")
    type_in(console, "close")
    assert market_of(console.seat).journal.path.read_text() == market_of(console.seat).journal.text


def test_the_stock_has_a_book_and_hedge_gives_the_line_that_flattens_delta(console):
    type_in(console, "underlying XYZ 50.00 / 50.05\nseat SPEC\nsell 5200 XYZ\nbuy 100 XYZ @ 49 id=w")
    book = "\n".join(type_in(console, "book xyz"))
    for line in ("offer   5000 @ 50.05", "bid     4800 @ 49.99", "waiting SPEC w buy 100 @ 49.00"):
        assert line in book
    proposal = "\n".join(type_in(console, "hedge"))
    assert "Buy 5,200 XYZ at 50.05 to 50.06" in proposal
    assert console.view.own.position("XYZ") == -5_200
    type_in(console, proposal.partition("you type: ")[2])
    assert console.view.own.position("XYZ") == 0


def test_why_explains_a_term_and_suggests_the_nearest(console):
    assert "How many shares a position behaves like" in " ".join(" ".join(type_in(console, "why Delta")).split())
    with pytest.raises(InputError, match="Did you mean 'gamma'"):
        type_in(console, "why gama")
