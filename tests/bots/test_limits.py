"""`GET /limits` on a floor with more than one underlying."""


def test_limits_give_the_most_used_or_the_underlying_that_is_asked_for(ann):
    ann.order("BUY", 200, "ALGO", 25.05)
    ann.order("SELL", 300, "CRZY_M", 9.95)

    def limits(**asked):
        return [(limit["name"], limit["ticker"], limit["net"]) for limit in ann.get("/limits", **asked)]

    assert limits() == [("position", "CRZY_M", -300)]
    assert limits(ticker="ALGO") == [("position", "ALGO", 200)]
