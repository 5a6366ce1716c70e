"""A complex order in the making: templates, its name, its check, its market and its payoff."""
