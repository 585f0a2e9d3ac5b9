"""What a service's own types are built on."""

from __future__ import annotations

import enum
from typing import Any, Final, Literal


class RpcError(Exception):
    """A call failed. The code is one of these, or the service's own."""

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
