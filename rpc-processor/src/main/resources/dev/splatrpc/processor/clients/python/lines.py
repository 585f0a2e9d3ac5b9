"""Blocking calls as lines of JSON. The calling thread also feeds the server its stream arguments."""

from __future__ import annotations

import contextlib
import itertools
import logging
import selectors
import socket
import ssl
import threading
from typing import Any, Optional

from .address import _Address
from .basics import RpcError
from .links import _Deadline, _Link
from .messages import _DRAINING, _TURN_SECONDS, _answer_text, _control, _error_text, _Feed, _only_argument, _Request
from .values import _parse
from .web import _BROKEN, _PIECE_BYTES

# How often the socket of an open stream is looked at, while its reader is busy elsewhere.
_WATCH_SECONDS = 0.25


class _LineLink(_Link):
    def __init__(self, address: _Address, deadline: _Deadline) -> None:
        self.sock = socket.create_connection((address.host, address.port), deadline.left())
        self.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if address.context:
            self.sock = address.context.wrap_socket(self.sock, server_hostname=address.host)
        self._numbers = itertools.count(1)
        self._unanswered: Optional[int] = None
        self._request: Optional[_Request] = None
        self._unread = bytearray()
        self._searched = 0
        # TLS cannot read on one thread while another writes.
        self._lock = threading.Lock()
        self._reading = threading.Lock()
        self._closed = threading.Event()

    def exchange(self, request: _Request, deadline: _Deadline) -> dict[str, Any]:
        self._request = request
        answer = self._ask(request, deadline)
        if request.returns_stream and "result" in answer:
            threading.Thread(target=self._watch, name="splat-stream", daemon=True).start()
        return answer

    def pull(self, token: Any) -> dict[str, Any]:
        with self._reading:
            return self._ask(_control("$/enumerator/next", True, token=token), None)

    def _watch(self) -> None:
        """Answers the server's pings, without which it would drop a stream whose reader takes its time."""
        with contextlib.suppress(*_BROKEN):  # The next pull reports a lost connection.
            while not self._closed.wait(_WATCH_SECONDS):
                with self._reading:
                    self._take_what_has_come()

    def _take_what_has_come(self) -> None:
        while (line := self._take_line()) is not None or self._read(0):
            if line and self._receive(line):
                raise ConnectionError("the server is closing the connection")

    def _ask(self, request: _Request, deadline: Optional[_Deadline]) -> dict[str, Any]:
        number = next(self._numbers)
        self._send(request.frame(number, with_meta=True), deadline.left() if deadline else None)
        if not request.wants_answer:
            self.notifier = threading.get_ident()
            return {}
        self._unanswered = number
        while (answer := self._receive(self._await_line(deadline))) is None:
            pass
        self._unanswered = self.notifier = None
        return answer

    def _send(self, frame: bytes, seconds: Optional[float] = None) -> None:
        with self._lock:
            self.sock.settimeout(seconds or 8 * _TURN_SECONDS)
            self.sock.sendall(frame + b"\n")

    def _await_line(self, deadline: Optional[_Deadline]) -> bytes:
        silent_turns = 0
        while (line := self._take_line()) is None:
            left = deadline.left() if deadline else None
            silent_turns = 0 if self._read(min(left or _TURN_SECONDS, _TURN_SECONDS)) else silent_turns + 1
            if silent_turns == 2:
                self._send(_control("$/ping", True).frame(next(self._numbers), with_meta=False))
            elif silent_turns > 8:
                raise ConnectionError("the server did not answer a ping")
        return line

    def _take_line(self) -> Optional[bytes]:
        end = self._unread.find(b"\n", self._searched)
        self._searched = len(self._unread) if end < 0 else 0
        line = bytes(self._unread[: end + 1])
        del self._unread[: end + 1]
        return line or None

    def _read(self, seconds: float) -> bool:
        """Returns whether the server has shown any sign of life within that time."""
        with self._lock, contextlib.suppress(BlockingIOError, ssl.SSLWantReadError):
            self.sock.settimeout(0)
            piece = self.sock.recv(_PIECE_BYTES)
            if not piece:
                raise EOFError
            self._unread += piece
            return True
        with selectors.DefaultSelector() as selector:
            selector.register(self.sock, selectors.EVENT_READ)
            return bool(selector.select(seconds))

    def _receive(self, line: bytes) -> Optional[dict[str, Any]]:
        """Takes a message, and returns it if it answers the call."""
        message = _parse(line.decode()) if line.strip() else {"id": 0}
        if not isinstance(message, dict):
            raise ValueError("it does not speak JSON-RPC")
        number, method = message.get("id"), message.get("method")
        if method == "$/closing":
            self.cancelled = True
            return {"error": _DRAINING}
        if method == "$/enumerator/next":
            self._start_feeding(number, _only_argument(message.get("params"), "token"))
        elif method == "$/ping":
            self._answer(number, "result", "null")
        elif method is not None:
            self._answer(number, "error", _error_text(RpcError.METHOD_NOT_FOUND, "This client serves no methods"))
        elif number is None and self.notifier is not None:
            logging.getLogger(__name__).warning("The server refused a message: %.300r", message.get("error"))
        elif number is None or number == self._unanswered:
            return message
        return None

    def _start_feeding(self, number: Any, token: Any) -> None:
        request = self._request
        feed = next((feed for feed in request.feeds if feed.token == token), None) if request else None
        if not request or not feed:
            self._answer(number, "error", _error_text(RpcError.CANCELLED, "The stream's call has ended"))
        elif request.returns_stream:
            # The next item may depend on a result that has yet to be read.
            threading.Thread(target=self._feed_aside, args=(number, feed), name="splat-task", daemon=True).start()
        else:
            self._feed(number, feed)

    def _feed_aside(self, number: Any, feed: _Feed) -> None:
        with contextlib.suppress(OSError):  # The thread that reads reports a lost connection.
            self._feed(number, feed)

    def _feed(self, number: Any, feed: _Feed) -> None:
        try:
            member, text = "result", feed.draw()
        except Exception as failure:  # The caller gets it, once the server has given the call up.
            feed.failure = failure
            member, text = "error", _error_text(RpcError.INTERNAL_ERROR, "Internal error")
        self._answer(number, member, text)

    def _answer(self, number: Any, member: str, text: str) -> None:
        if number is not None:
            self._send(_answer_text(number, member, text).encode())

    def is_reusable(self) -> bool:
        self._request = None
        try:
            self._take_what_has_come()
        except _BROKEN:
            return False
        return True

    def close(self) -> None:
        self._closed.set()
        with contextlib.suppress(*_BROKEN), self.sock:
            if self._unanswered is not None:
                self._send(_control("$/cancelRequest", False, id=self._unanswered).frame(0, with_meta=False), 0.5)
            elif self.notifier is not None:
                # A reset would lose what the server has yet to read, so it gets a moment to close first.
                self.sock.settimeout(0.5)
                self.sock.shutdown(socket.SHUT_WR)
                while self.sock.recv(_PIECE_BYTES):
                    pass
