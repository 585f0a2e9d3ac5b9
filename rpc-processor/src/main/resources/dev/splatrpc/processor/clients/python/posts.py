"""Calls by HTTP/1.1, on a pool of connections."""

from __future__ import annotations

import asyncio
import contextlib
import re
import socket
import struct
import sys
from typing import Any

from .address import _Address
from .basics import RpcError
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

    async def exchange(self, request: _Request) -> tuple[dict[str, Any], None]:
        if request.returns_stream or request.feeds:
            raise RpcError(RpcError.INVALID_PARAMS, f"{request.method}() has a stream, which needs a tcp:// URL")
        body = request.frame(1, with_meta=False)
        headers = {"host": self._address.authority, "content-type": "application/json", "content-length": len(body)}
        lines = "".join(f"{name}: {value}\r\n" for name, value in {**request.meta, **headers}.items())
        async with self._room:
            reader, writer = await self._take()
            reusable = False
            try:
                writer.write(f"POST {self._address.target} HTTP/1.1\r\n{lines}\r\n".encode() + body)
                status, content, reusable = await self._response(reader)
            finally:
                if reusable and not writer.transport.get_write_buffer_size():
                    self._idle.append((reader, writer))
                else:
                    self._drop(writer)
        return self._answer(request, status, content.decode(errors="replace")), None

    async def _take(self) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        while self._idle:
            reader, writer = self._idle.pop()
            if not reader.at_eof() and not writer.is_closing():
                return reader, writer
            self._drop(writer)
        reader, writer = await self._address.dial()
        self._open.add(writer)
        return reader, writer

    def _drop(self, writer: asyncio.StreamWriter) -> None:
        self._open.discard(writer)
        # A reset cancels the call. A plain close would look like a client that is still reading.
        with contextlib.suppress(OSError, AttributeError):
            linger = struct.pack("hh" if sys.platform == "win32" else "ii", 1, 0)
            writer.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, linger)
        writer.transport.abort()

    async def _response(self, reader: asyncio.StreamReader) -> tuple[int, bytes, bool]:
        """Returns the status, the body, and whether the connection can take another request."""
        status, head = 100, ""
        while status < 200:
            head = (await reader.readuntil(b"\r\n\r\n")).decode("latin-1").lower()
            if not re.match(r"http/1\.\d \d{3}", head):
                raise ValueError("the answer is not HTTP")
            status = int(head[9:12])
        headers = {name: value.strip() for name, _, value in (line.partition(":") for line in head.split("\r\n"))}
        reusable = head.startswith("http/1.1") and "close" not in headers.get("connection", "")
        if status in (204, 304):
            return status, b"", reusable
        if "chunked" in headers.get("transfer-encoding", ""):
            body = bytearray()
            while size := int((await reader.readuntil(b"\r\n")).partition(b";")[0], 16):
                body += (await reader.readexactly(size + 2))[:-2]
            while await reader.readuntil(b"\r\n") != b"\r\n":
                pass
            return status, bytes(body), reusable
        if "content-length" in headers:
            return status, await reader.readexactly(int(headers["content-length"])), reusable
        return status, await reader.read(), False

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
