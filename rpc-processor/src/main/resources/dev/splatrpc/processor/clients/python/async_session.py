"""The thread that does every client's I/O, and one client's share of it."""

from __future__ import annotations

import asyncio
import concurrent.futures
import os
import selectors
import threading
from collections.abc import Coroutine
from typing import Any, Optional, Union

from .address import _Address
from .basics import RpcError
from .bodies import _Events
from .lines import _Connection, _Lines
from .messages import _Request
from .posts import _Posts
from .threads import _Daemons
from .values import _T

# An answer, and where the items come from if it is a stream.
_Answered = tuple[dict[str, Any], Union[_Connection, _Events, None]]

_DEFAULT_TIMEOUT = 30.0

# By process, because a forked child has none of its parent's threads.
_LOOPS: dict[int, asyncio.AbstractEventLoop] = {}


def _io_loop() -> asyncio.AbstractEventLoop:
    if os.getpid() not in _LOOPS:
        # Not epoll, whose state a forked child would share.
        loop = asyncio.SelectorEventLoop(getattr(selectors, "PollSelector", selectors.SelectSelector)())
        loop.set_default_executor(_Daemons())
        if _LOOPS.setdefault(os.getpid(), loop) is loop:
            threading.Thread(target=loop.run_forever, name="splat-io", daemon=True).start()
        else:
            loop.close()
    return _LOOPS[os.getpid()]


def _submit(work: Coroutine[Any, Any, _T]) -> concurrent.futures.Future[_T]:
    return asyncio.run_coroutine_threadsafe(work, _io_loop())


class _Session:
    """The connections of a client and its views. Used on the I/O thread."""

    def __init__(self, address: _Address) -> None:
        self._address = address
        self._transports: dict[int, Union[_Posts, _Lines]] = {}
        self._closed = False

    async def exchange(self, request: _Request, timeout: Optional[float]) -> _Answered:
        seconds = timeout or _DEFAULT_TIMEOUT
        call = asyncio.ensure_future(self.guard(self._try_twice(request)))
        call.add_done_callback(lambda _: call.cancelled() or call.exception())  # Its caller may have left.
        try:
            await asyncio.wait([call], timeout=seconds)
            # Once the server reads a stream argument, it keeps the default timeout itself, from each item.
            if call.done() or (not timeout and any(feed.started for feed in request.feeds)):
                return await call
        finally:
            call.cancel()
        raise RpcError(RpcError.DEADLINE_EXCEEDED, f"{request.method}() took more than {seconds:g} s")

    async def guard(self, work: Coroutine[Any, Any, _T]) -> _T:
        try:
            return await work
        except (OSError, EOFError, ValueError, RecursionError, asyncio.LimitOverrunError) as failure:
            if self._closed:
                raise RpcError(RpcError.CANCELLED, "The client is closed") from None
            cause = "the connection was lost" if isinstance(failure, EOFError) else failure
            raise RpcError(RpcError.UNAVAILABLE, f"No answer from {self._address.authority}: {cause}") from failure

    async def _try_twice(self, request: _Request) -> _Answered:
        """A server that is closing a connection has not started the call, so that can go again."""
        answer, connection = await self._try(request)
        error = answer.get("error")
        if isinstance(error, dict) and (error.get("code"), error.get("data")) == (-32050, {"reason": "draining"}):
            if isinstance(connection, _Connection):
                connection.takes_calls = False
            return await self._try(request)
        return answer, connection

    async def _try(self, request: _Request) -> _Answered:
        if self._closed:
            raise ConnectionError
        if os.getpid() not in self._transports:
            self._transports[os.getpid()] = (_Posts if self._address.is_http else _Lines)(self._address)
        return await self._transports[os.getpid()].exchange(request)

    async def close(self) -> None:
        self._closed = True
        if os.getpid() in self._transports:
            await self._transports[os.getpid()].close()
