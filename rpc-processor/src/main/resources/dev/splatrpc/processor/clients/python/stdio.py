"""The server as a child process, with one JSON message on each line of its standard input and output."""

from __future__ import annotations

import asyncio
import contextlib
import itertools
import os
import re
import sys
import threading
from collections.abc import Callable, Coroutine, Mapping
from typing import Any, BinaryIO, Optional

from .basics import RpcError
from .endpoint import _Endpoint, _Origin, _refusal_text
from .handlers import StreamArgument
from .limits import _exceeded, _read_message, _Refusal
from .messages import _answer_text, _control, _only_argument
from .runners import _LoopRunner, _Runner
from .served import _CLOSING_SECONDS, _Outflow

_CALLS_IN_FLIGHT = 10_000


def _serve_stdio(endpoint: _Endpoint) -> None:
    # The messages get descriptors of their own, so that neither `print`, C code nor a subprocess can touch them.
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout.flush()
    with contextlib.redirect_stdout(sys.stderr), contextlib.suppress(BrokenPipeError), sink:
        asyncio.run(_Pipes(endpoint, sink).serve(source))


class _Pipes(_Origin):
    """Notifications run in order, a request starts after those before it, and requests overlap."""

    def __init__(self, endpoint: _Endpoint, sink: BinaryIO) -> None:
        self._endpoint, self._sink = endpoint, sink
        self._numbers = itertools.count(1)
        self._tasks: set[asyncio.Task[None]] = set()
        self._last_notification: Optional[asyncio.Task[None]] = None
        # The calls and the pulls that can be cancelled, by id; the streams by token; and our own pulls by id.
        self._requests: dict[Any, asyncio.Task[None]] = {}
        self._streams: dict[Any, _Exported] = {}
        self._asked: dict[Any, asyncio.Future[dict[str, Any]]] = {}
        self._ended = False

    async def serve(self, source: BinaryIO) -> None:
        self._loop = asyncio.get_running_loop()
        ended = asyncio.Event()
        threading.Thread(target=self._read, args=(source, ended), name="splat-stdin", daemon=True).start()
        await ended.wait()
        self._ended = True
        for asked in self._asked.values():
            asked.cancel()
        calls = self._tasks - {exported.pull for exported in self._streams.values()}
        if calls:
            await asyncio.wait(calls)
        for token in list(self._streams):
            self._abort(token)
        if self._tasks:
            await asyncio.wait(self._tasks, timeout=_CLOSING_SECONDS)

    def _read(self, source: BinaryIO, ended: asyncio.Event) -> None:
        limit = self._endpoint.max_bytes
        with source:
            while line := source.readline(limit + 2):
                self._loop.call_soon_threadsafe(self._receive, line)
                while line and not line.endswith(b"\n"):  # The rest of one that is too long.
                    line = source.readline(1 << 16)
        self._loop.call_soon_threadsafe(ended.set)

    def _receive(self, line: bytes) -> None:
        try:
            if len(line.rstrip(b"\r\n")) > self._endpoint.max_bytes:
                raise _exceeded("MESSAGE_BYTES", self._endpoint.max_bytes)
            if line.strip():
                self._route(_read_message(line))
        except _Refusal as refusal:
            # Without its id, a caller cannot tell which of its calls was refused. The line was not parsed,
            # but Splat RPC's clients always start a request in this way.
            start = re.match(rb'\{"jsonrpc":"2.0","id":(\d{1,18}),"method"', line)
            self._send(_refusal_text(int(start[1]) if start else None, refusal))

    def _route(self, message: Any) -> None:
        members = message if isinstance(message, dict) else {}
        number, method, params = _only_argument(members, "id"), members.get("method"), members.get("params")
        if "method" not in members and ("result" in members or "error" in members):
            if number in self._asked and not self._asked[number].done():
                self._asked[number].set_result(members)
        elif method == "$/cancelRequest":
            self._cancel(_only_argument(params, "id"))
        elif method == "$/enumerator/abort":
            self._abort(_only_argument(params, "token"))
        elif method == "$/enumerator/next":
            self._start_pull(number, _only_argument(params, "token"))
        elif len(self._tasks) >= _CALLS_IN_FLIGHT and "id" in members:
            self._send(
                _refusal_text(
                    number, RpcError(RpcError.OVERLOADED, f"Over the limit of {_CALLS_IN_FLIGHT} calls in flight")
                )
            )
        else:
            is_control = method in ("rpc.health", "$/ping")
            task = self._start(self._answer(message, None if is_control else self._last_notification), number)
            if any(
                isinstance(each, dict) and "id" not in each
                for each in (message if isinstance(message, list) else [message])
            ):
                self._last_notification = task

    def _start(self, work: Coroutine[Any, Any, None], number: Any) -> asyncio.Task[None]:
        def done(task: asyncio.Task[None]) -> None:
            self._tasks.discard(task)
            self._requests.pop(number, None)
            if task.cancelled() and number is not None:
                self._send(_refusal_text(number, RpcError(RpcError.CANCELLED, "Cancelled")))

        task = self._loop.create_task(work)
        task.add_done_callback(done)
        self._tasks.add(task)
        if number is not None:
            self._requests[number] = task
        return task

    async def _answer(self, message: Any, earlier: Optional[asyncio.Task[None]]) -> None:
        if earlier:
            await asyncio.wait([earlier])
        if answer := await self._endpoint.answer(message, self):
            self._send(answer)

    def _send(self, text: str) -> None:
        with contextlib.suppress(BrokenPipeError):  # The parent has gone, so the input is about to end.
            self._sink.write(text.encode() + b"\n")
            self._sink.flush()

    def _cancel(self, number: Any) -> None:
        for token, exported in list(self._streams.items()):
            if number == exported.number:
                self._abort(token)
        if number in self._requests:
            self._requests[number].cancel()

    def _start_pull(self, number: Any, token: Any) -> None:
        exported = self._streams.get(token)
        if exported is None or exported.pull:
            refusal = RpcError(RpcError.INVALID_PARAMS, "No stream with that token is open, and waiting for a pull")
            self._send(_refusal_text(number, refusal))
        else:
            exported.number, exported.pull = number, self._start(self._pull(number, token, exported), number)

    async def _pull(self, number: Any, token: Any, exported: _Exported) -> None:
        kind, text = await exported.stream.draw()
        exported.pull = None
        if kind != "item":
            self._abort(token)
        batch = f'{{"values":[{text}],"finished":false}}' if kind == "item" else '{"values":[],"finished":true}'
        self._send(_answer_text(number, "error", text) if kind == "error" else _answer_text(number, "result", batch))

    def _abort(self, token: Any) -> None:
        if exported := self._streams.pop(token, None):
            exported.stream.cancel()
            self._start(exported.close(), None)

    async def _ask_for_items(self, token: Any) -> dict[str, Any]:
        number = next(self._numbers)
        self._asked[number] = self._loop.create_future()
        if not self._ended:
            self._send(_control("$/enumerator/next", True, token=token).frame(number, with_meta=False).decode())
            await asyncio.wait([self._asked[number]])
        asked = self._asked.pop(number)
        batch = asked.result().get("result") if asked.done() and not asked.cancelled() else None
        if not isinstance(batch, dict):
            raise _Refusal(RpcError.CANCELLED, "The stream argument was cut short")
        return batch

    def new_runner(self) -> _Runner:
        return _LoopRunner()

    def metadata(self, meta: dict[str, str]) -> Mapping[str, str]:
        return meta

    def open_argument(self, token: Any, first: list[Any], read: Callable[[Any], Any]) -> Any:
        if token is None:
            return StreamArgument(first, read, None)
        return StreamArgument(
            first, read, lambda: asyncio.run_coroutine_threadsafe(self._ask_for_items(token), self._loop)
        )

    def check_stream(self, method: str, in_batch: bool) -> None:
        pass

    def export(self, number: Any, stream: _Outflow) -> str:
        token = next(self._numbers)
        self._streams[token] = _Exported(number, stream)
        return f'{{"token":{token}}}'


class _Exported:
    def __init__(self, number: Any, stream: _Outflow) -> None:
        # The id of the call that returned it, and then of its latest pull. A cancel of that ends the stream.
        self.number = number
        self.stream = stream
        self.pull: Optional[asyncio.Task[None]] = None

    async def close(self) -> None:
        if self.pull and self.pull.cancel():
            await asyncio.wait([self.pull])
        await self.stream.close()
