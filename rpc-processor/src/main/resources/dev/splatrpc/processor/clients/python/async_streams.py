"""Streams that a server sends, for asyncio."""

from __future__ import annotations

import asyncio
import collections
import concurrent.futures
import functools
import os
from collections.abc import AsyncIterator, Generator
from typing import Any, Optional

from .async_session import _Answered, _AsyncSession, _io_loop, _submit
from .basics import RpcError
from .messages import _Request
from .methods import _Method
from .values import _T


class _Remote:
    """The server's end of one stream. It is used on the I/O thread, where an answer and a close cannot cross."""

    def __init__(self, session: _AsyncSession, request: _Request) -> None:
        self._session, self._request = session, request
        self._answered: Optional[_Answered] = None
        self._token: Any = None
        self._ended = False

    async def start(self) -> dict[str, Any]:
        answer, _ = await self._session.exchange(self._request, self._adopt)
        return answer

    def _adopt(self, answered: _Answered) -> None:
        result = answered[0].get("result")
        self._answered, self._token = answered, result.get("token") if isinstance(result, dict) else None
        if self._ended:
            self.end(abort=True)

    async def pull(self) -> dict[str, Any]:
        source = self._answered[1] if self._answered else None
        if source is None:
            raise RpcError(RpcError.UNAVAILABLE, f"{self._request.method}() answered with a stream that cannot be read")
        return await self._session.guard(functools.partial(source.pull, self._token))

    def end(self, abort: bool) -> None:
        answered, self._answered, self._ended = self._answered, None, True
        if answered and answered[1]:
            answered[1].end_stream(self._token, abort and self._token is not None, self._request.feeds)


async def _until_done(future: concurrent.futures.Future[Any]) -> None:
    """Waits without passing a cancel on, so that a timeout around one item loses nothing."""
    loop, done = asyncio.get_running_loop(), asyncio.Event()
    future.add_done_callback(lambda _: loop.is_closed() or loop.call_soon_threadsafe(done.set))
    await done.wait()


class AsyncStream(AsyncIterator[_T]):
    """As `Stream`. The call is made when this is first awaited, entered or iterated.

    A cancel while it waits for an item loses nothing. A cancel while it opens closes it.
    """

    def __init__(self, lease: object, session: _AsyncSession, method: _Method[_T], request: _Request) -> None:
        self._lease = lease  # It keeps the session open, even if the client is gone.
        self._method, self._feeds = method, request.feeds
        self._remote = _Remote(session, request)
        self._ready: collections.deque[Any] = collections.deque()
        self._awaited: Optional[concurrent.futures.Future[dict[str, Any]]] = None
        self._failure: Optional[Exception] = None
        self._process: Optional[int] = None
        self._opened = self._ended = False

    async def __aenter__(self) -> AsyncStream[_T]:
        if self._failure:
            raise self._failure
        if not self._opened and not self._ended:
            if not self._awaited:
                self._process, self._awaited = os.getpid(), _submit(self._remote.start())
            try:
                await self._take_answer()
            except asyncio.CancelledError:
                self._failure = RpcError(RpcError.CANCELLED, "The stream was cancelled as it opened")
                self._close()
                raise
        return self

    def __await__(self) -> Generator[Any, None, AsyncStream[_T]]:
        return self.__aenter__().__await__()

    async def __anext__(self) -> _T:
        await self
        try:
            while not self._ready and not self._ended:
                self._awaited = self._awaited or _submit(self._remote.pull())
                await self._take_answer()
            if not self._ready:
                raise StopAsyncIteration
            return self._method.read(self._ready.popleft())
        except RpcError:
            self._close()
            raise
        finally:
            del self  # A cancelled task keeps its traceback, which must not keep the stream open.

    async def _take_answer(self) -> None:
        awaited = self._awaited
        assert awaited
        try:
            await _until_done(awaited)
        except asyncio.CancelledError:
            del self
            raise
        if self._awaited is awaited:
            self._awaited = None
            try:
                batch = self._method.batch(awaited.result(), self._feeds)
            except Exception as failure:
                self._failure = None if self._opened else failure
                self._close()
                raise
            self._ready.extend(batch.get("values") or [])
            if batch.get("finished") or (not self._opened and batch.get("token") is None):
                self._end(abort=False)
            self._opened = True

    def _end(self, abort: bool) -> None:
        # A forked child shares its parent's sockets, and must leave them alone.
        if not self._ended and self._process == os.getpid():
            _io_loop().call_soon_threadsafe(self._remote.end, abort)
        self._ended = True

    def _close(self) -> None:
        self._end(abort=True)
        self._ready.clear()
        awaited, self._awaited = self._awaited, None
        if awaited and self._process == os.getpid():
            awaited.cancel()

    async def aclose(self) -> None:
        """Ends the stream."""
        self._close()

    async def __aexit__(self, *failure: object) -> None:
        self._close()

    def __del__(self) -> None:
        self._close()
