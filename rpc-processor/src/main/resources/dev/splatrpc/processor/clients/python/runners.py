"""Where an implementation's code runs. The rest of the server is the same under WSGI, under ASGI and on stdio."""

from __future__ import annotations

import abc
import asyncio
import concurrent.futures
import contextlib
import functools
import inspect
import weakref
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, Optional

from .threads import _Worker
from .values import _T

_WORKER_THREADS = 200
_ROOM: weakref.WeakKeyDictionary[asyncio.AbstractEventLoop, asyncio.Semaphore] = weakref.WeakKeyDictionary()


class _Runner(abc.ABC):
    """Runs the steps of one call."""

    @abc.abstractmethod
    async def run(self, step: Callable[[], Any], blocks: bool) -> Any:
        """Returns what a step does, once that has been awaited if it must be."""

    @abc.abstractmethod
    def close(self) -> None: ...

    def is_cancelling(self) -> bool:
        """Returns whether a `CancelledError` is the server's own, rather than one that a handler let escape."""
        return False

    def handler_returned(self) -> None:  # noqa: B027
        """Notes that only a stream is left of the call, which may last for hours."""


class _InlineRunner(_Runner):
    """Runs all on the calling thread. It never suspends, and has a loop only while it waits for an `async def`."""

    def __init__(self) -> None:
        self._loop: Optional[asyncio.AbstractEventLoop] = None

    async def run(self, step: Callable[[], Any], blocks: bool) -> Any:
        result = step()
        if not inspect.isawaitable(result):
            return result
        self._loop = self._loop or asyncio.new_event_loop()
        return self._loop.run_until_complete(_awaited(result))

    def close(self) -> None:
        if self._loop:
            self._loop.run_until_complete(_wind_up())
            self._loop.close()


async def _wind_up() -> None:
    """Ends what a handler has left running, as `asyncio.run` does."""
    left = asyncio.all_tasks() - {asyncio.current_task()}
    for task in left:
        task.cancel()
    await asyncio.gather(*left, return_exceptions=True)
    await asyncio.get_running_loop().shutdown_asyncgens()


async def _awaited(result: Awaitable[_T]) -> _T:
    return await result


def _finish_inline(work: Coroutine[Any, Any, _T]) -> _T:
    """Returns the result of a coroutine whose steps all go to an `_InlineRunner`."""
    try:
        work.send(None)
    except StopIteration as done:
        result: _T = done.value
        return result
    raise AssertionError("An inline runner never suspends")


class _LoopRunner(_Runner):
    """Runs an `async def` on the running loop, and a `def` on a thread of the call's own."""

    def __init__(self) -> None:
        self._worker: Optional[_Worker] = None
        self._place: Optional[asyncio.Semaphore] = None
        self._step: Optional[concurrent.futures.Future[Any]] = None

    async def run(self, step: Callable[[], Any], blocks: bool) -> Any:
        if blocks:
            self._step = (await self._own_worker()).submit(step)
            result = await asyncio.wrap_future(self._step)
        else:
            result = step()
        return await result if inspect.isawaitable(result) else result

    def is_cancelling(self) -> bool:
        # `Task.cancelling` is new in Python 3.11. Without it, every `CancelledError` counts as a cancel.
        return bool(getattr(asyncio.current_task(), "cancelling", lambda: True)())

    async def _own_worker(self) -> _Worker:
        if not self._worker:
            room = _ROOM.setdefault(asyncio.get_running_loop(), asyncio.Semaphore(_WORKER_THREADS))
            await room.acquire()
            self._place, self._worker = room, _Worker()
        return self._worker

    def handler_returned(self) -> None:
        place, self._place = self._place, None
        if place and self._step:
            # The `def` of a cancelled call runs on, and keeps its place until it returns.
            self._step.add_done_callback(functools.partial(_release, asyncio.get_running_loop(), place))

    def close(self) -> None:
        self.handler_returned()
        if self._worker:
            self._worker.stop()


def _release(loop: asyncio.AbstractEventLoop, place: asyncio.Semaphore, step: object) -> None:
    with contextlib.suppress(RuntimeError):  # The loop has closed.
        loop.call_soon_threadsafe(place.release)
