"""Clauses and their sources: the nine SEC notices of 2004, and the documents behind the `ise-2024` venue."""

from dataclasses import dataclass, replace
from typing import Any, Final

from floor.basics.settings import Setting
from floor.basics.why import Phrase, Why, say

CLAUSES: Final[dict[str, "Clause"]] = {}
"""Every clause by rule id. Each adds itself when its module is imported."""


@dataclass(frozen=True)
class Citation:
    """A rule, and the notice in which a trainee can read it. Explanations and the rule reference print it."""

    exchange: str
    rule: str
    notice: str
    standing: str = ""
    """What the notice does to the rule, such as `proposed`."""
    only_described: bool = False
    """Whether the rule was already in force, so that the notice does not change it."""

    def at(self, rule: str) -> "Citation":
        """Cite another rule, or a paragraph, that the same notice brings in."""
        return replace(self, rule=rule)

    def describing(self, rule: str) -> "Citation":
        """Cite a rule that the same notice only describes."""
        return replace(self, rule=rule, only_described=True)

    @property
    def short(self) -> str:
        return f"{self.exchange} {self.rule}"

    def __str__(self) -> str:
        if self.only_described:
            return f"{self.short}; described in {self.notice}"
        standing = f" ({self.standing})" if self.standing else ""
        return f"{self.short}; {self.notice}{standing}"


@dataclass(frozen=True)
class Clause:
    """The explanation of one rule id. `says` is from the notice and `house` is ours. With no `source`, all is ours."""

    id: str
    title: str
    source: Citation | None
    says: str
    avoid: str = ""
    house: str = ""
    settings: tuple[Setting[Any], ...] = ()
    broken_by_haste: bool = False
    """Whether a coach tells someone who breaches it that they acted too early."""

    def __post_init__(self) -> None:
        CLAUSES[self.id] = self

    @property
    def cited(self) -> str:
        return self.source.short if self.source else "House rule"

    def because(
        self, story: str, *, brief: str = "", avoid: str = "", working: tuple[Phrase, ...] = (), **facts: object
    ) -> Why:
        """The reason for one decision under this clause. The three texts are templates over `facts`."""
        return Why(self.id, say(story, **facts), brief, avoid, working)


SUBCLAUSES: Final[dict[str, "Subclause"]] = {}
"""Every subclause by title."""


class Subclause(Clause):
    """One cause under a shared rule id that has a source of its own. Explanations show it in the clause's place."""

    def __post_init__(self) -> None:
        SUBCLAUSES[self.title] = self

    def reason(self, story: Phrase) -> Why:
        return Why(self.id, story, subclause=self.title)


AMEX_DISPLAY: Final = Citation("Amex", "Rule 958A(e)", "SEC Release 34-50188, 12 August 2004", "proposed")
AMEX_AUTO_MATCH: Final = Citation("Amex", "Rule 933", "SEC Release 34-50283, 27 August 2004", "proposed")
BSE_EVALUATION: Final = Citation("BSE", "Chapter XV", "SEC Release 34-50287, 27 August 2004", "proposed")
ISE_RATIOS: Final = Citation("ISE", "Rule 722", "SEC Release 34-50184, 12 August 2004", "effective on filing")
ISE_TIMER: Final = Citation("ISE", "Rule 804(d)", "SEC Release 34-49931, 28 June 2004", "approved")
NASDAQ_PRICE_TIME: Final = Citation(
    "Nasdaq", "Rule 4710(b)", "SEC Release 34-49752, 21 May 2004", "effective on filing"
)
PHLX_BOOK_SWEEP: Final = Citation(
    "Phlx", "Rule 1080(c)", "SEC Release 34-49365, 4 March 2004", "a pilot, proposed as permanent"
)
AMEX_ETF: Final = Citation("Amex", "ETF Auto-Ex", "SEC Release 34-49921, 25 June 2004, 69 FR 40690", "approved")

# The excerpt of this one begins after the heading that gives the release number.
ISE_WIDTH: Final = Citation(
    "ISE", "Rule 803", "SEC notice of 21 May 2004, whose release number our excerpt lacks", "proposed"
)


# The documents behind `ise-2024` are not cited by rule number, since the numbers have changed over the years.
ISE_SPECIFICATIONS: Final = Citation(
    "Nasdaq ISE", "specifications", "FIX 12.1.12 (January 2024) and OTTO 2.1.4 (August 2018)"
)
ISE_PROFESSIONALS: Final = Citation("ISE", "Priority Customers", "SEC Release 34-59287 (2009)")
ISE_EXPOSURE: Final = Citation("ISE", "order exposure", "SEC release at 73 FR 44303 (2008)")
