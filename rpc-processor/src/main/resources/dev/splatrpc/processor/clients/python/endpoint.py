"""Answers JSON-RPC messages for one implementation, whichever transport has brought them."""

from __future__ import annotations

import abc
import dataclasses
import json
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, Optional

from .basics import RpcError
from .binding import _Binding
from .handlers import RpcCall
from .limits import _BATCH_CALLS, _exceeded, _Refusal
from .messages import _answer_text, _error_text
from .methods import _Method
from .runners import _Runner
from .served import _LOG, _Outflow, _Served


class _Origin(abc.ABC):
    """The transport's side of one message, or of one batch."""

    @abc.abstractmethod
    def new_runner(self) -> _Runner: ...

    @abc.abstractmethod
    def metadata(self, meta: dict[str, str]) -> Mapping[str, str]: ...

    @abc.abstractmethod
    def open_argument(self, token: Any, first: list[Any], read: Callable[[Any], Any]) -> Any: ...

    @abc.abstractmethod
    def check_stream(self, method: str, in_batch: bool) -> None:
        """Raises unless the answer may be a stream."""

    @abc.abstractmethod
    def export(self, number: Any, stream: _Outflow) -> str:
        """Takes a stream over, and returns the JSON that stands for it."""


def _refusal_text(number: Any, refusal: RpcError) -> str:
    return _answer_text(number, "error", _error_text(refusal.code, refusal.message, refusal.data))


def _invalid(problem: str) -> _Refusal:
    return _Refusal(RpcError.INVALID_REQUEST, f"Invalid request: {problem}")


def _fault_in(message: dict[str, Any]) -> Optional[str]:
    meta = message.get("meta") or {}
    if message.get("jsonrpc") != "2.0":
        return "'jsonrpc' must be \"2.0\""
    if not isinstance(message.get("method"), str):
        return "'method' must be a string"
    if not isinstance(message.get("params"), (list, dict, type(None))):
        return "'params' must be an array or an object"
    if not isinstance(meta, dict) or not all(isinstance(value, str) for value in meta.values()):
        return "'meta' must be an object of strings"
    return None


@dataclasses.dataclass
class _Endpoint:
    # By wire name.
    handlers: dict[str, tuple[_Method[Any], Callable[..., Any]]]
    openrpc: str
    authenticator: Optional[Callable[[RpcCall], object]]
    authorizer: Optional[Callable[[RpcCall, str], object]]
    allowed_origins: frozenset[str]
    max_bytes: int

    async def answer(self, message: Any, origin: _Origin) -> Optional[str]:
        """Returns the answer as JSON, or None if there is none. The calls of a batch run in turn."""
        if not isinstance(message, list):
            return await self._answer_one(message, origin, self.max_bytes, in_batch=False)
        if not message or len(message) > _BATCH_CALLS:
            return _refusal_text(
                None, _exceeded("BATCH_CALLS", _BATCH_CALLS) if message else _invalid("a batch must not be empty")
            )
        answers, room = [], self.max_bytes
        for each in message:
            if answer := await self._answer_one(each, origin, room, in_batch=True):
                answers.append(answer)
                room -= len(answer)
        return f"[{','.join(answers)}]" if answers else None

    async def _answer_one(self, message: Any, origin: _Origin, room: int, in_batch: bool) -> Optional[str]:
        if not isinstance(message, dict) or type(message.get("id")) not in (str, int, Decimal, type(None)):
            return _refusal_text(None, _invalid("it must be an object, whose 'id' is a string or a number"))
        number = message.get("id")
        if fault := _fault_in(message):
            return _refusal_text(number, _invalid(fault))
        meta = {name.lower(): value for name, value in (message.get("meta") or {}).items()}
        # An authenticator or an authorizer sees a method's own name, and never an alias.
        called = self.handlers[message["method"]][0].name if message["method"] in self.handlers else message["method"]
        served = _Served(RpcCall(called, origin.metadata(meta)), origin.new_runner(), self.max_bytes)
        exported = False
        try:
            result = await self._call(served, message.get("params"), origin, in_batch)
            if "id" not in message:
                return None
            if served.method and served.method.stream and result is not None:
                text, exported = origin.export(number, _Outflow(served, result)), True
            elif len(text := served.write(result)) > room:
                raise _exceeded("MESSAGE_BYTES", self.max_bytes)
            return _answer_text(number, "result", text)
        except Exception as failure:
            error = served.explain(failure)
            if "id" not in message:
                _LOG.warning("The notification %.80r failed with %.200s", served.call.method, error)
            return _answer_text(number, "error", error) if "id" in message else None
        except BaseException:
            served.call.is_cancelled = True
            raise
        finally:
            served.runner.handler_returned()
            if not exported:
                served.runner.close()

    async def _call(self, served: _Served, params: Any, origin: _Origin, in_batch: bool) -> Any:
        call = served.call
        if call.method in ("rpc.health", "$/ping"):
            return {"status": "serving"} if call.method == "rpc.health" else None
        if self.authenticator:
            call.identity = await served.run(self.authenticator, call)
            if not call.identity:
                raise _Refusal(RpcError.UNAUTHENTICATED, "The credentials are missing or wrong")
        if call.method not in self.handlers:
            if call.method == "rpc.discover":
                return await self._describe(served)
            raise _Refusal(RpcError.METHOD_NOT_FOUND, f"Method not found: {call.method[:80]!r}")
        method, function = self.handlers[call.method]
        if not await self._permits(served, method):
            raise _Refusal(RpcError.FORBIDDEN, f"The caller may not call {call.method!r}")
        if method.stream:
            origin.check_stream(method.name, in_batch)
        served.method = method
        binding = _Binding(method, params, origin.open_argument)
        args, kwargs = binding.arguments()
        _check_keywords(function, len(args), kwargs, binding)
        return await served.run(function, *args, **kwargs)

    async def _permits(self, served: _Served, method: _Method[Any]) -> bool:
        if method.permission is None:
            return True
        call = dataclasses.replace(served.call, method=method.name)
        return bool(self.authorizer and await served.run(self.authorizer, call, method.permission))

    async def _describe(self, served: _Served) -> Any:
        """Returns the document with the methods that the caller may call, and only the schemas that those reach."""
        document = json.loads(self.openrpc, parse_float=Decimal)
        document["methods"] = [
            each for each in document["methods"] if await self._permits(served, self.handlers[each["name"]][0])
        ]
        schemas, reached = document["components"]["schemas"], {}
        unread = [document["methods"]]
        while unread:
            for name in re.findall(r'"#/components/schemas/([^"]+)"', json.dumps(unread.pop(), default=str)):
                if name in schemas and name not in reached:
                    reached[name] = schemas[name]
                    unread.append(schemas[name])
        document["components"]["schemas"] = dict(sorted(reached.items()))
        return document


def _check_keywords(function: Callable[..., Any], positions: int, kwargs: dict[str, Any], binding: _Binding) -> None:
    """A key of the keyword map may be what a parameter is called only in Python, such as `self` or `from_`."""
    code = getattr(function, "__code__", None)
    if code and kwargs:
        taken = min(code.co_argcount, positions + hasattr(function, "__self__"))
        for name in code.co_varnames[code.co_posonlyargcount : taken]:
            if name in kwargs:
                raise binding.duplicate(name)
