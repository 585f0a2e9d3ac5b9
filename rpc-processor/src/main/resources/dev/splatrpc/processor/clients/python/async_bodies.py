"""The body of an HTTP response, whole or as a stream of server-sent events."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from typing import Any, Optional

from .messages import _Feed
from .values import _parse

_PIECE_BYTES = 1 << 16
# A server sends a heartbeat every 15 seconds, so one that is silent for this long has gone.
_SILENCE_SECONDS = 120.0


class _Body:
    def __init__(self, reader: asyncio.StreamReader, headers: dict[str, str]) -> None:
        self._reader = reader
        self._chunked = "chunked" in headers.get("transfer-encoding", "")
        self.ends_with_socket = not self._chunked and "content-length" not in headers
        # Of the current chunk, or else of the whole body.
        self._bytes_left = 0 if self._chunked else int(headers.get("content-length", 0))

    async def read(self) -> bytes:
        """Returns the next piece, or nothing at the end."""
        if self.ends_with_socket:
            return await self._reader.read(_PIECE_BYTES)
        if self._chunked and not self._bytes_left:
            # The line break that ends the previous chunk comes first.
            size = (await self._line()) or (await self._line())
            self._bytes_left = int(size.partition(b";")[0], 16)
            while not self._bytes_left and await self._line():
                pass
        if self._bytes_left <= 0:
            return b""
        piece = await self._reader.read(min(self._bytes_left, _PIECE_BYTES))
        if not piece:
            raise EOFError
        self._bytes_left -= len(piece)
        return piece

    async def _line(self) -> bytes:
        return (await self._reader.readuntil(b"\r\n")).strip()

    async def read_all(self) -> bytes:
        whole = bytearray()
        while piece := await self.read():
            whole += piece
        return bytes(whole)


class _Events:
    """A stream over HTTP. Its socket is read only when a batch is wanted, which slows the producer."""

    def __init__(self, body: _Body, hang_up: Callable[[], None]) -> None:
        self._body, self._hang_up = body, hang_up
        self._unfinished_line = bytearray()
        self._event = b""
        self._data: list[bytes] = []
        self._last_answer: Optional[dict[str, Any]] = None

    async def pull(self, token: Any) -> dict[str, Any]:
        items: list[Any] = []
        while not items and not self._last_answer:
            *lines, rest = (await self._read()).split(b"\n")
            for line in lines:
                self._take(bytes(self._unfinished_line + line).rstrip(b"\r"), items)
                self._unfinished_line.clear()
            self._unfinished_line += rest
        return self._last_answer if self._last_answer and not items else {"result": {"values": items}}

    async def _read(self) -> bytes:
        try:
            piece = await asyncio.wait_for(self._body.read(), _SILENCE_SECONDS)
        except asyncio.TimeoutError:
            raise ConnectionError("the stream has lost its heartbeat") from None
        if not piece:
            raise EOFError  # Only its last event makes a stream whole.
        return piece

    def _take(self, line: bytes, items: list[Any]) -> None:
        field, _, value = line.partition(b":")
        if field == b"data":
            self._data.append(value)
        elif field == b"event":
            self._event = value.strip()
        elif not line:
            if self._data:
                self._dispatch(b"\n".join(self._data).decode(), items)
            self._event, self._data = b"", []

    def _dispatch(self, data: str, items: list[Any]) -> None:
        if self._event in (b"", b"message"):
            items.append(_parse(data))
        elif self._event == b"end":
            self._last_answer = {"result": {"finished": True}}
        elif self._event == b"error":
            answer = _parse(data)
            self._last_answer = {"error": (isinstance(answer, dict) and answer.get("error")) or data}

    def end_stream(self, token: Any, abort: bool, feeds: list[_Feed]) -> None:
        self._hang_up()
