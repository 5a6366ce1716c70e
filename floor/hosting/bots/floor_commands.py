"""Floor's own calls that send something: any line of the language, a quote, or a complex order."""

from typing import Final

from floor.basics.commands import NewComplex, Quote
from floor.basics.errors import InputError, quoted
from floor.basics.events import Bbo, Quoted
from floor.basics.files.access import no_file_access
from floor.basics.orders import Leg
from floor.basics.prices import Price
from floor.exchange.language.parser import parse_line
from floor.exchange.language.statements import Statement
from floor.hosting.bots.bot_seat import BotSeat, Steps
from floor.hosting.bots.floor_events import cursor_after, event_reply
from floor.hosting.bots.floor_replies import OutcomeReply
from floor.hosting.bots.parameters import read_whole

LONGEST_COMMAND: Final = 1_000
MOST_LEGS_READ: Final = 20


def post_command(bot: BotSeat, line: str) -> Steps[OutcomeReply]:
    if len(line) > LONGEST_COMMAND or len(line.splitlines()) > 1:
        raise InputError(f"a request takes one line, of up to {LONGEST_COMMAND:,} characters")
    with no_file_access():
        statement = parse_line(line, seat=bot.member)
    if statement is None:
        raise InputError("that line holds no command")
    return _outcome(bot, statement)


def post_quote(
    bot: BotSeat, ticker: str, bid: Price | None = None, bid_size: int = 0, ask: Price | None = None, ask_size: int = 0
) -> Steps[OutcomeReply]:
    return _outcome(bot, Quote(bot.member, bot.find(ticker).name, bid, bid_size, ask, ask_size))


def post_complex_order(bot: BotSeat, legs: str, price: Price) -> Steps[OutcomeReply]:
    written = legs.split(",")
    if not 2 <= len(written) <= MOST_LEGS_READ:
        raise InputError(f"a complex order has 2 to {MOST_LEGS_READ} legs", "Write: RTM48C:5,RTM50C:-5")
    return _outcome(bot, NewComplex(bot.member, tuple(_leg(bot, text) for text in written), price))


def _leg(bot: BotSeat, text: str) -> Leg:
    ticker, colon, size = text.rpartition(":")
    if not colon:
        raise InputError(f"{quoted(text)} is not a leg", "Write TICKER:SIZE, with a size below zero to sell.")
    qty = read_whole(size.strip())
    return Leg("buy" if qty > 0 else "sell", abs(qty), bot.find(ticker.strip()).name)


def _outcome(bot: BotSeat, statement: Statement) -> Steps[OutcomeReply]:
    count = len(bot.view.events.all)
    with no_file_access():
        events = bot.submit(statement)
    replies = []
    for event in events:
        is_logged = not isinstance(event, Bbo | Quoted)
        count += is_logged
        replies.append(event_reply(event, cursor_after(bot, count) if is_logged else None))
        yield 0
    return OutcomeReply(events=replies)
