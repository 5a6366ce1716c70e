"""Judging a seat from events alone, so that a journal can be graded again by replay."""
