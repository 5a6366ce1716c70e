"""The words that every other part uses: prices, times, series, commands, events and settings, and reading files."""
