import pytest
from msgspec.structs import replace

from floor.basics.clauses import CLAUSES
from floor.basics.settings import SETTINGS
from floor.exchange.language.descriptions import describe
from floor.exchange.language.explanations import explain
from tests.language.scripts import events_of, on

LATE = "at 09:38:00\nACME buy 10 50C @ 1.10 id=c9\nwait 31s\n"


def explained(venue, lines, kind):
    return explain(events_of(on(venue, lines), kind)[0])


def numbers(explanation):
    return list(map(str, explanation.numbers))


def test_a_late_display():
    late = explained("amex", LATE, "violation")
    assert late.happened == (
        "c9 bid 1.10 for 10, better than the displayed 1.00. It arrived at 09:38:00 and was still held at 09:38:30."
    )
    assert late.avoid == "Display it, execute it in full or ship it within 30s."
    assert "Amex Rule 958A(e); SEC Release 34-50188" in str(late)


def test_a_clock_that_began_at_the_opening_says_so():
    late = explained("amex", "halt\nACME sell 5 50C @ 1.20 id=c\nwait 2m\nopen\nwait 31s", "violation")
    assert late.happened == (
        "c offered 1.20 for 5, adding size at the displayed 1.20. It arrived at 09:30:00, waited for the opening at "
        "09:32:00 and was still held at 09:32:30."
    )


def test_the_notices_numbers_are_told_from_the_houses():
    late = explained("amex", LATE, "violation")
    assert "display-limit 30s: the notice's" in numbers(late)
    assert "fines 500 1000 2500: a house setting, not an exchange's" in numbers(late)
    assert "the house schedule (500 1000 2500) makes it $500" in late.working[0]


def test_a_changed_number_is_nobodys_but_this_floors():
    late = explained("amex", f"set display-limit 10s\nset fines 50\n{LATE}", "violation")
    assert "display-limit 10s: set for this floor; the notice's is 30s" in numbers(late)
    assert "fines 50: set for this floor; the house default is 500 1000 2500" in numbers(late)


def test_only_numbers_that_a_notice_gives_are_called_the_notices():
    assert {name for name, setting in SETTINGS.items() if setting.origin == "notice"} == {
        "max-order", "display-limit", "display-size", "exposure",  "broker-dealer-match", "max-width",
        "quote-timer", "revise-limit", "max-ratio",
    }  # fmt: skip


def test_every_setting_belongs_to_a_clause():
    assert {setting.name for clause in CLAUSES.values() for setting in clause.settings} == set(SETTINGS)


def test_settings_are_those_of_the_moment():
    routed = explained("amex", "set auto-ex-size 5\nACME buy 6 50C id=a\nset auto-ex-size 99", "routed")
    assert routed.happened == "a (buy 6 at market) is larger than the Auto-Ex size of 5."
    assert routed.numbers[0].value == "5"


def test_a_clock_is_explained_by_the_limit_that_it_started_with():
    late = explained("amex", "ACME buy 10 50C @ 1.10 id=c\nset display-limit 5s\nwait 31s", "violation")
    assert late.avoid.endswith("within 30s.")
    assert "display-limit 30s: the notice's" in numbers(late)


def test_the_burst_limit_is_explained_by_the_size_that_set_it_off():
    lines = "set disengage-size 9\nACME buy 10 50C\nset disengage-size 900\nACME buy 1 50C"
    routed = explained("phlx", lines, "routed")
    assert "10 XYZ contracts had traded automatically within 15s, more than the limit of 9." in routed.happened
    assert routed.numbers[0].value == "9"


def test_an_order_is_told_as_it_stood():
    held = explained("amex", "ACME buy 10 50C @ 1.10 id=c\nSPEC execute c 7 @ 1.10", "held")
    assert held.happened.startswith("c bid 1.10 for 10, ")


def test_the_arithmetic_of_a_fill_shared_on_amex():
    lines = "MM1 quote 50C 20 @ 1.00 / -\nMM2 quote 50C 20 @ 1.00 / -\nACME sell 22 50C"
    assert explained("amex", lines, "trade").working == (
        "Beside 2 makers the specialist is due 40% (a house figure) of 22, rounded up: 9.",
        "The makers share 13 equally, up to their sizes, odd contracts to the earliest.",
        "MM1 quoted 20 and gets 7.",
        "MM2 quoted 20 and gets 6.",
    )


def test_the_arithmetic_of_a_fill_shared_on_the_ise():
    lines = "MM1 quote 50C 60 @ 1.00 / -\nMM2 quote 50C 20 @ 1.00 / -\nACME buy 2 50C @ 1.00 id=c\nACME sell 32 50C"
    assert explained("ise", lines, "trade").working == (
        "Customers go first: c gets 2.",
        "Of 30, the Primary Market Maker's share by size is 20/100: 6. Beside 2 more he is due 40% (a house figure): "
        "12. He gets the greater, up to his size: 12.",
        "MM1's bid: 60/80 of 18, rounded up, is 14.",
        "MM2's bid: 20/80 of 18, rounded up, is 5, but what is left is 4.",
    )


def test_a_house_rule_cites_no_notice():
    trade = explained("plain", "ACME buy 1 50C id=a", "trade")
    assert trade.happened == "a bought 1 at 1.20: SPEC's offer was resting there, first in line at the best price."
    assert [heading for heading, _ in trade.sections()] == ["What happened", "House rule, from no notice"]


def test_an_ioc_order_is_not_said_to_have_gone_to_the_specialist():
    assert explained("amex", "ACME buy 21 50C ioc id=a", "cancelled").happened == (
        "a was for 21, and only 20 could trade automatically. That left 1. An order that must trade at once cannot "
        "wait for the specialist, so it was cancelled."
    )


@pytest.mark.parametrize(
    ("hidden", "line", "happened"),
    [
        (["seller"], "1 XYZ041015C50 @ 1.20, bought by ACME a", "a bought 1 at 1.20."),
        (["buyer"], "1 XYZ041015C50 @ 1.20, sold by SPEC", "SPEC's offer sold 1 at 1.20."),
        (["buyer", "seller"], "1 XYZ041015C50 @ 1.20", "1 traded at 1.20."),
    ],
)
def test_an_anonymous_side_is_not_named(hidden, line, happened):
    (trade,) = events_of(on("amex", "ACME buy 1 50C id=a"), "trade")
    trade = replace(trade, **dict.fromkeys(hidden, ""))
    explanation = explain(trade)
    assert (describe(trade), explanation.happened, explanation.working) == (line, happened, ())
    assert explanation.clause.id == "amex-933-auto-ex"


def test_a_breach_past_the_schedule_of_fines_is_referred():
    lines = "set fines 50\nSPEC sign-off\nSPEC sign-on\nSPEC sign-off\nMM1 quote 50C 1 @ 0.05 / 1 @ 9.00"
    violations = events_of(on("composite", lines), "violation")
    assert [(one.fine, one.referred) for one in violations] == [(50, False), (None, True), (None, False)]
