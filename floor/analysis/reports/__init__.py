"""Reports on a day, and the comparison of venues."""
