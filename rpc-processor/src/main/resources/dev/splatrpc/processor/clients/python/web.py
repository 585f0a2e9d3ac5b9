"""What both kinds of client know of HTTP."""

from __future__ import annotations

import asyncio
import contextlib
import gzip
import http.client
import math
import re
import socket
import struct
import sys
import time
import zlib
from collections.abc import Mapping
from typing import Any, Optional

from .address import _Address
from .basics import RpcError
from .messages import _DRAINING, _Request
from .values import _parse

_PIECE_BYTES = 1 << 16
# A server sends a heartbeat every 15 seconds, so a stream that is silent for this long is dead.
_SILENCE_SECONDS = 120.0
# What a connection that has failed, or that carries nonsense, can raise.
_BROKEN = (
    OSError,
    EOFError,
    ValueError,
    RecursionError,
    zlib.error,
    http.client.HTTPException,
    asyncio.LimitOverrunError,
)
# Stands for the answer to a call whose items are the rest of the response.
_STREAM_STARTED = {"result": {"token": 1}}

_STATUS_CODES = {
    401: RpcError.UNAUTHENTICATED,
    403: RpcError.FORBIDDEN,
    413: RpcError.LIMIT_EXCEEDED,
    429: RpcError.OVERLOADED,
    503: RpcError.OVERLOADED,
}


def _post_of(address: _Address, request: _Request) -> tuple[dict[str, str], bytes]:
    """Returns a request's headers and its body."""
    if request.feeds:
        raise RpcError(RpcError.INVALID_PARAMS, f"{request.method}() takes a stream, which needs a tcp:// URL")
    body = request.frame(1, with_meta=False)
    headers = {"host": address.authority, "user-agent": "splat-rpc-python", **request.meta}
    headers.update({"content-type": "application/json", "content-length": str(len(body))})
    if request.returns_stream:
        headers.update({"accept": "text/event-stream, application/json", "accept-encoding": "identity"})
    else:
        headers["accept-encoding"] = "gzip"
    return headers, body


def _is_event_stream(request: _Request, status: int, headers: Mapping[str, str]) -> bool:
    return request.returns_stream and status == 200 and headers.get("content-type", "").startswith("text/event-stream")


def _answer_of(
    address: _Address, request: _Request, status: int, headers: Mapping[str, str], body: bytes
) -> dict[str, Any]:
    if status == 408:
        # The server gave up on an idle socket just as we used it, and has not read the call.
        return {"error": {**_DRAINING, "message": f"{address.authority} sent HTTP 408"}}
    text = (gzip.decompress(body) if "gzip" in headers.get("content-encoding", "") else body).decode(errors="replace")
    try:
        answer = _parse(text)
    except (ValueError, RecursionError):
        answer = None
    succeeded = status // 100 == 2
    if isinstance(answer, dict) and (isinstance(answer.get("error"), dict) or (succeeded and "result" in answer)):
        return answer
    if succeeded and not request.wants_answer:
        return {}
    message = f"{address.authority} sent HTTP {status} and no JSON-RPC answer: {text.strip()!r:.200}"
    raise RpcError(_STATUS_CODES.get(status, RpcError.UNAVAILABLE), message, {"status": status})


def _kept_until(headers: Mapping[str, str]) -> float:
    """Returns a time shortly before the one at which a server says that it will close an idle socket."""
    said = re.search(r"\btimeout\s*=\s*(\d+)", headers.get("keep-alive", ""))
    return time.monotonic() + max(int(said[1]) / 2, int(said[1]) - 1) if said else math.inf


def _reset_on_close(sock: socket.socket) -> None:
    """A reset cancels the call. A plain close would look like a client that is still reading."""
    with contextlib.suppress(OSError):
        sock.setsockopt(
            socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("hh" if sys.platform == "win32" else "ii", 1, 0)
        )


class _EventParser:
    """Turns server-sent events into the answers that pulls get on a tcp:// connection."""

    def __init__(self) -> None:
        self._unfinished_line = bytearray()
        self._event = b""
        self._data: list[bytes] = []
        self._items: list[Any] = []
        self._last_answer: Optional[dict[str, Any]] = None

    def answer(self) -> Optional[dict[str, Any]]:
        """Returns the items that have come, or else the end, or None if more must be read."""
        items, self._items = self._items, []
        return {"result": {"values": items}} if items else self._last_answer

    def feed(self, piece: bytes) -> None:
        if not piece:
            raise EOFError  # Only its last event makes a stream whole.
        *lines, rest = piece.split(b"\n")
        for line in lines:
            self._take(bytes(self._unfinished_line + line).rstrip(b"\r"))
            self._unfinished_line.clear()
        self._unfinished_line += rest

    def _take(self, line: bytes) -> None:
        field, _, value = line.partition(b":")
        if field == b"data":
            self._data.append(value)
        elif field == b"event":
            self._event = value.strip()
        elif not line:
            if self._data:
                self._dispatch(b"\n".join(self._data).decode())
            self._event, self._data = b"", []

    def _dispatch(self, data: str) -> None:
        if self._event in (b"", b"message"):
            self._items.append(_parse(data))
        elif self._event == b"end":
            self._last_answer = {"result": {"finished": True}}
        elif self._event == b"error":
            answer = _parse(data)
            self._last_answer = {"error": (isinstance(answer, dict) and answer.get("error")) or data}
