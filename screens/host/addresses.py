"""Where the host listens, and what the trainer tells the room."""

import errno
import ipaddress
import os
import socket
from typing import Final, NamedTuple

import ifaddr

from floor.basics.errors import InputError, quoted
from floor.basics.files.text import reason
from floor.hosting.classroom.record import Listening

_VIRTUAL_ADAPTERS: Final = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "tun", "utun")


class Listeners(NamedTuple):
    """The host's two sockets. They are bound before anything else starts, so that a busy port costs nothing."""

    web: socket.socket
    ssh: socket.socket

    def invitation(self) -> "Invitation":
        bound, port = self.web.getsockname()[:2]
        address = ipaddress.ip_address(bound)
        name = _own_address() if address.is_unspecified else bound
        in_a_url = f"[{name}]" if ":" in name else name
        ssh_command = f"ssh -p {self.ssh.getsockname()[1]} NAME@{name}"
        return Invitation(f"http://{in_a_url}:{port}", ssh_command, address.is_loopback)


class Invitation(NamedTuple):
    url: str
    ssh_command: str
    only_this_machine: bool


def listen(where: Listening) -> Listeners:
    if where.port and where.port == where.ssh_port:
        raise InputError(f"--port and --ssh-port are both {where.port}", "Give each its own.")
    web = bind(where.address, where.port, "--port")
    try:
        return Listeners(web, bind(where.address, where.ssh_port, "--ssh-port"))
    except InputError:
        web.close()
        raise


def bind(address: str, port: int, option: str) -> socket.socket:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    # asyncio sends small writes at once only on sockets that name their protocol.
    listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        if os.name == "posix":  # so that a class can be resumed at once. On Windows it would share a busy port.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((address, port))
        listener.listen()
    except (OSError, TypeError) as error:
        listener.close()
        number = getattr(error, "errno", None)
        if number == errno.EADDRINUSE:
            raise InputError(
                f"port {port} is in use", f"Stop what is using it, or choose another with {option}."
            ) from None
        if number == errno.EACCES:
            raise InputError(f"port {port} is not yours to use", f"Choose one above 1023 with {option}.") from None
        advice = "Give --listen one of this machine's addresses, or 0.0.0.0 for all of them."
        raise InputError(f"cannot listen on {quoted(address)}: {reason(error)}", advice) from None
    return listener


def _own_address() -> str:
    """The address by which the room most likely reaches this machine, or else its name."""
    for adapter in ifaddr.get_adapters():
        if adapter.nice_name.startswith(_VIRTUAL_ADAPTERS):
            continue
        for found in adapter.ips:
            if isinstance(found.ip, str):  # the others are IPv6, which nobody could copy from a projector
                address = ipaddress.ip_address(found.ip)
                if not (address.is_loopback or address.is_link_local):
                    return found.ip
    return socket.gethostname()
