"""The series that are listed, and finding one from any of its spellings."""

from collections.abc import Iterable, Iterator
from typing import Final

from floor.basics.errors import InputError, nearest
from floor.basics.prices import Price
from floor.basics.series import Series, Spelling, parse_spelling, underlying_of
from floor.exchange.engine.book import Book
from floor.exchange.engine.refusals import refuse

MAX_SERIES: Final = 100_000
NAMED_IN_A_REFUSAL: Final = 3


class Listing:
    """The book of every listed series, by canonical name."""

    def __init__(self, listed: Iterable[Series] = ()) -> None:
        self.books: dict[str, Book] = {}
        self.underlyings: dict[str, None] = {}  # an ordered set
        self._by_strike: dict[Price, list[Book]] = {}
        for series in listed:
            self.add(series)

    def __iter__(self) -> Iterator[Book]:
        return iter(self.books.values())

    def __len__(self) -> int:
        return len(self.books)

    def add(self, series: Series) -> None:
        if series.name not in self.books:
            book = self.books[series.name] = Book(series)
            self.underlyings[book.underlying] = None
            self._by_strike.setdefault(series.strike, []).append(book)

    def remove(self, series: Series) -> None:
        self._by_strike[series.strike].remove(self.books.pop(series.name))

    def find(self, text: str) -> Book:
        """The one book that `text` names."""
        if text in self.books:
            return self.books[text]
        try:
            spelling = parse_spelling(text)
        except InputError as error:
            raise refuse("{cause}.", cause=error.cause) from None
        whole = spelling.whole()
        if whole and whole.name in self.books:
            return self.books[whole.name]
        fits = [book for book in self._by_strike.get(spelling.strike, ()) if spelling.fits(book.series)]
        if len(fits) == 1:
            return fits[0]
        if fits:
            names = ", ".join(book.name for book in fits[:NAMED_IN_A_REFUSAL])
            names += " and more" if len(fits) > NAMED_IN_A_REFUSAL else ""
            raise refuse("{text} fits {count} listed series: {names}.", text=text, count=len(fits), names=names)
        if not self.books:
            raise refuse("{text} is not listed, and nor is anything else.", text=text)
        raise refuse("{text} is not listed. The nearest: {names}.", text=text, names=self._nearest(spelling))

    def underlying(self, symbol: str) -> str:
        """The stock or index that `symbol` stands for: itself if it is listed, or else the one behind that root."""
        return symbol if symbol in self.books else underlying_of(symbol)

    def short_name(self, name: str) -> str:
        """The shortest spelling that names just this series."""
        if name not in self.books:
            return name  # an underlying, which trades in its own market
        series = self.books[name].series
        if series.expiry is None:
            return name
        month, strike, _ = series.label.split()
        rivals = [book.series for book in self._by_strike[series.strike] if book.name != name]
        tail = f"{strike}{series.right}"
        for text in (tail, f"{month} {tail}", f"{series.expiry.day}{month} {tail}"):
            if not any(map(parse_spelling(text).fits, rivals)):
                return text
        return name

    def _nearest(self, spelling: Spelling) -> str:
        if spelling.right is None:
            return ", ".join(nearest(spelling.root or "", self.books, NAMED_IN_A_REFUSAL))

        def distance(series: Series) -> tuple[bool, bool, int, int]:
            expiry = series.expiry
            days = 0
            if expiry and spelling.month:
                years = expiry.year - (spelling.year or expiry.year)
                days = abs(365 * years + 31 * (expiry.month - spelling.month) + expiry.day - (spelling.day or 15))
            other_root = spelling.root not in (None, series.root)
            return other_root, series.right != spelling.right, abs(series.strike - spelling.strike), days

        closest = sorted((book.series for book in self), key=distance)[:NAMED_IN_A_REFUSAL]
        return ", ".join(series.name for series in closest)
