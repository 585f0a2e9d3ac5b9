"""Where work that blocks is done."""

from __future__ import annotations

import concurrent.futures
import threading
from collections.abc import Callable
from typing import Any

from .values import _T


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
