"""The host's web server. A module adds its own routes by being named in `ROUTES`."""

import asyncio
import mimetypes
import os
import socket
from collections.abc import Callable
from pathlib import Path
from typing import Final

from aiohttp import web
from aiohttp.typedefs import Handler

from floor.basics.files.open_files import PLENTY, open_file_limit
from screens.host import browser
from screens.host.bots import routes as bot_routes
from screens.host.connections import TOO_MANY, Connections
from screens.host.host import Host
from screens.host.web_requests import HOST, LARGEST_REQUEST

ROUTES: Final[tuple[Callable[[web.Application], None], ...]] = (browser.add_routes, bot_routes.add_routes)
"""Each adds its routes to the application. A handler finds the host and its caller through `web_requests`."""

_FILE_TYPES: Final = mimetypes.MimeTypes()
_IDLE_SECONDS: Final = 30
_NO_ROOM: Final = f"HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n\r\n{TOO_MANY}\n".encode()


def build_application(host: Host) -> web.Application:
    application = web.Application(client_max_size=LARGEST_REQUEST)
    application[HOST] = host
    if open_file_limit() < PLENTY:
        application.middlewares.append(_send_files_from_memory)
    for add_routes in ROUTES:
        add_routes(application)
    return application


@web.middleware
async def _send_files_from_memory(request: web.Request, handler: Handler) -> web.StreamResponse:
    """aiohttp holds a file open for as long as a browser is downloading it, and there may be none to spare."""
    response, resource = await handler(request), request.match_info.route.resource
    if not (isinstance(response, web.FileResponse) and isinstance(resource, web.StaticResource)):
        return response
    path = Path(resource.get_info()["directory"], request.match_info["filename"])  # which the handler has checked
    if not os.path.isfile(path):
        raise web.HTTPNotFound
    return web.Response(body=path.read_bytes(), content_type=_FILE_TYPES.guess_type(path.name)[0])


async def serve_web(host: Host, listener: socket.socket) -> asyncio.Server:
    # No access log is kept, because a request may hold a key.
    runner = web.AppRunner(build_application(host), access_log=None, keepalive_timeout=_IDLE_SECONDS)
    await runner.setup()
    make_handler = runner.server
    assert make_handler
    return await host.connections.serve(listener, lambda: WebConnection(host.connections, make_handler))


class WebConnection(asyncio.Protocol):
    """Counts a new connection and hands it to aiohttp, which has no limit of its own on them."""

    def __init__(self, connections: Connections, make_handler: Callable[[], asyncio.Protocol]) -> None:
        self._connections = connections
        self._make_handler = make_handler

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        handler = self._make_handler()
        transport.set_protocol(handler)
        handler.connection_made(transport)
        self._connections.add(transport, _NO_ROOM)
