"""Dataclasses, and unions of them."""

from __future__ import annotations

import dataclasses
import functools
import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Optional

from .basics import UNSET
from .values import _ANY, _at, _Codec, _Dict, _expect, _Misfit, _object_text, _parse


@dataclasses.dataclass
class _Member:
    name: str
    codec: _Codec
    attribute: str = ""
    sent: bool = True
    received: bool = True
    # If it does not arrive: the JSON that stands in, UNSET to leave it so, or None to refuse.
    absent: Any = None
    # The same at a server, if it differs there.
    default: Any = ...
    aliases: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.attribute = self.attribute or self.name

    def read(self, members: dict[str, Any]) -> Any:
        given = [name for name in (self.name, *self.aliases) if self.received and name in members]
        if len(given) > 1:
            raise _Misfit("the member is repeated")
        if given:
            return self.codec.read(members[given[0]])
        if self.absent is None:
            raise _Misfit("it is missing")
        return UNSET if self.absent is UNSET else self.codec.read(_parse(self.absent))

    def mirrored(self) -> _Member:
        absent = self.absent if self.default is ... else self.default
        codec = self.codec.mirrored()
        return _Member(self.name, codec, self.attribute, self.received, self.sent, absent, aliases=self.aliases)


@dataclasses.dataclass
class _Record(_Codec):
    kind: Callable[..., Any]
    # A function, because a type may hold itself.
    list_members: Callable[[], list[_Member]]
    # The map that takes every other member.
    others: Optional[Callable[[], _Member]] = None

    @functools.cached_property
    def members(self) -> list[_Member]:
        return self.list_members()

    def mirrored(self) -> _Record:
        return self._mirror

    @functools.cached_property
    def _mirror(self) -> _Record:
        others = self.others().mirrored if self.others else None
        return _Record(self.kind, lambda: [member.mirrored() for member in self.members], others)

    def holds(self, value: Any) -> bool:
        return isinstance(self.kind, type) and isinstance(value, self.kind)

    def write(self, value: Any) -> str:
        return _object_text(self.entries(value).items()) if self.holds(value) else _ANY.write(value)

    def entries(self, value: Any) -> dict[str, str]:
        entries = {}
        for member in self.members:
            item = getattr(value, member.attribute)
            if member.sent and item is not UNSET:
                entries[member.name] = _at(f".{member.name}", member.codec.write, item)
        others = self.others() if self.others else None
        if others and others.sent and isinstance(others.codec, _Dict):
            for name, text in others.codec.entries(getattr(value, others.attribute)):
                if any(member.name == name for member in self.members):
                    raise _Misfit(f"the key {name!r} is the name of a member too")
                entries[name] = text
        return entries

    def read(self, value: Any) -> Any:
        return self.kind(**self.attributes(value))

    def attributes(self, value: Any) -> dict[str, Any]:
        members = _expect(value, dict, "an object")
        read = {member.attribute: _at(f".{member.name}", member.read, members) for member in self.members}
        if self.others:
            others, known = self.others(), {name for each in self.members for name in (each.name, *each.aliases)}
            rest = {name: members[name] for name in members if others.received and name not in known}
            read[others.attribute] = others.codec.read(rest)
        return read


@dataclasses.dataclass
class _Case:
    record: _Record
    # The tag that is written, and then others; or the members that the subtype is known by.
    tags: list[str]
    if_unknown: bool = False
    if_untagged: bool = False


@dataclasses.dataclass
class _Union(_Codec):
    # Where the tag stands: in the "member" of that name, around an "object" or an "array", or "deduced".
    tagging: str
    member: str
    list_cases: Callable[[], list[_Case]]

    @functools.cached_property
    def cases(self) -> list[_Case]:
        return self.list_cases()

    def mirrored(self) -> _Union:
        cases = [dataclasses.replace(case, record=case.record.mirrored()) for case in self.cases]
        return _Union(self.tagging, self.member, lambda: cases)

    def write(self, value: Any) -> str:
        case = next((case for case in self.cases if case.record.holds(value)), None)
        if case is None:
            return _ANY.write(value)
        entries = case.record.entries(value)
        if self.tagging == "deduced" or not case.tags:
            return _object_text(entries.items())
        tag = json.dumps(case.tags[0])
        if self.tagging == "object":
            return f"{{{tag}:{_object_text(entries.items())}}}"
        if self.tagging == "array":
            return f"[{tag},{_object_text(entries.items())}]"
        kept = entries.pop(self.member, "null")
        return _object_text([(self.member, kept if case.if_unknown and kept != "null" else tag), *entries.items()])

    def read(self, value: Any) -> Any:
        if self.tagging == "deduced":
            return self._deduce(_expect(value, dict, "an object")).record.read(value)
        if self.tagging == "member":
            body = dict(_expect(value, dict, "an object"))
            case = self._tagged(body.get(self.member))
            if all(member.name != self.member for member in case.record.members):
                body.pop(self.member, None)
            return case.record.read(body)
        pairs = list(_expect(value, dict, "an object").items()) if self.tagging == "object" else [value]
        if len(pairs) != 1 or not isinstance(pairs[0], (list, tuple)) or len(pairs[0]) != 2:
            raise _Misfit("expected one tag and one value")
        return self._tagged(pairs[0][0]).record.read(pairs[0][1])

    def _tagged(self, tag: Any) -> _Case:
        text = tag if isinstance(tag, str) else _ANY.write(tag)
        known = [case for case in self.cases if (case.if_untagged if tag is None else text in case.tags)]
        for case in known or [case for case in self.cases if case.if_unknown and tag is not None]:
            return case
        raise _Misfit(f"expected one of {[tag for case in self.cases for tag in case.tags]}, found {tag!r:.60}")

    def _deduce(self, names: Iterable[str]) -> _Case:
        left = self.cases if names else [case for case in self.cases if not case.tags]
        for name in names:
            if len(left) > 1 and any(name in case.tags for case in self.cases):
                left = [case for case in left if name in case.tags]
        for case in left if len(left) == 1 else [case for case in self.cases if case.if_unknown or case.if_untagged]:
            return case
        raise _Misfit(f"the members fit {'more than one subtype' if left else 'no subtype'}")
