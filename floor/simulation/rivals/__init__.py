"""The rivals: three simulated players who play a person's day too, and whose results set the scale of its score."""
