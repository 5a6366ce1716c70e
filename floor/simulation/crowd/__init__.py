"""The simulated members. They act only by sending commands, and wake on simulated time."""

from typing import Final

CROWD_VERSION: Final = 3
"""Raise this whenever a seed would give other commands. Journals record it, so that grading knows whose crowd it is."""
