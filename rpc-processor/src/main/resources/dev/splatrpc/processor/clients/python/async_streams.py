"""Streams that a server sends."""

from __future__ import annotations

import asyncio
import collections
import concurrent.futures
import contextlib
from collections.abc import AsyncIterator, Generator, Iterator
from typing import Any, Generic, Optional

from .basics import RpcError
from .channel import _Channel, _wait
from .messages import _Request
from .methods import _Method
from .session import _Answered, _io_loop, _submit
from .values import _T


class _Batches(Generic[_T]):
    """Holds one batch of a stream, and pulls the next when that is gone."""

    def __init__(self, channel: _Channel, method: _Method[_T], request: _Request, opened: _Answered) -> None:
        self._token: Any = None
        self._pull: Optional[concurrent.futures.Future[dict[str, Any]]] = None
        self._lease, self._method, self._feeds = channel.lease, method, request.feeds
        self._ready: collections.deque[Any] = collections.deque()
        answer, self._source = opened
        self._token = self._take(answer).get("token")

    def _take(self, answer: dict[str, Any]) -> dict[str, Any]:
        batch = self._method.outcome(answer, self._feeds)
        if not isinstance(batch, dict) or not isinstance(batch.get("values") or [], list):
            raise RpcError(RpcError.INTERNAL_ERROR, f"{self._method.name}() answered with no stream: {batch!r:.60}")
        self._ready.extend(batch.get("values") or [])
        return batch

    def awaited(self) -> Optional[concurrent.futures.Future[dict[str, Any]]]:
        """Returns what to wait for before asking again, or None if an item or the end has come."""
        pull = self._pull
        if pull and pull.done():
            self._pull = None
            with self._ending_on_failure():
                # The server's answer to a close can arrive before the pull is cancelled.
                if self._token is None or pull.cancelled() or self._take(pull.result()).get("finished"):
                    self._end(abort=False)
        if self._pull is None and not self._ready and self._token is not None and self._source:
            self._pull = _submit(self._lease.session.guard(self._source.pull(self._token)))
        return self._pull

    def pop(self, end: type[Exception]) -> _T:
        if not self._ready:
            raise end
        with self._ending_on_failure():
            return self._method.read(self._ready.popleft())

    @contextlib.contextmanager
    def _ending_on_failure(self) -> Iterator[None]:
        try:
            yield
        except Exception:
            self.close()
            raise

    def _end(self, abort: bool) -> None:
        token, self._token = self._token, None
        if token is not None and self._source:
            _io_loop().call_soon_threadsafe(self._source.end_stream, token, abort, self._feeds)

    def close(self) -> None:
        self._end(abort=True)
        self._ready.clear()
        if pull := self._pull:
            pull.cancel()

    __del__ = close


class Stream(Iterator[_T]):
    """Items that the server sends as they are asked for. Close it, or let go of it, to stop early."""

    def __init__(self, channel: _Channel, method: _Method[_T], *arguments: Any) -> None:
        request = method.request(arguments, None)
        self._batches = _Batches(channel, method, request, _wait(channel.start(method, request)))

    def __next__(self) -> _T:
        while pull := self._batches.awaited():
            with contextlib.suppress(concurrent.futures.CancelledError):
                pull.exception()
        return self._batches.pop(StopIteration)

    def close(self) -> None:
        """Ends the stream. Any thread may call this."""
        self._batches.close()

    def __enter__(self) -> Stream[_T]:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()


async def _until_done(future: concurrent.futures.Future[Any]) -> None:
    """Waits without passing a cancel on, so that a timeout around one item loses nothing."""
    loop, done = asyncio.get_running_loop(), asyncio.Event()
    future.add_done_callback(lambda _: loop.is_closed() or loop.call_soon_threadsafe(done.set))
    await done.wait()


class AsyncStream(AsyncIterator[_T]):
    """As `Stream`. The call is made when this is first awaited, entered or iterated."""

    def __init__(self, channel: _Channel, method: _Method[_T], *arguments: Any) -> None:
        self._channel, self._method = channel, method
        self._request = method.request(arguments, asyncio.get_running_loop())
        self._call: Optional[concurrent.futures.Future[_Answered]] = None
        self._batches: Optional[_Batches[_T]] = None
        self._closed = False

    async def __aenter__(self) -> AsyncStream[_T]:
        if not self._batches and not self._closed:
            self._call = self._call or self._channel.start(self._method, self._request)
            await _until_done(self._call)
            self._adopt()
        return self

    def _adopt(self) -> None:
        if self._call and not self._call.cancelled() and not self._batches:
            self._batches = _Batches(self._channel, self._method, self._request, self._call.result())

    def __await__(self) -> Generator[Any, None, AsyncStream[_T]]:
        return self.__aenter__().__await__()

    async def __anext__(self) -> _T:
        await self
        if not self._batches:
            raise StopAsyncIteration
        while pull := self._batches.awaited():
            await _until_done(pull)
        return self._batches.pop(StopAsyncIteration)

    def _close(self) -> None:
        self._closed = True
        if self._call and not self._call.cancel():
            with contextlib.suppress(Exception):  # A call that failed has no stream to end.
                self._adopt()
        if self._batches:
            self._batches.close()

    async def aclose(self) -> None:
        """Ends the stream."""
        self._close()

    async def __aexit__(self, *failure: object) -> None:
        self._close()

    def __del__(self) -> None:
        if hasattr(self, "_closed"):
            self._close()
