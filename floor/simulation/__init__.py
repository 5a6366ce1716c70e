"""A running market: the exchange with its journal, its crowd, its roles, and the seats that people take."""
