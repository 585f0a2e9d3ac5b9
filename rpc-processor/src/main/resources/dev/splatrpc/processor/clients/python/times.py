"""Times as ISO 8601 text. Python counts microseconds, so nanoseconds are dropped."""

from __future__ import annotations

import re
import zoneinfo
from datetime import date, datetime, time, timedelta, timezone


def _duration_text(value: timedelta) -> str:
    micros = (value.days * 86400 + value.seconds) * 10**6 + value.microseconds
    seconds, fraction = divmod(abs(micros), 10**6)
    return f"PT{'-' if micros < 0 else ''}{seconds}.{fraction:06}".rstrip("0").rstrip(".") + "S"


def _zone_text(value: datetime) -> str:
    if isinstance(value.tzinfo, zoneinfo.ZoneInfo) and value.tzinfo.key:
        return f"[{value.tzinfo.key}]"
    name = value.tzname() or ""
    return name if name.startswith("[") else ""


def _read_time(text: str) -> time:
    match = re.fullmatch(r"(\d\d:\d\d(?::\d\d)?)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d(?::\d\d)?)?", text)
    if not match:
        raise ValueError("it is not in ISO 8601")
    micros = int((match[2] or "").ljust(6, "0")[:6])
    return time.fromisoformat(match[1] + (match[3] or "").replace("Z", "+00:00")).replace(microsecond=micros)


def _read_date(text: str) -> date:
    if text.startswith(("+", "-", "0000")):
        raise ValueError("Python has only the years 1 to 9999")
    return date.fromisoformat(text)


def _read_datetime(text: str) -> datetime:
    moment, _, zone = text.partition("[")
    day, _, rest = moment.partition("T")
    plain = datetime.combine(_read_date(day), _read_time(rest))
    offset = plain.utcoffset()
    if zone and offset is not None:
        try:
            plain = plain.astimezone(zoneinfo.ZoneInfo(zone.rstrip("]")))
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            # This machine lacks the zone's rules. Its name still goes back as it came.
            plain = plain.replace(tzinfo=timezone(offset, f"[{zone}"))
    return plain


def _read_moment(text: str) -> datetime:
    moment = _read_datetime(text)
    if moment.tzinfo is None:
        raise ValueError("it has no offset")
    return moment


def _read_duration(text: str) -> timedelta:
    match = re.fullmatch(r"(-?)P(?:(-?\d+)D)?(?:T(?:(-?\d+)H)?(?:(-?\d+)M)?(?:(-?)(\d+)(?:\.(\d{1,9}))?S)?)?", text)
    if not match:
        raise ValueError("it is not in ISO 8601")
    sign, days, hours, minutes, seconds_sign, seconds, fraction = match.groups("")
    nanos = ((int(days or 0) * 24 + int(hours or 0)) * 60 + int(minutes or 0)) * 60 * 10**9
    nanos += int(seconds_sign + seconds + fraction.ljust(9, "0"))
    return timedelta(microseconds=(-nanos if sign else nanos) // 1000)
