"""Playing a script or a journal on a market, at a person's pace or at once."""
