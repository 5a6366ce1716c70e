"""What anyone can know of the truth before the close: the move that was to be expected from each settled headline."""

from msgspec import structs

from floor.exchange.language.statements import Truth


class SettledHeadlines:
    """Holds each headline back while it is open, since a score that counted it then would give the answer away."""

    def __init__(self) -> None:
        self.truths: list[Truth] = []
        """The settled headlines, as `truth` lines that say nothing of volatility."""
        self._open: list[tuple[Truth, int]] = []

    def begin(self) -> None:
        """Note that this market has headlines to judge, even if none has come yet."""
        if not self.truths:
            self.truths.append(Truth(0, 0))

    def hear(self, expected: Truth, settles_at: int) -> None:
        self.begin()
        self._open.append((expected, settles_at))

    def pass_time(self, now: int) -> None:
        while self._open and self._open[0][1] <= now:
            expected, settled_at = self._open.pop(0)
            since = max(expected.since, self.truths[-1].since)
            self.truths += structs.replace(expected, since=since), Truth(max(since, settled_at), 0)
