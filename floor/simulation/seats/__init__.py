"""One person's place in a market: what they may send, and what they may see."""
