"""A blocking client's sockets. Each carries one call, or one stream, at a time."""

from __future__ import annotations

import abc
import contextlib
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, Optional

from .messages import _Request

# With this many sockets idle, none is kept for the thread that has left notifications on it.
_MAX_RESERVED = 32


class _Deadline:
    def __init__(self, request: _Request) -> None:
        self._request = request
        self._at = time.monotonic() + request.seconds

    def left(self) -> Optional[float]:
        """Returns the seconds that are left, or None if the server has taken the deadline over."""
        if not self._request.has_deadline():
            return None
        seconds = self._at - time.monotonic()
        if seconds <= 0:
            raise socket.timeout
        return seconds


class _Link(abc.ABC):
    sock: socket.socket
    # The thread whose notifications may not have run yet. Its next call follows them on this socket.
    notifier: Optional[int] = None
    # Whether a thread is reading or writing it, and whether it is to be closed.
    busy = False
    cancelled = False

    @abc.abstractmethod
    def exchange(self, request: _Request, deadline: _Deadline) -> dict[str, Any]: ...

    @abc.abstractmethod
    def pull(self, token: Any) -> dict[str, Any]:
        """Returns the next batch of the stream that the last call returned."""

    @abc.abstractmethod
    def is_reusable(self) -> bool: ...

    @abc.abstractmethod
    def close(self) -> None:
        """Closes the socket, and cancels whatever it carries."""

    def interrupt(self) -> None:
        """Wakes the thread that is reading. This uses a twin, as shutting a TLS socket down would drop its TLS."""
        with (
            contextlib.suppress(OSError),
            socket.fromfd(self.sock.fileno(), socket.AF_INET, socket.SOCK_STREAM) as twin,
        ):
            twin.shutdown(socket.SHUT_RDWR if sys.platform == "win32" else socket.SHUT_RD)


class _Pool:
    """The links of one client in one process. Any thread may use it."""

    def __init__(self) -> None:
        # A stream that is collected closes its link, and that can happen while the lock is held.
        self._lock = threading.RLock()
        self._links: set[_Link] = set()
        self._idle: list[_Link] = []
        self._closed = False

    def take(self, dial: Callable[[], _Link]) -> _Link:
        while link := self._take_idle():
            with self.using(link):
                link.cancelled = not link.is_reusable()
            if not link.cancelled:
                return link
        link = dial()
        with self._lock:
            self._links.add(link)
            if self._closed:
                self.cancel(link)
        return link

    def _take_idle(self) -> Optional[_Link]:
        with self._lock:
            own = [link for link in self._idle if link.notifier == threading.get_ident()]
            free = [link for link in self._idle if link.notifier is None]
            for link in reversed(own or free or self._idle[:-_MAX_RESERVED]):
                self._idle.remove(link)
                return link
            return None

    @contextlib.contextmanager
    def using(self, link: _Link) -> Iterator[None]:
        """Marks a link as busy, and closes it afterwards if it has failed or has been cancelled."""
        with self._lock:
            if link.cancelled:
                raise ConnectionError("the connection was closed")
            link.busy = True
        try:
            yield
        except BaseException:
            link.cancelled = True
            raise
        finally:
            with self._lock:
                link.busy = False
                if link.cancelled:
                    self.cancel(link)

    def give_back(self, link: _Link) -> None:
        with self._lock:
            if not link.cancelled:
                self._idle.append(link)

    def cancel(self, link: _Link) -> None:
        with self._lock:
            link.cancelled = True
            if link.busy:
                link.interrupt()
            elif link in self._links:
                self._links.remove(link)
                link.close()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._idle.clear()
            for link in list(self._links):
                self.cancel(link)
