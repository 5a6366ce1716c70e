"""Reading and writing the lines that say which release wrote a journal, and how its players did."""

import re
from typing import Final

from floor.basics.prices import format_price, parse_price, parse_size
from floor.basics.times import MIDNIGHT, SECOND, day_number, format_duration, format_time, parse_duration, parse_time
from floor.exchange.language import statements as s
from floor.exchange.language.grammar import misshapen
from floor.exchange.language.words import in_quotes, one_of, only_seat, options, seat_named, switch

JOURNAL_KEYWORDS: Final = ("release", "resumed", "judged", "scored", "scored-for", "rival", "outdone")
_RELEASE_NAME: Final = re.compile(r"[0-9][0-9a-z.+-]{0,39}")
_VERSIONS: Final = ("scoring", "crowd")
_OF_A_RIVAL: Final = ("result", "every", "curve")


def parse_journal_line(keyword: str, words: list[str], text: str | None) -> s.Directive:
    match keyword, [word.lower() for word in words], text:
        case "release", [name, *rest], None:
            return _release(keyword, name, options(rest, _VERSIONS))
        case "resumed", [journal_format, *rest], None:
            given = options(rest, ("differs", "release", *_VERSIONS))
            release = _release(keyword, given["release"], given) if "release" in given else None
            return s.Resumed(parse_size(journal_format), _number(given, "differs"), release)
        case "judged", [task, verdict, *rest], None:
            passed = one_of(verdict, ("passed", "failed"), "verdict") == "passed"
            return s.Judged(parse_size(task), passed, seat=only_seat(rest))
        case "scored", [points, *rest], _:
            given = options(rest, ("method", "provisional", "seat"))
            if "method" in given:
                method, provisional = parse_size(given["method"]), switch(given.get("provisional", "off"))
                return s.Scored(parse_size(points), method, text or "", provisional, seat=seat_named(given))
        case "scored-for", [points, *rest], str():
            given = options(rest, ("of", "seat"))
            return s.ScoredFor(parse_size(points), _number(given, "of"), text, seat=seat_named(given))
        case "rival", [skill, *rest], None:
            return _rival(one_of(skill, s.SKILL_NAMES, "skill"), options(rest, (*_OF_A_RIVAL, "seat")))
        case "outdone", [time, *rest], str():
            given = options(rest, ("day", "seat"))
            nights = max(1, parse_size(given.get("day", "1"))) - 1
            return s.Outdone(nights * MIDNIGHT + parse_time(time), text, seat=seat_named(given))
    raise misshapen(keyword)


def _rival(skill: s.SkillName, given: dict[str, str]) -> s.Rival:
    if not given.keys() >= set(_OF_A_RIVAL) or (every := parse_duration(given["every"])) < SECOND:
        raise misshapen("rival")
    curve = tuple(map(parse_size, given["curve"].split(",")))
    return s.Rival(skill, parse_price(given["result"]), every, curve, seat=seat_named(given))


def _release(keyword: str, name: str, given: dict[str, str]) -> s.Release:
    if not (_RELEASE_NAME.fullmatch(name) and given.keys() >= set(_VERSIONS)):
        raise misshapen(keyword)
    return s.Release(name, parse_size(given["scoring"]), parse_size(given["crowd"]))


def _number(given: dict[str, str], name: str) -> int | None:
    return parse_size(given[name]) if name in given else None


def journal_line(directive: s.Release | s.Resumed | s.Result) -> str:
    match directive:
        case s.Release():
            return f"release {_release_words(directive)}"
        case s.Resumed(journal_format, differs, release):
            line = f"resumed {journal_format}" + (f" differs={differs}" if differs else "")
            return f"{line} release={_release_words(release)}" if release else line
        case s.Judged(task, passed):
            words, text = f"judged {task} {'passed' if passed else 'failed'}", ""
        case s.Scored(points, method, text, provisional):
            words = f"scored {points} method={method}" + (" provisional=on" if provisional else "")
        case s.Rival(skill, result, every, curve):
            course = f"every={format_duration(every)} curve={','.join(map(str, curve))}"
            words, text = f"rival {skill} result={format_price(result)} {course}", ""
        case s.Outdone(at, text):
            words = f"outdone {format_time(at)}" + (f" day={day_number(at)}" if at >= MIDNIGHT else "")
        case s.ScoredFor(points, maximum, text):
            words = f"scored-for {points}" + ("" if maximum is None else f" of={maximum}")
    return " ".join(filter(None, (words, directive.seat and f"seat={directive.seat}", text and in_quotes(text))))


def _release_words(release: s.Release) -> str:
    return f"{release.name} scoring={release.scoring} crowd={release.crowd}"
