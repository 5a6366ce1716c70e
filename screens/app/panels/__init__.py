"""The panels of the floor. They read the desk, and hold no rule logic."""
