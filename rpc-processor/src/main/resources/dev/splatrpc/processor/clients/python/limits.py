"""Reads a message that a stranger has sent, within the limits of a Java server."""

from __future__ import annotations

import json
from decimal import Decimal
from typing import Any

from .basics import RpcError
from .values import _Repeated

_MESSAGE_BYTES = 16 << 20
_DEPTH = 128
_BATCH_CALLS = 1000
_NUMBER_LENGTH = 1000
_NUMBER_EXPONENT = 1000


class _Refusal(RpcError):
    """An error that the server itself answers with."""


def _exceeded(limit: str, value: int) -> _Refusal:
    message = f"Over the limit of {value} for {limit.lower().replace('_', ' ')}"
    return _Refusal(RpcError.LIMIT_EXCEEDED, message, {"limit": limit})


def _read_message(text: bytes) -> Any:
    try:
        message = json.loads(
            text, parse_int=_integer, parse_float=_number, parse_constant=_constant, object_pairs_hook=_object
        )
    except RecursionError:
        raise _exceeded("DEPTH", _DEPTH) from None
    except ValueError as failure:
        cause = f"it is not {failure.encoding.upper()}" if isinstance(failure, UnicodeDecodeError) else failure
        raise _Refusal(RpcError.PARSE_ERROR, f"Parse error: {cause}") from None
    level = [message]
    for _ in range(_DEPTH):
        level = [item for each in level for item in _items_of(each) if isinstance(item, (list, dict))]
    if level:
        raise _exceeded("DEPTH", _DEPTH)
    return message


def _items_of(value: Any) -> Any:
    return value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()


def _integer(text: str) -> int:
    if len(text) > _NUMBER_LENGTH:
        raise _exceeded("NUMBER_LENGTH", _NUMBER_LENGTH)
    return int(text)


def _number(text: str) -> Decimal:
    if len(text) > _NUMBER_LENGTH:
        raise _exceeded("NUMBER_LENGTH", _NUMBER_LENGTH)
    if abs(int(text.lower().partition("e")[2] or 0)) > _NUMBER_EXPONENT:
        raise _exceeded("NUMBER_EXPONENT", _NUMBER_EXPONENT)
    return Decimal(text)


def _constant(text: str) -> Any:
    raise ValueError(f"{text} is not JSON")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        members = _Repeated(members)
        members.names = [name for name, _ in pairs]
    return members
