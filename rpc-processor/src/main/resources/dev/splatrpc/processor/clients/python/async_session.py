"""The thread that does the I/O of every asyncio client, and one client's share of it."""

from __future__ import annotations

import asyncio
import concurrent.futures
import os
import selectors
import threading
from collections.abc import Callable, Coroutine
from typing import Any, Optional, Union

from .address import _Address
from .async_bodies import _Events
from .async_lines import _Connection, _Lines
from .async_posts import _Posts
from .basics import RpcError
from .messages import _is_draining, _Request
from .threads import _Daemons
from .values import _T
from .web import _BROKEN

# An answer, and where the items come from if it is a stream.
_Answered = tuple[dict[str, Any], Union[_Connection, _Events, None]]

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


def _let_failure_go_unread() -> None:
    """Keeps asyncio from logging the failure of this task, whose caller may have just left."""
    task = asyncio.current_task()
    assert task
    task.add_done_callback(lambda done: done.cancelled() or done.exception())


class _AsyncSession:
    """The connections of a client and its views. Used on the I/O thread."""

    def __init__(self, address: _Address) -> None:
        self._address = address
        self._transports: dict[int, Union[_Posts, _Lines]] = {}
        self._closed = False

    async def exchange(self, request: _Request, on_answer: Optional[Callable[[_Answered], None]] = None) -> _Answered:
        """`on_answer` hears of an answer even if its caller has just been cancelled, so that no stream is lost."""

        def ended(call: asyncio.Future[_Answered]) -> None:
            if not call.cancelled() and not call.exception() and on_answer:
                on_answer(call.result())

        _let_failure_go_unread()
        call = asyncio.ensure_future(self.guard(lambda: self._try_twice(request)))
        call.add_done_callback(ended)
        try:
            await asyncio.wait([call], timeout=request.seconds)
            if call.done() or not request.has_deadline():
                return await call
        finally:
            call.cancel()
        raise request.timed_out()

    async def guard(self, work: Callable[[], Coroutine[Any, Any, _T]]) -> _T:
        _let_failure_go_unread()
        try:
            return await work()
        except _BROKEN as failure:
            if self._closed:
                raise RpcError(RpcError.CANCELLED, "The client is closed") from None
            raise self._address.no_answer(failure) from failure

    async def _try_twice(self, request: _Request) -> _Answered:
        answer, connection = await self._try(request)
        if _is_draining(answer):
            if isinstance(connection, _Connection):
                connection.takes_calls = False
            return await self._try(request)
        return answer, connection

    async def _try(self, request: _Request) -> _Answered:
        if self._closed:
            raise ConnectionError
        if os.getpid() not in self._transports:
            address = self._address
            self._transports[os.getpid()] = _Posts(address) if address.is_http else _Lines(address)
        return await self._transports[os.getpid()].exchange(request)

    def abandon(self) -> None:
        """Closes without waiting, on any thread."""
        if os.getpid() in self._transports:
            _submit(self.close())

    async def close(self) -> None:
        self._closed = True
        if os.getpid() in self._transports:
            await self._transports[os.getpid()].close()
