"""Takes the server's address. This loads at once, unlike the application."""

import errno
import os
import socket

BACKLOG = 2048


class CannotListen(Exception):
    """The address is taken or is not this machine's."""


def listen(host: str, port: int) -> socket.socket:
    """Take the address first, so that a busy port is reported before anything else starts."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=BACKLOG)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            cause = "the port is in use. Stop what is using it, or choose another with --port"
        else:
            cause = (
                os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address"
            )
        raise CannotListen(f"cannot listen on {host}, port {port}: {cause}") from None
    # Inherited by each connection. Without it a reply's body can wait 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
