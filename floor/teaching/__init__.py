"""The course, playing scripts and journals back, and grading what a class hands in."""
