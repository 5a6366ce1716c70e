"""The wording of the news. `{symbol}` is the stock. All of it is made up."""

from typing import Final, Literal, TypeAlias

from floor.exchange.venues.loader import built_in_changes

Direction: TypeAlias = Literal[-1, 0, 1]

SURPRISES: Final[dict[tuple[Direction, Direction], tuple[str, ...]]] = {
    (1, 1): ("{symbol} is said to be in takeover talks", "An activist fund discloses a large stake in {symbol}"),
    (1, -1): ("{symbol} wins its patent case, ending years of doubt", "{symbol} signs a ten-year supply contract"),
    (-1, 1): ("Regulators open an inquiry into {symbol}'s accounts", "{symbol}'s finance chief quits without notice"),
    (-1, -1): ("{symbol}'s suitor walks away for good", "{symbol} settles its lawsuit, at a high price"),
    (0, 1): ("{symbol} calls a press conference for next week", "Funds are buying {symbol} options of every strike"),
    (0, -1): ("{symbol} says it has no news to give this quarter", "A large fund is selling {symbol} straddles"),
}
"""Unscheduled headlines, by which way the stock goes and which way its volatility goes."""

ANNOUNCEMENTS: Final = ("quarterly earnings", "monthly sales", "full-year forecasts")
NOTICE: Final = "{symbol} is about to publish its {subject}"
OUTCOMES: Final[dict[tuple[Direction, Direction], str]] = {
    (1, 1): "{symbol}'s {subject} beat estimates, but the outlook is withdrawn",
    (1, -1): "{symbol}'s {subject} beat estimates, with no surprises to come",
    (-1, 1): "{symbol}'s {subject} miss estimates, and worse may follow",
    (-1, -1): "{symbol}'s {subject} miss estimates, but the bad news is all out",
}

NOISE: Final = (
    "{symbol} names a new head of human resources",
    "An analyst repeats his hold rating on {symbol}",
    "{symbol} declares its usual dividend",
    "{symbol} will sponsor a golf tournament",
    "{symbol} confirms the date of its annual meeting",
    "A newsletter recalls {symbol}'s record year of 1999",
    "{symbol} unveils a new logo",
)


_LEAVE_THE_STOCK_ALONE: Final = (*NOISE, *SURPRISES[0, 1], *SURPRISES[0, -1], *OUTCOMES.values())


def warns_of_a_jump(headline: str) -> bool:
    """Whether a practised trader would expect a jump after a headline. They take an unfamiliar one seriously."""
    notices = (change.news for change in built_in_changes() if change.news)
    wordings = (wording.replace("{subject}", "{symbol}") for wording in (*_LEAVE_THE_STOCK_ALONE, *notices))
    return not any(all(part in headline for part in wording.split("{symbol}")) for wording in wordings)
