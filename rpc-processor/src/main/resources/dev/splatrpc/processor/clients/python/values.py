"""Single values and containers, to JSON text and from parsed JSON."""

from __future__ import annotations

import base64
import collections
import enum
import json
import math
import numbers
from collections.abc import Callable, Iterable, Mapping
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any, Optional, TypeVar
from uuid import UUID

from .basics import UNSET
from .times import _duration_text

_T = TypeVar("_T")


class _Misfit(Exception):
    """A value does not fit its type. The path grows as this passes outward."""

    path = ""


class _Repeated(dict[str, Any]):
    """An object that has a name twice. No codec takes it for a record or a map."""

    names: list[str]


def _at(step: str, convert: Callable[[Any], _T], value: Any) -> _T:
    try:
        return convert(value)
    except _Misfit as misfit:
        misfit.path = step + misfit.path
        raise


def _parse(text: str) -> Any:
    return json.loads(text, parse_float=Decimal)


def _expect(value: Any, kind: type[_T], expected: str) -> _T:
    if kind is dict and isinstance(value, _Repeated):
        repeated = _Misfit("it is repeated")
        repeated.path = f".{collections.Counter(value.names).most_common(1)[0][0]}"
        raise repeated
    if type(value) is not kind:
        raise _Misfit(f"expected {expected}, found {value!r:.60}")
    return value


def _object_text(members: Iterable[tuple[str, str]]) -> str:
    return "{" + ",".join(f"{json.dumps(name)}:{text}" for name, text in members) + "}"


class _Codec:
    """Any value. Others fall back on its writing, so that the server says what does not fit."""

    def write(self, value: Any) -> str:
        if value is UNSET:
            raise _Misfit("UNSET stands only for a whole argument or member")
        if isinstance(value, enum.Enum):
            return self.write(value.value)
        if value is None or isinstance(value, (bool, int, str)):
            return json.dumps(value)
        if isinstance(value, numbers.Integral):
            return str(int(value))
        if isinstance(value, float) and math.isfinite(value):
            return json.dumps(value)
        if isinstance(value, Decimal) and value.is_finite():
            return str(value)
        if isinstance(value, (bytes, bytearray, memoryview)):
            return f'"{base64.b64encode(value).decode()}"'
        if isinstance(value, UUID):
            return f'"{value}"'
        if isinstance(value, (date, time)):
            return f'"{value.isoformat()}"'
        if isinstance(value, timedelta):
            return f'"{_duration_text(value)}"'
        if isinstance(value, Mapping):
            return _Dict(_ANY, _ANY).write(value)
        if isinstance(value, Iterable):
            return _List(_ANY).write(value)
        raise _Misfit(f"{value!r:.60} has no JSON form here")

    def read(self, value: Any) -> Any:
        if isinstance(value, Decimal):
            return float(value) if Decimal(repr(float(value))) == value else value
        if isinstance(value, list):
            return [_ANY.read(item) for item in value]
        if isinstance(value, dict):
            members = _expect(value, dict, "an object")
            return {name: _at(f".{name}", _ANY.read, item) for name, item in members.items()}
        return value

    def read_key(self, name: str) -> Any:
        return self.read(name)

    def mirrored(self) -> _Codec:
        """Returns the codec for a server, which reads what a client writes, and writes what a client reads."""
        return self


_ANY = _Codec()


class _Scalar(_Codec):
    def __init__(self, expected: str, kinds: tuple[type, ...], convert: Callable[[Any], Any]) -> None:
        self.expected = expected
        self.kinds = kinds
        self.convert = convert

    def read(self, value: Any) -> Any:
        reason = ""
        if type(value) in self.kinds:
            try:
                return self.convert(value)
            except (ValueError, ArithmeticError) as failure:
                reason = f": {failure}"
        raise _Misfit(f"expected {self.expected}, found {value!r:.60}{reason}")

    def read_key(self, name: str) -> Any:
        try:
            return self.read(name if str in self.kinds else _parse(name))
        except ValueError:
            raise _Misfit(f"expected {self.expected} as the key, found {name!r:.60}") from None


class _Single(_Scalar):
    """Java's `float`, which takes a fraction of nine digits at most."""

    def write(self, value: Any) -> str:
        if not isinstance(value, float) or not math.isfinite(value):
            return super().write(value)
        text = f"{value:.9g}"
        return text if "." in text or "e" in text else text + ".0"


class _Text(_Scalar):
    def write(self, value: Any) -> str:
        if isinstance(value, (bytes, bytearray, memoryview)):
            raise _Misfit("expected a str, found bytes")
        return super().write(value)


class _Bytes(_Scalar):
    def write(self, value: Any) -> str:
        if isinstance(value, str):
            raise _Misfit("expected bytes, found a str")
        return super().write(value)


class _NonFinite(_Codec):
    """A number as Jackson has it, with NaN and the infinities as strings."""

    def __init__(self, finite: _Codec) -> None:
        self.finite = finite

    def write(self, value: Any) -> str:
        if isinstance(value, float) and not math.isfinite(value):
            return f'"{json.dumps(value)}"'
        return self.finite.write(value)

    def read(self, value: Any) -> Any:
        return float(value) if value in ("NaN", "Infinity", "-Infinity") else self.finite.read(value)

    def read_key(self, name: str) -> Any:
        return self.finite.read_key(name)


