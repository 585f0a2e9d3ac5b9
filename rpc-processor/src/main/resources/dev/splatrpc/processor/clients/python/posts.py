"""Blocking calls by HTTP, on the standard library's client."""

from __future__ import annotations

import http.client
import socket
import ssl
import time
import urllib.parse
import urllib.request
from typing import Any, Optional

from .address import _Address, _basic_login
from .links import _Deadline, _Link
from .messages import _Request
from .web import (
    _PIECE_BYTES,
    _SILENCE_SECONDS,
    _STREAM_STARTED,
    _answer_of,
    _EventParser,
    _is_event_stream,
    _kept_until,
    _post_of,
    _reset_on_close,
)


def _proxy_for(address: _Address) -> Optional[urllib.parse.SplitResult]:
    """Reads `http_proxy`, `https_proxy` and `no_proxy`, as urllib does."""
    url = urllib.request.getproxies().get(address.scheme)
    if not url or urllib.request.proxy_bypass(address.authority):
        return None
    proxy = urllib.parse.urlsplit(url if "://" in url else f"http://{url}")
    if proxy.scheme != "http" or not proxy.hostname:
        raise ValueError(f"{address.scheme}_proxy must be an http:// URL")
    return proxy


class _PostLink(_Link):
    def __init__(self, address: _Address, deadline: _Deadline) -> None:
        self._address, self._target = address, address.target
        self._for_proxy: dict[str, str] = {}
        self._response: Optional[http.client.HTTPResponse] = None
        self._events = _EventParser()
        self._kept_until = 0.0
        proxy = _proxy_for(address)
        host, port = (proxy.hostname or "", proxy.port or 80) if proxy else (address.host, address.port)
        login = {"proxy-authorization": _basic_login(proxy)} if proxy and proxy.username is not None else {}
        self._http: http.client.HTTPConnection
        if address.context:
            self._http = http.client.HTTPSConnection(host, port, timeout=deadline.left(), context=address.context)
            if proxy:
                self._http.set_tunnel(address.host.encode("idna").decode(), address.port, login)
        else:
            self._http = http.client.HTTPConnection(host, port, timeout=deadline.left())
            if proxy:
                self._target, self._for_proxy = f"http://{address.authority}{address.target}", login
        self._http.response_class = _Response
        try:
            self._http.connect()
        except BaseException:
            self._http.close()
            raise
        self.sock = self._http.sock

    def exchange(self, request: _Request, deadline: _Deadline) -> dict[str, Any]:
        own_headers, body = _post_of(self._address, request)
        self._kept_until = 0.0
        self.sock.settimeout(deadline.left())
        self._http.request("POST", self._target, body, {**own_headers, **self._for_proxy})
        self.sock.settimeout(deadline.left())
        response = self._response = self._http.getresponse()
        headers = {name.lower(): value.lower() for name, value in response.getheaders()}
        if _is_event_stream(request, response.status, headers):
            self.sock.settimeout(_SILENCE_SECONDS)
            return _STREAM_STARTED
        content = bytearray()
        while piece := response.read1(_PIECE_BYTES):
            content += piece
            if not response.isclosed():
                self.sock.settimeout(deadline.left())
        if response.length:
            raise EOFError
        response.close()
        if not response.will_close and response.status != 408:
            self._kept_until = _kept_until(headers)
        return _answer_of(self._address, request, response.status, headers, bytes(content))

    def pull(self, token: Any) -> dict[str, Any]:
        assert self._response
        try:
            while not (answer := self._events.answer()):
                self._events.feed(self._response.read1(_PIECE_BYTES))
        except socket.timeout:
            raise ConnectionError("the stream has lost its heartbeat") from None
        return answer

    def is_reusable(self) -> bool:
        """An idle socket has nothing to read, unless the server has closed it or has sent a 408."""
        if time.monotonic() >= self._kept_until:
            return False
        try:
            self.sock.settimeout(0)
            self.sock.recv(1)
        except OSError as nothing:
            return isinstance(nothing, (BlockingIOError, ssl.SSLWantReadError))
        return False

    def close(self) -> None:
        if not self._kept_until:
            _reset_on_close(self.sock)
        if self._response:
            self._response.close()
        self._http.close()


class _Response(http.client.HTTPResponse):
    """Skips every interim response, such as 103 Early Hints. Its parent skips only 100."""

    def begin(self) -> None:
        super().begin()
        while self.status < 200:
            self.headers = None  # type: ignore[assignment]
            super().begin()
