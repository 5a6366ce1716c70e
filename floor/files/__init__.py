"""Files as people save them, and the folders in which Floor keeps its own."""
