"""Times as ISO 8601 text. Python counts microseconds, so the nanoseconds are kept on the side."""

from __future__ import annotations

import re
import zoneinfo
from datetime import date, datetime, time, timedelta, timezone
from typing import Union


class _NanoDatetime(datetime):
    nanosecond = 0


class _NanoTime(time):
    nanosecond = 0


class _NanoTimedelta(timedelta):
    nanoseconds = 0


def _time_text(value: Union[date, time]) -> str:
    nanos = getattr(value, "nanosecond", 0)
    if nanos and isinstance(value, (datetime, time)):
        return re.sub(r"\.\d{6}", lambda micros: f"{micros[0]}{nanos:03}", value.isoformat(timespec="microseconds"))
    return value.isoformat()


def _duration_text(value: timedelta) -> str:
    micros = (value.days * 86400 + value.seconds) * 10**6 + value.microseconds
    nanos = micros * 1000 + getattr(value, "nanoseconds", 0)
    seconds, fraction = divmod(abs(nanos), 10**9)
    return f"PT{'-' if nanos < 0 else ''}{seconds}.{fraction:09}".rstrip("0").rstrip(".") + "S"


def _zone_text(value: datetime) -> str:
    if isinstance(value.tzinfo, zoneinfo.ZoneInfo) and value.tzinfo.key:
        return f"[{value.tzinfo.key}]"
    name = value.tzname() or ""
    return name if name.startswith("[") else ""


def _read_time(text: str) -> time:
    match = re.fullmatch(r"(\d\d:\d\d(?::\d\d)?)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d(?::\d\d)?)?", text)
    if not match:
        raise ValueError("it is not in ISO 8601")
    micros, nanos = divmod(int((match[2] or "").ljust(9, "0")), 1000)
    plain = time.fromisoformat(match[1] + (match[3] or "").replace("Z", "+00:00")).replace(microsecond=micros)
    if not nanos:
        return plain
    exact = _NanoTime(plain.hour, plain.minute, plain.second, micros, plain.tzinfo)
    exact.nanosecond = nanos
    return exact


def _read_date(text: str) -> date:
    if text.startswith(("+", "-", "0000")):
        raise ValueError("Python has only the years 1 to 9999")
    return date.fromisoformat(text)


def _read_datetime(text: str) -> datetime:
    moment, _, zone = text.partition("[")
    day, _, rest = moment.partition("T")
    clock = _read_time(rest)
    plain = datetime.combine(_read_date(day), clock)
    offset = plain.utcoffset()
    if zone and offset is not None:
        try:
            plain = plain.astimezone(zoneinfo.ZoneInfo(zone.rstrip("]")))
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            # This machine lacks the zone's rules. Its name still goes back as it came.
            plain = plain.replace(tzinfo=timezone(offset, f"[{zone}"))
    if not isinstance(clock, _NanoTime):
        return plain
    exact = _NanoDatetime(*plain.timetuple()[:6], plain.microsecond, plain.tzinfo, fold=plain.fold)
    exact.nanosecond = clock.nanosecond
    return exact


def _read_duration(text: str) -> timedelta:
    match = re.fullmatch(r"(-?)P(?:(-?\d+)D)?(?:T(?:(-?\d+)H)?(?:(-?\d+)M)?(?:(-?)(\d+)(?:\.(\d{1,9}))?S)?)?", text)
    if not match:
        raise ValueError("it is not in ISO 8601")
    sign, days, hours, minutes, seconds_sign, seconds, fraction = match.groups("")
    nanos = ((int(days or 0) * 24 + int(hours or 0)) * 60 + int(minutes or 0)) * 60 * 10**9
    nanos += int(seconds_sign + seconds + fraction.ljust(9, "0"))
    micros, rest = divmod(-nanos if sign else nanos, 1000)
    if not rest:
        return timedelta(microseconds=micros)
    exact = _NanoTimedelta(microseconds=micros)
    exact.nanoseconds = rest
    return exact
