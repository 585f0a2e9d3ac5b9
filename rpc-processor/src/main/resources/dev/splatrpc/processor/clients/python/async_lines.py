"""Calls as lines of JSON on one connection for asyncio, which carries streams both ways."""

from __future__ import annotations

import asyncio
import contextlib
import itertools
import logging
import sys
from typing import Any, Optional

from .address import _Address
from .basics import RpcError
from .messages import _DRAINING, _TURN_SECONDS, _answer_text, _control, _error_text, _Feed, _only_argument, _Request
from .values import _parse


class _Connection:
    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self.takes_calls = True
        self._writer = writer
        self._numbers = itertools.count(1)
        self._waiting: dict[int, asyncio.Future[dict[str, Any]]] = {}
        self._feeds: dict[int, _Feed] = {}
        self._pulls: set[asyncio.Task[None]] = set()
        self._silent_turns = 0
        self._last_words = ""
        self._draining = asyncio.Lock()
        # So that draining waits until a notification has left.
        writer.transport.set_write_buffer_limits(1)
        self.reading = asyncio.create_task(self._read(reader))
        self._watch = asyncio.get_running_loop().call_later(_TURN_SECONDS, self._check_alive)

    async def ask(self, request: _Request) -> dict[str, Any]:
        if self.reading.done():
            raise ConnectionError("the connection was lost")
        number = next(self._numbers)
        self._feeds.update((feed.token, feed) for feed in request.feeds)
        self._send(request.frame(number, with_meta=True))
        if not request.wants_answer:
            async with self._draining:
                await self._writer.drain()
            return {}
        self._waiting[number] = asyncio.get_running_loop().create_future()
        answer: dict[str, Any] = {}
        try:
            answer = await self._waiting[number]
            return answer
        except asyncio.CancelledError:
            self._tell("$/cancelRequest", id=number)
            raise
        finally:
            del self._waiting[number]
            if not request.returns_stream or answer.get("result") is None:
                self._forget(request.feeds)

    async def pull(self, token: Any) -> dict[str, Any]:
        return await self.ask(_control("$/enumerator/next", True, token=token))

    def end_stream(self, token: Any, abort: bool, feeds: list[_Feed]) -> None:
        self._forget(feeds)
        if abort:
            self._tell("$/enumerator/abort", token=token)

    def _tell(self, method: str, **params: Any) -> None:
        self._send(_control(method, False, **params).frame(0, with_meta=False))

    def _forget(self, feeds: list[_Feed]) -> None:
        for feed in feeds:
            self._feeds.pop(feed.token, None)

    def _send(self, frame: bytes) -> None:
        if not self._writer.is_closing():
            with contextlib.suppress(RuntimeError):  # The sending half has been closed.
                self._writer.write(frame + b"\n")

    async def _read(self, reader: asyncio.StreamReader) -> None:
        cause = "the connection was lost"
        try:
            while (line := await reader.readline()).endswith(b"\n"):
                self._silent_turns = 0
                if line.strip():
                    self._receive(_parse(line.decode()))
        except (OSError, ValueError, TypeError, AttributeError, RecursionError) as failure:
            cause += f", or does not carry JSON-RPC: {failure!r}"
        finally:
            self.takes_calls = False
            self._watch.cancel()
            self._writer.transport.abort()
            for pull in self._pulls:
                pull.cancel()
            for waiting in self._waiting.values():
                if not waiting.done():
                    waiting.set_exception(ConnectionError(cause + self._last_words))

    def _receive(self, message: dict[str, Any]) -> None:
        number, method = message.get("id"), message.get("method")
        if method == "$/closing":
            self.takes_calls = False
            for unstarted in self._waiting:
                self._settle(unstarted, {"error": _DRAINING})
        elif method == "$/enumerator/next":
            pull = asyncio.create_task(self._feed(number, message.get("params")))
            self._pulls.add(pull)
            pull.add_done_callback(self._pulls.discard)
        elif method is None and number is None:
            self._last_words = f", after the error {message.get('error')!r:.300}"
            logging.getLogger(__name__).warning("The server refused a message: %.300r", message.get("error"))
        elif method is None:
            self._settle(message["id"], message)
        elif method == "$/ping":
            self._answer(number, "result", "null")
        else:
            self._refuse(number, RpcError.METHOD_NOT_FOUND, "This client serves no methods")

    def _settle(self, number: int, answer: dict[str, Any]) -> None:
        if number in self._waiting and not self._waiting[number].done():
            self._waiting[number].set_result(answer)

    async def _feed(self, number: Any, params: Any) -> None:
        feed = self._feeds.get(_only_argument(params, "token"))
        if feed is None:
            return self._refuse(number, RpcError.CANCELLED, "The stream was closed because its call has ended")
        try:
            self._answer(number, "result", await feed.draw_async())
        except Exception as failure:  # The caller gets it, once the server has given the call up.
            feed.failure = failure
            self._refuse(number, RpcError.INTERNAL_ERROR, "Internal error")

    def _refuse(self, number: Any, code: int, message: str) -> None:
        self._answer(number, "error", _error_text(code, message))

    def _answer(self, number: Any, member: str, text: str) -> None:
        if number is not None:
            self._send(_answer_text(number, member, text).encode())

    def _check_alive(self) -> None:
        self._silent_turns += bool(self._waiting or self._silent_turns)
        if self._silent_turns == 2:
            self._send(_Request("$/ping").frame(next(self._numbers), with_meta=False))
        elif self._silent_turns > 8:
            self._last_words = ": the server did not answer a ping"
            self._writer.transport.abort()
        self._watch = asyncio.get_running_loop().call_later(_TURN_SECONDS, self._check_alive)

    async def close(self) -> None:
        for number, waiting in self._waiting.items():
            if not waiting.done():
                self._tell("$/cancelRequest", id=number)
                waiting.set_exception(ConnectionError("the client was closed"))
        # A reset would lose what the server has yet to read, so it gets a moment to close first.
        with contextlib.suppress(OSError):
            self._writer.write_eof() if self._writer.can_write_eof() else self._writer.close()
        await asyncio.wait([self.reading], timeout=0.5)
        self._writer.transport.abort()


class _Lines:
    def __init__(self, address: _Address) -> None:
        self._address = address
        self._connections: list[_Connection] = []
        self._dialling = asyncio.Lock()

    async def exchange(self, request: _Request) -> tuple[dict[str, Any], Optional[_Connection]]:
        async with self._dialling:
            if not self._connections or not self._connections[-1].takes_calls:
                self._connections = [each for each in self._connections if not each.reading.done()]
                address = self._address
                ends = await asyncio.open_connection(address.host, address.port, ssl=address.context, limit=sys.maxsize)
                self._connections.append(_Connection(*ends))
            connection = self._connections[-1]
        return await connection.ask(request), connection

    async def close(self) -> None:
        for connection in self._connections:
            await connection.close()
