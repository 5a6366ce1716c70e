"""One exchange for one day: the matching engine, the rules, the venues that combine them, and their language."""

import floor.exchange.rules  # noqa: F401  (importing the rules registers them, with their commands, events and settings)
