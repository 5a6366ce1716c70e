"""The shape of every line of the language, which errors, completion and help all read from here."""

from typing import Final

from floor.basics.errors import InputError
from floor.basics.flags import CUSTOMER, FLAGS, ID
from floor.basics.roles import ROLES
from floor.exchange.engine.rule import RULE_COMMANDS

_BY_MEMBERS: Final = {word: syntax.usage for word, syntax in RULE_COMMANDS.items() if syntax.by_member}
_BY_THE_OFFICIAL: Final = {word: syntax.usage for word, syntax in RULE_COMMANDS.items() if not syntax.by_member}

ORDER_FLAGS: Final = {flag.name: flag for flag in (ID, CUSTOMER, *FLAGS.values()) if flag.on != ("quote",)}
QUOTE_FLAGS: Final = {flag.name: flag for flag in FLAGS.values() if "quote" in flag.on}
PLAIN_FLAGS: Final = tuple(name for name, flag in ORDER_FLAGS.items() if flag.stands_alone)
VALUE_FLAGS: Final = tuple(name for name, flag in ORDER_FLAGS.items() if flag.value)

SET_UP: Final = {
    "venue": "venue NAME|FILE.toml",
    "date": "date 2004-09-01",
    "set": "set NAME VALUE",
    "list": "list SERIES…",
    "member": f"member NAME {'|'.join(ROLES)} [affiliate=NAME]",
}
OFFICIAL: Final = {
    "rotation": "rotation",
    "open": "open",
    "halt": "halt",
    "close": "close",
    "fast": "fast on|off",
    "auto-ex": "auto-ex on|off|pause",
    "underlying": "underlying XYZ 50.00 / 50.05",
    "away": "away SERIES 1.05 / 1.15",
    "wait": "wait 30s",
    "at": "at 09:45:00",
    **_BY_THE_OFFICIAL,
}
VERBS: Final = {
    "buy": "buy QTY SERIES [@ PRICE] [FLAG…]",
    "sell": "sell QTY SERIES [@ PRICE] [FLAG…]",
    "quote": "quote SERIES 20 @ 1.00 / 20 @ 1.20" + "".join(f" [{flag.usage}]" for flag in QUOTE_FLAGS.values()),
    "cancel": "cancel ID",
    "replace": "replace ID QTY [@ PRICE]",
    **_BY_MEMBERS,
    "sign-on": "sign-on",
    "sign-off": "sign-off",
}
SCRIPTING: Final = {
    "expect": "expect [no] EVENT field=value…",
    "title": 'title "TEXT"',
    "about": 'about "TEXT"',
    "say": 'say [compare=VENUE] "TEXT"',
    "point": "point PANEL | order ID | series SERIES | off",
    "seat": "seat MEMBER",
    "add-seat": 'add-seat MEMBER ["NAME"]',
    "remove-seat": "remove-seat MEMBER",
    "crowd": "crowd calm|normal|busy|fast|off [seed=N] [slips=NAME,…]",
    "auto-quote": "auto-quote on|off [width=TICKS] [lean=TICKS] [size=N] [seat=MEMBER]",
    "advice": "advice coach|alerts|off [seat=MEMBER]",
    "instruct": 'instruct MEMBER buy QTY SERIES [@ PRICE] id=ID [until=09:35:00] [waiting-cost=DOLLARS] "TEXT"',
    "volatility": "volatility 31.5 [skew=POINTS] [expiry=OCT] [symbol=XYZ] [seat=MEMBER]",
    "news": 'news [due=09:35:00] [on=2004-09-03] [move=4%] [symbol=XYZ] "TEXT"',
    "move": "move [SYMBOL] [stock=+0.50] [volatility=+3] [skew=+1]",
    "decline": "decline ID",
    "closes-at": "closes-at 16:00:00",
    "days": "days 5",
    "task": 'task "TEXT"',
    "goal": "goal [no] EVENT field=value… [or EVENT field=value…]",
    "within": "within 30s",
    "for": "for 5m",
    "hint": 'hint "TEXT"',
    "mistake": 'mistake EVENT field=value… [or EVENT field=value…] "TEXT"',
    "solution": "solution COMMAND | auto",
}
JOURNALS: Final = {
    "journal": "journal 3",
    "release": "release 0.3.0 scoring=N crowd=N",
    "trainee": 'trainee "NAME"',
    "parent": 'parent "FILE"',
    "source": 'source "NAME"',
    "playback-of": 'playback-of "FILE"',
    "resumed": "resumed FORMAT [differs=LINE] [release=0.3.0 scoring=N crowd=N]",
    "digest": "digest DIGITS",
    "seal": "seal DIGITS",
    "started": 'started "TIME"',
    "exam": "exam",
    "sent": "sent [seat=MEMBER]",
    "begin": "begin N",
    "give-up": "give-up [seat=MEMBER]",
    "marks": "marks 31.5 [skew=POINTS] [symbol=XYZ]",
    "truth": "truth 09:30:05 [day=N] volatility=POINTS [stock=0.12 symbol=XYZ]",
    "played-by": "played-by person|autopilot|stand-in [skill=novice|competent|expert] [seat=MEMBER]",
    "intervened": "intervened [seat=MEMBER]",
    "used": "used hint|pause|rewind|answer [seat=MEMBER]",
    "judged": "judged N passed|failed [seat=MEMBER]",
    "rival": "rival novice|competent|expert result=AMOUNT every=10s curve=DOLLARS,DOLLARS… [seat=MEMBER]",
    "outdone": 'outdone 09:33:10 [day=N] [seat=MEMBER] "TEXT"',
    "scored": 'scored POINTS method=N [provisional=on] [seat=MEMBER] ["REMARK"]',
    "scored-for": 'scored-for POINTS [of=MOST] [seat=MEMBER] "TEXT"',
}
USAGE: Final = SET_UP | OFFICIAL | VERBS | SCRIPTING | JOURNALS

RESERVED: Final = frozenset({*SET_UP, *OFFICIAL, "expect", "instruct", "solution"} - set(RULE_COMMANDS))
"""The names that no member may have. A rule's keyword is never among them, so a new rule breaks no script."""

COMPLEX_USAGE: Final = "buy QTY SERIES and sell QTY SERIES @ PRICE debit|credit"


def misshapen(keyword: str, cause: str = "") -> InputError:
    return InputError(cause or f"this is not how {keyword} is written", f"Write: {USAGE[keyword]}")
