"""The simulated members. They act only by sending commands, and wake on simulated time."""

from typing import Final

CROWD_VERSION: Final = 4
"""The crowd's version, which journals record for grading. Raise it whenever a seed would give other commands."""
