"""The console's own words, and its help."""

from collections.abc import Collection, Iterator
from typing import Final, NamedTuple

from floor.basics.errors import nearest, unknown
from floor.exchange.language.grammar import (
    COMPLEX_USAGE,
    OFFICIAL,
    PLAIN_FLAGS,
    SCRIPTING,
    SET_UP,
    USAGE,
    VALUE_FLAGS,
    VERBS,
)
from floor.exchange.language.words import one_of


class Word(NamedTuple):
    shape: str
    does: str


WORDS: Final = {
    "book": Word("book [SERIES]", "show the orders and quotes in a series, or the stock's depth"),
    "chain": Word("chain [SERIES]", "list an expiry's options, with your values, edges and positions"),
    "chart": Word("chart [STOCK]", "draw the stock's price, with the headlines and your trades"),
    "why": Word("why [ORDER|RULE|TERM]", "explain the last decision, one on an order or under a rule, or a term"),
    "timers": Word("timers", "list the running timers, most urgent first"),
    "inbox": Word("inbox", "list the orders that wait for the specialist, or a broker's instructions"),
    "hedge": Word("hedge", "show the stock order that would flatten your delta, and its cost"),
    "pull": Word("pull", "stop auto-quoting, and pull all your quotes"),
    "headlines": Word("headlines", "list the news so far"),
    "risk": Word("risk", "show your risk against its limits, and implied and realised volatility"),
    "scenarios": Word("scenarios [STOCK] [DAYS]", "draw your risk graph and its grid, now or so many days on"),
    "smile": Word("smile [STOCK]", "list each expiry's volatilities by strike, and draw the day's"),
    "spreads": Word("spreads", "list the resting complex orders with their values, and how to take each"),
    "score": Word("score", "show the day's score so far, part by part"),
    "advice": Word("advice [LEVEL]", "say what to do now, and why; or set the help to coach, alerts or off"),
    "tonight": Word("tonight", "list your options that expire tonight, or could be exercised or assigned"),
    "overnight": Word("overnight", "say what the last night did to your positions and your delta"),
    "take-over": Word("take-over", "take the seat from the autopilot"),
    "undo": Word("undo", "take back the last line, even a wait"),
    "save": Word("save FILE", "write what was typed as a script; with a crowd, the journal"),
    "pause": Word("pause", "stop or start the clock of a live day"),
    "help": Word("help [WORD]", "show this, or how one word is used"),
    "quit": Word("quit", "leave; so does Ctrl+D"),
}
_ALIASES: Final = {"exit": "quit", "?": "help"}


def own_word(line: str, members: Collection[str]) -> tuple[str, str] | None:
    """Split a line into the console's word and the rest. A line of the script language gives None."""
    first, *rest = line.split(maxsplit=1) or [""]
    word, after = _ALIASES.get(first.lower(), first.lower()), "".join(rest).strip()
    verb_follows = after.lower().partition(" ")[0] in VERBS
    if word in WORDS and not (verb_follows and first.upper() in members):
        return word, "" if after.startswith("#") else after.partition(" #")[0].strip()
    if word[:1].isalpha() and not (verb_follows or word in USAGE or first.upper() in members):
        known = [*WORDS, *USAGE]
        if set(nearest(word, known, cutoff=0.7)) & set(WORDS):
            raise unknown("command", first, known)
    return None


def help_on(topic: str) -> Iterator[str]:
    if not topic:
        yield from _overview()
    elif (word := one_of(topic, [*WORDS, *USAGE], "word")) in WORDS:
        yield ": ".join(WORDS[word])
    else:
        yield USAGE[word]
        if word in ("buy", "sell"):
            yield COMPLEX_USAGE
            yield "Flags: " + ", ".join([*PLAIN_FLAGS, *(f"{flag}=" for flag in VALUE_FLAGS)])


def _overview() -> Iterator[str]:
    yield from (f"{word.shape:<18} {word.does}" for word in WORDS.values())
    yield f"Set up: {', '.join(SET_UP)}"
    yield f"The floor official: {', '.join(OFFICIAL)}"
    yield f"After a member's name, or alone once you have a seat: {', '.join(VERBS)}"
    yield f"Take a seat: {SCRIPTING['seat']}. Check the last command: {SCRIPTING['expect']}"
    yield "Tab completes, Up recalls a line, and Ctrl+R searches the history."
