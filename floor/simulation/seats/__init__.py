"""One person's place in a market: what he may send, and what he may see."""
