"""The host's web server, which serves browsers and programs on one port."""

import asyncio
import mimetypes
import os
import socket
from pathlib import Path
from typing import Final

from aiohttp import web
from aiohttp.typedefs import Handler

from floor.basics.files.open_files import PLENTY, open_file_limit
from screens.host import browser
from screens.host.bots import routes as bot_routes
from screens.host.connections import TOO_MANY, hand_over
from screens.host.host import Host

_FILE_TYPES: Final = mimetypes.MimeTypes()
_IDLE_SECONDS: Final = 30
_NO_ROOM: Final = f"HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n\r\n{TOO_MANY}\n".encode()


@web.middleware
async def _send_files_from_memory(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Send static files from memory when open files are scarce. aiohttp would hold one open for a whole download."""
    response, resource = await handler(request), request.match_info.route.resource
    if not (isinstance(response, web.FileResponse) and isinstance(resource, web.StaticResource)):
        return response
    path = Path(resource.get_info()["directory"], request.match_info["filename"])  # which the handler has checked
    if not os.path.isfile(path):
        raise web.HTTPNotFound
    return web.Response(body=path.read_bytes(), content_type=_FILE_TYPES.guess_type(path.name)[0])


async def serve_web(host: Host, listener: socket.socket) -> asyncio.Server:
    application = web.Application(client_max_size=browser.LARGEST_REQUEST)
    if open_file_limit() < PLENTY:
        application.middlewares.append(_send_files_from_memory)
    browser.add_routes(application, host)
    bot_routes.add_routes(application, host)
    # No access log is kept, because a request may hold a key.
    runner = web.AppRunner(application, access_log=None, keepalive_timeout=_IDLE_SECONDS)
    await runner.setup()

    def accept(transport: asyncio.Transport) -> None:
        assert runner.server
        hand_over(transport, runner.server())
        host.connections.add(transport, _NO_ROOM)  # aiohttp has no limit of its own on connections

    return await host.connections.serve(listener, accept)
