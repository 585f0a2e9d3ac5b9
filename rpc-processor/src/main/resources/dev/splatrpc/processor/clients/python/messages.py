"""What passes between a channel and its transport."""

from __future__ import annotations

import asyncio
import dataclasses
import itertools
import json
from collections.abc import Callable
from typing import Any, Optional

from .values import _object_text

_TOKENS = itertools.count(1)
_END = object()


class _Feed:
    """A stream argument. An async one runs on its caller's loop, and any other on a thread."""

    def __init__(self, items: Any, write: Callable[[Any], str], home: Optional[asyncio.AbstractEventLoop]) -> None:
        self.token = next(_TOKENS)
        self.started = False
        self.failure: Optional[Exception] = None
        self._write = write
        self._home = home if hasattr(items, "__aiter__") else None
        self._items = items.__aiter__() if self._home else iter(items)

    async def batch(self) -> str:
        """Returns one item, because the next may be long in coming."""
        self.started = True
        if self._home:
            item = await asyncio.wrap_future(asyncio.run_coroutine_threadsafe(self._next_at_home(), self._home))
        else:
            item = await asyncio.to_thread(next, self._items, _END)
        if item is _END:
            return '{"values":[],"finished":true}'
        return f'{{"values":[{self._write(item)}],"finished":false}}'

    async def _next_at_home(self) -> Any:
        try:
            return await self._items.__anext__()
        except StopAsyncIteration:
            return _END


@dataclasses.dataclass
class _Request:
    method: str
    wants_answer: bool = True
    returns_stream: bool = False
    params: Optional[str] = None
    meta: dict[str, str] = dataclasses.field(default_factory=dict)
    feeds: list[_Feed] = dataclasses.field(default_factory=list)

    def frame(self, number: int, with_meta: bool) -> bytes:
        members = {
            "jsonrpc": '"2.0"',
            "id": str(number) if self.wants_answer else None,
            "method": json.dumps(self.method),
            "meta": json.dumps(self.meta) if with_meta and self.meta else None,
            "params": self.params,
        }
        return _object_text((name, text) for name, text in members.items() if text is not None).encode()
