"""Streams and cancelling."""

import asyncio
import concurrent.futures
import contextlib
import itertools
import socket
import subprocess
import sys
import threading
import time
import unittest
from collections.abc import AsyncIterator, Iterator
from unittest import mock

from ports import fresh_mark, port, read_post, url
from shop_api import AsyncShopApiClient, RpcError, ShopApiClient, SoldOut, Stream


def relay_one_call(door: socket.socket) -> None:
    """Passes one request and its answer on, and then hangs up."""
    with door.accept()[0] as near, socket.create_connection(("127.0.0.1", port("OPEN"))) as far:
        for source, sink in ((near, far), (far, near)):
            with source.makefile("rb") as lines:
                sink.sendall(lines.readline())


class OverHttp(unittest.TestCase):
    scheme = "http"

    def setUp(self) -> None:
        self.shop = ShopApiClient(url(self.scheme))
        self.addCleanup(self.shop.close)
        self.mark = fresh_mark()

    def assert_cancelled(self) -> None:
        self.assertEqual(self.shop.reached(self.mark + " cancelled"), self.mark + " cancelled")

    def test_items_come_in_order_and_then_the_error(self) -> None:
        self.assertEqual(list(self.shop.count(10_000)), list(range(10_000)))
        self.assertEqual(list(self.shop.count(0)), [])
        seen: list[int] = []
        with self.assertRaises(SoldOut):
            seen.extend(self.shop.count(3, fail=True))
        self.assertEqual(seen, [0, 1, 2])

    def test_leaving_a_loop_ends_the_stream(self) -> None:
        for _ in self.shop.watch(self.mark):
            break
        self.assert_cancelled()

    def test_another_thread_can_end_a_stream(self) -> None:
        with concurrent.futures.ThreadPoolExecutor(1) as pool:
            with self.shop.watch(self.mark) as stream:
                self.assertEqual(next(stream), "first")
                rest = pool.submit(lambda: list(stream))
                self.shop.metadata()
            self.assertEqual(rest.result(), [])
        self.assert_cancelled()

    def test_a_quiet_stream_outlives_its_timeout_and_the_servers_pings(self) -> None:
        with ShopApiClient(url(self.scheme, "WATCHFUL"), timeout=1) as shop, shop.watch(self.mark) as stream:
            self.assertEqual(next(stream), "first")
            asyncio.run(asyncio.sleep(1.3))
            shop.reach(self.mark + " go")
            self.assertEqual(next(stream), "second")


class OverTcp(OverHttp):
    scheme = "tcp"

    def test_a_lost_connection_is_an_error_and_the_next_call_works(self) -> None:
        with socket.create_server(("127.0.0.1", 0)) as door, concurrent.futures.ThreadPoolExecutor(1) as pool:
            with ShopApiClient(f"tcp://127.0.0.1:{door.getsockname()[1]}") as shop:
                pool.submit(relay_one_call, door)
                with self.assertRaisesRegex(RpcError, "No answer from"):
                    list(shop.watch(self.mark))
                pool.submit(relay_one_call, door)
                self.assertEqual(shop.repeat("a", 2), "aa")

    def test_a_server_that_has_died_is_noticed(self) -> None:
        with socket.create_server(("127.0.0.1", 0)) as dead, mock.patch("_awkward_rpc.lines._TURN_SECONDS", 0.01):
            with ShopApiClient(f"tcp://127.0.0.1:{dead.getsockname()[1]}") as shop:
                with self.assertRaisesRegex(RpcError, "did not answer a ping"):
                    shop.metadata()

    def test_a_stream_argument(self) -> None:
        def failing() -> Iterator[int]:
            yield 1
            raise KeyError("mine")

        self.assertEqual(self.shop.total(range(100)), 4950)
        with self.assertRaisesRegex(KeyError, "mine"):
            self.shop.total(failing())
        with self.assertRaisesRegex(RpcError, "invalid value for 'numbers'"):
            self.shop.total([1, object()])  # type: ignore[list-item]

    def test_arguments_that_block_hold_up_neither_other_calls_nor_the_exit(self) -> None:
        program = """if True:
            import sys, threading, types_
            client, asked = types_.TypesClient(sys.argv[1]), threading.Semaphore(0)
            def stuck():
                asked.release()
                threading.Event().wait()
                yield 1
            for _ in range(40):
                threading.Thread(target=lambda: list(client.flux(stuck())), daemon=True).start()
                asked.acquire()
            print(list(client.flux([1, 2])))"""
        ran = subprocess.run([sys.executable, "-c", program, url("tcp")], capture_output=True, text=True, timeout=60)
        self.assertEqual(ran.stdout, "[1, 2]\n", ran.stderr)

    def test_only_a_timeout_that_was_set_ends_an_upload_that_moves(self) -> None:
        def slowly() -> Iterator[int]:
            for number in range(4):
                time.sleep(0.2)
                yield number

        with mock.patch("_awkward_rpc.messages._DEFAULT_TIMEOUT", 0.4):
            self.assertEqual(self.shop.total(slowly()), 6)
        with self.assertRaises(RpcError) as late:
            self.shop.with_options(timeout=0.4).total(slowly())
        self.assertEqual(late.exception.code, RpcError.DEADLINE_EXCEEDED)


