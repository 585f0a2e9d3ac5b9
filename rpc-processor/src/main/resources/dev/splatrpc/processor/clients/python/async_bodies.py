"""The body of an HTTP response, for asyncio: whole, or as a stream of server-sent events."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from typing import Any

from .messages import _Feed
from .web import _PIECE_BYTES, _SILENCE_SECONDS, _EventParser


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
        self._parser = _EventParser()

    async def pull(self, token: Any) -> dict[str, Any]:
        while not (answer := self._parser.answer()):
            self._parser.feed(await self._read())
        return answer

    async def _read(self) -> bytes:
        try:
            return await asyncio.wait_for(self._body.read(), _SILENCE_SECONDS)
        except asyncio.TimeoutError:
            raise ConnectionError("the stream has lost its heartbeat") from None

    def end_stream(self, token: Any, abort: bool, feeds: list[_Feed]) -> None:
        self._hang_up()
