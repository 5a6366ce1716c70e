"""Whether people's programs may trade on a hosted floor. House.

It decides nothing in the engine. `floor.hosting.bots` reads it before each request.
"""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.settings import SWITCH, Setting

API: Final = Setting("api", SWITCH, True, "house", "Programs may use a hosted seat. Off leaves it to the person.")
PROGRAMS: Final = Clause(
    "programs",
    "Trading by program",
    None,
    says="A program with a person's key trades in his seat, under his limits, and sees what he sees.",
    settings=(API,),
)
