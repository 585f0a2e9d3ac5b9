"""One HTTP request to a Python server, as WSGI and ASGI both see it."""

from __future__ import annotations

import contextlib
import dataclasses
import zlib
from collections.abc import Callable, Mapping
from typing import Any, Optional

from .basics import RpcError
from .endpoint import _Endpoint, _Origin, _refusal_text
from .handlers import StreamArgument
from .limits import _exceeded, _read_message, _Refusal
from .messages import _answer_text
from .runners import _Runner
from .served import _Outflow

# A quiet stream gets a comment this often, so that no proxy closes it.
_HEARTBEAT_SECONDS = 15.0
_HEARTBEAT = b":\n\n"


@dataclasses.dataclass
class _Reply:
    status: int
    headers: dict[str, str]
    body: bytes = b""


class _Posted(_Origin):
    def __init__(self, endpoint: _Endpoint, headers: dict[str, str], new_runner: Callable[[], _Runner]) -> None:
        self._endpoint, self._headers, self._new_runner = endpoint, headers, new_runner
        self._number: Any = None
        # What follows the reply's body, if the call has returned a stream.
        self.stream: Optional[_Outflow] = None

    def screen(self, method: str, path: str) -> Optional[_Reply]:
        """Returns the reply to a request that is no call, or that is refused before its body is read."""
        length = self._headers.get("content-length") or "0"
        if "origin" in self._headers and not self._is_allowed_page():
            return self._text(403, "Pages from that Origin may not call this endpoint; see allowed_origins")
        if method == "OPTIONS":
            asked = self._headers.get("access-control-request-headers", "content-type")
            return self._reply(204, {"access-control-allow-methods": "POST", "access-control-allow-headers": asked})
        if method in ("GET", "HEAD") and path.endswith("/health"):
            return self._text(200, "serving")
        if method != "POST":
            return self._text(405, "POST a JSON-RPC call here", allow="POST, OPTIONS")
        if not length.isdecimal():
            return self._text(400, "Content-Length is not a number")
        if len(length) > 18 or int(length) > self._endpoint.max_bytes:
            return self._json(_refusal_text(None, _exceeded("MESSAGE_BYTES", self._endpoint.max_bytes)))
        return None

    def _is_allowed_page(self) -> bool:
        """The server has no page of its own, so not even its own origin is trusted unnamed."""
        return bool({"*", self._headers.get("origin", "").lower()} & self._endpoint.allowed_origins)

    async def respond(self, body: bytes) -> _Reply:
        try:
            message = _read_message(self._inflated(body))
        except _Refusal as refusal:
            return self._json(_refusal_text(None, refusal))
        answer = await self._endpoint.answer(message, self)
        if self.stream:
            headers = {
                "content-type": "text/event-stream",
                "cache-control": "no-store, no-transform",
                "x-accel-buffering": "no",
            }
            return self._reply(200, headers, _HEARTBEAT)
        return self._reply(204, {}) if answer is None else self._json(answer)

    def _inflated(self, body: bytes) -> bytes:
        limit, encoding = self._endpoint.max_bytes, self._headers.get("content-encoding", "").lower()
        if len(body) < min(int(self._headers.get("content-length") or 0), limit):
            raise _Refusal(RpcError.PARSE_ERROR, "Parse error: the body is shorter than its Content-Length")
        if encoding not in ("", "identity") and len(body) <= limit:
            inflater = zlib.decompressobj(zlib.MAX_WBITS | 32)
            with contextlib.suppress(zlib.error):
                body = inflater.decompress(body, limit + 1)
            if len(body) <= limit and (not inflater.eof or inflater.unused_data):
                raise _Refusal(RpcError.PARSE_ERROR, "Parse error: the body is not one whole gzip or deflate stream")
        if len(body) > limit:
            raise _exceeded("MESSAGE_BYTES", limit)
        return body

    async def next_event(self) -> tuple[bytes, bool]:
        """Returns an event of the stream, and whether it is the last."""
        assert self.stream
        kind, text = await self.stream.draw()
        if kind == "item":
            return f"data: {text}\n\n".encode(), False
        answer = _answer_text(self._number, "result" if kind == "end" else "error", text)
        return f"event: {kind}\ndata: {answer}\n\n".encode(), True

    def _json(self, text: str) -> _Reply:
        return self._whole(200, {"content-type": "application/json"}, text.encode())

    def _text(self, status: int, text: str, **headers: str) -> _Reply:
        return self._whole(status, {"content-type": "text/plain; charset=utf-8", **headers}, f"{text}\n".encode())

    def _whole(self, status: int, headers: dict[str, str], body: bytes) -> _Reply:
        return self._reply(status, {**headers, "content-length": str(len(body))}, body)

    def _reply(self, status: int, headers: dict[str, str], body: bytes = b"") -> _Reply:
        if "origin" in self._headers and self._is_allowed_page():
            headers = {**headers, "access-control-allow-origin": self._headers["origin"], "vary": "Origin"}
        return _Reply(status, headers, body)

    def new_runner(self) -> _Runner:
        return self._new_runner()

    def metadata(self, meta: dict[str, str]) -> Mapping[str, str]:
        """A proxy may have set or removed a header, so nothing in the body can stand in for one."""
        return self._headers

    def open_argument(self, token: Any, first: list[Any], read: Callable[[Any], Any]) -> Any:
        if token is not None:
            raise _Refusal(
                RpcError.INVALID_REQUEST, "Stream arguments need a two-way transport such as stdio, not HTTP"
            )
        return StreamArgument(first, read, None)

    def wants_stream(self) -> bool:
        return "text/event-stream" in self._headers.get("accept", "").lower()

    def check_stream(self, method: str, in_batch: bool) -> None:
        if in_batch or not self.wants_stream():
            advice = "send it as one JSON-RPC call, in no batch, with the header Accept: text/event-stream"
            raise _Refusal(RpcError.INVALID_REQUEST, f"{method!r} returns a stream. Over HTTP, {advice}")

    def export(self, number: Any, stream: _Outflow) -> str:
        self._number, self.stream = number, stream
        return "null"
