"""The simulated members. They act only by sending commands, and wake on simulated time."""
