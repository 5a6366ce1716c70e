import pytest

from floor.analysis.reports.comparison import compare
from floor.exchange.language.script import parse_script
from floor.exchange.venues.loader import load_venue
from screens.cli.main import main
from tests.reports.days import DRILL, OPEN, dawdle, drill_begun
from tests.seating import market_of

LATE = f"venue nasdaq\n{OPEN}ACME buy 10 50C @ 1.10 id=c1\nexpect trade\nwait 31s\n"


def compared(lines, venues=("amex", "ise", "phlx")):
    return compare(parse_script(OPEN + lines).lines, {name: load_venue(name) for name in venues})


def words(moment):
    return [[outcome.words.shown for outcome in outcomes] for outcomes in moment.outcomes]


def flat(printed):
    return " ".join(printed.split())


def test_the_same_trade_under_different_rules_is_no_difference():
    result = compared("ACME buy 5 50C id=a")
    assert [moment.differs for moment in result.moments] == [False]
    assert result.verdict == "No difference: the outcomes are the same on amex, ise and phlx."
    assert result.reasons == {}


def test_a_different_allocation_is_a_difference_with_each_venues_rule():
    result = compared("MM quote 50C 50 @ 1.00 / 50 @ 1.20\nACME buy 10 50C id=a", ("plain", "ise"))
    (moment,) = result.moments
    assert (moment.line, moment.differs) == (9, True)
    plain, ise = words(moment)
    assert plain == ["trade: 10 50C @ 1.20, ACME a from SPEC"]
    assert ise == ["trade: 6 50C @ 1.20, ACME a from SPEC", "trade: 4 50C @ 1.20, ACME a from MM"]
    assert "price-time" in result.reasons["plain"][0].shown
    assert "ise-713" in result.reasons["ise"][0].shown


def test_the_first_difference_is_explained_by_the_event_that_differs():
    result = compared("MM quote 50C 5 @ 0.95 / 50 @ 1.25\nset auto-ex-size 100\nACME buy 60 50C id=a", ("amex", "ise"))
    amex, ise = words(result.moments[0])
    assert amex[0] == ise[0]
    assert "amex-933-remainder" in result.reasons["amex"][0].shown
    assert any("1.25" in paragraph.shown for paragraph in result.reasons["ise"])


def test_the_files_venue_and_expectations_are_set_aside(write, output):
    printed = output("compare", write("late.floor", LATE), "--venues", "amex, ISE")
    assert max(map(len, printed.splitlines())) <= 80
    assert "held: ACME c1 │ accepted, and no more" in flat(printed)
    assert "The first difference is at line 9: ACME buy 10 50C @ 1.10 id=c1" in flat(printed)
    assert "Limit order display (amex-958A; Amex Rule 958A(e))" in printed
    assert "The venue has no rule amex-958A" in printed
    assert "amex 0 0 0 1 0 1 $500 ise 0 0 0 0 0 0" in flat(printed)


def test_a_venue_file_of_the_same_name_is_told_apart_by_its_path_and_its_setting(write, output):
    own = write("amex.toml", 'extends = "amex"\n[settings]\ndisplay-limit = "40s"\n')
    printed = flat(output("compare", write("late.floor", LATE), "--venues", f"amex,{own}"))
    assert "The first difference is at line 11" in printed
    assert "amex.toml This did not happen here (violation:" in printed
    assert "Here display-limit is 40s." in printed


def test_seven_venues_still_fit(write, output):
    printed = output("compare", write("late.floor", LATE), "--venues", "amex,ise,phlx,composite,plain,nasdaq,amex-etf")
    assert max(map(len, printed.splitlines())) <= 80
    assert "nasdaq 09:30:00.000 rejected:" in flat(printed)


def test_a_drill_gives_every_venue_its_solutions(write, output):
    printed = flat(output("compare", write("drill.floor", DRILL)))
    assert "= line 13: SPEC display c1 every venue 09:30:00.000 displayed: ACME c1" in printed


def test_a_journal_gives_what_the_trainee_did(tmp_path, output):
    seat = drill_begun("Ada", tmp_path / "a.floor")
    dawdle(seat, 31)
    market_of(seat).close()
    printed = flat(output("compare", str(tmp_path / "a.floor"), "--venues", "amex,ise"))
    assert "SPEC display" not in printed
    assert "violation: SPEC, fined $500" in printed


@pytest.mark.parametrize(
    ("venues", "says"),
    [("amex", "two different"), ("amex,AMEX", "two different"), (",", "two different"), ("amex,isee", "'ise'")],
)
def test_a_bad_list_of_venues_is_refused(venues, says, write, capsys):
    assert main(["compare", write("late.floor", LATE), "--venues", venues]) == 2
    assert says in capsys.readouterr().err


def test_a_crowd_sends_every_venue_the_same_commands_as_it_sends_in_a_run(write, output):
    file = write("crowd.floor", f"venue amex\nunderlying XYZ 50.00 / 50.05\n{OPEN}crowd normal seed=3\nwait 150s\n")
    trades = output("run", file, "--json").count('"event":"trade"')
    printed = flat(output("compare", file, "--venues", "amex," + write("twin.toml", 'extends = "amex"')))
    assert trades > 5
    assert f"amex {trades} " in printed
    assert "No difference: the outcomes are the same on amex and twin." in printed
