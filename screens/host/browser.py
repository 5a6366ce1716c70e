"""Seats in a browser: a page to sign in, a page that is a terminal, and the websocket behind it."""

import asyncio
import contextlib
import json
from importlib import resources
from pathlib import Path
from typing import Final
from urllib.parse import quote, unquote, urlsplit

import jinja2
from aiohttp import WSMsgType, web

from floor.basics.errors import InputError, as_sentence
from floor.hosting.classroom.people import LONGEST_PERSONAL_NAME
from screens.host.gate import Admitted
from screens.host.host import Host
from screens.host.link import MOST_UNSENT, PARTING_SECONDS
from screens.host.seat_screen import SeatScreen, Terminal
from screens.workspace.themes import THEMES

LARGEST_REQUEST: Final = 64 * 1024
KEY_COOKIE: Final = "floor-key"
NEWCOMER_COOKIE: Final = "floor-newcomer"
HEARTBEAT_SECONDS: Final = 10
_HOST: Final = web.AppKey("host", Host)
_FOLDER: Final = Path(__file__).parent
_TEMPLATES: Final = jinja2.Environment(
    loader=jinja2.FileSystemLoader(_FOLDER), autoescape=True, undefined=jinja2.StrictUndefined
)
_HEADERS: Final = {
    # The terminal emulator writes styles of its own. Nothing at all may come from another site.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
    "frame-ancestors 'none'; form-action 'self'",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
}


def add_routes(application: web.Application, host: Host) -> None:
    application[_HOST] = host
    application.add_routes(
        [
            web.get("/", _sign_in_page),
            web.post("/", _sign_in),
            web.get("/seat", _seat_page),
            web.get("/socket", _socket),
            web.static("/static", _FOLDER / "static"),
            web.static("/terminal", str(resources.files("textual_serve") / "static")),
        ]
    )


def _page(template: str, status: int = 200, **fields: object) -> web.Response:
    text = _TEMPLATES.get_template(template).render(fields)
    return web.Response(text=text, status=status, content_type="text/html", headers=_HEADERS)


def _check_origin(request: web.Request) -> None:
    """Refuse what a page of another site has made a browser send. A program sends no origin, and has no cookie."""
    origin = request.headers.get("Origin")
    with contextlib.suppress(ValueError):
        if origin is None or urlsplit(origin).netloc.lower() == request.host.lower():
            return
    raise web.HTTPForbidden(text="That came from another site's page. A proxy must pass the Host header on.\n")


async def _sign_in_page(request: web.Request, name: str = "", fault: str = "") -> web.Response:
    return _page(
        "sign_in.html",
        403 if fault else 200,
        name=name[:LONGEST_PERSONAL_NAME],
        fault=fault,
        has_code=request.app[_HOST].classroom.record.code is not None,
        has_a_seat=KEY_COOKIE in request.cookies,
    )


async def _sign_in(request: web.Request) -> web.Response:
    _check_origin(request)
    if request.content_type != "application/x-www-form-urlencoded":  # an upload would be written to the host's disk
        raise web.HTTPUnsupportedMediaType
    try:
        form = await request.post()
    except (ValueError, LookupError):
        raise web.HTTPBadRequest from None
    name, secret = str(form.get("name", "")), str(form.get("key", ""))
    try:
        person, is_new = await request.app[_HOST].gate.admit(name, secret, request.remote or "")
    except InputError as error:
        return await _sign_in_page(request, name, as_sentence(str(error)))
    response = web.Response(status=303, headers={"Location": "seat"})
    over_tls = request.headers.get("Origin", "").startswith("https:")
    for cookie, value in ((KEY_COOKIE, quote(person.key)), (NEWCOMER_COOKIE, "yes" if is_new else "no")):
        response.set_cookie(cookie, value, httponly=True, samesite="Strict", secure=over_tls)
    return response


async def _seat_page(request: web.Request) -> web.Response:
    if KEY_COOKIE not in request.cookies:
        raise web.HTTPSeeOther(".")
    # A newcomer's screen shows their key, so the page may copy it for them.
    new_key = unquote(request.cookies[KEY_COOKIE]) if request.cookies.get(NEWCOMER_COOKIE) == "yes" else ""
    return _page("seat.html", ground=THEMES[request.app[_HOST].look.theme].ground, new_key=new_key)


async def _socket(request: web.Request) -> web.WebSocketResponse:
    _check_origin(request)
    socket = web.WebSocketResponse(heartbeat=HEARTBEAT_SECONDS, max_msg_size=LARGEST_REQUEST, compress=False)
    host = request.app[_HOST]
    try:
        person = await host.gate.holder_of(unquote(request.cookies.get(KEY_COOKIE, "")), request.remote or "")
    except InputError as error:
        raise web.HTTPForbidden(text=as_sentence(str(error))) from None
    host.connections.mark_signed_in(request.transport)
    await socket.prepare(request)
    assert request.transport
    link = BrowserLink(socket, request.transport)
    admitted = Admitted(person, is_new=request.cookies.get(NEWCOMER_COOKIE) == "yes")
    try:
        screen = host.open_screen(admitted, link, _terminal(request))
    except InputError as error:
        link.hang_up(as_sentence(error.cause))
    else:
        await _pass_on_messages(socket, screen)
    await link.closed()
    return socket


def _terminal(request: web.Request) -> Terminal:
    try:
        return Terminal(int(request.query["width"]), int(request.query["height"]), "true")
    except (KeyError, ValueError):
        return Terminal(120, 36, "true")


async def _pass_on_messages(socket: web.WebSocketResponse, screen: SeatScreen) -> None:
    try:
        async for message in socket:
            if screen.closed or message.type != WSMsgType.TEXT:
                break
            _pass_on(message.data, screen)
    finally:
        screen.close()


def _pass_on(text: str, screen: SeatScreen) -> None:
    try:
        message = json.loads(text)
    except (ValueError, RecursionError):
        message = None
    match message:
        case ["stdin", str(characters)]:
            screen.receive(characters)
        case ["resize", {"width": int(width), "height": int(height)}]:
            screen.resize(width, height)
        case _:
            screen.receive("")  # it means nothing, but it counts towards a flood


class BrowserLink:
    """The link between one websocket and a person's screen. It writes from a task, so that a screen never waits."""

    def __init__(self, socket: web.WebSocketResponse, transport: asyncio.Transport) -> None:
        self._socket = socket
        self._transport = transport
        self._unsent = bytearray()
        self._has_work = asyncio.Event()
        self._hung_up = False
        self._writer = asyncio.create_task(self._write())

    @property
    def is_backed_up(self) -> bool:
        return len(self._unsent) + self._transport.get_write_buffer_size() > MOST_UNSENT

    def send(self, text: str) -> None:
        self._unsent += text.encode(errors="replace")
        self._has_work.set()

    def hang_up(self, farewell: str) -> None:
        self.send(f"\x1b[2J\x1b[H{farewell}\n".replace("\n", "\r\n"))
        self._hung_up = True
        asyncio.get_running_loop().call_later(PARTING_SECONDS, self._transport.abort)

    async def closed(self) -> None:
        await self._writer

    async def _write(self) -> None:
        with contextlib.suppress(ConnectionError):
            while self._unsent or not self._hung_up:
                await self._has_work.wait()
                self._has_work.clear()
                data, self._unsent = bytes(self._unsent), bytearray()
                await self._socket.send_bytes(data)
            await self._socket.close()
