"""A blocking client's calls and streams. They run on the caller's own thread."""

from __future__ import annotations

import collections
import contextlib
import os
import socket
from collections.abc import Iterator
from typing import Any

from .address import _Address
from .basics import RpcError
from .lines import _LineLink
from .links import _Deadline, _Link, _Pool
from .messages import _is_draining, _Request
from .methods import _Method
from .posts import _PostLink
from .values import _T
from .web import _BROKEN


class _Session:
    """The connections of a client and its views."""

    def __init__(self, address: _Address) -> None:
        self._address = address
        # By process, because a forked child shares its parent's sockets, and must leave them alone.
        self._pools: dict[int, _Pool] = {}
        self._closed = False

    @property
    def pool(self) -> _Pool:
        return self._pools.get(os.getpid()) or self._pools.setdefault(os.getpid(), _Pool())

    def exchange(self, request: _Request) -> tuple[dict[str, Any], _Link]:
        """Returns a call's answer, and its link, which the caller must give back."""
        deadline = _Deadline(request)
        with self.guard():
            try:
                answer, link = self._try(request, deadline)
                if _is_draining(answer):
                    self.pool.cancel(link)
                    answer, link = self._try(request, deadline)
            except socket.timeout:
                raise request.timed_out() from None
        return answer, link

    def _try(self, request: _Request, deadline: _Deadline) -> tuple[dict[str, Any], _Link]:
        if self._closed:
            raise ConnectionError
        kind = _PostLink if self._address.is_http else _LineLink
        link = self.pool.take(lambda: kind(self._address, deadline))
        with self.pool.using(link):
            return link.exchange(request, deadline), link

    @contextlib.contextmanager
    def guard(self) -> Iterator[None]:
        try:
            yield
        except _BROKEN as failure:
            if self._closed:
                raise RpcError(RpcError.CANCELLED, "The client is closed") from None
            raise self._address.no_answer(failure) from failure

    def close(self) -> None:
        self._closed = True
        self.pool.close()


class Stream(Iterator[_T]):
    """Items that the server sends as they are asked for. Close it, or let go of it, to stop early."""

    def __init__(self, lease: object, session: _Session, method: _Method[_T], request: _Request) -> None:
        self._lease = lease  # It keeps the session open, even if the client is gone.
        self._session, self._method, self._feeds = session, method, request.feeds
        self._ready: collections.deque[Any] = collections.deque()
        self._pool, self._ended = session.pool, True
        answer, self._link = session.exchange(request)
        self._ended = False
        with self._closing_on_failure():
            self._token = self._take(answer).get("token")
            if self._token is None:
                self._finish()

    def __next__(self) -> _T:
        with self._closing_on_failure():
            while not self._ready and not self._ended:
                self._pull()
            if self._ready:
                return self._method.read(self._ready.popleft())
        raise StopIteration

    def _pull(self) -> None:
        if self._pool is not self._session.pool:
            raise RpcError(RpcError.UNAVAILABLE, "A stream cannot be read in a process that was forked after it opened")
        try:
            with self._session.guard(), self._pool.using(self._link):
                answer = self._link.pull(self._token)
        except RpcError:
            if self._ended:
                return  # Another thread has closed it.
            raise
        if not self._ended and self._take(answer).get("finished"):
            self._finish()

    def _take(self, answer: dict[str, Any]) -> dict[str, Any]:
        batch = self._method.batch(answer, self._feeds)
        self._ready.extend(batch.get("values") or [])
        return batch

    def _finish(self) -> None:
        self._ended = True
        self._pool.cancel(self._link)

    @contextlib.contextmanager
    def _closing_on_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Ends the stream. Any thread may call this."""
        self._ready.clear()
        if not self._ended and self._pool is self._session.pool:
            self._finish()
        self._ended = True

    def __enter__(self) -> Stream[_T]:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __del__(self) -> None:
        self.close()
