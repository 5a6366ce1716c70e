"""The ticket for a complex order: its templates, and the order's name, checks, market and payoff."""
