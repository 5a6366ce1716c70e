"""The built-in lessons, a user's progress in them, and checking a lesson as its author would."""
