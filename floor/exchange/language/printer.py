"""Commands and directives as lines of the language. Parsing a printed line gives the same thing back."""

from floor.basics import commands as c
from floor.basics.flags import FLAGS
from floor.basics.orders import NO_TERMS, Terms
from floor.basics.prices import Price, format_price, net_in_words
from floor.basics.settings import SETTINGS, SWITCH, Value
from floor.basics.times import format_duration, format_time
from floor.exchange.language import statements as s
from floor.exchange.language.journal_lines import journal_line
from floor.exchange.language.rule_commands import rule_command_words
from floor.exchange.language.values import flag_word
from floor.exchange.language.words import in_quotes
from floor.exchange.language.world_lines import world_line
from floor.exchange.venues.loader import BUILT_IN, load_venue


def to_line(statement: s.Statement) -> str:
    """A statement as one line of the language, or as several for a task."""
    if isinstance(statement, c.MemberCommand):
        return f"{statement.member} {member_words(statement)}"
    if isinstance(statement, s.Release | s.Resumed | s.Result):
        return journal_line(statement)
    if isinstance(statement, s.SeatDirective) and statement.seat:
        return f"{_directive(statement)} seat={statement.seat}"
    return _official_command(statement) if isinstance(statement, c.Command) else _directive(statement)


def member_words(command: c.MemberCommand) -> str:
    """A member's command as they would type it in their own seat."""
    match command:
        case c.Quote(_, series, bid, bid_size, ask, ask_size, terms):
            return f"quote {series} {quote_side(bid, bid_size)} / {quote_side(ask, ask_size)}{_flags(None, terms)}"
        case c.NewOrder(_, side, qty, series, price, order, terms):
            return f"{side} {qty} {series}{_at(price)}{_flags(order, terms)}"
        case c.NewComplex(_, legs, net, order, terms):
            written = " and ".join(f"{leg.side} {leg.qty} {leg.series}" for leg in legs)
            return f"{written} @ {net_in_words(net)}{_flags(order, terms)}"
        case c.Replace(_, order, qty, price, net):
            return f"replace {order} {qty}" + (_at(price) if net is None else f" @ {net_in_words(net)}")
        case c.Cancel(_, order):
            return f"cancel {order}"
        case c.SignOn(_, on):
            return f"sign-{SWITCH.write(on)}"
    return rule_command_words(command)


def _official_command(command: c.Command) -> str:
    match command:
        case c.WaitUntil(time):
            return f"at {format_time(time)}"
        case c.Wait(millis):
            return f"wait {format_duration(millis)}"
        case c.Away(series, bid, ask):
            return f"away {series} {format_price(bid)} / {format_price(ask)}"
        case c.Underlying(symbol, bid, ask):
            return f"underlying {symbol} {format_price(bid)} / {format_price(ask)}"
        case c.Venue(name):
            return f"venue {name}" if name in BUILT_IN and command == load_venue(name) else spelt_out(command)
        case c.SetDate(date):
            return f"date {date.isoformat()}"
        case c.Set(name, value):
            return f"set {name} {_value(name, value)}"
        case c.ListSeries(series):
            return "list " + " ".join(one.name for one in series)
        case c.Join(name, role, affiliate):
            return f"member {name} {role}" + (f" affiliate={affiliate}" if affiliate else "")
        case c.Bell(signal):
            return signal
        case c.Fast(on):
            return f"fast {SWITCH.write(on)}"
        case c.SwitchAutoEx(mode):
            return f"auto-ex {mode}"
    return rule_command_words(command)


def spelt_out(venue: c.Venue) -> str:
    """A venue line that needs no file."""
    settings = "".join(f" {name}={_value(name, value).replace(' ', '/')}" for name, value in venue.settings)
    return f"venue {venue.name} trades={venue.trades} rules={','.join(venue.rules)}{settings}"


