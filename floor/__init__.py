"""Floor: a simulator of how US options exchanges handled orders in 2004. The public API is `floor.api`."""

__version__ = "0.3.0"
