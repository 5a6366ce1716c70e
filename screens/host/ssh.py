"""Seats over ssh. The user name is the person's name and the password is their key. Only the floor is served."""

import asyncio
import socket
import warnings
from collections.abc import Callable
from typing import Final, TypeAlias

from floor.basics.errors import InputError, as_sentence
from floor.basics.files.folders import data_folder, write_atomically
from screens.host.connections import SIGN_IN_SECONDS, TOO_MANY, Connections, address_of, hand_over
from screens.host.gate import Admitted
from screens.host.host import Host
from screens.host.link import MOST_UNSENT, PARTING_SECONDS
from screens.host.painter import colour_depth
from screens.host.seat_screen import SeatScreen, Terminal

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # of old ciphers that it can offer, and that Floor does not use
    import asyncssh

HostKey: TypeAlias = asyncssh.SSHKey

KEEP_ALIVE_SECONDS: Final = 5
"""The time between keep-alive messages. A link that misses three of them has dropped."""
USUAL_SIZE: Final = (80, 24)
TOO_OFTEN: Final = "Your address has connected to Floor too often. Wait a moment, and try again."
_RECEIVE_WINDOW: Final = 64 * 1024
_ONLY_THE_FLOOR: Final = "This is Floor. It needs a terminal: connect with plain ssh, or ssh -t."


def host_key() -> HostKey:
    """This machine's ssh host key. Every class uses the same one, so that nobody's ssh warns that it has changed."""
    path = data_folder() / "ssh-host-key"
    if not path.exists():
        write_atomically(path, asyncssh.generate_private_key("ssh-ed25519").export_private_key())
    try:
        return asyncssh.read_private_key(path)
    except asyncssh.KeyImportError:
        raise InputError("the host key is damaged", "Delete it, and a new one is made.", file=str(path)) from None


async def serve_ssh(host: Host, listener: socket.socket, key: HostKey) -> asyncssh.SSHAcceptor:
    return await asyncssh.listen(
        tunnel=_OwnListener(host.connections, listener),
        server_factory=lambda: SshConnection(host),
        server_host_keys=[key],
        config=None,
        encoding="utf-8",
        errors="replace",
        line_editor=False,
        kbdint_auth=False,  # or a wrong key is asked for twice
        public_key_auth=False,
        gss_host=None,
        agent_forwarding=False,
        x11_forwarding=False,
        kex_algs="-diffie-hellman-*,rsa*",  # a client could choose one that holds the whole class up
        compression_algs=["none"],
        window=_RECEIVE_WINDOW,
        login_timeout=SIGN_IN_SECONDS,
        keepalive_interval=KEEP_ALIVE_SECONDS,
    )


class _OwnListener:
    """Accepts connections for asyncssh, which takes it as a tunnel to listen through.

    The host has to pace what it reads from each client, and to see how much a client has left unread. Only the
    transport can do that, and asyncssh does not give out the transports that it makes itself.
    """

    def __init__(self, connections: Connections, listener: socket.socket) -> None:
        self._connections = connections
        self._listener = listener

    async def create_server(
        self, make_connection: Callable[[str, int], asyncssh.SSHServerConnection], host: str, port: int
    ) -> asyncio.Server:
        def accept(transport: asyncio.Transport) -> None:
            connection = make_connection(host, port)
            connection.set_extra_info(transport=transport)  # for `SshConnection` to read
            hand_over(transport, connection)

        return await self._connections.serve(self._listener, accept)


class SshConnection(asyncssh.SSHServer):
    """One client, from its password to its one session. asyncssh refuses all forwarding that is not allowed here."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._admitted: Admitted | None = None
        self._has_a_session = False

    def connection_made(self, conn: asyncssh.SSHServerConnection) -> None:
        self._connection = conn
        self._transport: asyncio.Transport = conn.get_extra_info("transport")
        connections = self._host.connections
        if connections.allow_handshake(address_of(self._transport)):
            connections.add(self._transport, f"{TOO_MANY}\r\n".encode())
        else:
            self._transport.write(f"{TOO_OFTEN}\r\n".encode())
            self._transport.abort()

    def password_auth_supported(self) -> bool:
        return True

    async def validate_password(self, username: str, password: str) -> bool:
        try:
            self._admitted = await self._host.gate.admit(username, password, address_of(self._transport))
        except InputError as error:
            if not self._transport.is_closing():
                self._connection.send_auth_banner(f"{as_sentence(str(error))}\n")
            return False
        return True

    def session_requested(self) -> "SshSession | bool":
        if self._admitted is None or self._has_a_session:
            return False
        self._has_a_session = True
        return SshSession(self._host, self._admitted, self._transport)


class SshSession(asyncssh.SSHServerSession[str]):
    """The link between one ssh channel and a person's screen."""

    def __init__(self, host: Host, admitted: Admitted, transport: asyncio.Transport) -> None:
        self._host = host
        self._admitted = admitted
        self._transport = transport
        self._screen: SeatScreen | None = None

    def connection_made(self, chan: asyncssh.SSHServerChannel[str]) -> None:
        self._channel = chan

    def shell_requested(self) -> bool:
        return True

    def session_started(self) -> None:
        channel = self._channel
        terminal_type = channel.get_terminal_type()
        if terminal_type is None:
            key = f"\nYour key, to come back with: {self._admitted.person.key}" if self._admitted.is_new else ""
            self.hang_up(_ONLY_THE_FLOOR + key, status=1)
            return
        width, height, _, _ = channel.get_terminal_size()
        depth = colour_depth(terminal_type, channel.get_environment().get("COLORTERM", ""))
        terminal = Terminal(width or USUAL_SIZE[0], height or USUAL_SIZE[1], depth)
        try:
            self._screen = self._host.open_screen(self._admitted, self, terminal)
        except InputError as error:
            self.hang_up(as_sentence(error.cause), status=1)
        else:
            self._host.connections.mark_signed_in(self._transport)

    def data_received(self, data: str, datatype: asyncssh.DataType) -> None:
        if self._screen:
            self._screen.receive(data)

    def terminal_size_changed(self, width: int, height: int, pixwidth: int, pixheight: int) -> None:
        if self._screen:
            self._screen.resize(width, height)

    def connection_lost(self, exc: Exception | None) -> None:
        if self._screen:
            self._screen.close()

    def eof_received(self) -> bool:
        self.connection_lost(None)
        return False

    @property
    def is_backed_up(self) -> bool:
        return self._channel.get_write_buffer_size() + self._transport.get_write_buffer_size() > MOST_UNSENT

    def send(self, text: str) -> None:
        if not (self._channel.is_closing() or self._transport.is_closing()):
            self._channel.write(text)

    def hang_up(self, farewell: str, status: int = 0) -> None:
        self.send(f"{farewell}\n".replace("\n", "\r\n"))
        self._channel.exit(status)
        asyncio.get_running_loop().call_later(PARTING_SECONDS, self._transport.abort)
