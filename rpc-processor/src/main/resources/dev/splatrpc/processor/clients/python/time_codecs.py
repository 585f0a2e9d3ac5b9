"""The codecs of times."""

from __future__ import annotations

import json
from datetime import datetime
from typing import Any

from .times import _read_date, _read_datetime, _read_duration, _read_moment, _read_time, _zone_text
from .values import _Scalar


class _Zoned(_Scalar):
    def write(self, value: Any) -> str:
        if isinstance(value, datetime):
            return json.dumps(value.isoformat() + _zone_text(value))
        return super().write(value)


_DATETIME = _Scalar("a date and time", (str,), _read_datetime)
_MOMENT = _Scalar("a date and time", (str,), _read_moment)
_ZONED = _Zoned("a date and time", (str,), _read_moment)
_DATE = _Scalar("a date", (str,), _read_date)
_TIME = _Scalar("a time", (str,), _read_time)
_DURATION = _Scalar("a duration", (str,), _read_duration)
