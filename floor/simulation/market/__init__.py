"""One market: its engine, crowd, clock and journal, and the one way in."""
