"""Keymaps: TOML files that give keys to named actions, and their loader."""
