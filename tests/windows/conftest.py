import os
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def windows_rules(tmp_path, monkeypatch):
    """Every Python process that a test starts obeys `rules/sitecustomize.py`. The test's own open files count too."""
    if sys.platform != "linux":
        pytest.skip("the imitation of Windows finds open files in /proc")
    processes = tmp_path / "processes"
    processes.mkdir()
    (processes / str(os.getpid())).touch()
    monkeypatch.setenv("WINDOWS_RULES_PROCESSES", str(processes))
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).with_name("rules")), prepend=os.pathsep)
    return processes
