"""Turns a call's params into the typed arguments of a Python function."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

from .basics import UNSET, RpcError
from .limits import _Refusal
from .methods import _Method, _Param
from .values import _ANY, _at, _Codec, _expect, _List, _Misfit, _parse, _Repeated

# Makes the value of a stream argument from its token, its first items and the way to read one.
_OpenStream = Callable[[Any, list[Any], Callable[[Any], Any]], Any]


class _Binding:
    """One call's arguments. Its faults are found in CPython's order, and named as a Java server names them."""

    def __init__(self, method: _Method[Any], params: Any, open_stream: _OpenStream) -> None:
        self._method, self._open_stream = method, open_stream
        self._named = {param.name: param for param in method.params if param.kind != "kwargs"}
        self._positional = [p for p in method.params if p.keyword is None and p.kind not in ("variadic", "kwargs")]
        self._variadic = next((param for param in method.params if param.kind == "variadic"), None)
        self._kwargs = next((param for param in method.params if param.kind == "kwargs"), None)
        self._given: dict[str, Any] = {}
        self._extra: dict[str, Any] = {}
        self._match([params] if method.form == "whole" and params is not None else params or [])
        self._check_presence()

    def _match(self, params: Any) -> None:
        keywords = params if isinstance(params, dict) else {}
        positions = self._convert(
            "*", lambda star: _expect(star, list, "an array"), keywords.get("*", []) if keywords else params
        )
        self._given.update((param.name, value) for param, value in zip(self._positional, positions))
        surplus = positions[len(self._positional) :]
        if surplus and self._variadic:
            self._given[self._variadic.name] = surplus
        seen = set()
        current = {alias: param.name for param in self._method.params for alias in param.aliases}
        for name in keywords.names if isinstance(keywords, _Repeated) else keywords:
            if name in seen or current.get(name, name) in self._given:
                raise self.duplicate(name)
            seen.add(name)
            if name in self._named or name in current:
                self._given[current.get(name, name)] = keywords[name]
            elif name != "*" and self._kwargs:
                self._extra[name] = keywords[name]
            elif name != "*" and not self._method.ignore_unknown:
                raise self._refusal(f"got an unexpected keyword argument {name[:80]!r}", "unexpected", [name])
        if surplus and not self._variadic:
            problem = f"takes at most {len(self._positional)} positional arguments but {len(positions)} were given"
            raise self._refusal(problem, "too_many", [])

    def _check_presence(self) -> None:
        missing = [name for name, param in self._named.items() if param.kind == "required" and name not in self._given]
        if missing:
            raise self._refusal(f"missing required arguments: {', '.join(map(repr, missing))}", "missing", missing)
        for group in self._method.exactly_one:
            if sum(self._has_value(self._named[name]) for name in group) != 1:
                raise self._refusal(f"takes exactly one of {', '.join(map(repr, group))}", "exactly_one", list(group))

    def _has_value(self, param: _Param) -> bool:
        tells_null_from_absent = param.kind == "optional" and param.default is None and param.default_from is None
        return param.name in self._given and (self._given[param.name] is not None or tells_null_from_absent)

    def arguments(self) -> tuple[list[Any], dict[str, Any]]:
        """Returns `*args` and `**kwargs`. Every parameter is among them, so the defaults are the interface's."""
        values = {name: self._read(self._named[name], value) for name, value in self._given.items()}
        args = [self._value(param, values) for param in self._positional]
        if self._variadic:
            args += values.get(self._variadic.name) or []
        kwargs = {param.keyword: self._value(param, values) for param in self._method.params if param.keyword}
        if self._kwargs:
            codec = self._kwargs.codec.mirrored()
            for name, value in self._extra.items():
                if name in kwargs:
                    raise self.duplicate(name)
                kwargs[name] = self._convert(name, codec.read, value)
        return args, kwargs

    def _value(self, param: _Param, values: dict[str, Any]) -> Any:
        if param.name in values:
            return values[param.name]
        if param.default_from is not None:
            return self._value(self._named[param.default_from], values)
        if param.default is not None:
            return self._read(param, _parse(param.default))
        return None if param.kind == "nullable" else UNSET

    def _read(self, param: _Param, value: Any) -> Any:
        codec = param.codec.mirrored()
        if param.stream:
            return self._convert(param.name, functools.partial(self._stream, param.name, codec), value)
        return self._convert(param.name, (_List(codec) if param.kind == "variadic" else codec).read, value)

    def _stream(self, name: str, item: _Codec, value: Any) -> Any:
        members = _expect(value, dict, "a stream")
        first = _expect(members.get("values") or [], list, "a list")
        return self._open_stream(
            _ANY.read(members.get("token")), first, lambda json: self._convert(name, item.read, json)
        )

    def _convert(self, name: str, read: Callable[[Any], Any], value: Any) -> Any:
        try:
            return _at(name[:80], read, value)
        except _Misfit as misfit:
            message = f"{self._method.name}() got an invalid value for '{misfit.path}': {misfit}"
            raise _Refusal(RpcError.INVALID_PARAMS, message, {"reason": "invalid", "path": misfit.path}) from None

    def duplicate(self, name: str) -> _Refusal:
        return self._refusal(f"got multiple values for {name[:80]!r}", "duplicate", [name])

    def _refusal(self, problem: str, reason: str, names: list[str]) -> _Refusal:
        data = {"reason": reason, "names": [name[:200] for name in names]}
        return _Refusal(RpcError.INVALID_PARAMS, f"{self._method.name}() {problem}", data)
