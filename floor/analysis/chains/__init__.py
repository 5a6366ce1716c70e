"""Importing option chains from other tools, as the commands that open a floor on them."""
