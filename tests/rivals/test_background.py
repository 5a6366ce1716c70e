"""The process in which the rivals play."""

import subprocess
import sys


def test_the_process_ends_by_itself_once_floor_has_gone():
    not_its_parent = [sys.executable, "-m", "floor.simulation.rivals.background", "-1"]
    with subprocess.Popen(not_its_parent, stdin=subprocess.PIPE) as process:  # it would wait for its input for ever
        assert process.wait(timeout=60) == 1