def _whole(bits: Optional[int]) -> _Scalar:
    def convert(number: Any) -> int:
        if number != int(number):
            raise ValueError("it has a fraction")
        if bits and not -(1 << bits - 1) <= number < 1 << bits - 1:
            raise ValueError(f"it does not fit {bits} bits")
        return int(number)

    return _Scalar("an integer", (int, Decimal), convert)


def _finite(number: Any) -> float:
    if not math.isfinite(float(number)):
        raise ValueError("it is too large")
    return float(number)


def _character(text: str) -> str:
    if len(text) != 1 or text > "\uffff":
        raise ValueError("it is not one character")
    return text


_BOOL = _Scalar("a boolean", (bool,), bool)
_BYTE = _whole(8)
_SHORT = _whole(16)
_INT = _whole(32)
_LONG = _whole(64)
_BIG_INTEGER = _whole(None)
_FLOAT = _Scalar("a number", (int, Decimal), _finite)
_SINGLE = _Single("a number", (int, Decimal), _finite)
_DECIMAL = _Scalar("a number", (int, Decimal), Decimal)
_NUMBER = _Scalar("a number", (int, Decimal), _ANY.read)
_STR = _Text("a string", (str,), str)
_CHAR = _Text("a string", (str,), _character)
_BYTES = _Bytes("base64", (str,), lambda text: base64.b64decode(text + "=" * (-len(text) % 4), validate=True))
_UUID = _Scalar("a UUID", (str,), UUID)


class _Void(_Codec):
    def write(self, value: Any) -> str:
        return "null"

    def read(self, value: Any) -> Any:
        return None


_VOID = _Void()


class _Nullable(_Codec):
    def __init__(self, inner: _Codec) -> None:
        self.inner = inner

    def write(self, value: Any) -> str:
        return "null" if value is None else self.inner.write(value)

    def read(self, value: Any) -> Any:
        return None if value is None else self.inner.read(value)

    def mirrored(self) -> _Codec:
        return _Nullable(self.inner.mirrored())


class _List(_Codec):
    def __init__(self, item: _Codec) -> None:
        self.item = item

    def write(self, value: Any) -> str:
        if isinstance(value, (str, Mapping)) or not isinstance(value, Iterable):
            return _ANY.write(value)
        return "[" + ",".join(_at(f"[{i}]", self.item.write, item) for i, item in enumerate(value)) + "]"

    def read(self, value: Any) -> Any:
        return [_at(f"[{i}]", self.item.read, item) for i, item in enumerate(_expect(value, list, "a list"))]

    def mirrored(self) -> _Codec:
        return _List(self.item.mirrored())


class _Dict(_Codec):
    def __init__(self, key: _Codec, value: _Codec) -> None:
        self.key = key
        self.value = value

    def write(self, value: Any) -> str:
        return _object_text(self.entries(value)) if isinstance(value, Mapping) else _ANY.write(value)

    def entries(self, value: Mapping[Any, Any]) -> list[tuple[str, str]]:
        return [(self._name(key), _at(f".{key}", self.value.write, item)) for key, item in value.items()]

    def _name(self, key: Any) -> str:
        text = self.key.write(key)
        if text == "null" or text[0] in "[{":
            raise _Misfit(f"a key must be a string or a number, found {key!r:.60}")
        return str(json.loads(text)) if text[0] == '"' else text

    def read(self, value: Any) -> Any:
        members = _expect(value, dict, "an object")
        read = {
            _at(f".{name}", self.key.read_key, name): _at(f".{name}", self.value.read, item)
            for name, item in members.items()
        }
        if len(read) < len(members):
            raise _Misfit("two of its keys are read as the same")
        return read

    def mirrored(self) -> _Codec:
        return _Dict(self.key.mirrored(), self.value.mirrored())


class _Enum(_Codec):
    def __init__(self, kind: type[enum.Enum], fallback: Optional[enum.Enum] = None) -> None:
        self.constants = {str(constant.value): constant for constant in kind}
        self.fallback = fallback

    def read(self, value: Any) -> Any:
        found = self.constants.get(str(value), self.fallback) if type(value) in (str, int) else None
        if found is None:
            raise _Misfit(f"expected one of {list(self.constants)}, found {value!r:.60}")
        return found


class _TwoForms(_Codec):
    """A type that is sent in one form, and comes back in another."""

    def __init__(self, sent: _Codec, received: _Codec) -> None:
        self.sent = sent
        self.received = received

    def write(self, value: Any) -> str:
        return self.sent.write(value)

    def read(self, value: Any) -> Any:
        return self.received.read(value)

    def read_key(self, name: str) -> Any:
        return self.received.read_key(name)

    def mirrored(self) -> _Codec:
        return _TwoForms(self.received.mirrored(), self.sent.mirrored())


class _Alias(_Codec):
    """A type that travels as another, which may hold it in turn."""

    def __init__(self, target: Callable[[], _Codec]) -> None:
        self.target = target

    def write(self, value: Any) -> str:
        return self.target().write(value)

    def read(self, value: Any) -> Any:
        return self.target().read(value)

    def read_key(self, name: str) -> Any:
        return self.target().read_key(name)

    def mirrored(self) -> _Codec:
        return _Alias(lambda: self.target().mirrored())
