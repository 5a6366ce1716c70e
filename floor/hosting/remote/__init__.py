"""The client of a host's API. It needs no extra."""
