"""The names under which programs know what is traded."""

from collections import Counter

from floor.basics.errors import InputError, quoted
from floor.basics.series import Series, format_strike, stock
from floor.hosting.bots.errors import CallFailed
from floor.simulation.seats.book_view import BookView


class Tickers:
    """Every security of one floor, with underlyings first. A bot's seat keeps one until more is listed.

    An option is called as RIT would call it, such as RTM48C, unless that could mean two things.
    """

    def __init__(self, books: BookView) -> None:
        listed = books.listed()
        self._listing_version = books.listing_version
        self._symbols = dict.fromkeys(series.underlying for series in listed if series.right)
        self._quoted = self._symbols_in(books)
        names = {series.name for series in listed}
        self.underlyings = [symbol for symbol in self._quoted if symbol not in names]
        """The stocks that trade in a market of their own."""
        securities = [*map(stock, self.underlyings), *listed]
        uses = Counter(map(_short_name, securities))
        self.series: dict[str, Series] = {}
        for series in securities:
            short_name = _short_name(series)
            self.series[short_name if uses[short_name] == 1 else series.name] = series
        self._tickers = {series.name: ticker for ticker, series in self.series.items()}

    def is_current(self, books: BookView) -> bool:
        """Whether nothing has been listed or has expired, and no underlying has had its first quote."""
        return books.listing_version == self._listing_version and self._quoted == self._symbols_in(books)

    def _symbols_in(self, books: BookView) -> list[str]:
        return [symbol for symbol in self._symbols if symbol in books]

    def of(self, name: str) -> str:
        """The ticker of a series, given by its canonical name."""
        return self._tickers.get(name, name)

    def find(self, text: str, books: BookView) -> Series:
        """Find a series by its ticker, or in any spelling of the language."""
        if series := self.series.get(text.upper()):
            return series
        try:
            return books.find(text)
        except InputError:
            advice = "GET /v1/securities lists those of this round."
            raise CallFailed("BAD_REQUEST", f"there is no security {quoted(text)}", advice) from None


def _short_name(series: Series) -> str:
    return f"{series.root}{format_strike(series.strike)}{series.right}" if series.right else series.name
