"""Where work that blocks is done."""

from __future__ import annotations

import asyncio
import concurrent.futures
import contextvars
import queue
import threading
from collections.abc import Callable
from typing import Any, Optional

from .values import _T


def _running_loop() -> Optional[asyncio.AbstractEventLoop]:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


class _Worker:
    """One thread for the steps of one call, which may keep things there, such as a database's cursor."""

    def __init__(self) -> None:
        self._steps: queue.SimpleQueue[Optional[Callable[[], None]]] = queue.SimpleQueue()
        threading.Thread(target=self._work, name="splat-worker", daemon=True).start()

    def _work(self) -> None:
        while step := self._steps.get():
            step()

    def submit(self, work: Callable[[], _T]) -> concurrent.futures.Future[_T]:
        """Runs some work after the earlier steps, with the caller's context variables. It cannot be cancelled."""
        future: concurrent.futures.Future[_T] = concurrent.futures.Future()
        future.set_running_or_notify_cancel()
        context = contextvars.copy_context()

        def step() -> None:
            try:
                future.set_result(context.run(work))
            except BaseException as failure:
                # The other kinds would stop an event loop, or cannot pass through one.
                is_plain = isinstance(failure, Exception) and not isinstance(failure, StopIteration)
                future.set_exception(failure if is_plain else RuntimeError(repr(failure)))

        self._steps.put(step)
        return future

    def stop(self) -> None:
        self._steps.put(None)


class _Daemons(concurrent.futures.ThreadPoolExecutor):
    """A thread for each task. A stream argument may block for good, and must hold up no other task, nor the exit."""

    def submit(self, work: Callable[..., _T], /, *args: Any, **kwargs: Any) -> concurrent.futures.Future[_T]:
        future: concurrent.futures.Future[_T] = concurrent.futures.Future()

        def run() -> None:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(work(*args, **kwargs))
                except Exception as failure:
                    future.set_exception(failure)

        try:
            threading.Thread(target=run, name="splat-task", daemon=True).start()
        except RuntimeError:  # Python is exiting, and starts no more.
            run()
        return future
