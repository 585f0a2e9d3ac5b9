"""Calls by HTTP/1.1 for asyncio, on a pool of connections."""

from __future__ import annotations

import asyncio
import contextlib
import re
import time
from typing import Any, Optional

from .address import _Address
from .async_bodies import _Body, _Events
from .messages import _Request
from .web import _PIECE_BYTES, _STREAM_STARTED, _answer_of, _is_event_stream, _kept_until, _post_of, _reset_on_close


class _Socket(asyncio.StreamReaderProtocol):
    """Knows whether the server has sent anything while it was idle, as some do with a 408."""

    def __init__(self) -> None:
        self.reader = asyncio.StreamReader(_PIECE_BYTES)
        self.kept_until = 0.0
        super().__init__(self.reader)

    def data_received(self, data: bytes) -> None:
        self.kept_until = 0.0
        super().data_received(data)


class _Posts:
    def __init__(self, address: _Address) -> None:
        self._address = address
        self._idle: list[_Socket] = []
        self._open: dict[_Socket, asyncio.Transport] = {}
        self._room = asyncio.Semaphore(256)

    async def exchange(self, request: _Request) -> tuple[dict[str, Any], Optional[_Events]]:
        own_headers, content = _post_of(self._address, request)
        lines = "".join(f"{name}: {value}\r\n" for name, value in own_headers.items())
        async with self._room:
            link = await self._take()
            transport = self._open[link]
            try:
                transport.write(f"POST {self._address.target} HTTP/1.1\r\n{lines}\r\n".encode() + content)
                status, headers, reusable = await self._head(link.reader)
                body = _Body(link.reader, {"content-length": "0"} if status in (204, 304) else headers)
                if _is_event_stream(request, status, headers):
                    return _STREAM_STARTED, _Events(body, lambda: self._drop(link))
                content = await body.read_all()
            except BaseException:
                self._drop(link)
                raise
            if reusable and status != 408 and not body.ends_with_socket and not transport.get_write_buffer_size():
                link.kept_until = _kept_until(headers)
                self._idle.append(link)
            else:
                self._drop(link)
        return _answer_of(self._address, request, status, headers, content), None

    async def _take(self) -> _Socket:
        while self._idle:
            link = self._idle.pop()
            is_open = link in self._open and not self._open[link].is_closing() and not link.reader.at_eof()
            if is_open and time.monotonic() < link.kept_until:
                return link
            self._drop(link)
        address, loop = self._address, asyncio.get_running_loop()
        transport, link = await loop.create_connection(_Socket, address.host, address.port, ssl=address.context)
        self._open[link] = transport
        return link

    def _drop(self, link: _Socket) -> None:
        if transport := self._open.pop(link, None):
            with contextlib.suppress(AttributeError):  # A transport that has closed has no socket.
                _reset_on_close(transport.get_extra_info("socket"))
            transport.abort()

    async def _head(self, reader: asyncio.StreamReader) -> tuple[int, dict[str, str], bool]:
        """Returns the status, the headers, and whether the connection can take another request."""
        status, head = 100, ""
        while status < 200:
            head = (await reader.readuntil(b"\r\n\r\n")).decode("latin-1").lower()
            if not re.match(r"http/1\.\d \d{3}", head):
                raise ValueError("the answer is not HTTP")
            status = int(head[9:12])
        headers = {name: value.strip() for name, _, value in (line.partition(":") for line in head.split("\r\n"))}
        return status, headers, head.startswith("http/1.1") and "close" not in headers.get("connection", "")

    async def close(self) -> None:
        for link in list(self._open):
            self._drop(link)
