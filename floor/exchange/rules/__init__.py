"""One module for each exchange rule: its logic, settings, citation and explanation.

Importing this package imports them all, which is how each rule, clause and setting becomes known by name.
"""

import importlib
import pkgutil

import floor.basics.house  # noqa: F401  (its clauses and settings are listed beside the rules')

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
