"""A class in one process: its people, floors, rounds and results. Nothing here knows a terminal or a network."""
