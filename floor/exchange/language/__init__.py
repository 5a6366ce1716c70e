"""Text to commands and back, events to words and JSON, and the text that other tools write."""
