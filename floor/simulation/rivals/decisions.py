"""The decisions of a day, each put into words, and those in which the expert did better than the person."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Final, Literal, TypeAlias

from msgspec import Struct

from floor.analysis.reports.model import counted
from floor.analysis.scoring.edge import CLEAR_ERROR, ViewJudged, ViewTaken
from floor.analysis.scoring.result_curve import TruthSpan, mean_error, truth_spans
from floor.analysis.scoring.seat_record import SeatRecord
from floor.basics.prices import DOLLAR, format_price, format_whole_dollars
from floor.basics.times import MINUTE, SECOND, day_number, format_clock
from floor.basics.volatility import POINT
from floor.exchange.language.statements import Truth
from floor.simulation.crowd.headlines import HeadlineReading, read_headline
from floor.simulation.market.bulletin import NewsItem

OccasionKind: TypeAlias = Literal["news", "volatility", "prices", "instruction"]

MOST_TOLD: Final = 3
WORTH_TELLING: Final = 25 * DOLLAR
"""The least by which the expert must have done better."""
LONGEST_STRETCH: Final = 2 * MINUTE
MOST_CHANGE: Final = 1.5
"""A stretch of cheap or dear options ends when it has grown long, or the error has grown or shrunk by this factor."""


class Occasion(Struct, frozen=True):
    """A stretch of the day in which there was something to decide. It is the same for everyone who has the seed."""

    kind: OccasionKind
    start: int
    end: int
    setting: str
    """The words with which its account begins, as far as the word `expert`."""
    subject: str = ""
    """The stock that a headline concerned, or what a customer asked for."""


class Response(Struct, frozen=True):
    """What one player did on an occasion."""

    at: int
    """The moment that is worth watching."""
    gain: int
    words: str
    """What they did and what came of it, to follow "You" or "The expert"."""


class Decision(Struct, frozen=True):
    occasion: Occasion
    response: Response


def decisions_in(record: SeatRecord, news: Sequence[NewsItem], short_names: Mapping[str, str]) -> list[Decision]:
    """Every occasion of a finished day, with what the record's member did on it."""
    clock, spans = _Clock(has_several_days=day_number(_end_of(record)) > 1), truth_spans(record)
    if record.rights.has_customers:
        occasions = list(_instructions(record, short_names, clock))
    else:
        occasions = [*_headlines(spans, news, clock), *_volatility_errors(spans, clock), *_minutes(record, clock)]
    return [Decision(one, response) for one in occasions if (response := _RESPONSES[one.kind](record, one))]


def where_outdone(record: SeatRecord, experts: Sequence[Decision]) -> list[tuple[int, str]]:
    """The few decisions in which the expert gained most on this member, each with its time and its account.

    Each kind of decision gets a place before any kind gets a second. An occasion that outlasted their day is left out.
    """
    who = "The autopilot" if record.seat.autopilot_has_played else "You"
    ended = _end_of(record)
    behind = []
    for expert in experts:
        own = _RESPONSES[expert.occasion.kind](record, expert.occasion) if expert.occasion.end <= ended else None
        if own and expert.response.gain - own.gain >= WORTH_TELLING:
            behind.append((expert, own))
    behind.sort(key=lambda pair: pair[1].gain - pair[0].response.gain)
    kinds = [expert.occasion.kind for expert, _ in behind]
    chosen = sorted(range(len(behind)), key=lambda place: kinds[:place].count(kinds[place]))[:MOST_TOLD]
    return [
        (expert.response.at, f"{expert.occasion.setting} expert {expert.response.words}. {who} {own.words}.")
        for expert, own in (behind[place] for place in sorted(chosen))
    ]


def _end_of(record: SeatRecord) -> int:
    return record.chart[-1].at if record.chart else 0


# The occasions


class _Clock:
    """Writes times, with the day where there are several."""

    def __init__(self, *, has_several_days: bool) -> None:
        self._has_several_days = has_several_days

    def at(self, time: int) -> str:
        return format_clock(time) + (f" on day {day_number(time)}" if self._has_several_days else "")

    def between(self, start: int, end: int) -> str:
        first = format_clock(start) if day_number(start) == day_number(end) else self.at(start)
        return f"From {first} to {self.at(end)}"


def _headlines(spans: list[TruthSpan], news: Sequence[NewsItem], clock: _Clock) -> Iterator[Occasion]:
    readings = [(item.at, reading) for item in news if (reading := read_headline(item.headline)) and reading.claim]
    for (symbol, to_come), group in groupby(spans, lambda span: (span.truth.symbol, span.truth.stock)):
        open_for = list(group)
        start, end = open_for[0].truth.since, open_for[-1].until
        for at, reading in readings:
            if to_come and reading.symbol == symbol and start <= at < end:
                yield Occasion("news", start, end, f"At {clock.at(at)} {_claim(reading)}. The", reading.symbol)


def _claim(reading: HeadlineReading) -> str:
    source = "a newswire report" if reading.source == "Newswire" else f"a {reading.source.lower()}"
    claim = f"{'add' if reading.claim > 0 else 'cost'} {format_price(abs(reading.claim))} a share"
    moved = f"{'risen' if reading.moved > 0 else 'fallen'} {format_price(abs(reading.moved))}"
    return f"{source} said that news would {claim}, and {reading.symbol} had {moved if reading.moved else 'not moved'}"


def _volatility_errors(spans: list[TruthSpan], clock: _Clock) -> Iterator[Occasion]:
    for stretch in _stretches(spans):
        start, end, error = stretch[0].truth.since, stretch[-1].until, mean_error(stretch)
        looks, way = ("cheap", "above") if error > 0 else ("dear", "below")
        truth = f"the true volatility was {abs(error) / POINT:.1f} points {way} the market's"
        yield Occasion("volatility", start, end, f"{clock.between(start, end)} options were {looks}: {truth}. The")


