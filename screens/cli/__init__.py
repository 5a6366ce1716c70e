"""The `floor` command."""
