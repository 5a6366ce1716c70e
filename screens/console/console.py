"""The console without its terminal: a line goes in, and replies come out."""

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Final, NamedTuple

from msgspec import structs

from floor.basics.advice_levels import ADVICE_LEVELS
from floor.basics.commands import Command, Quote, Venue, Wait, WaitUntil
from floor.basics.errors import InputError, printable, quoted
from floor.basics.events import Accepted, Bbo, Event, Quoted
from floor.basics.files.text import decode
from floor.basics.times import SECOND, format_clock, format_time, time_of_day
from floor.exchange.language import statements as s
from floor.exchange.language.narration import plain_narration
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from floor.exchange.language.words import one_of
from floor.simulation.seats.readings import pace
from floor.simulation.seats.seat import Seat
from floor.simulation.seats.view import SeatView
from keymaps.loader import default_labels
from screens import day_words, night_words
from screens.cli.terminal import Colourer
from screens.console import descriptions, market_pictures, risk_pictures
from screens.console.reasons import why, worth_telling
from screens.console.typed_lines import TypedLine, TypedLines, save_new
from screens.console.words import WORDS, help_on, own_word
from screens.event_lines import event_line
from screens.night_words import NightWatch
from screens.wall_clock import WallClock

TICK_SECONDS: Final = 0.1
STRIDE: Final = 5 * SECOND
"""The market time played in one step of a long wait. A crowd is slow to play, so the wait can stop between steps."""
_DESCRIBED_BY: Final[dict[str, Callable[[SeatView], Iterable[str]]]] = {
    "timers": descriptions.timers,
    "inbox": descriptions.inbox,
    "headlines": descriptions.headlines,
    "risk": descriptions.risk,
    "spreads": descriptions.spreads,
    "score": descriptions.score,
    "advice": descriptions.advice,
    "tonight": descriptions.tonight,
    "overnight": descriptions.overnight,
}


class Reply(NamedTuple):
    """Something that the console prints."""

    text: str
    """Whole lines without the last line end. It is empty where there is nothing to say."""
    is_warning: bool = False


