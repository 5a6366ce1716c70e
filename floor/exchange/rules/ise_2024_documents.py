"""The documents behind `ise-2024`. None is cited by rule number, since the numbers have changed over the years."""

from typing import Final

from floor.basics.clauses import Citation

SPECIFICATIONS: Final = Citation(
    "Nasdaq ISE", "specifications", "FIX 12.1.12 (January 2024) and OTTO 2.1.4 (August 2018)"
)
PROFESSIONALS_RELEASE: Final = Citation("ISE", "Priority Customers", "SEC Release 34-59287 (2009)")
EXPOSURE_RELEASE: Final = Citation("ISE", "order exposure", "SEC release at 73 FR 44303 (2008)")
