import pytest

from floor.basics import commands as c
from floor.basics.errors import InputError
from floor.basics.orders import Leg, Terms
from floor.exchange.engine.rule import RULE_COMMANDS
from floor.exchange.language import statements as s
from floor.exchange.language.grammar import USAGE
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import parse_script
from floor.exchange.rules.amex_etf_conditions import Busy
from tests.language.lines import CALL, LINES


@pytest.mark.parametrize("line", LINES)
def test_a_line_prints_as_it_was_read(line):
    assert to_line(parse_line(line)) == line


def test_those_lines_cover_the_language():
    assert {line.removeprefix("A ").split()[0] for line in LINES} >= set(USAGE) - set(RULE_COMMANDS)


@pytest.mark.parametrize(
    "line",
    [
        f"ACME buy 1000 {CALL} @ 1.10 id=c1",
        f"acme BUY 1,000 {CALL.lower()} AT $1.1 ID=C1 customer",
        f"\t ACME  buy 1000 {CALL}@1.10 id=c1  # why not",
        "ACME buy 1000 XYZ 15 OCT 04 50 CALL at 1.10 id=c1",
    ],
)
def test_case_spacing_and_comments_do_not_matter(line):
    assert parse_line(line) == c.NewOrder("ACME", "buy", 1_000, CALL, 11_000, "c1")


@pytest.mark.parametrize("line", ["", "   ", "# a comment", '# with a "quote'])
def test_a_blank_line_says_nothing(line):
    assert parse_line(line) is None


@pytest.mark.parametrize(("price", "net"), [("1.10 debit", 11_000), (".70 credit", -7_000), ("even", 0)])
def test_a_debit_is_what_the_sender_pays(price, net):
    legs = (Leg("buy", 10, "50C"), Leg("sell", 20, "55C"))
    order = c.NewComplex("A", legs, net, None, Terms(fok=True))
    assert parse_line(f"A buy 10 50C and sell 20 55C @ {price} fok") == order


def test_at_the_keyboard_the_seat_and_the_series_may_be_left_out():
    assert parse_line("sell 5 @ 1.20", seat="ME", focus=CALL) == c.NewOrder("ME", "sell", 5, CALL, 12_000)
    assert parse_line("quote 5@1/-", seat="ME", focus=CALL) == c.Quote("ME", CALL, 10_000, 5)
    assert parse_line("YOU buy 5 55P", seat="ME", focus=CALL) == c.NewOrder("YOU", "buy", 5, "55P")


def test_a_member_or_a_stock_may_be_named_like_a_word_of_the_language():
    assert parse_line("SEAT buy 5 IOC ioc") == c.NewOrder("SEAT", "buy", 5, "IOC", terms=Terms(ioc=True))
    assert parse_line("CROWD busy on") == Busy("CROWD", True)


@pytest.mark.parametrize("verb", RULE_COMMANDS)
def test_a_member_or_an_order_may_be_named_like_a_rules_command(verb):
    name = verb.upper()
    assert parse_line(f"member {name} maker") == c.Join(name, "maker")
    assert parse_line(f"{name} buy 1 50C", seat="ME") == c.NewOrder(name, "buy", 1, "50C")
    assert parse_line(f"seat {name}") == s.TakeSeat(name)
    assert parse_line(f"decline {verb}") == s.Decline(verb)
    assert parse_line(f"cancel {verb}", seat="ME") == c.Cancel("ME", verb)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("opne", "unknown command 'opne'. Did you mean 'open'?"),
        ("ACME bye 1 50C", "unknown action 'bye'. Did you mean 'buy'?"),
        ("buy 1 50C", "nobody is named to buy"),
        ("solution display c1", "nobody is named to display"),
        ('instruct buy 1 50C id=a "Now"', "nobody is named to buy"),
        ("A buy", "the size is missing"),
        ("A buy 1 @ 1.10", "the series is missing"),
        ("A buy 1 50C @", "the price is missing"),
        ("A buy 1 50C @ 1,10", "'1,10' has a decimal comma"),
        ("A buy 1 50C 1.10", "A price needs an @ before it"),
        ("A buy 1 50C @ 1 iok", "unknown flag 'iok'. Did you mean 'ioc'?"),
        ("A buy 1 50C id=a id=b", "id is given twice"),
        ("A buy 1 50C stop", "stop needs a value"),
        ("A buy 1 50C firm customer", "both customer and firm"),
        ("A buy 1 50C and sell 1 55C @ 1.10", "needs a net price"),
        ("A buy 1 50C and sell 1 55C @ -1 debit", "never negative"),
        ("A buy 1 50C and 1 55C @ even", "a leg begins with buy or sell"),
        ("A quote 50C 1.00 / 1.20", "each side of a quote is a size, @ and a price"),
        ("A cancel", "Write: cancel ID"),
        ("A buy 1 50C ioc=1", "ioc takes no value"),
        ("A buy 1 50C aiq=n", "unknown aiq value 'n'"),
        ("A execute c1 5 @", "Write: execute ID [QTY] [@ PRICE]"),
        ("A execute c1 5 1.10", "Write: execute ID [QTY] [@ PRICE]"),
        ("A busy maybe", "unknown switch 'maybe'"),
        ("A sweep", "the series is missing"),
        ("crowd busy sed=1", "Did you mean 'seed'?"),
        ("list XYZ 31 SEP 04 50 CALL", "not in the calendar"),
        ("list XYZ 15 OCT 50C", "only part of a series"),
        ("member open broker", "'open' is a word of the language"),
        ("member A specalist", "Did you mean 'specialist'?"),
        ("set display-limt 5s", "Did you mean 'display-limit'?"),
        ("set display-limit 5", "display-limit: '5' is not a length of time"),
        ("venue amx", "Did you mean 'amex'?"),
        ('say "unfinished', "not closed"),
        ('open "now"', "a command takes no quoted text"),
        ("expect trade prise=1", "Did you mean 'price'?"),
        ("\x1b[2Jopen", "'\ufffd[2Jopen'"),
    ],
)
def test_a_mistake_is_named(line, message):
    with pytest.raises(InputError) as refusal:
        parse_line(line)
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("list XYZ\nvenue plain", "day:2: the venue comes too late"),
        ("set tick penny\nvenue amex", "day:2: the venue comes too late"),
        ("wait 1m\n\nat 09:30:59", "day:3: it is already 09:31:00.000"),
        ("wait 14h\nwait 30m", "day:2: this wait runs past midnight"),
        ("expect no trade", "day:1: there is no command above"),
        ('task "Go"', "day:1: a task needs a seat"),
        ('seat A\ntask "Go"\nopen', "day:2: the task has no goal"),
        ('seat A\ntask "Go"\ngoal no violation', "day:2: the task could never end"),
        ('open\nhint "Go"', "day:2: this line belongs to a task"),
    ],
)
def test_a_script_is_checked_as_a_whole(text, message):
    with pytest.raises(InputError, match=message):
        parse_script(text, "day")
