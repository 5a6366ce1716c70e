"""The panels. They read the seat's view, and hold no rule logic."""
