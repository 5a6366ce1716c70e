"""`floor console`: the floor a line at a time, on prompt_toolkit."""
