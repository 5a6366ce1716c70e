"""Rosters as spreadsheets save them, and the members' names that come of them."""

import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from floor.basics.commands import Cancel, Join
from floor.basics.errors import InputError
from floor.basics.why import Why, say
from floor.exchange.language.parser import parse_line
from floor.hosting.classroom.people import member_for
from floor.hosting.classroom.roster import read_roster
from floor.simulation.seats.visibility import Visibility
from screens.text import cells, clip, plain, wrap
from tests.host.classes import arrive, connect, host_of, new_class, resumed, run_for, send

MARKED = ["नीला वर्मा", "கீதா", "มาลี ศรีสุข", "İpek"]
CLEAN = 'name,seat,floor,key\n"Ng, Zoë",maker,2,007\nBob,,,\n'


def read(tmp_path, data):
    path = tmp_path / "roster.csv"
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_roster(path)


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("Bob,,,", "B\u200cob,n/a,NaN,-"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r").rstrip(),
        "sep=;\nName;Seat;Floor;Key\nNg, Zoë;Market Maker;2,0;007\nBob\n;;;\n",
        "Monday's class\n\nEmail\t KEY \tName\tfloor\tseat\nz@example.org\t007\t Ng,  Zoë \t2\tMAKER\n\t\tBob\t\t\n",
    ],
)
def test_however_it_was_saved_it_reads_the_same(tmp_path, saved):
    zoe, bob = read(tmp_path, saved)
    assert (zoe.name, zoe.role, zoe.floor_number, zoe.key) == ("Ng, Zoë", "maker", 2, "007")
    assert (bob.name, bob.role, bob.floor_number, len(bob.key)) == ("Bob", None, None, 14)


def test_floors_may_have_names(tmp_path):
    people = read(tmp_path, "name,floor\na,red\nb,1\nc,Red\nd,blue\n")
    assert [person.floor_number for person in people] == [2, 1, 2, 3]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("", ":1: there is no name column"),
        ("Ann\nBob\n", ":1: there is no name column"),
        pytest.param("name," + "x" * 150_000, ":1: a heading is too long", id="a long heading"),
        ("name\n", "nobody on the roster"),
        ("name,seats\nAnn,maker\n", ":1: unknown column 'seats'. Did you mean 'seat'?"),
        ("name,name\nAnn,Lee\n", ":1: there are two name columns"),
        ("name,seat\nAnn,brokr\n", ":2: unknown seat 'brokr'. Did you mean 'broker'?"),
        ("name,seat\n,maker\n", ":2: the name is missing"),
        ("name\nAnn\n\nANN\n", ":4: 'ANN' is on the roster twice"),
        ("name,key\nAnn,same\nBob,same\n", ":3: Bob has the same key as Ann"),
        ("name,seat\nLee, Ann,maker\n", ":2: this row has 3 cells"),
        ('name\n"Ann\nBob\n', ":2: a quoted cell is not closed"),
        ("name\nAnn\x1b[2J\n", ":2: .* cannot be shown"),
        ("name\n" + "".join(f"p{number}\n" for number in range(201)), ":202: there are too many people"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, fault):
    with pytest.raises(InputError, match=fault):
        read(tmp_path, text)


def test_a_list_of_names_alone_may_hold_commas(tmp_path):
    assert [person.name for person in read(tmp_path, "Name\nLee, Ann\nBob\n")] == ["Lee, Ann", "Bob"]


@pytest.mark.parametrize(
    ("name", "member"),
    [
        ("ann", "ANN"),
        ("Mary-Jo O'Neil", "MARY-JO-ONEIL"),
        ("José", "JOSÉ"),
        ("spec", "SPEC-2"),
        ("Open", "OPEN-2"),
        ("all", "ALL-2"),
        ("=1+1", "1-1"),
        ("!!", "TRADER"),
        ("नीला वर्मा", "नीला-वर्मा"),
        ("கீதா", "கீதா"),
        ("มาลี ศรีสุข", "มาลี-ศรีสุข"),
        ("مُحَمَّد", unicodedata.normalize("NFC", "مُحَمَّد")),
        ("İpek", "İPEK"),
        ("Jose\u0301", "JOSÉ"),
        ("Ọ̀ṣun", "Ọ̀ṢUN"),
        ("葛\U000e0100城 \u2764\ufe0f", "葛城"),
        ("\u0301Ann", "ANN"),
        ("क" + "नी" * 12, "क" + "नी" * 11),
    ],
)
def test_a_member_is_the_name_in_upper_case_made_valid(name, member):
    assert member_for(name, {"SPEC"}) == member


@given(st.text(max_size=60) | st.text(st.characters(categories=["L", "M", "Zs"]), max_size=60))
def test_any_name_makes_a_member_that_a_journal_can_hold(name):
    member = member_for(name, ())
    order = f"{member.lower()}:1"
    assert parse_line(f"member {member} maker") == Join(member, "maker")
    assert parse_line(f"{member} cancel {order}") == Cancel(member, order)


def test_an_accent_names_the_same_member_however_it_is_typed():
    assert parse_line("member Jose\u0301 maker") == parse_line("member José maker") == Join("JOSÉ", "maker")


def test_members_with_vowel_signs_trade_and_come_back_from_the_journal(tmp_path):
    classroom = new_class(tmp_path / "class", "--seed", 3, roster="\n".join(["name", *MARKED]))
    people = arrive(classroom, *MARKED)
    classroom.open()
    for person in people:
        send(classroom, person, "buy 2 @ 0.05")
        assert classroom.enrolment.person_named(person.member.lower()) is person
        screen, link = connect(host_of(classroom), person)
        screen.refresh()
        assert person.member in "".join(link.sent)
    run_for(classroom, 2)

    again, notices = resumed(classroom)
    assert notices == []
    orders = [order.id for person in again.people for order in again.floors.seat_of(person).view.orders.own()]
    assert orders == ["नीला-वर्मा:1", "கீதா:1", "มาลี-ศรีสุข:1", "i\u0307pek:1"]


def test_a_name_with_vowel_signs_is_withheld_from_other_members(tmp_path):
    classroom = new_class(tmp_path / "class", roster="\n".join(["name", *MARKED]))
    mine, *others = [person.member for person in arrive(classroom, *MARKED)]
    visibility = Visibility(classroom.floors[1].market.exchange, mine, "own")
    seen = visibility.reason(Why("rule", say("{who}", who=", ".join([mine, *others]))))
    assert seen.story.facts["who"] == mine + ", another member" * 3


@pytest.mark.parametrize("name", MARKED)
@pytest.mark.parametrize("width", range(2, 8))
def test_a_name_that_is_cut_to_fit_keeps_each_sign_with_its_letter(name, width):
    clipped = plain(clip([(name, "")], width))
    lines = [plain(line) for line in wrap(name, width)]
    assert "".join(lines).replace(" ", "") == name.replace(" ", "")
    assert max(map(cells, [clipped, *lines])) <= width
    for rest in [name.removeprefix(clipped.removesuffix("…")), *lines]:
        assert not (rest and unicodedata.category(rest[0]).startswith("M"))
