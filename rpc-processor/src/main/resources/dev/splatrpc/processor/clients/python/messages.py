"""What passes between a channel and its transport."""

from __future__ import annotations

import asyncio
import dataclasses
import itertools
import json
from collections.abc import Callable
from typing import Any, Optional

from .basics import RpcError
from .threads import _running_loop
from .values import _ANY, _object_text

_TOKENS = itertools.count(1)
_END = object()

_DEFAULT_TIMEOUT = 30.0
# A silent server is pinged in the second turn, before a proxy drops the connection, and given up after the eighth.
_TURN_SECONDS = 15.0
_DRAINING = {"code": RpcError.OVERLOADED, "message": "The server is closing", "data": {"reason": "draining"}}


class _Feed:
    """A stream argument. A batch has one item, because the next may be long in coming."""

    def __init__(self, items: Any, write: Callable[[Any], str]) -> None:
        self.token = next(_TOKENS)
        self.started = False
        self.failure: Optional[Exception] = None
        self._write = write
        self._home = _running_loop() if hasattr(items, "__aiter__") else None
        self._items = items.__aiter__() if self._home else iter(items)

    def draw(self) -> str:
        self.started = True
        return self._batch(next(self._items, _END))

    async def draw_async(self) -> str:
        """An async iterable runs on its caller's loop, and any other on a thread."""
        if not self._home:
            return await asyncio.to_thread(self.draw)
        self.started = True
        return self._batch(
            await asyncio.wrap_future(asyncio.run_coroutine_threadsafe(self._next_at_home(), self._home))
        )

    async def _next_at_home(self) -> Any:
        try:
            return await self._items.__anext__()
        except StopAsyncIteration:
            return _END

    def _batch(self, item: Any) -> str:
        if item is _END:
            return '{"values":[],"finished":true}'
        return f'{{"values":[{self._write(item)}],"finished":false}}'


@dataclasses.dataclass
class _Request:
    method: str
    wants_answer: bool = True
    returns_stream: bool = False
    params: Optional[str] = None
    meta: dict[str, str] = dataclasses.field(default_factory=dict)
    feeds: list[_Feed] = dataclasses.field(default_factory=list)
    # In seconds, if the user has set one.
    timeout: Optional[float] = None

    @property
    def seconds(self) -> float:
        return self.timeout or _DEFAULT_TIMEOUT

    def has_deadline(self) -> bool:
        """Once the server reads a stream argument, it keeps the default timeout itself, from each item."""
        return bool(self.timeout) or not any(feed.started for feed in self.feeds)

    def timed_out(self) -> RpcError:
        return RpcError(RpcError.DEADLINE_EXCEEDED, f"{self.method}() took more than {self.seconds:g} s")

    def frame(self, number: int, with_meta: bool) -> bytes:
        members = {
            "jsonrpc": '"2.0"',
            "id": str(number) if self.wants_answer else None,
            "method": json.dumps(self.method),
            "meta": json.dumps(self.meta) if with_meta and self.meta else None,
            "params": self.params,
        }
        return _object_text((name, text) for name, text in members.items() if text is not None).encode()


def _control(method: str, wants_answer: bool, **params: Any) -> _Request:
    return _Request(method, wants_answer, params=_ANY.write(params) if params else None)


def _answer_text(number: Any, member: str, text: str) -> str:
    """Returns a JSON-RPC answer, whose `member` is "result" or "error"."""
    return f'{{"jsonrpc":"2.0","id":{_ANY.write(number)},"{member}":{text}}}'


def _error_text(code: int, message: str, data: Any = None) -> str:
    return _ANY.write({"code": code, "message": message, **({} if data is None else {"data": data})})


def _only_argument(params: Any, name: str) -> Any:
    """Returns the id or the token that a control method was given, by name or by position."""
    value = params.get(name) if isinstance(params, dict) else params[0] if isinstance(params, list) and params else None
    return None if isinstance(value, (list, dict)) else value


def _is_draining(answer: dict[str, Any]) -> bool:
    """A server that is closing a connection has not started the call, so that can go again."""
    error = answer.get("error")
    return isinstance(error, dict) and all(error.get(member) == _DRAINING[member] for member in ("code", "data"))
