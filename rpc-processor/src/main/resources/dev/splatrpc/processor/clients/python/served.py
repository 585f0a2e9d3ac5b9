"""One call that is being served, to the end of any stream that it returns."""

from __future__ import annotations

import asyncio
import functools
import inspect
import logging
import traceback
from collections.abc import Callable
from typing import Any, Optional

from .basics import RpcError, _DeclaredError
from .handlers import _CURRENT, RpcCall
from .limits import _exceeded, _Refusal
from .messages import _END, _error_text
from .methods import _Declared, _Method
from .runners import _Runner
from .values import _ANY, _at, _Misfit, _object_text

_LOG = logging.getLogger("splatrpc")
# How long a stream's source is waited for as it closes. One that is blocked closes when it next yields.
_CLOSING_SECONDS = 1.0


class _Served:
    def __init__(self, call: RpcCall, runner: _Runner, max_bytes: int) -> None:
        self.call, self.runner, self.max_bytes = call, runner, max_bytes
        self.method: Optional[_Method[Any]] = None

    async def run(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
        """Runs users' code, as a part of this call."""
        blocks = not (inspect.iscoroutinefunction(function) or inspect.isasyncgenfunction(function))
        outer = _CURRENT.set(self.call)
        try:
            return await self.runner.run(functools.partial(function, *args, **kwargs), blocks)
        except (SystemExit, asyncio.CancelledError) as failure:
            if isinstance(failure, asyncio.CancelledError) and self.runner.is_cancelling():
                raise
            raise RuntimeError(f"{failure!r} must not end the server") from failure
        finally:
            _CURRENT.reset(outer)

    def write(self, result: Any) -> str:
        """Returns a result, or an item of a stream, as JSON."""
        codec = self.method.result if self.method else None
        try:
            text = _at("result", (codec.mirrored() if codec else _ANY).write, result)
        except _Misfit as misfit:
            _LOG.error("The result of %r could not be written, at %r: %s", self.call.method, misfit.path, misfit)
            raise _Refusal(RpcError.INTERNAL_ERROR, f"The result could not be written, at '{misfit.path}'") from None
        if len(text) > self.max_bytes:
            raise _exceeded("MESSAGE_BYTES", self.max_bytes)
        return text

    def explain(self, failure: Exception) -> str:
        """Returns a failure as a JSON-RPC error. Nothing of an unexpected one is shown; it is logged."""
        try:
            if isinstance(failure, _Refusal) or (isinstance(failure, RpcError) and not _is_from_own_call(failure)):
                for declared in self.method.errors if self.method else ():
                    if declared.record.holds(failure):
                        return _declared_text(declared, failure)
                if not isinstance(failure, _DeclaredError):
                    return _error_text(failure.code, failure.message, failure.data)
        except (_Misfit, RecursionError):
            _LOG.exception("The data of an error from %r could not be written", self.call.method)
        _LOG.error("The handler of %r failed", self.call.method, exc_info=failure)
        return _error_text(RpcError.INTERNAL_ERROR, "Internal error")


def _is_from_own_call(error: RpcError) -> bool:
    """One of our own codes, from a call that the handler made, would tell its caller something false."""
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    return -32800 <= error.code <= -32000 and bool(frames) and frames[-1].f_globals.get("__package__") == __package__


def _declared_text(declared: _Declared, error: RpcError) -> str:
    entries = declared.record.mirrored().entries(error)
    members = {"code": str(declared.code), "message": _ANY.write(error.message)}
    if entries:
        members["data"] = next(iter(entries.values())) if declared.whole_data else _object_text(entries.items())
    return _object_text(members.items())


class _Outflow:
    """The stream that a call has returned. An item is drawn only when the caller has room for it."""

    def __init__(self, served: _Served, items: Any) -> None:
        self._served = served
        self._is_async = hasattr(items, "__aiter__")
        self._items = items.__aiter__() if self._is_async else iter(items)

    async def draw(self) -> tuple[str, str]:
        """Returns "item", "end" or "error", and the JSON of that item or error."""
        served = self._served
        try:
            item = await (served.run(self._next_async) if self._is_async else served.run(next, self._items, _END))
            return ("end", "null") if item is _END else ("item", served.write(item))
        except Exception as failure:
            return "error", served.explain(failure)
        finally:
            served.runner.handler_returned()

    async def _next_async(self) -> Any:
        try:
            return await self._items.__anext__()
        except StopAsyncIteration:
            return _END

    async def _close_async(self) -> None:
        await self._items.aclose()

    def cancel(self) -> None:
        self._served.call.is_cancelled = True

    async def close(self) -> None:
        try:
            if hasattr(self._items, "aclose" if self._is_async else "close"):
                await self._served.run(self._close_async if self._is_async else self._items.close)
        except Exception:
            _LOG.exception("The stream of %r could not be closed", self._served.call.method)
        finally:
            self._served.runner.close()
