"""The built-in course: demos and drills as `.floor` scripts, in teaching order."""
