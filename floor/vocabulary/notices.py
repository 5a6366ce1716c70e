"""The nine SEC notices of 2004 that the rules come from."""

from typing import Final

from floor.vocabulary.clauses import Citation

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
