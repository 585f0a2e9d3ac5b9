"""A method's arguments on their way out, and its answer on the way in."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Callable, Sequence
from typing import Any, Generic, Optional, TypeVar

from .basics import UNSET, RpcError, _new_error
from .messages import _Feed, _Request
from .records import _Record
from .values import _ANY, _T, _at, _Codec, _List, _Misfit, _object_text

_U = TypeVar("_U")


@dataclasses.dataclass
class _Param:
    name: str
    codec: _Codec
    # "required", "optional", "nullable" (null means left out), "variadic" or "kwargs".
    kind: str = "required"
    stream: bool = False
    deprecated: bool = False
    # The rest matters only to a server.
    aliases: Sequence[str] = ()
    # A keyword-only parameter has its name in Python here.
    keyword: Optional[str] = None
    # An optional one has its default as JSON, or the name of the parameter that it defaults to, or is left UNSET.
    default: Optional[str] = None
    default_from: Optional[str] = None


@dataclasses.dataclass
class _Declared:
    code: int
    record: _Record
    whole_data: bool = False


@dataclasses.dataclass
class _Method(Generic[_T]):
    name: str
    params: Sequence[_Param]
    # For a stream, the codec of its items. A notification has none.
    result: Optional[_Codec]
    errors: Sequence[_Declared] = ()
    form: str = "map"
    stream: bool = False
    timeout: Optional[float] = None
    deprecation: Optional[str] = None
    permission: Optional[str] = None
    exactly_one: Sequence[Sequence[str]] = ()
    ignore_unknown: bool = False
    aliases: Sequence[str] = ()

    def request(self, arguments: Sequence[Any]) -> _Request:
        request = _Request(self.name, self.result is not None, self.stream)
        given: dict[str, str] = {}
        for param, value in zip(self.params, arguments):
            if value is UNSET and param.kind == "required":
                raise TypeError(f"{self.name}() missing a required argument: {param.name!r}")
            if param.kind == "kwargs":
                given.update(self._keywords(param, value))
            elif param.stream:
                request.feeds.append(_Feed(value, functools.partial(self._write, param.name, param.codec)))
                given[param.name] = f'{{"token":{request.feeds[-1].token}}}'
            elif param.kind == "variadic":
                if value:
                    given[param.name] = self._write(param.name, _List(param.codec), value)
            elif value is not UNSET:
                given[param.name] = self._write(param.name, param.codec, value)
        if self.form == "array":
            request.params = self._array(given)
        elif given:
            request.params = given[self.params[0].name] if self.form == "whole" else _object_text(given.items())
        return request

    def _keywords(self, kwargs: _Param, values: dict[str, Any]) -> dict[str, str]:
        for name in values:
            if name == "*" or any(param.name == name and param is not kwargs for param in self.params):
                message = f"{self.name}() got {name!r} in its keyword map, but that name is taken"
                raise RpcError(RpcError.INVALID_PARAMS, message, {"reason": "duplicate", "names": [name]})
        return {name: self._write(name, kwargs.codec, value) for name, value in values.items()}

    def _array(self, given: dict[str, str]) -> str:
        items: list[str] = []
        for param in reversed(self.params):
            if param.name in given:
                items.append(given[param.name][1:-1] if param.kind == "variadic" else given[param.name])
            elif items and param.kind == "nullable":
                items.append("null")
            elif items:
                why = "it is left out before another argument, which an array cannot express"
                raise self._invalid(RpcError.INVALID_PARAMS, "got", param.name, why)
        return "[" + ",".join(reversed(items)) + "]"

    def _write(self, name: str, codec: _Codec, value: Any) -> str:
        return self._convert(RpcError.INVALID_PARAMS, "got", name, codec.write, value)

    def read(self, value: Any) -> _T:
        codec = self.result or _ANY
        result: _T = self._convert(RpcError.INTERNAL_ERROR, "answered with", "result", codec.read, value)
        return result

    def _convert(self, code: int, verb: str, name: str, convert: Callable[[Any], _U], value: Any) -> _U:
        try:
            return _at(name, convert, value)
        except _Misfit as misfit:
            raise self._invalid(code, verb, misfit.path, str(misfit)) from None
        except RecursionError:
            raise self._invalid(code, verb, name, "it is nested too deeply, or holds itself") from None

    def _invalid(self, code: int, verb: str, path: str, why: str) -> RpcError:
        message = f"{self.name}() {verb} an invalid value for '{path}': {why}"
        return RpcError(code, message, {"reason": "invalid", "path": path})

    def batch(self, answer: dict[str, Any], feeds: Sequence[_Feed]) -> dict[str, Any]:
        """As `outcome`, for an answer that starts a stream or brings its items."""
        batch = self.outcome(answer, feeds)
        if not isinstance(batch, dict) or not isinstance(batch.get("values") or [], list):
            raise RpcError(RpcError.INTERNAL_ERROR, f"{self.name}() answered with no stream: {batch!r:.60}")
        return batch

    def outcome(self, answer: dict[str, Any], feeds: Sequence[_Feed]) -> Any:
        """Returns an answer's result, still as JSON, or raises its error."""
        if answer.get("error") is None:
            return answer.get("result")
        error = self._error(answer["error"])
        for feed in feeds:
            if feed.failure:
                raise feed.failure from error
        raise error

    def _error(self, error: Any) -> RpcError:
        if not isinstance(error, dict) or not isinstance(error.get("code"), int):
            return RpcError(RpcError.INTERNAL_ERROR, f"The server's error has no code: {error!r:.200}", error)
        data = error.get("data")
        plain = RpcError(error["code"], str(error.get("message", "")), _ANY.read(data))
        for declared in self.errors:
            if declared.code == plain.code:
                members = declared.record.members
                if declared.whole_data and data is not None:
                    data = {members[0].name: data}
                typed = _new_error(declared.record.kind, plain.code, plain.message, plain.data)
                try:
                    vars(typed).update(declared.record.attributes({} if data is None or not members else data))
                    return typed
                except _Misfit as misfit:
                    plain.__cause__ = ValueError(f"data{misfit.path} does not fit {type(typed).__name__}: {misfit}")
        return plain
