"""The server as a WSGI application. A handler runs on its request's thread, unless it returns a stream."""

from __future__ import annotations

import concurrent.futures
import http
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from .endpoint import _Endpoint
from .posted import _HEARTBEAT, _HEARTBEAT_SECONDS, _Posted
from .runners import _finish_inline, _InlineRunner
from .served import _Outflow
from .threads import _Worker


class _Wsgi:
    def __init__(self, endpoint: _Endpoint) -> None:
        self._endpoint = endpoint

    def __call__(self, environ: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
        names = [name for name in environ if name.startswith("HTTP_") or name in ("CONTENT_TYPE", "CONTENT_LENGTH")]
        headers = {name.removeprefix("HTTP_").lower().replace("_", "-"): environ[name] for name in names}
        posted = _Posted(self._endpoint, headers, _InlineRunner)
        reply = posted.screen(environ["REQUEST_METHOD"], environ.get("PATH_INFO", ""))
        # A handler and the stream that it returns run on one thread, since they may share a database's cursor.
        worker = _Worker() if not reply and posted.wants_stream() else None
        try:
            if not reply:
                work = posted.respond(self._body_of(environ))
                reply = worker.submit(lambda: _finish_inline(work)).result() if worker else _finish_inline(work)
        finally:
            if worker and not posted.stream:
                worker.stop()
        start_response(f"{reply.status} {http.HTTPStatus(reply.status).phrase}", list(reply.headers.items()))
        if worker and posted.stream:
            return _EventBody(posted, posted.stream, reply.body, worker)
        return [reply.body]

    def _body_of(self, environ: dict[str, Any]) -> bytes:
        """A body in chunks has no length, and can be read only if the server marks its end."""
        in_chunks = self._endpoint.max_bytes + 1 if environ.get("wsgi.input_terminated") else 0
        left, body = int(environ.get("CONTENT_LENGTH") or in_chunks), bytearray()
        while len(body) < left and (piece := environ["wsgi.input"].read(left - len(body))):
            body += piece
        return bytes(body)


class _EventBody:
    """Draws a stream's items on another thread, so that the request's thread can send heartbeats meanwhile."""

    def __init__(self, posted: _Posted, stream: _Outflow, start: bytes, worker: _Worker) -> None:
        self._posted, self._stream, self._start, self._worker = posted, stream, start, worker

    def __iter__(self) -> Iterator[bytes]:
        yield self._start
        while True:
            drawn = self._worker.submit(lambda: _finish_inline(self._posted.next_event()))
            while not concurrent.futures.wait([drawn], _HEARTBEAT_SECONDS).done:
                yield _HEARTBEAT
            event, last = drawn.result()
            yield event
            if last:
                return

    def close(self) -> None:
        self._stream.cancel()
        self._worker.submit(lambda: _finish_inline(self._stream.close()))
        self._worker.stop()
