"""A copy of Floor to add a trial rule or role to, and running tests in it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).parents[1]


def copy_of_floor(folder):
    for package in ("floor", "tests"):
        shutil.copytree(PROJECT / package, folder / package, ignore=shutil.ignore_patterns("__snapshots__"))


def assert_pass_in(folder, *tests):
    environment = os.environ | {"PYTHONPATH": str(folder), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", *tests]
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