def _stretches(spans: list[TruthSpan]) -> list[list[TruthSpan]]:
    """The stretches in which options stayed about as cheap, or as dear, so that each is one decision."""
    stretches: list[list[TruthSpan]] = []
    for span in spans:
        if abs(span.truth.volatility) >= CLEAR_ERROR:
            if stretches and _carries_on(stretches[-1], span.truth):
                stretches[-1].append(span)
            else:
                stretches.append([span])
    return stretches


def _carries_on(stretch: list[TruthSpan], truth: Truth) -> bool:
    first = stretch[0].truth
    is_alike = 1 / MOST_CHANGE <= truth.volatility / first.volatility <= MOST_CHANGE
    return is_alike and truth.since == stretch[-1].until and truth.since - first.since < LONGEST_STRETCH


def _minutes(record: SeatRecord, clock: _Clock) -> Iterator[Occasion]:
    for minute in sorted({(point.at - SECOND) // MINUTE * MINUTE for point in record.chart[1:]}):
        setting = f"{clock.between(minute, minute + MINUTE)}, counting only spreads, fees and risk, the"
        yield Occasion("prices", minute, minute + MINUTE, setting)


def _instructions(record: SeatRecord, short_names: Mapping[str, str], clock: _Clock) -> Iterator[Occasion]:
    for one in record.instructions.results(record.truths):
        asked = " ".join(short_names.get(word, word) for word in one.asked.split())
        setting = f"At {clock.at(one.given_at)} a customer asked to {asked}. The"
        yield Occasion("instruction", one.given_at - SECOND, one.given_at + SECOND, setting, one.asked)


# The responses


def _trades_during(record: SeatRecord, occasion: Occasion) -> list[ViewTaken]:
    during = (view for view in record.edge.taken if occasion.start <= view.at < occasion.end)
    return [view for view in during if occasion.subject in ("", view.symbol)]


def _judged_during(record: SeatRecord, occasion: Occasion) -> list[ViewJudged]:
    return [view for view in record.views_judged if occasion.start <= view.at < occasion.end]


def _outcome(gain: int) -> str:
    if abs(gain) < DOLLAR:
        return "gained nothing"
    return f"{'gained' if gain > 0 else 'lost'} {format_whole_dollars(abs(gain))}"


def _on_a_headline(record: SeatRecord, occasion: Occasion) -> Response:
    trades = _trades_during(record, occasion)
    shares = round(sum(view.delta for view in trades))
    gain = round(sum(view.on_news for view in _judged_during(record, occasion)))
    if not trades:
        return Response(occasion.start, 0, "did not trade")
    what = "shares' worth of delta" if any(view.vega for view in trades) else "shares"
    did = f"{'bought' if shares > 0 else 'sold'} {abs(shares):,} {what}"
    return Response(occasion.start, gain, f"{did if shares else 'bought and sold equally'} and {_outcome(gain)}")


def _on_volatility(record: SeatRecord, occasion: Occasion) -> Response:
    trades, judged = [view for view in _trades_during(record, occasion) if view.vega], _judged_during(record, occasion)
    gain = round(sum(view.on_volatility for view in judged))
    bought, sold = (sum(max(0.0, sign * view.vega) for view in trades) for sign in (1, -1))
    (most, mostly), (least, also) = sorted([(bought, "bought"), (sold, "sold")], reverse=True)
    if most < DOLLAR:
        return Response(occasion.start, gain, "took no new view")
    did = f"{mostly} {format_whole_dollars(round(most))} of vega"
    did += f" and {also} {format_whole_dollars(round(least))}" if least >= DOLLAR else ""
    went = f"going from {_vega_held(trades[0].vega_held[0])} to {_vega_held(trades[-1].vega_held[1])}"
    best = max(judged, key=lambda view: view.on_volatility)
    return Response(best.at, gain, f"{did}, {went}, and {_outcome(gain)}")


def _vega_held(vega: float) -> str:
    if abs(vega) < DOLLAR:
        return "flat"
    return f"{'long' if vega > 0 else 'short'} {format_whole_dollars(round(abs(vega)))}"


def _on_prices(record: SeatRecord, occasion: Occasion) -> Response:
    def result_at(time: int) -> int:
        return next((point.result for point in reversed(record.chart) if point.at <= time), 0)

    trades, gain = _trades_during(record, occasion), result_at(occasion.end) - result_at(occasion.start)
    did = f"made {counted(len(trades), 'trade')}" if trades else "did not trade"
    words = f"{did} and {_outcome(gain)}" if trades or abs(gain) >= DOLLAR else did
    return Response(trades[0].at if trades else occasion.start, gain, words)


def _on_an_instruction(record: SeatRecord, occasion: Occasion) -> Response | None:
    """How a broker worked an instruction, or None if they were not given the same one."""
    for result in record.instructions.results(record.truths):
        if occasion.start <= result.given_at < occasion.end and result.asked == occasion.subject:
            amount = format_whole_dollars(abs(result.amount))
            outcome = f"saved {amount}" if result.amount > 0 else f"cost the customer {amount}"
            outcome = outcome if abs(result.amount) >= DOLLAR else "saved nothing"
            return Response(result.given_at, result.amount, f"{result.how}, which {outcome}")
    return None


_RESPONSES: Final[dict[OccasionKind, Callable[[SeatRecord, Occasion], Response | None]]] = {
    "news": _on_a_headline,
    "volatility": _on_volatility,
    "prices": _on_prices,
    "instruction": _on_an_instruction,
}
