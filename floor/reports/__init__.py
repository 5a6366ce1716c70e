"""Reports on a session, and the comparison of venues."""
