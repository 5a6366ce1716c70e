"""A rule with new commands, flags, an event and a timer takes three files: its module, a venue's and its case."""

import shutil
from pathlib import Path

from tests.trial_copy import assert_pass_in, copy_of_floor

TRIAL = Path(__file__).parent / "trial_rule"


def test_a_new_rule_needs_no_other_edit(tmp_path):
    copy_of_floor(tmp_path)

    shutil.copy(TRIAL / "trial_auction.py", tmp_path / "floor/exchange/rules")
    venue = tmp_path / "floor/exchange/venues/plain.toml"
    venue.write_text(venue.read_text().replace("rules = [", 'rules = ["trial-auction", '))
    shutil.copy(TRIAL / "trial.floor", tmp_path / "tests/cases")

    tests = [
        "tests/test_cases.py::test_case_holds[trial.floor]",
        "tests/language/test_declarations.py",
        "tests/language/test_parser.py",
        "tests/engine/trial_rule/uses.py",
    ]
    assert_pass_in(tmp_path, *tests)
