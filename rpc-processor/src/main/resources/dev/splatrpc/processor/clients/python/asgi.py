"""The server as an ASGI application."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable, MutableMapping
from typing import Any, Optional

from .endpoint import _Endpoint
from .posted import _HEARTBEAT, _HEARTBEAT_SECONDS, _Posted, _Reply
from .runners import _LoopRunner
from .served import _CLOSING_SECONDS

_Receive = Callable[[], Awaitable[MutableMapping[str, Any]]]
_Send = Callable[[MutableMapping[str, Any]], Awaitable[None]]


class _Asgi:
    def __init__(self, endpoint: _Endpoint) -> None:
        self._endpoint = endpoint

    async def __call__(self, scope: MutableMapping[str, Any], receive: _Receive, send: _Send) -> None:
        if scope["type"] == "http":
            await self._serve(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            for _ in ("startup", "shutdown"):
                await send({"type": (await receive())["type"] + ".complete"})

    async def _serve(self, scope: MutableMapping[str, Any], receive: _Receive, send: _Send) -> None:
        headers: dict[str, str] = {}
        for name, value in ((name.decode("latin-1"), value.decode("latin-1")) for name, value in scope["headers"]):
            headers[name] = f"{headers[name]}, {value}" if name in headers else value
        posted = _Posted(self._endpoint, headers, _LoopRunner)
        if refusal := posted.screen(scope["method"], scope["path"]):
            await _start(refusal, send, more=False)
        elif (body := await self._body_of(receive)) is not None:
            # Once the body has been read, all that is left to receive is the news that the client has gone.
            answering, leaving = asyncio.ensure_future(_respond(posted, body, send)), asyncio.ensure_future(receive())
            try:
                await asyncio.wait([answering, leaving], return_when=asyncio.FIRST_COMPLETED)
            finally:
                leaving.cancel()
                answering.cancel()
                await asyncio.wait([answering])
                if posted.stream:
                    posted.stream.cancel()
                    await asyncio.wait([asyncio.ensure_future(posted.stream.close())], timeout=_CLOSING_SECONDS)
            if not answering.cancelled():
                answering.result()

    async def _body_of(self, receive: _Receive) -> Optional[bytes]:
        """Returns the body, or enough of it to pass the limit, or None if the client has gone."""
        body = bytearray()
        while (message := await receive())["type"] == "http.request":
            body += message.get("body", b"")
            if not message.get("more_body") or len(body) > self._endpoint.max_bytes:
                return bytes(body)
        return None


async def _start(reply: _Reply, send: _Send, more: bool) -> None:
    headers = [(name.encode(), value.encode("latin-1")) for name, value in reply.headers.items()]
    await send({"type": "http.response.start", "status": reply.status, "headers": headers})
    await send({"type": "http.response.body", "body": reply.body, "more_body": more})


async def _respond(posted: _Posted, body: bytes, send: _Send) -> None:
    reply = await posted.respond(body)
    last = posted.stream is None
    await _start(reply, send, more=not last)
    while not last:
        drawn = asyncio.ensure_future(posted.next_event())
        try:
            while not (await asyncio.wait([drawn], timeout=_HEARTBEAT_SECONDS))[0]:
                await send({"type": "http.response.body", "body": _HEARTBEAT, "more_body": True})
        finally:
            if drawn.cancel():
                await asyncio.wait([drawn])
        event, last = drawn.result()
        await send({"type": "http.response.body", "body": event, "more_body": not last})
