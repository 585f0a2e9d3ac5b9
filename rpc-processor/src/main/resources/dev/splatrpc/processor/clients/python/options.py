"""What a client adds to each of its calls."""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Callable, Mapping
from typing import Optional, Union

from .messages import _Request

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


@dataclasses.dataclass(frozen=True, repr=False)
class _Options:
    headers: dict[str, str]
    timeout: Optional[float]
    overruling_timeout: Optional[float] = None
    token: Union[str, Callable[[], str], None] = None

    def changed(
        self, token: Union[str, Callable[[], str], None], headers: Optional[Mapping[str, str]], timeout: Optional[float]
    ) -> _Options:
        own = _checked_headers(headers or {})
        if token is not None and "authorization" in own:
            raise ValueError("Give a token or an authorization header, not both")
        return dataclasses.replace(
            self,
            headers={**self.headers, **own},
            overruling_timeout=_checked_timeout(timeout) or self.overruling_timeout,
            token=token if token is not None or "authorization" in own else self.token,
        )

    def add_to(self, request: _Request, method_timeout: Optional[float]) -> None:
        request.meta.update(self.headers)
        if self.token is not None:
            token = self.token() if callable(self.token) else self.token
            request.meta.update(_checked_headers({"authorization": "Bearer " + token}))
        request.timeout = self.overruling_timeout or method_timeout or self.timeout
        if request.timeout:
            request.meta["splat-timeout-ms"] = str(math.ceil(request.timeout * 1000))
