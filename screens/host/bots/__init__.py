"""The host's API for programs, under `/v1`: HTTP, keys and fair turns around the calls of `floor.hosting.bots`."""
