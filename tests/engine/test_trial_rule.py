"""A rule with new commands, flags, an event and a timer takes three files: its module, a venue's and its case."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

TRIAL = Path(__file__).parent / "trial_rule"
PROJECT = Path(__file__).parents[2]


def test_a_new_rule_needs_no_other_edit(tmp_path):
    for package in ("floor", "tests"):
        shutil.copytree(PROJECT / package, tmp_path / package, ignore=shutil.ignore_patterns("__snapshots__"))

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
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest", "-q", *tests]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
