"""The trader's role."""

import pytest

from floor import api
from floor.exchange.venues.loader import BUILT_IN


@pytest.mark.parametrize("venue", BUILT_IN)
def test_a_trader_can_sit_on_any_venue_and_has_no_quotes(venue):
    floor = api.LiveFloor(venue, seat="trader")
    quoters = {event.member for event in floor.send("wait 5s") if event.kind == "quoted"}
    assert floor.member == "TRADER"
    assert "TRADER" not in quoters
