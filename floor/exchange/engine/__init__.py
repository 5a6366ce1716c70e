"""The exchange: a deterministic function from commands to events. It reads no clock, file or random number."""
