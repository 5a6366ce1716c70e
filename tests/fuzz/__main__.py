"""python -m tests.fuzz [SECONDS] [TARGET…]. An input that breaks a parser is left in build/fuzz."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.fuzz.targets import TARGETS

FINDINGS = Path("build/fuzz")


def fuzz(name, seconds):
    """Whether a target held. It has a process of its own, because libFuzzer ends the one that it runs in."""
    FINDINGS.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(TARGETS[name].seeds):
            Path(corpus, str(number)).write_bytes(seed if isinstance(seed, bytes) else seed.encode())
        options = [f"-max_total_time={seconds}", "-timeout=10", "-verbosity=0", "-print_final_stats=1"]
        run = subprocess.run(
            [sys.executable, "-m", "tests.fuzz.one", name, corpus, *options, f"-artifact_prefix={FINDINGS}/{name}-"],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
    if run.returncode:
        report = [line for line in run.stdout.splitlines() if not line.startswith(("INFO:", "WARNING:", "stat::"))]
        print(f"{name}: FAILED", *report, sep="\n", flush=True)
    else:
        print(f"{name}: held for {run.stdout.partition('executed_units:')[2].split()[0]} inputs", flush=True)
    return not run.returncode


parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description=__doc__)
parser.add_argument("seconds", nargs="?", type=int, default=20, help="for each target")
parser.add_argument("targets", nargs="*", default=list(TARGETS), help=", ".join(TARGETS))
arguments = parser.parse_args()
if strangers := set(arguments.targets) - set(TARGETS):
    parser.error(f"no such target: {', '.join(strangers)}")
held = [fuzz(name, arguments.seconds) for name in arguments.targets]
sys.exit(not all(held))
