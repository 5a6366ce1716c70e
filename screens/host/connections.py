"""Limits on the host's connections, so that clients cannot use up its open files or its memory."""

import asyncio
import socket
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Final

from floor.basics.files.open_files import PLENTY, open_file_limit
from floor.hosting.classroom.limits import MOST_PEOPLE, Allowance

MOST_CONNECTIONS: Final = 400
FILES_IN_RESERVE: Final = 44
"""The open files that connections may not take: the host's own, and connections that have yet to be counted."""
SIGN_IN_SECONDS: Final = 120
MOST_BUFFERED: Final = 2 * 1024 * 1024
"""A client that leaves this much unread is cut off."""
BYTES_A_SECOND: Final = 64 * 1024
BYTES_AT_A_TIME: Final = 4 * 1024
TOO_MANY: Final = "Floor has as many connections as it can take. Try again, or tell the trainer."
_QUEUED_CONNECTIONS: Final = 128
HANDSHAKES_A_SECOND: Final = 5
HANDSHAKES_AT_ONCE: Final = MOST_PEOPLE
"""A whole class may come from behind one router."""


@dataclass
class Visitor:
    address: str
    refusal: bytes
    """The bytes that tell this client, in its own protocol, that there is no room."""
    since: float = field(default_factory=time.monotonic)
    signed_in: bool = False


class MeteredReader(asyncio.BufferedProtocol):
    """Stands between a connection and its server, so that whatever a client sends is read in small, paced pieces."""

    def __init__(self, transport: asyncio.Transport) -> None:
        server = transport.get_protocol()
        assert isinstance(server, asyncio.Protocol)
        self._server = server
        self._transport = transport
        self._buffer = bytearray(BYTES_AT_A_TIME)
        self._allowance = Allowance(BYTES_A_SECOND, BYTES_A_SECOND)

    def get_buffer(self, sizehint: int) -> bytearray:
        return self._buffer

    def buffer_updated(self, nbytes: int) -> None:
        self._allowance.spend(nbytes)
        self._server.data_received(bytes(self._buffer[:nbytes]))
        # If reading has stopped already, the server has its own reasons, and will start it again itself.
        if (wait := self._allowance.wait_for(0)) and self._transport.is_reading():
            self._transport.pause_reading()
            asyncio.get_running_loop().call_later(wait, self._transport.resume_reading)

    def eof_received(self) -> bool | None:
        return self._server.eof_received()

    def connection_lost(self, exc: Exception | None) -> None:
        self._server.connection_lost(exc)

    def pause_writing(self) -> None:
        self._server.pause_writing()

    def resume_writing(self) -> None:
        self._server.resume_writing()


class _Accepting(asyncio.Protocol):
    """Passes a new connection's transport to a function, which gives it its real protocol."""

    def __init__(self, accept: Callable[[asyncio.Transport], None]) -> None:
        self._accept = accept

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        self._accept(transport)


def hand_over(transport: asyncio.Transport, protocol: asyncio.Protocol) -> None:
    transport.set_protocol(protocol)
    protocol.connection_made(transport)


class Connections:
    """Every open connection. The servers add each one as it is made, and the host sweeps them once a second."""

    def __init__(self) -> None:
        self._visitors: dict[asyncio.Transport, Visitor] = {}
        self._handshakes: dict[str, Allowance] = {}
        self._file_limit = open_file_limit()
        self._most = max(1, min(MOST_CONNECTIONS, self._file_limit - FILES_IN_RESERVE))

    @property
    def shortage(self) -> str | None:
        """What to tell the trainer if the system's limit on open files leaves no room for a full class."""
        if self._most >= MOST_PEOPLE:
            return None
        return (
            f"Only {self._most} people can connect at once, because this system allows {self._file_limit} open files. "
            f"For more, start Floor in a shell where `ulimit -n {PLENTY}` works."
        )

    async def serve(self, listener: socket.socket, accept: Callable[[asyncio.Transport], None]) -> asyncio.Server:
        """Accept connections on `listener`. `accept` must hand each one over to its server, and `add` it."""
        # asyncio accepts a whole backlog before any of it is counted, which could use up the open files.
        at_once = _QUEUED_CONNECTIONS if self._file_limit >= PLENTY else 1
        loop = asyncio.get_running_loop()
        server = await loop.create_server(lambda: _Accepting(accept), sock=listener, backlog=at_once)
        listener.listen(_QUEUED_CONNECTIONS)
        return server

    def allow_handshake(self, address: str) -> bool:
        """Count an ssh handshake from this address, unless it is over its rate. Each costs the host a key exchange."""
        if address not in self._handshakes:
            self._handshakes[address] = Allowance(HANDSHAKES_A_SECOND, HANDSHAKES_AT_ONCE)
        return self._handshakes[address].take()

    def add(self, transport: asyncio.Transport, refusal: bytes) -> None:
        """Count a connection. With no room, the address with the most loses one, so it cannot lock others out."""
        transport.set_protocol(MeteredReader(transport))
        self._visitors[transport] = Visitor(address_of(transport), refusal)
        if len(self._visitors) > self._most:
            self.sweep()
        if len(self._visitors) > self._most:
            counts = Counter(visitor.address for visitor in self._visitors.values())

            def claim_to_stay(one: asyncio.Transport) -> tuple[bool, int, float]:
                visitor = self._visitors[one]
                return visitor.signed_in, -counts[visitor.address], visitor.since

            weakest = min(self._visitors, key=claim_to_stay)
            weakest.write(self._visitors.pop(weakest).refusal)
            weakest.abort()

    def mark_signed_in(self, transport: asyncio.Transport | None) -> None:
        if transport in self._visitors:
            self._visitors[transport].signed_in = True

    def sweep(self) -> None:
        for address, allowance in list(self._handshakes.items()):
            if not allowance.wait_for(HANDSHAKES_AT_ONCE):
                del self._handshakes[address]
        now = time.monotonic()
        for transport, visitor in list(self._visitors.items()):
            never_signed_in = not visitor.signed_in and now - visitor.since > SIGN_IN_SECONDS
            # One that is closing would otherwise wait for ever on a client that does not read.
            if transport.is_closing() or never_signed_in or transport.get_write_buffer_size() > MOST_BUFFERED:
                transport.abort()
                del self._visitors[transport]

    def close(self) -> None:
        for transport in self._visitors:
            transport.abort()


def address_of(transport: asyncio.BaseTransport) -> str:
    peer = transport.get_extra_info("peername")
    return str(peer[0]) if peer else ""
