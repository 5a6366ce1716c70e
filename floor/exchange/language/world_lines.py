"""Reading and writing the lines about volatility, news and the moves that a trainer calls."""

from typing import Final

from floor.basics.errors import InputError, quoted
from floor.basics.prices import format_price, parse_price, parse_size
from floor.basics.series import MONTHS, parse_series
from floor.basics.times import MIDNIGHT, format_time, parse_date, parse_time
from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL, MOST_SKEW, POINT, Volatility, format_points, parse_points
from floor.exchange.language import statements as s
from floor.exchange.language.grammar import misshapen
from floor.exchange.language.words import options, seat_named, tidy_text

WORLD_KEYWORDS: Final = ("volatility", "marks", "move", "news", "truth")
LARGEST_JUMP: Final = 50 * POINT


def parse_world_line(keyword: str, words: list[str], text: str | None) -> s.Directive:
    if keyword == "news":
        if not text:
            raise misshapen(keyword, "news takes its headline in double quotes")
        return _news(text, options(words, ("due", "on", "move", "symbol")))
    if text is not None or not words:
        raise misshapen(keyword)
    if keyword == "move":
        return _move(words)
    if keyword == "truth":
        return _truth(parse_time(words[0]), options(words[1:], ("day", "volatility", "stock", "symbol")))
    if keyword == "marks":
        given = options(words[1:], ("skew", "symbol"))
        symbol = parse_series(given["symbol"]).root if "symbol" in given else None
        return s.PublishMarks(_volatility(words[0], given), symbol)
    given = options(words[1:], ("skew", "expiry", "symbol", "seat"))
    if "symbol" in given and "expiry" not in given:
        raise misshapen(keyword, "symbol= goes with expiry=")
    expiry = _expiry(given["expiry"]) if "expiry" in given else None
    symbol = parse_series(given["symbol"]).underlying if "symbol" in given else None
    return s.SetVolatility(_volatility(words[0], given), expiry, symbol, seat=seat_named(given))


def _expiry(text: str) -> str:
    if text.upper() in MONTHS:
        return text.upper()
    if not text[:1].isdigit():
        raise InputError(f"{quoted(text)} is not an expiry", "Write its month, as OCT, or its date, as 2004-10-15.")
    return parse_date(text).isoformat()


def _news(headline: str, given: dict[str, str]) -> s.News:
    due, on, symbol = given.get("due"), given.get("on"), given.get("symbol")
    if "move" in given and not (due or on):
        raise misshapen("news", "say when the move comes, with due= or on=")
    return s.News(
        headline,
        due=parse_time(due) if due else None,
        move=_jump(given["move"]) if "move" in given else 0,
        on=parse_date(on) if on else None,
        symbol=parse_series(symbol).underlying if symbol else None,
    )


def _truth(time_of_day: int, given: dict[str, str]) -> s.Truth:
    return s.Truth(
        since=(parse_size(given.get("day", "1")) - 1) * MIDNIGHT + time_of_day,
        volatility=parse_points(given.get("volatility", "0")),
        stock=parse_price(given.get("stock", "0")),
        symbol=parse_series(given["symbol"]).root if "symbol" in given else None,
    )


def _jump(text: str) -> int:
    try:
        hundredths = parse_points(text)
    except InputError:
        hundredths = 0
    if not 0 < hundredths <= LARGEST_JUMP:
        advice = f"Write a percentage from 0.01% to {LARGEST_JUMP // POINT}%, such as move=2.5%."
        raise InputError(f"{quoted(text)} is not the size of a move", advice)
    return hundredths


def _volatility(level: str, given: dict[str, str]) -> Volatility:
    volatility = Volatility(parse_points(level), parse_points(given.get("skew", "0")))
    if not LEAST_LEVEL <= volatility.level <= MOST_LEVEL or abs(volatility.skew) > MOST_SKEW:
        levels = f"{format_points(LEAST_LEVEL)} to {format_points(MOST_LEVEL)}"
        advice = f"A volatility is {levels}, and a skew up to {format_points(MOST_SKEW)} either way."
        raise InputError("that is out of range", advice)
    return volatility


def _move(words: list[str]) -> s.Move:
    symbol = None
    if "=" not in words[0]:
        symbol, words = parse_series(words[0]).root, words[1:]
    given = options(words, ("stock", "volatility", "skew"))
    if not given:
        raise misshapen("move", "say what moves, and by how much")
    return s.Move(
        symbol,
        stock=parse_price(given.get("stock", "0")),
        level=parse_points(given.get("volatility", "0")),
        skew=parse_points(given.get("skew", "0")),
    )


def world_line(line: s.News | s.Move | s.PublishMarks | s.SetVolatility | s.Truth) -> str:
    if isinstance(line, s.Truth):
        days, time_of_day = divmod(line.since, MIDNIGHT)
        day = f" day={days + 1}" if days else ""
        stock = f" stock={format_price(line.stock)} symbol={line.symbol}" if line.symbol else ""
        return f"truth {format_time(time_of_day)}{day} volatility={format_points(line.volatility)}{stock}"
    if isinstance(line, s.News):
        due = "" if line.due is None else f" due={format_time(line.due)}"
        on = f" on={line.on}" if line.on else ""
        move = f" move={format_points(line.move)}%" if line.move else ""
        symbol = f" symbol={line.symbol}" if line.symbol else ""
        return f'news{due}{on}{move}{symbol} "{tidy_text(line.headline)}"'
    if isinstance(line, s.Move):
        symbol = f" {line.symbol}" if line.symbol else ""
        volatility = f"volatility={format_points(line.level)} skew={format_points(line.skew)}"
        return f"move{symbol} stock={format_price(line.stock)} {volatility}"
    figures = f"{format_points(line.volatility.level)} skew={format_points(line.volatility.skew)}"
    symbol = f" symbol={line.symbol}" if line.symbol else ""
    if isinstance(line, s.SetVolatility):
        return f"volatility {figures}" + (f" expiry={line.expiry}" if line.expiry else "") + symbol
    return f"marks {figures}{symbol}"
