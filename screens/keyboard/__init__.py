"""From a terminal's characters to keys, pastes and clicks, in one way for every full screen."""
