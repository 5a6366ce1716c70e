"""python -m tests.mutants PART [NAME…]. Puts small bugs into one part of Floor, and lists those that no test notices.

mutmut takes one set of settings from the folder that it runs in, so each part gets a copy of the project in
mutants/PART. Results are kept there, and `mutmut browse` in that folder shows each survivor's change.
"""

import argparse
import configparser
import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple


class Part(NamedTuple):
    source: str
    tests: tuple[str, ...]
    too_slow: tuple[str, ...] = ()
    """The starts of the ids of tests to leave out, since the tests are run again for each mutant."""


GRADING_TESTS = (
    "reports/test_class",
    "reports/test_cheats",
    "reports/test_exams",
    "reports/test_grading_details",
    "reports/test_line_check",
    "reports/test_honest_journals",
    "reports/test_report_command",
    "release/test_stored_scores",
)
PARTS = {
    "rules": Part("floor/exchange/rules/*", ("tests/test_cases.py::test_case_holds",)),
    "scoring": Part(
        "floor/analysis/scoring/*\nfloor/simulation/roles/*/score.py\nfloor/simulation/market/judge.py",
        ("tests/scoring", "tests/training/test_judging.py"),
        (
            "tests/scoring/test_autopilot.py",
            "tests/scoring/test_score.py::test_a_replay",
            "tests/scoring/test_score.py::test_a_live_floor",
            "tests/scoring/test_risk.py::test_the_crowd",
        ),
    ),
    "positions": Part(
        "floor/analysis/valuation/*",
        ("tests/analytics",),
        ("tests/analytics/test_positions.py::test_the_average_stays",),
    ),
    "visibility": Part("floor/simulation/seats/visibility.py", ("tests/seats/test_visibility.py",)),
    "grading": Part(
        "floor/teaching/grading/*",
        tuple(f"tests/{name}.py" for name in GRADING_TESTS),
        ("tests/reports/test_class.py::test_other_processes",),
    ),
}
COPIED = ("floor", "screens", "keymaps", "demo_sessions", "tests")
MOST_IN_A_FUNCTION = 500


def prepare(name):
    """Copy the project into the part's folder, beside mutmut's settings for it."""
    part, folder = PARTS[name], Path("mutants", name)
    for package in COPIED:
        shutil.rmtree(folder / package, ignore_errors=True)
        shutil.copytree(package, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy2("pyproject.toml", folder)
    settings = configparser.ConfigParser()
    settings["mutmut"] = {
        "source_paths": "floor",
        "also_copy": "\n".join(COPIED[1:]),
        "only_mutate": part.source,
        "pytest_add_cli_args_test_selection": "\n".join([*part.tests, *(f"--deselect={id_}" for id_ in part.too_slow)]),
        "disable_mutation_types": "string",  # nearly every string is wording, which tests should not pin
        "use_git_change_detection": "false",
    }
    with (folder / "setup.cfg").open("w") as file:
        settings.write(file)
    return folder


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("names", nargs="*", help="only these mutants, such as 'floor.analysis.scoring.ledger.*'")
    parser.add_argument("--every", type=int, metavar="N", help="a sample: every Nth mutant of each function")
    parser.add_argument("--jobs", type=int, metavar="N", help="how many to test at once (default: one for each core)")
    arguments = parser.parse_args()

    names = arguments.names
    if arguments.every:
        numbers = range((arguments.every + 1) // 2, MOST_IN_A_FUNCTION, arguments.every)
        names = [f"{name}__mutmut_{number}" for name in names or ["*"] for number in numbers]
    folder, mutmut = prepare(arguments.part), [sys.executable, "-m", "mutmut"]
    jobs = ["--max-children", str(arguments.jobs)] if arguments.jobs else []
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}  # pytest starts again for each mutant
    if status := subprocess.run([*mutmut, "run", *jobs, *names], cwd=folder, env=environment).returncode:
        return status

    listed = subprocess.run(
        [*mutmut, "results", "--all", "true"], cwd=folder, capture_output=True, text=True, check=True
    )
    results = dict(line.strip().split(": ") for line in listed.stdout.splitlines())
    print(*(f"{result}: {name}" for name, result in results.items() if result in ("survived", "no tests")), sep="\n")
    counts = ", ".join(f"{count} {result}" for result, count in Counter(results.values()).most_common())
    print(f"{len(results)} mutants: {counts}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
