"""Where the test's servers are."""

import os
import uuid


def port(server: str) -> int:
    return int(os.environ[server + "_PORT"])


def url(scheme: str, server: str = "OPEN") -> str:
    host = "localhost" if server == "TLS" else "127.0.0.1"
    return f"{scheme}://{host}:{port(server)}"


def fresh_mark() -> str:
    return str(uuid.uuid4())
