"""A client's options, and its calls as the caller's thread or task sees them."""

from __future__ import annotations

import asyncio
import concurrent.futures
import dataclasses
import math
import re
import ssl
import weakref
from collections.abc import Callable, Mapping
from typing import Any, Optional, Union

from .address import _Address
from .messages import _Request
from .methods import _Method
from .session import _Answered, _Session, _submit
from .values import _T

_TRANSPORT_HEADERS = re.compile(
    "host|connection|upgrade|te|trailer|expect|keep-alive|transfer-encoding|accept-encoding"
    "|content-(length|type|encoding)|splat-timeout-ms"
)


def _checked_headers(headers: Mapping[str, str]) -> dict[str, str]:
    for name, value in headers.items():
        if not re.fullmatch("[A-Za-z0-9][A-Za-z0-9._-]*", name) or _TRANSPORT_HEADERS.fullmatch(name.lower()):
            raise ValueError(
                f"{name!r} is no header: use letters, digits, '.', '_' and '-', and no name that the transport sets"
            )
        if not isinstance(value, str) or not re.fullmatch("([!-~]([ -~]*[!-~])?)?", value):
            # The value stays out of the message, as it may be a secret.
            raise ValueError(f"The value of {name!r} must be printable ASCII with no space at either end")
    return {name.lower(): value for name, value in headers.items()}


def _checked_timeout(seconds: Optional[float]) -> Optional[float]:
    if seconds is not None and not 0 < seconds < 1e9:
        raise ValueError(f"A timeout is a positive and finite number of seconds, not {seconds!r}")
    return seconds


def _wait(future: concurrent.futures.Future[_T]) -> _T:
    try:
        return future.result()
    finally:
        future.cancel()  # After an interrupt, this tells the server.


class _Lease:
    """Closes a session once no client or stream refers to it."""

    def __init__(self, session: _Session) -> None:
        self.session = session
        weakref.finalize(self, lambda: _submit(session.close())).atexit = False


@dataclasses.dataclass(frozen=True, repr=False)
class _Channel:
    lease: _Lease
    headers: dict[str, str]
    timeout: Optional[float]
    overruling_timeout: Optional[float] = None
    token: Union[str, Callable[[], str], None] = None

    @staticmethod
    def to(url: str, context: Optional[ssl.SSLContext], timeout: Optional[float]) -> _Channel:
        address = _Address(url, context)
        return _Channel(_Lease(_Session(address)), address.login, _checked_timeout(timeout))

    def changed(
        self, token: Union[str, Callable[[], str], None], headers: Optional[Mapping[str, str]], timeout: Optional[float]
    ) -> _Channel:
        own = _checked_headers(headers or {})
        if token is not None and "authorization" in own:
            raise ValueError("Give a token or an authorization header, not both")
        return dataclasses.replace(
            self,
            headers={**self.headers, **own},
            overruling_timeout=_checked_timeout(timeout) or self.overruling_timeout,
            token=token if token is not None or "authorization" in own else self.token,
        )

    def start(self, method: _Method[_T], request: _Request) -> concurrent.futures.Future[_Answered]:
        request.meta.update(self.headers)
        if self.token is not None:
            token = self.token() if callable(self.token) else self.token
            request.meta.update(_checked_headers({"authorization": "Bearer " + token}))
        seconds = self.overruling_timeout or method.timeout or self.timeout
        if seconds:
            request.meta["splat-timeout-ms"] = str(math.ceil(seconds * 1000))
        return _submit(self.lease.session.exchange(request, seconds))

    def call(self, method: _Method[_T], *arguments: Any) -> _T:
        request = method.request(arguments, None)
        answer, _ = _wait(self.start(method, request))
        return method.read(method.outcome(answer, request.feeds))

    async def call_async(self, method: _Method[_T], *arguments: Any) -> _T:
        request = method.request(arguments, asyncio.get_running_loop())
        answer, _ = await asyncio.wrap_future(self.start(method, request))
        return method.read(method.outcome(answer, request.feeds))

    def close(self) -> None:
        _submit(self.lease.session.close()).result()

    async def close_async(self) -> None:
        await asyncio.wrap_future(_submit(self.lease.session.close()))
