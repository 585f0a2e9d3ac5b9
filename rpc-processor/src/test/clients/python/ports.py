"""Where the test's servers are."""

import os
import socket
import uuid


def port(server: str) -> int:
    return int(os.environ[server + "_PORT"])


def url(scheme: str, server: str = "OPEN") -> str:
    host = "localhost" if server == "TLS" else "127.0.0.1"
    return f"{scheme}://{host}:{port(server)}"


def fresh_mark() -> str:
    return str(uuid.uuid4())


def read_post(near: socket.socket) -> bytes:
    """Returns a request whose body is a JSON object, or nothing if the client has closed."""
    request = b""
    while not request.endswith(b"}") and (piece := near.recv(1 << 16)):
        request += piece
    return request
