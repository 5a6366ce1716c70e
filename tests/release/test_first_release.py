"""The comparison for journals in format 1 is frozen. Later corrections rely on the journal's digest alone."""

from floor.exchange.engine.rule import FIRST_RELEASE, RULES
from floor.teaching.playback.first_release import FirstReleaseEngine

CORRECTED = {RULES[name]: old for name, old in FIRST_RELEASE.items() if old}
OLD_FORMS = {
    "amex-933-by-pass": {"locked", "better_away"},
    "amex-933-exposure": {"bars_by_hand", "is_arrangement"},
    "amex-958A-display": {"book_changed", "_hold_behind_the_market"},
    "ise-803-customer-first": {"traded"},
    "nasdaq-4710": {"kept_apart", "phase_ending", "_top_up"},
}


def methods(kind):
    return {name for name, value in vars(kind).items() if callable(value) and not name.startswith("__")}


def test_no_old_form_of_a_rule_is_added_or_dropped():
    assert {rule.name: methods(old) for rule, old in CORRECTED.items()} == OLD_FORMS
    assert methods(FirstReleaseEngine) == {"send", "_undo_corrections", "_close_with_the_specialist"}
    assert len(FIRST_RELEASE) == 34


def test_each_old_form_still_overrides_something_that_its_rule_has():
    for rule, old in CORRECTED.items():
        assert methods(old) <= methods(rule), rule.name


def test_no_venue_file_can_name_an_old_form():
    assert not set(CORRECTED.values()) & set(RULES.values())
