"""What any route needs to know of a request: the host that it came to, and who sent it."""

from typing import Final
from urllib.parse import urlsplit

from aiohttp import web

from floor.hosting.classroom.people import Person
from screens.host.host import Host

HOST: Final = web.AppKey("host", Host)
LARGEST_REQUEST: Final = 64 * 1024


async def holder_of(key: str, request: web.Request) -> Person:
    """The person whose key a request gave. A wrong one is slowed, and raises NotAdmitted."""
    host = request.app[HOST]
    person = await host.gate.holder_of(key, request.remote or "")
    host.connections.mark_signed_in(request.transport)
    return person


def check_origin(request: web.Request) -> None:
    """Refuse what a page of another site has made a browser send. A program sends no origin, and has no cookie."""
    origin = request.headers.get("Origin")
    if origin is None:
        return
    try:
        is_ours = urlsplit(origin).netloc.lower() == request.host.lower()
    except ValueError:
        is_ours = False
    if not is_ours:
        raise web.HTTPForbidden(text="That came from another site's page. A proxy must pass the Host header on.\n")
