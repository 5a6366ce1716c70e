"""A market that many people share: the class, the calls that bots make of it, and a client for those calls."""