class Console:
    """One seat, driven by lines of text. The prompt and the plain reader each feed one of these."""

    def __init__(self, seat: Seat, colour: Colourer, *, live: bool, attended: bool) -> None:
        self.seat = seat
        self.view = seat.view
        self.colour = colour
        self.live = live
        self.attended = attended
        """Whether a person is typing. They get some answers that a piped script does not."""
        self.used = self.finished = False
        self._reading_a_journal = False
        self._typed = TypedLines(seat.inputs())
        self._clock = WallClock()
        self._series = ""  # the one last named
        self._instructions_told: set[str | None] = set()
        self._alerts_told: set[str] = set()
        self._trouble_told = False
        self._bulletins = descriptions.DayBulletins()
        self._night_watch = NightWatch(seat.view)

    def greet(self) -> Iterator[Reply]:
        view = self.view
        if self.live and view.seated_as:
            day = f"a {view.world.difficulty} day on {view.venue.name}, seed {view.world.seed}"
            day += f" ({pace(view.exchange.day_length)})" if view.exchange.day_length else ""
            yield Reply(f"You are {view.member}, {view.role_name}, in {day}.\nType help, or pause to stop the clock.")
            if skill := view.autopilot:
                yield Reply(f"The {skill} autopilot is playing your seat. Type take-over to play it yourself.")
        elif self.attended:
            yield Reply(f"The {view.venue.name} floor, before the open. Time moves by wait. Type help.")
        yield from self.journal_news()

    def enter(self, data: bytes) -> Generator[Reply, None, None]:
        """Do what a line says, or raise InputError and change nothing. Closing the generator cuts a wait short."""
        line = self._text_of(data)
        with self._clock.stopped():
            if own := self._own_word_in(line):
                yield _lines(self._answer(*own))
            elif statement := parse_line(line, seat=self.view.seated_as, members=self.view.exchange.members):
                yield from self._carry_out(statement)
            yield from self.journal_news()

    def tick(self) -> Iterator[Reply]:
        """Let a live day catch up with the clock on the wall."""
        if self.live and (millis := self._clock.take(TICK_SECONDS)):
            was_paused, awaited = self.view.playback.paused, self.view.playback.awaits_rivals
            self.seat.collect_rivals()
            if awaited and not self.view.playback.awaits_rivals:
                yield _lines(descriptions.score(self.view))
            yield self._told(self.seat.tick(millis), from_the_crowd=True)
            if self.view.playback.paused and not was_paused:
                yield Reply(f"Floor was suspended. {self._standing()}")
            yield from self.journal_news()

    def suspend(self) -> Reply:
        """Pause a live day, because the program is about to be put in the background."""
        return Reply(self._pause() if self.live and not self.view.playback.paused else "")

    def journal_news(self) -> Iterator[Reply]:
        """A warning that the journal cannot be written, given once each time the trouble begins."""
        trouble, told = self.seat.journal_trouble, self._trouble_told
        self._trouble_told = trouble is not None
        if trouble and not told:
            yield Reply(printable(trouble), is_warning=True)

    def status(self) -> str:
        return descriptions.status(self.view, self._series_in_view(), paused=self.live and self.view.playback.paused)

    # The language

    def _text_of(self, data: bytes) -> str:
        try:
            text = decode(data)
        except InputError as error:
            raise InputError(error.cause, error.suggestion) from None  # its line number counts from this line
        if self._reading_a_journal and not text.endswith("\n"):
            raise InputError(f"dropped the last line, which was cut short: {quoted(text)}")
        return text.removesuffix("\n")

    def _carry_out(self, statement: s.Statement) -> Iterator[Reply]:
        self._reading_a_journal |= isinstance(statement, s.JournalMark) and not (self.live or self.attended)
        if self._reading_a_journal and not isinstance(statement, Command | s.TakeSeat):
            return  # its crowd's commands are among its lines, so no second crowd is started
        if isinstance(statement, Venue) and self.view.books:
            raise InputError("the venue comes too late", "It goes before the first list.")
        if isinstance(statement, s.Expect):
            yield self._expect(statement)
        elif isinstance(statement, Wait | WaitUntil):
            yield from self._wait(statement)
        else:
            yield self._send(statement)

    def _send(self, statement: s.Statement) -> Reply:
        before = self.view.history.moment
        events = self.seat.submit(statement)
        self._remember(TypedLine(before, statement, events))
        named = (event.series for event in events if isinstance(event, Accepted | Quoted | Bbo) and event.series)
        self._series = next(named, self._series)
        if isinstance(statement, s.Title | s.Say):
            return Reply(self.colour(plain_narration(statement.text, default_labels()), "bold"))
        return self._told(events, from_the_crowd=False)

    def _wait(self, wait: Wait | WaitUntil) -> Iterator[Reply]:
        view, before = self.view, self.view.history.moment
        end, last_midnight = view.days.end_of(wait), view.days.last_midnight
        events: list[Event] = []
        try:
            while self.view.world.crowd_is_live and view.days.end_of(Wait(STRIDE)) < end < last_midnight:
                events += (stride := self.seat.submit(Wait(STRIDE)))
                yield self._told(stride, from_the_crowd=self.live)
        except GeneratorExit:
            self._remember(TypedLine(before, WaitUntil(time_of_day(view.now)), events))
            raise
        stride = self.seat.submit(wait if view.now == before.time else Wait(view.days.time_until(end)))
        self._remember(TypedLine(before, wait, events + stride))
        yield self._told(stride, from_the_crowd=self.live)

    def _expect(self, expect: s.Expect) -> Reply:
        if fault := self.view.exchange.failure_of(expect, self._typed.last_events()):
            raise InputError(fault)
        self._remember(TypedLine(self.view.history.moment, expect, []))
        return Reply("It holds." if self.attended else "")

    def _remember(self, step: TypedLine) -> None:
        self._typed.lines.append(step)
        self.used = True

    def _told(self, events: list[Event], *, from_the_crowd: bool) -> Reply:
        if from_the_crowd:
            events = worth_telling(events, self.view)
        lines = [event_line(event, self.colour) for event in events]
        label = f"{self.colour(format_time(self.view.now), 'dim')}  {self.colour('instruct ', 'yellow')}"
        new = [asked for asked in self.view.work.instructions if asked.order.id not in self._instructions_told]
        self._instructions_told = {asked.order.id for asked in self.view.work.instructions}
        for at, kind, words in (*self._bulletins.since_last_asked(self.view), *self._new_alerts()):
            time = self.colour(format_time(at), "dim")
            lines.append(f"{time}  {self.colour(f'{kind:<9}', 'red')}  {words}")
        lines += [f"{label}  {descriptions.instruction(asked)}" for asked in new]
        return _lines([*lines, *self._between_days()])

    def _between_days(self) -> Iterator[str]:
        """Tonight's clearing at a close, and what the night did once it is over."""
        view = self.view
        stage = self._night_watch.new_stage(view)
        if stage in (None, "day") or not view.seated_as:
            return
        if stage == "closing":
            heading, lines = f"The close: {night_words.today(view)}", descriptions.tonight(view)
            go_on = "next-day" if view.days.tomorrow else "clear"
            lines.append(f"To give notice, type: exercise QTY SERIES. To go on, type: {go_on}")
        elif view.days.overnight:
            heading = "The clearing" if stage == "cleared" else f"Overnight: {night_words.today(view)}"
            lines = descriptions.overnight(view)
        else:
            return
        yield self.colour(heading, "bold")
        yield from (f"  {line}" for line in lines)

    def _new_alerts(self) -> list[tuple[int, str, str]]:
        """The seat's alerts that have not been printed yet, each with its time and its kind."""
        standing = (
            {alert.why.sentence: alert for alert in descriptions.alerts(self.view)} if self.view.seated_as else {}
        )
        new = [alert for sentence, alert in standing.items() if sentence not in self._alerts_told]
        self._alerts_told = set(standing)
        return [(self.view.now, "alert", descriptions.alert(self.view, alert)) for alert in new]

    # The console's own words

    def _own_word_in(self, line: str) -> tuple[str, str] | None:
        own = own_word(line, self.view.exchange.members)
        is_a_journals_line = self._reading_a_journal and own is not None and own[0] == "advice" and own[1] != ""
        return None if is_a_journals_line else own

    def _answer(self, word: str, rest: str) -> Iterable[str]:
        match word, bool(rest):
            case "book", _:
                return self._book(rest)
            case "chain", _:
                return market_pictures.chain(self.view, self._series_meant(rest))
            case "chart", _:
                return market_pictures.chart(self.view, self._series_meant(rest))
            case "why", _:
                return why(rest, self.view, self.colour)
            case "help", _:
                return help_on(rest)
            case "scenarios" | "smile", _:
                describe = risk_pictures.scenarios if word == "scenarios" else risk_pictures.smiles
                return describe(self.view, rest, self.view.books.find(self._series_meant("")).underlying)
            case "hedge", False:
                return descriptions.hedge(self.view, self._series_meant(""))
            case "score", False if not self.attended:
                self.seat.collect_rivals(wait=True)  # a script cannot ask again a moment later
                return descriptions.score(self.view)
            case _, False if word in _DESCRIBED_BY:
                return _DESCRIBED_BY[word](self.view)
            case "advice", True:
                self.seat.set_advice(one_of(rest, ADVICE_LEVELS, "level of advice"))
                return [day_words.advice_level(self.view)]
            case "pull", False:
                return [self._pull()]
            case "take-over", False:
                return [self._take_over()]
            case "undo", False:
                return self._undo()
            case "save", True:
                return [self._save(rest.strip("\"'"))]
            case "pause", False:
                return [self._pause()]
            case "quit", False:
                self.finished = True
                return []
        raise InputError(f"this is not how {word} is written", f"Write: {WORDS[word].shape}")

    def _series_meant(self, typed: str) -> str:
        series = self.view.books.find(typed).name if typed else self._series_in_view()
        if series is None:
            raise InputError("nothing is listed yet", "Begin with: list XYZ041015C50")
        return series

    def _book(self, typed: str) -> Iterator[str]:
        series = self._series = self._series_meant(typed)
        yield from descriptions.depth(self.view, series)
        if not typed:
            yield from descriptions.other_markets(self.view, series)

    def _series_in_view(self) -> str | None:
        """The series last named, or at first the one nearest the money."""
        if self._series not in self.view.books:
            self._series = self.view.books.nearest_the_money() or ""
        return self._series or None

    def _pull(self) -> str:
        view, with_quotes = self.view, self.view.books.quoted_series()
        if view.member is None or not (with_quotes or view.own.auto_quote.on):
            raise InputError("you have no quotes")
        if view.own.auto_quote.on:
            self._send(structs.replace(view.own.auto_quote, on=False))
        for series in with_quotes:
            self._send(Quote(view.member, series))
        return f"Pulled your quotes in {len(with_quotes)} series."

    def _take_over(self) -> str:
        if self.view.operator != "autopilot":
            raise InputError("the seat is yours already")
        self.seat.take_controls()
        return "You have the controls."

    def _undo(self) -> Iterator[str]:
        if not self._typed.lines:
            raise InputError("there is nothing to undo")
        step = self._typed.lines.pop()
        yield f"Undone: {to_line(step.statement)}"
        if not isinstance(step.statement, s.Expect):
            self.seat.rewind(step.before)
            if self.live:
                yield self._standing()
            if self.seat.journal_path:
                yield printable(f"The journal goes on in {self.seat.journal_path}")

    def _save(self, name: str) -> str:
        if self.live or self.view.world.crowd_is_live:
            return printable(f"Saved the journal so far as {save_new(name, self.seat.journal_text())}")
        return printable(f"Saved {save_new(name, self._typed.script())}")

    def _pause(self) -> str:
        if not self.live:
            raise InputError("the clock is not running", "Here time moves only by wait; floor console --live runs it.")
        self.seat.toggle_pause()
        return self._standing()

    def _standing(self) -> str:
        now = format_clock(self.view.now)
        return (
            f"The day is paused at {now}: type pause to go on." if self.view.playback.paused else f"Running from {now}."
        )


def _lines(lines: Iterable[str]) -> Reply:
    return Reply("\n".join(lines))
