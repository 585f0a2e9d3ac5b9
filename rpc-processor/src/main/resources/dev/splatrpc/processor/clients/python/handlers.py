"""What an implementation sees of the call that it serves."""

from __future__ import annotations

import asyncio
import collections
import concurrent.futures
import contextvars
import dataclasses
from collections.abc import AsyncIterable, AsyncIterator, Awaitable, Callable, Iterable, Iterator, Mapping
from typing import Any, Optional, Union

from .threads import _running_loop
from .values import _T

# What a `def` returns, or an `async def`.
MaybeAwaitable = Union[_T, Awaitable[_T]]
# What a generator returns, or an async one.
AnyIterable = Union[Iterable[_T], AsyncIterable[_T]]


@dataclasses.dataclass(repr=False)
class RpcCall:
    """One call that is being served."""

    method: str
    metadata: Mapping[str, str]
    """The HTTP headers, or what a caller on stdio has sent. Names are in lower case."""
    identity: Any = None
    """What the authenticator returned."""
    is_cancelled: bool = False
    """Whether the caller has left. An `async def` is cancelled then, and a `def` can only look here."""

    @staticmethod
    def current() -> RpcCall:
        """Returns the call that is being served, or raises `LookupError` if there is none."""
        return _CURRENT.get()


_CURRENT: contextvars.ContextVar[RpcCall] = contextvars.ContextVar("the call that is being served")


class StreamArgument(Iterator[_T], AsyncIterator[_T]):
    """The items that a caller sends. Loop over them with `for`, or in an `async def` with `async for`."""

    def __init__(
        self,
        first: list[Any],
        read: Callable[[Any], _T],
        pull: Optional[Callable[[], concurrent.futures.Future[dict[str, Any]]]],
    ) -> None:
        self._ready, self._read, self._pull = collections.deque(first), read, pull
        self._awaited: Optional[concurrent.futures.Future[dict[str, Any]]] = None

    def __next__(self) -> _T:
        while awaited := self._next_batch():
            if _running_loop():
                raise RuntimeError("In an async def, read a stream argument with 'async for'")
            self._take(awaited.result())
        return self._pop(StopIteration)

    async def __anext__(self) -> _T:
        while awaited := self._next_batch():
            self._take(await asyncio.shield(asyncio.wrap_future(awaited)))
        return self._pop(StopAsyncIteration)

    def _next_batch(self) -> Optional[concurrent.futures.Future[dict[str, Any]]]:
        if not self._ready and self._pull and not self._awaited:
            self._awaited = self._pull()
        return self._awaited

    def _take(self, batch: dict[str, Any]) -> None:
        self._ready.extend(batch.get("values") or [])
        self._awaited, self._pull = None, None if batch.get("finished") else self._pull

    def _pop(self, end: type[Exception]) -> _T:
        if not self._ready:
            raise end
        return self._read(self._ready.popleft())
