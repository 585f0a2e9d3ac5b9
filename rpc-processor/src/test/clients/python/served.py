"""Services that are written in Python. A web server imports this, and Java starts it with a service's name."""

import asyncio
import dataclasses
import sys
import threading
from collections.abc import AsyncIterator, Callable, Iterable, Iterator, MutableMapping
from datetime import date
from typing import Any, Optional, Union
from uuid import UUID

import shop_api as s
import types_ as t
from test_types import SAMPLE


class Shop:
    def __init__(self) -> None:
        self.marks: set[str] = set()
        self.blocked: list[str] = []
        self.unblocked = threading.Event()

    def search(self, query: str, limit: int = 1, *tags: str, exact: bool = False, **filters: Any) -> list[s.Hit]:
        print("This must not break a frame")
        return [s.Hit(f"{query} {limit} {tags} {exact} {filters}")]

    def describe(self, name: s.Name, transfer: s.Transfer) -> str:
        return f"{name} {transfer}"

    def size(self, texts: list[Optional[str]], bytes: bytes = b"") -> int:
        return len(texts) + len(bytes)

    def late(self, a: int = 1, b: int = 0) -> str:
        return f"{a} {b}"

    def patch(self, name: Union[str, None, s.Unset] = s.UNSET) -> str:
        return repr(name)

    async def whole(self, hit: s.Hit) -> s.Hit:
        await asyncio.sleep(0)
        return hit

    def row(self, a: int = 1, b: Optional[str] = None, *rest: int) -> str:
        return f"{a} {b} {rest}"

    def buy(self, count: int) -> None:
        raise s.SoldOut("only a few left", left=3)

    async def revert(self) -> None:
        raise s.Reverted("no", "0x2a")

    def misfit(self) -> None:
        """Lets the failure of a call of its own through."""
        with s.ShopApiClient("http://127.0.0.1:1") as behind:
            behind.metadata()

    def crash(self) -> None:
        raise KeyError("a private detail")

    def repeat(self, text: str, times: int) -> str:
        if text == "exit":
            sys.exit(3)
        if text == "block":
            self.blocked.append(text)
            self.unblocked.wait()
        return text * times

    def metadata(self) -> dict[str, str]:
        return dict(s.RpcCall.current().metadata)

    def brief(self) -> dict[str, str]:
        raise s.RpcError(7, "on purpose", {"why": 1})

    def whoami(self) -> str:
        return str(s.RpcCall.current().identity)

    async def hang(self, name: str) -> str:
        self.reach(name)
        try:
            return await self.reached("never")
        finally:
            self.reach(name + " cancelled")

    async def reached(self, mark: str) -> str:
        if mark == "cancelled within":
            raise asyncio.CancelledError
        if mark == "how many block":
            return str(len(self.blocked))
        if mark == "unblock":
            self.unblocked.set()
            return mark
        while mark not in self.marks:
            await asyncio.sleep(0.01)
        return mark

    def reach(self, mark: str) -> None:
        self.marks.add(mark)

    def count(self, to: int, fail: bool = False) -> Iterator[int]:
        made_on = threading.get_ident()

        def items() -> Iterator[int]:
            assert threading.get_ident() == made_on
            yield from range(to)
            if fail:
                raise s.SoldOut("ran out", to)

        return items()

    async def watch(self, name: str) -> AsyncIterator[str]:
        try:
            yield "first"
            while True:
                await asyncio.sleep(0.05)
                yield "more"
        finally:
            self.reach(name + " cancelled")

    def openStreams(self) -> int:
        return 0

    def total(self, numbers: Iterable[int]) -> int:
        return sum(numbers)


class Types:
    def sample(self) -> t.All:
        return SAMPLE

    def differences(self, value: t.All) -> list[str]:
        parts = [(getattr(value, part.name), getattr(SAMPLE, part.name)) for part in dataclasses.fields(value)]
        return [repr(found) for found, wanted in parts if repr(found) != repr(wanted)]

    def fine(self) -> list[t.Fine]:
        return []

    def isFine(self, values: list[t.Fine]) -> bool:
        return not values

    def doomsday(self) -> date:
        return object()  # type: ignore[return-value]

    def twice(self, n: int) -> int:
        return n * 2

    def single(self, x: float) -> float:
        return x

    def bean(self, bean: t.Bean) -> t.Bean:
        return bean

    def nothing(self) -> None:
        pass

    async def future(self, color: t.Color) -> t.Color:
        return color

    async def stage(self, id: UUID) -> UUID:
        return id

    def mono(self, text: Optional[str] = None) -> Optional[str]:
        return text

    def flow(self, items: Iterable[t.Event]) -> Iterable[t.Event]:
        return items

    def flux(self, items: Iterable[int]) -> Iterator[int]:
        yield from items

    async def publisher(self, items: AsyncIterator[bytes]) -> AsyncIterator[bytes]:
        async for item in items:
            yield item


def user_of(call: s.RpcCall) -> Optional[str]:
    return {"Bearer secret": "admin", "Bearer guest": "guest"}.get(call.metadata.get("authorization", ""))


async def permits(call: s.RpcCall, permission: str) -> bool:
    return bool(call.identity == permission)


shop = s.ShopApiDispatcher(
    Shop(),
    authenticator=user_of,
    authorizer=permits,
    allowed_origins=["https://app.example"],
    max_message_bytes=8 << 20,
)
types = t.TypesDispatcher(Types())


def wsgi(environ: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
    return (types.wsgi if environ["PATH_INFO"] == "/types" else shop.wsgi)(environ, start_response)


async def asgi(scope: MutableMapping[str, Any], receive: Any, send: Any) -> None:
    await (types.asgi if scope.get("path") == "/types" else shop.asgi)(scope, receive, send)


def what_mypy_must_refuse() -> None:
    class Wrong(Shop):
        def repeat(self, text: str, count: str) -> str:  # type: ignore[override]
            return text

    s.ShopApiDispatcher(Wrong())  # type: ignore[arg-type]


if __name__ == "__main__":
    (shop.serve_stdio if sys.argv[1] == "shop" else types.serve_stdio)()