def _directive(directive: s.Directive) -> str:
    if isinstance(directive, s.News | s.Move | s.PublishMarks | s.SetVolatility | s.Truth):
        return world_line(directive)
    match directive:
        case s.Expect(pattern, absent):
            return f"expect {'no ' if absent else ''}{pattern_words(pattern)}"
        case s.Task(instruction, goals, deadline, hints, solution, mistakes):
            parts = [*goals, *([deadline] if deadline else []), *hints, *mistakes, *solution]
            return "\n  ".join([f"task {in_quotes(instruction)}", *map(_directive, parts)])
        case s.Goal(any_of, absent):
            return f"goal {'no ' if absent else ''}" + " or ".join(map(pattern_words, any_of))
        case s.Mistake(any_of, text):
            return f"mistake {' or '.join(map(pattern_words, any_of))} {in_quotes(text)}"
        case s.Deadline(millis, lasts):
            return f"{'for' if lasts else 'within'} {format_duration(millis)}"
        case s.Solution(command):
            return f"solution {to_line(command) if command else 'auto'}"
        case s.Point(target, name):
            return f"point {target} {name}".rstrip()
        case s.TakeSeat(member):
            return f"seat {member}"
        case s.AddSeat(member, trainee):
            return f"add-seat {member} {in_quotes(trainee)}" if trainee else f"add-seat {member}"
        case s.RemoveSeat(member):
            return f"remove-seat {member}"
        case s.SetCrowd(None):
            return "crowd off"
        case s.SetCrowd(difficulty, seed, slips):
            return f"crowd {difficulty} seed={seed}" + (f" slips={','.join(slips)}" if slips else "")
        case s.AutoQuote(on, width, lean, size):
            return f"auto-quote {SWITCH.write(on)} width={width} lean={lean} size={size}"
        case s.Instruct(order, note, until, waiting_cost):
            time = "" if until is None else f" until={format_time(until)}"
            waiting = f" waiting-cost={format_price(waiting_cost)}" if waiting_cost else ""
            return f"instruct {to_line(order)}{time}{waiting} {in_quotes(note)}"
        case s.PlayedBy(operator, skill):
            return f"played-by {operator} skill={skill}" if skill else f"played-by {operator}"
        case s.SetAdvice(level, most):
            return f"advice {level} most={most}" if most else f"advice {level}"
        case s.Intervened():
            return "intervened"
        case s.Decline(order_id):
            return f"decline {order_id}"
        case s.ClosesAt(time):
            return f"closes-at {format_time(time)}"
        case s.Days(count):
            return f"days {count}"
        case s.JournalMark(version):
            return f"journal {version}"
        case s.Digest(digits):
            return f"digest {digits}"
        case s.Seal(value):
            return f"seal {value:08x}"
        case s.Exam():
            return "exam"
        case s.Sent():
            return "sent"
        case s.Begin(task):
            return f"begin {task}"
        case s.GiveUp():
            return "give-up"
        case s.Say(text, venue) if venue:
            return f"say compare={venue} {in_quotes(text)}"
        case s.Used(aid):
            return f"used {aid}"
    for keyword, kind in s.TEXT_LINES.items():
        if isinstance(directive, kind):
            return f"{keyword} {in_quotes(directive.text)}"
    raise TypeError(directive)


def pattern_words(pattern: s.Pattern) -> str:
    conditions = [f"{one.field}{one.comparison}{'|'.join(one.values)}" for one in pattern.conditions]
    if pattern.count > 1:
        conditions.append(f"count={pattern.count}")
    return " ".join([pattern.kind, *conditions])


def flag_words(terms: Terms) -> list[str]:
    return [flag_word(FLAGS[name], value) for name, value in terms.flags().items()]


def _flags(order_id: str | None, terms: Terms) -> str:
    flags = "" if terms is NO_TERMS else "".join(f" {word}" for word in flag_words(terms))
    return f"{flags} id={order_id}" if order_id else flags


def _at(price: Price | None) -> str:
    return "" if price is None else f" @ {format_price(price)}"


def quote_side(price: Price | None, size: int) -> str:
    return "-" if price is None else f"{size} @ {format_price(price)}"


def _value(name: str, value: Value) -> str:
    return SETTINGS[name].kind.write(value)
