"""What a service's own types are built on."""

from __future__ import annotations

import dataclasses
import enum
from typing import Any, Final, Literal


class RpcError(Exception):
    """A call failed. The code is one of these, or the service's own."""

    PARSE_ERROR: Final = -32700
    INVALID_REQUEST: Final = -32600
    METHOD_NOT_FOUND: Final = -32601
    INVALID_PARAMS: Final = -32602
    INTERNAL_ERROR: Final = -32603
    OVERLOADED: Final = -32050
    DEADLINE_EXCEEDED: Final = -32051
    UNAUTHENTICATED: Final = -32052
    FORBIDDEN: Final = -32053
    LIMIT_EXCEEDED: Final = -32054
    UNAVAILABLE: Final = -32055
    CANCELLED: Final = -32800

    def __init__(self, code: int, message: str, data: Any = None) -> None:
        super().__init__(code, message, data)
        self.code = code
        self.message = message
        self.data = data

    def __str__(self) -> str:
        return f"{self.message} (code {self.code})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _new_error, (type(self), self.code, self.message, self.data), vars(self)


def _new_error(kind: Any, code: int, message: str, data: Any) -> RpcError:
    """Makes an error without its own constructor, which takes the members of a declared one."""
    error: RpcError = kind.__new__(kind)
    RpcError.__init__(error, code, message, data)
    return error


@dataclasses.dataclass(eq=False, repr=False)
class _DeclaredError(RpcError):
    """An error that a service declares. Its class has the code, and takes a message and then its members."""

    message: str

    def __post_init__(self) -> None:
        RpcError.__init__(self, self.code, self.message)


class Unset(enum.Enum):
    """The type of `UNSET`, which stands for a value that is left out, as against `None`."""

    UNSET = "UNSET"

    def __bool__(self) -> Literal[False]:
        return False

    def __repr__(self) -> str:
        return "UNSET"


UNSET: Final = Unset.UNSET

# A default that only the server knows. It fits every type.
_OMITTED: Any = UNSET
