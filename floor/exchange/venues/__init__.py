"""Venues: one TOML file each, saying which rules it has and with what settings."""
