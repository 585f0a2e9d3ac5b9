"""Calls by HTTP/1.1, on a pool of connections."""

from __future__ import annotations

import asyncio
import contextlib
import re
import socket
import struct
import sys
import weakref
from typing import Any, Optional

from .address import _Address
from .basics import RpcError
from .bodies import _PIECE_BYTES, _Body, _Events
from .messages import _Request
from .values import _parse

_STATUS_CODES = {
    401: RpcError.UNAUTHENTICATED,
    403: RpcError.FORBIDDEN,
    413: RpcError.LIMIT_EXCEEDED,
    429: RpcError.OVERLOADED,
    503: RpcError.OVERLOADED,
}


class _Posts:
    def __init__(self, address: _Address) -> None:
        self._address = address
        self._idle: list[tuple[asyncio.StreamReader, asyncio.StreamWriter]] = []
        self._open: set[asyncio.StreamWriter] = set()
        self._room = asyncio.Semaphore(256)

    async def exchange(self, request: _Request) -> tuple[dict[str, Any], Optional[_Events]]:
        if request.feeds:
            raise RpcError(RpcError.INVALID_PARAMS, f"{request.method}() takes a stream, which needs a tcp:// URL")
        async with self._room:
            reader, writer = await self._take()
            try:
                writer.write(self._post(request))
                status, headers, reusable = await self._head(reader)
                body = _Body(reader, {"content-length": "0"} if status in (204, 304) else headers)
                is_stream = status == 200 and headers.get("content-type", "").startswith("text/event-stream")
                if is_stream and request.returns_stream:
                    return {"result": {"token": 1}}, self._events(body, writer)
                content = await body.read_all()
            except BaseException:
                self._drop(writer)
                raise
            if reusable and not body.ends_with_socket and not writer.transport.get_write_buffer_size():
                self._idle.append((reader, writer))
            else:
                self._drop(writer)
        return self._answer(request, status, content.decode(errors="replace")), None

    def _post(self, request: _Request) -> bytes:
        body = request.frame(1, with_meta=False)
        headers = {"host": self._address.authority, "content-type": "application/json", "content-length": len(body)}
        if request.returns_stream:
            headers["accept"] = "text/event-stream, application/json"
        lines = "".join(f"{name}: {value}\r\n" for name, value in {**request.meta, **headers}.items())
        return f"POST {self._address.target} HTTP/1.1\r\n{lines}\r\n".encode() + body

    def _events(self, body: _Body, writer: asyncio.StreamWriter) -> _Events:
        events = _Events(body, lambda: self._drop(writer))
        # A caller that was cancelled just now will never hear of the stream.
        weakref.finalize(events, asyncio.get_running_loop().call_soon_threadsafe, self._drop, writer).atexit = False
        return events

    async def _take(self) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        while self._idle:
            reader, writer = self._idle.pop()
            if not reader.at_eof() and not writer.is_closing():
                return reader, writer
            self._drop(writer)
        reader, writer = await self._address.dial(_PIECE_BYTES)
        self._open.add(writer)
        return reader, writer

    def _drop(self, writer: asyncio.StreamWriter) -> None:
        self._open.discard(writer)
        # A reset cancels the call. A plain close would look like a client that is still reading.
        with contextlib.suppress(OSError, AttributeError):
            linger = struct.pack("hh" if sys.platform == "win32" else "ii", 1, 0)
            writer.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, linger)
        writer.transport.abort()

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

    def _answer(self, request: _Request, status: int, text: str) -> dict[str, Any]:
        try:
            answer = _parse(text)
        except (ValueError, RecursionError):
            answer = None
        succeeded = status // 100 == 2
        if isinstance(answer, dict) and (isinstance(answer.get("error"), dict) or (succeeded and "result" in answer)):
            return answer
        if succeeded and not request.wants_answer:
            return {}
        message = f"{self._address.authority} sent HTTP {status} and no JSON-RPC answer: {text.strip()!r:.200}"
        raise RpcError(_STATUS_CODES.get(status, RpcError.UNAVAILABLE), message, {"status": status})

    async def close(self) -> None:
        for writer in list(self._open):
            self._drop(writer)
