"""What a good member would do next. The screen shows it as advice, and the autopilot acts on it."""
