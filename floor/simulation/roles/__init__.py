"""One folder for each role: its rights, its score, its advice, its screen and its simulated player."""