class Events(unittest.TestCase):
    def stream_of(self, pieces: Iterator[bytes]) -> Stream[int]:
        door = socket.create_server(("127.0.0.1", 0))

        def respond() -> None:
            with door, door.accept()[0] as near, contextlib.suppress(OSError):
                read_post(near)
                near.sendall(b"HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\n\r\n")
                for piece in pieces:
                    near.sendall(piece)

        threading.Thread(target=respond, daemon=True).start()
        return ShopApiClient(f"http://127.0.0.1:{door.getsockname()[1]}").count(9)

    def test_a_stream_that_is_cut_is_not_whole(self) -> None:
        for rest in (b"", b"data: 2", b"event: end\ndata: {}\n"):
            seen: list[int] = []
            with self.assertRaises(RpcError) as cut:
                seen.extend(self.stream_of(iter([b": hello\r\n\r\ndata:1\r\n\r\n" + rest])))
            self.assertEqual((seen, cut.exception.code), ([1], RpcError.UNAVAILABLE))

    def test_a_slow_reader_slows_the_server(self) -> None:
        sent = itertools.count()
        with self.stream_of(b"data: %d%s\n\n" % (next(sent), b" " * 100_000) for _ in range(1000)) as stream:
            self.assertEqual(next(stream), 0)
            time.sleep(0.5)
            self.assertLess(next(sent), 500)

    def test_a_stream_with_no_heartbeat_is_given_up(self) -> None:
        def silence() -> Iterator[bytes]:
            time.sleep(5)
            yield b""

        with mock.patch("_awkward_rpc.posts._SILENCE_SECONDS", 0.05), self.assertRaisesRegex(RpcError, "heartbeat"):
            next(self.stream_of(silence()))


class Asyncio(unittest.IsolatedAsyncioTestCase):
    async def asyncSetUp(self) -> None:
        asyncio.get_running_loop().set_debug(False)
        self.shop = AsyncShopApiClient(url("tcp"))
        self.addAsyncCleanup(self.shop.close)
        self.mark = fresh_mark()

    async def assert_cancelled(self) -> None:
        self.assertEqual(await self.shop.reached(self.mark + " cancelled"), self.mark + " cancelled")

    async def test_streams_both_ways(self) -> None:
        async def numbers() -> AsyncIterator[int]:
            async for number in self.shop.count(10):
                yield number

        self.assertEqual([n async for n in await self.shop.count(5000)], list(range(5000)))
        self.assertEqual([await self.shop.total(numbers()), await self.shop.total([1, 2])], [45, 3])

    async def test_a_stream_over_http(self) -> None:
        async with AsyncShopApiClient(url("http")) as shop:
            self.assertEqual([n async for n in shop.count(5000)], list(range(5000)))
            async for _ in shop.watch(self.mark):
                break
            await self.assert_cancelled()

    async def test_a_timeout_around_one_item_loses_nothing(self) -> None:
        async with self.shop.watch(self.mark) as stream:
            self.assertEqual(await stream.__anext__(), "first")
            with self.assertRaises(asyncio.TimeoutError):
                await asyncio.wait_for(stream.__anext__(), 0.05)
            await self.shop.reach(self.mark + " go")
            self.assertEqual(await stream.__anext__(), "second")
        await self.assert_cancelled()

    async def test_leaving_a_loop_ends_the_stream(self) -> None:
        async for _ in self.shop.watch(self.mark):
            break
        await self.assert_cancelled()
