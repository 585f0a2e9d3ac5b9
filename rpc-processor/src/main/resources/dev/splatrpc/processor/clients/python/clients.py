"""What every client has beside its service's methods."""

from __future__ import annotations

import asyncio
import copy
import inspect
import ssl
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Optional, TypeVar, Union

from .address import _Address
from .async_session import _AsyncSession, _submit
from .async_streams import AsyncStream
from .basics import UNSET
from .messages import _Request
from .methods import _Method
from .options import _checked_timeout, _Options
from .session import Stream, _Session
from .values import _T

_Self = TypeVar("_Self", bound="_Configured")


def _leave_out_defaults(client: type[_Self]) -> type[_Self]:
    """Makes an argument that is left out arrive as UNSET, so that the server's own default applies."""
    for function in filter(inspect.isfunction, vars(client).values()):
        if function.__module__ == client.__module__:
            vars(function)["__signature__"] = inspect.signature(function)
            function.__defaults__ = (UNSET,) * len(function.__defaults__ or ())
            function.__kwdefaults__ = dict.fromkeys(function.__kwdefaults__ or (), UNSET)
            # So that a keyword map can have the key "self".
            function.__code__ = function.__code__.replace(co_posonlyargcount=1)
    return client


class _Lease:
    """Runs an action once no client, view or stream refers to it."""

    def __init__(self, release: Callable[[], None]) -> None:
        self._release = release

    def __del__(self) -> None:
        if not sys.is_finalizing():
            self._release()


class _Configured:
    def __init__(
        self,
        url: str,
        *,
        token: Union[str, Callable[[], str], None] = None,
        headers: Optional[Mapping[str, str]] = None,
        timeout: Optional[float] = None,
        ssl_context: Optional[ssl.SSLContext] = None,
    ) -> None:
        """Makes a client, which connects at its first call. Threads and tasks may share it.

        Args:
            url: `http://`, `https://`, `tcp://` or `tcp+tls://`. Stream arguments need one of the last two.
            token: a bearer token, or a function that is asked for one at each call.
            headers: metadata for every call.
            timeout: the seconds that a call may take, unless its method says. By default, 30.
            ssl_context: whom to trust, and any certificate of the client's own.
        """
        address = _Address(url, ssl_context)
        self._options = _Options(address.login, _checked_timeout(timeout)).changed(token, headers, None)
        self._lease = _Lease(self._open(address))

    def _open(self, address: _Address) -> Callable[[], None]:
        """Sets up the session, and returns the way to close it without waiting."""
        raise NotImplementedError

    # A generated client gives this and `_close` their public names, which its service may have taken.
    def _with_options(
        self: _Self,
        *,
        token: Union[str, Callable[[], str], None] = None,
        headers: Optional[Mapping[str, str]] = None,
        timeout: Optional[float] = None,
    ) -> _Self:
        """Returns a client that shares these connections. Its timeout overrules a method's own."""
        view = copy.copy(self)
        view._options = self._options.changed(token, headers, timeout)
        return view

    def _request(self, method: _Method[_T], arguments: Sequence[Any]) -> _Request:
        if method.deprecation is not None:
            warnings.warn(
                f"{method.name}() is deprecated. {method.deprecation}".strip(), DeprecationWarning, stacklevel=4
            )
        for param, value in zip(method.params, arguments):
            if param.deprecated and value is not UNSET and (value or param.kind not in ("variadic", "kwargs")):
                warnings.warn(f"{param.name!r} of {method.name}() is deprecated.", DeprecationWarning, stacklevel=4)
        request = method.request(arguments)
        self._options.add_to(request, method.timeout)
        return request


class _Client(_Configured):
    def _open(self, address: _Address) -> Callable[[], None]:
        self._session = _Session(address)
        return self._session.close

    def _call(self, method: _Method[_T], *arguments: Any) -> _T:
        request = self._request(method, arguments)
        answer, link = self._session.exchange(request)
        self._session.pool.give_back(link)
        return method.read(method.outcome(answer, request.feeds))

    def _stream(self, method: _Method[_T], *arguments: Any) -> Stream[_T]:
        return Stream(self._lease, self._session, method, self._request(method, arguments))

    def _close(self) -> None:
        """Closes the connections, and fails the calls that are still waiting."""
        self._session.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self._close()


class _AsyncClient(_Configured):
    def _open(self, address: _Address) -> Callable[[], None]:
        self._session = _AsyncSession(address)
        return self._session.abandon

    async def _call(self, method: _Method[_T], *arguments: Any) -> _T:
        request = self._request(method, arguments)
        answer, _ = await asyncio.wrap_future(_submit(self._session.exchange(request)))
        return method.read(method.outcome(answer, request.feeds))

    def _stream(self, method: _Method[_T], *arguments: Any) -> AsyncStream[_T]:
        return AsyncStream(self._lease, self._session, method, self._request(method, arguments))

    async def _close(self) -> None:
        """Closes the connections, and fails the calls that are still waiting."""
        await asyncio.wrap_future(_submit(self._session.close()))

    async def __aenter__(self: _Self) -> _Self:
        return self

    async def __aexit__(self, *failure: object) -> None:
        await self._close()
