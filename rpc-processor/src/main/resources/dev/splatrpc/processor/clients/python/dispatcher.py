"""What every dispatcher has beside its service's methods."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Generic, Optional

from .asgi import _Asgi
from .endpoint import _Endpoint
from .handlers import RpcCall
from .limits import _MESSAGE_BYTES
from .methods import _Method
from .stdio import _serve_stdio
from .values import _T
from .wsgi import _Wsgi


class _Dispatcher(Generic[_T]):
    # By their names in Python.
    _methods: Mapping[str, _Method[Any]]
    _openrpc: str

    def __init__(
        self,
        implementation: _T,
        *,
        authenticator: Optional[Callable[[RpcCall], object]] = None,
        authorizer: Optional[Callable[[RpcCall, str], object]] = None,
        allowed_origins: Iterable[str] = (),
        max_message_bytes: int = _MESSAGE_BYTES,
    ) -> None:
        """Serves an implementation, whose methods may be called from several threads at once.

        Args:
            authenticator: returns who is calling. None, or any other false value, refuses the call. It may be async.
            authorizer: returns whether a call has the permission that its method declares. It may be async.
            allowed_origins: the web pages that may call, such as `https://app.example`. By default none may.
            max_message_bytes: the limit on a request, and on an answer.
        """
        missing = [name for name in self._methods if not callable(getattr(implementation, name, None))]
        if missing:
            raise TypeError(f"{type(implementation).__name__} lacks the methods {', '.join(missing)}")
        guarded = [method.name for method in self._methods.values() if method.permission is not None]
        if guarded and not authorizer:
            raise TypeError(f"{guarded[0]!r} declares a permission, so the dispatcher needs an authorizer")
        handlers = {
            wire_name: (method, getattr(implementation, name))
            for name, method in self._methods.items()
            for wire_name in (method.name, *method.aliases)
        }
        origins = [allowed_origins] if isinstance(allowed_origins, str) else allowed_origins
        self._endpoint = _Endpoint(
            handlers, self._openrpc, authenticator, authorizer, frozenset(map(str.lower, origins)), max_message_bytes
        )
        self.wsgi = _Wsgi(self._endpoint)
        """The application for gunicorn, or to mount in Flask or Django."""
        self.asgi = _Asgi(self._endpoint)
        """The application for uvicorn, or to mount in Starlette or FastAPI."""

    def serve_stdio(self) -> None:
        """Serves the process that started this one, until the input ends. What is printed goes to standard error."""
        _serve_stdio(self._endpoint)
