"""What every client has beside its service's methods."""

from __future__ import annotations

import copy
import ssl
from collections.abc import Callable, Mapping
from typing import Optional, TypeVar, Union

from .channel import _Channel

_Self = TypeVar("_Self", bound="_Configured")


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
        self._channel = _Channel.to(url, ssl_context, timeout).changed(token, headers, None)

    def with_options(
        self: _Self,
        *,
        token: Union[str, Callable[[], str], None] = None,
        headers: Optional[Mapping[str, str]] = None,
        timeout: Optional[float] = None,
    ) -> _Self:
        """Returns a client that shares these connections. Its timeout overrules a method's own."""
        view = copy.copy(self)
        view._channel = self._channel.changed(token, headers, timeout)
        return view


class _Client(_Configured):
    def close(self) -> None:
        """Closes the connections, and fails the calls that are still waiting."""
        self._channel.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self._channel.close()


class _AsyncClient(_Configured):
    async def close(self) -> None:
        """Closes the connections, and fails the calls that are still waiting."""
        await self._channel.close_async()

    async def __aenter__(self: _Self) -> _Self:
        return self

    async def __aexit__(self, *failure: object) -> None:
        await self._channel.close_async()
