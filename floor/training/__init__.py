"""A person's time at the floor: the session and its journal, rewind, demos and drills."""
