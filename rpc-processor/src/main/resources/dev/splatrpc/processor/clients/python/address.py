"""Where a server is, and how to reach it."""

from __future__ import annotations

import base64
import ssl
import urllib.parse
from typing import Optional

from .basics import RpcError


class _Address:
    def __init__(self, url: str, context: Optional[ssl.SSLContext]) -> None:
        parts = urllib.parse.urlsplit(url)
        port = parts.port or {"http": 80, "https": 443}.get(parts.scheme)
        if parts.scheme not in ("http", "https", "tcp", "tcp+tls") or not parts.hostname or not port:
            raise ValueError("A URL is http:// or https:// and a host, or tcp:// or tcp+tls:// with a host and a port")
        secure = parts.scheme in ("https", "tcp+tls")
        self.is_http = parts.scheme.startswith("http")
        if context and not secure:
            raise ValueError("An ssl_context needs https:// or tcp+tls://")
        if not self.is_http and (parts.path.strip("/") or parts.query):
            raise ValueError(f"{parts.scheme}:// reaches only the default endpoint, so it takes no path or query")
        self.scheme, self.host, self.port = parts.scheme, parts.hostname, port
        self.authority = parts.netloc.rpartition("@")[2].encode("idna").decode()
        target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        self.target = urllib.parse.quote(target, safe="/?%&=+,;:@!$'()*")
        self.context = context or (ssl.create_default_context() if secure else None)
        self.login = {"authorization": _basic_login(parts)} if parts.username is not None else {}

    def no_answer(self, failure: BaseException) -> RpcError:
        cause = "the connection was lost" if isinstance(failure, EOFError) else failure
        return RpcError(RpcError.UNAVAILABLE, f"No answer from {self.authority}: {cause}")


def _basic_login(url: urllib.parse.SplitResult) -> str:
    pair = urllib.parse.unquote_to_bytes(f"{url.username}:{url.password or ''}")
    return f"Basic {base64.b64encode(pair).decode()}"
