"""Seats in a browser, with Chromium through Playwright."""

import re
import shutil

import pyte
import pytest

from tests.host.hosting import HeadlessHost

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")
playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")


class Tab:
    """A page, with the frames that its socket receives played on a terminal of our own, since a canvas has no text."""

    def __init__(self, page):
        self.page = page
        self.requested = []
        self.errors = []
        self.screen = pyte.Screen(300, 100)
        self._stream = pyte.ByteStream(self.screen)
        page.on("request", lambda request: self.requested.append(request.url))
        page.on("pageerror", lambda error: self.errors.append(error))
        page.on("websocket", lambda socket: socket.on("framereceived", self._stream.feed))

    def sign_in(self, name, key):
        self.page.fill("#name", name)
        self.page.fill("#key", key)
        self.page.click("button")

    def wait_until(self, condition):
        for _ in range(300):
            if condition():
                return
            self.page.wait_for_timeout(100)
        pytest.fail("\n".join(["It never happened. The screen:", *map(str.rstrip, self.screen.display)]))

    def wait_for(self, text):
        self.wait_until(lambda: any(text in line for line in self.screen.display))

    def click_on(self, text):
        """The first place where it shows."""
        lines = self.screen.display
        row = next(row for row, line in enumerate(lines) if text in line)
        rows = 1 + max(row for row, line in enumerate(lines) if "Round 1 of 1" in line)
        columns = max(len(line.rstrip()) for line in lines)
        box = self.page.locator(".xterm-screen").bounding_box()
        x = box["x"] + (lines[row].index(text) + 0.5) * box["width"] / columns
        self.page.mouse.click(x, box["y"] + (row + 0.5) * box["height"] / rows)


@pytest.fixture
def tab():
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=["--no-sandbox"])
        yield Tab(browser.new_page(viewport={"width": 1366, "height": 768}))
        browser.close()


def test_a_newcomer_signs_in_trades_and_comes_back_with_no_outside_request(tab, tmp_path):
    page = tab.page
    with HeadlessHost(tmp_path / "class", "--code", "blue heron", "--seed", "7") as host:
        page.goto(host.url)
        tab.sign_in('"><b>Zoë</b>', "red heron")
        assert page.inner_text(".fault") == "That name and key do not match."
        assert page.input_value("#name") == '"><b>Zoë</b>'
        page.screenshot(path=tmp_path / "sign-in.png")

        tab.sign_in("Zoë", "blue heron")
        tab.wait_for("ZOË maker")
        tab.wait_for(f"Your key: {host.table('keys.csv')[0]['key']}")
        page.keyboard.type(":buy 3 @ 0.05\n")
        tab.wait_for("Sent zoë:1")
        assert re.search(r"ZOË buy 3 \S+ @ 0.05", host.journal())
        tab.click_on("Positions")
        tab.wait_for("┏ Positions")
        page.screenshot(path=tmp_path / "seat.png")

        page.set_viewport_size({"width": 800, "height": 520})
        tab.wait_until(lambda: any("Round 1 of 1" in line for line in tab.screen.display[:30]))
        page.keyboard.press("q")
        page.wait_for_selector(".closed")
        page.screenshot(path=tmp_path / "closed.png")
        page.click("text=Back to your seat")
        tab.wait_for("Round 1 of 1")
        page.keyboard.press("7")
        tab.wait_for("zoë:1")

    assert [url for url in tab.requested if not url.startswith(host.url)] == []
    assert tab.errors == []


@pytest.fixture
def seated(tab, tmp_path):
    """The host, with a newcomer at their seat in `tab`."""
    with HeadlessHost(tmp_path / "class", "--code", "blue heron", "--seed", "7") as host:
        tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        tab.page.goto(host.url)
        tab.sign_in("Ann", "blue heron")
        tab.wait_for("Your key:")
        yield host
    assert tab.errors == []


def test_ctrl_c_copies_and_ctrl_v_pastes(tab, seated):
    page = tab.page

    def paste(text):
        page.evaluate("text => navigator.clipboard.writeText(text)", text)
        page.keyboard.press("Control+v")

    page.keyboard.press("Control+c")
    assert page.evaluate("navigator.clipboard.readText()") == seated.table("keys.csv")[0]["key"]
    assert "Your key is copied" in page.inner_text("#notice")

    box = page.locator(".xterm-screen").bounding_box()
    last_row = box["y"] + box["height"] - 5
    page.keyboard.down("Shift")
    page.mouse.move(box["x"] + 2, last_row)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, last_row, steps=3)
    page.mouse.up()
    page.keyboard.up("Shift")
    page.keyboard.press("Control+c")
    assert "Round 1 of 1" in page.evaluate("navigator.clipboard.readText()")

    paste("b" * 100_000)
    tab.wait_for("that is too long")
    paste("buy 2 @ 0.05\n")
    tab.wait_for(": buy 2 @ 0.05")
    assert "ANN buy" not in seated.journal()
    page.keyboard.press("Enter")
    tab.wait_for("Sent ann:1")
    assert re.findall(r"ANN buy (\d+)", seated.journal()) == ["2"]


def test_a_cyrillic_key_acts_by_its_place_and_unmarked_text_is_a_paste(tab, seated):
    browser = tab.page.context.new_cdp_session(tab.page)

    def press(letter, code):
        for kind in ("keyDown", "keyUp"):
            browser.send("Input.dispatchKeyEvent", {"type": kind, "key": letter, "code": code, "text": letter})

    press("ь", "KeyM")
    tab.wait_for("Commands")
    press("ь", "KeyM")
    tab.wait_for("> ь")
    tab.page.keyboard.press("Escape")
    tab.wait_until(lambda: "Commands" not in "".join(tab.screen.display))
    tab.page.keyboard.insert_text("buy 2 @ 0.05")  # as dictation or a phone's keyboard does
    tab.wait_for("taken as a paste")
    assert "ANN buy" not in seated.journal()


@pytest.mark.parametrize(("width", "height"), [(375, 667), (667, 331), (320, 200)])
def test_the_floor_is_scaled_to_fit_a_phone(tab, tmp_path, width, height):
    tab.page.set_viewport_size({"width": width, "height": height})
    with HeadlessHost(tmp_path / "class", "--code", "blue heron", "--seed", "7") as host:
        tab.page.goto(host.url)
        tab.sign_in("Ann", "blue heron")
        tab.wait_for("Violations")
        drawn = tab.page.locator(".xterm-screen").bounding_box()
        assert drawn["x"] + drawn["width"] <= width
        assert drawn["y"] + drawn["height"] <= height
        assert tab.page.is_hidden("#too-small")
        tab.page.screenshot(path=tmp_path / "phone.png")

        tab.page.set_viewport_size({"width": 250, "height": 150})
        assert "320×200" in tab.page.wait_for_selector("#too-small").inner_text()
