"""The clients behave as Python's own libraries do, and the services of one package work together."""

import asyncio
import contextlib
import gc
import gzip
import os
import socket
import subprocess
import sys
import threading
import time
import unittest
from collections.abc import Callable, Iterator
from datetime import datetime
from unittest import mock

import awkward
import customers
import orders
import shop_api
from ports import fresh_mark, read_post, url

ANSWER = b'{"jsonrpc":"2.0","id":1,"result":"a"}'


def response(headers: str = "", body: bytes = ANSWER) -> bytes:
    return f"HTTP/1.1 200 OK\r\n{headers}Content-Length: {len(body)}\r\n\r\n".encode() + body


@contextlib.contextmanager
def scripted(*replies: bytes) -> Iterator[tuple[str, list[list[bytes]]]]:
    """Gives each request the next reply, with a pause at each "|". It keeps the requests of each socket."""
    sockets: list[list[bytes]] = []
    script = iter(replies)

    def serve(near: socket.socket, requests: list[bytes]) -> None:
        with near, contextlib.suppress(OSError):
            while request := read_post(near):
                requests.append(request)
                for part in next(script).split(b"|"):
                    near.sendall(part)
                    time.sleep(0.02)

    def accept() -> None:
        with contextlib.suppress(OSError):
            while True:
                near = door.accept()[0]
                sockets.append([])
                threading.Thread(target=serve, args=(near, sockets[-1]), daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as door:
        threading.Thread(target=accept, daemon=True).start()
        yield f"http://127.0.0.1:{door.getsockname()[1]}", sockets


def run(python: str, program: str, *arguments: str) -> str:
    ran = subprocess.run([python, "-c", "if True:" + program, *arguments], capture_output=True, text=True, timeout=60)
    return ran.stdout if ran.returncode == 0 else ran.stderr


class Together(unittest.TestCase):
    def test_types_and_errors_are_declared_once(self) -> None:
        with customers.CustomersClient(url("http")) as people, orders.OrdersClient(url("http")) as desk:
            customer = people.get(1)
            self.assertEqual(desk.place(customer), "for Zoë")
            self.assertEqual(
                (type(customer).__name__, type(customer.since), customer.since.microsecond),
                ("Client", datetime, 123456),
            )
            with self.assertRaises(orders.NotFound):
                people.get(2)
            self.assertEqual((people.customerNote(), desk.orderNote()), (customers.Note("likes tea"), orders.Note(7)))
        self.assertIs(orders.RpcError, shop_api.RpcError)

    def test_a_deprecated_method_warns_at_its_caller(self) -> None:
        with contextlib.ExitStack() as stack:
            client = awkward.AwkwardClient(url("http"))
            stack.callback(client.close_)
            with self.assertWarnsRegex(DeprecationWarning, r"old\(\) is deprecated. Use") as caught:
                client.old()
        self.assertEqual(caught.filename, __file__)


class Blocking(unittest.TestCase):
    def test_it_has_no_thread_or_loop_so_django_works_under_gevent(self) -> None:
        program = """
            from gevent import monkey; monkey.patch_all()
            import gevent, sys, threading, django.conf, django.db, shop_api
            database = {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}
            django.conf.settings.configure(DATABASES={"default": database})
            shop = shop_api.ShopApiClient(sys.argv[1])
            waiting = gevent.spawn(shop.reached, sys.argv[2])
            gevent.sleep(0.1)
            shop.reach(sys.argv[2])
            threads = [thread.name for thread in threading.enumerate() if "splat" in thread.name]
            print(waiting.get() == sys.argv[2], list(shop.count(2)), threads)
            print(django.db.connection.cursor().execute("select 1").fetchone())"""
        for scheme in ("http", "tcp"):
            self.assertEqual(run("python-web", program, url(scheme), fresh_mark()), "True [0, 1] []\n(1,)\n")

    def test_it_goes_through_the_environments_proxy(self) -> None:
        with scripted(response()) as (proxy, sockets):
            with mock.patch.dict(os.environ, http_proxy=proxy.replace("//", "//ann:pw@"), no_proxy=""):
                with shop_api.ShopApiClient("http://shop.invalid/rpc") as shop:
                    self.assertEqual(shop.repeat("a", 1), "a")
        self.assertRegex(sockets[0][0], b"(?s)^POST http://shop.invalid/rpc .*proxy-authorization: Basic YW5uOnB3")

    def test_a_forked_child_leaves_its_parents_stream_alone(self) -> None:
        program = """
            import asyncio, os, sys, shop_api
            def fork():
                if not os.fork():
                    sys.exit()
                os.wait()
            shop = shop_api.ShopApiClient(sys.argv[1])
            with shop, shop.watch(sys.argv[2]) as stream:
                next(stream)
                fork()
                shop.reach(sys.argv[2] + " go")
                print(next(stream), flush=True)
            other = shop_api.AsyncShopApiClient(sys.argv[1])
            stream = other.watch(sys.argv[2] + "2")
            asyncio.run(stream.__anext__())
            fork()
            asyncio.run(other.reach(sys.argv[2] + "2 go"))
            print(asyncio.run(stream.__anext__()))"""
        for scheme in ("http", "tcp"):
            self.assertEqual(run(sys.executable, program, url(scheme), fresh_mark()), "second\nsecond\n")


class IdleSockets(unittest.TestCase):
    def each_client(self, check: Callable[[Callable[[], str], list[list[bytes]]], None], *replies: bytes) -> None:
        with scripted(*replies) as (address, sockets), shop_api.ShopApiClient(address) as shop:
            check(lambda: shop.repeat("a", 1), sockets)
        with scripted(*replies) as (address, sockets):
            other = shop_api.AsyncShopApiClient(address)
            check(lambda: asyncio.run(other.repeat("a", 1)), sockets)
            asyncio.run(other.close())

    def test_one_that_got_a_408_or_has_passed_its_time_is_not_used(self) -> None:
        def check(call: Callable[[], str], sockets: list[list[bytes]]) -> None:
            self.assertEqual(call(), "a")
            time.sleep(0.6)
            self.assertEqual((call(), len(sockets)), ("a", 2))

        timed_out = b"HTTP/1.1 408 Request Timeout\r\nContent-Length: 0\r\n\r\n"
        self.each_client(check, response() + b"|" + timed_out, response())
        self.each_client(check, response(), timed_out, response())
        self.each_client(check, response("Keep-Alive: timeout=1\r\n"), response())

    def test_a_request_names_its_agent_and_takes_gzip(self) -> None:
        def check(call: Callable[[], str], sockets: list[list[bytes]]) -> None:
            self.assertEqual((call(), call(), len(sockets)), ("a", "a", 1))
            self.assertRegex(sockets[0][0], b"(?s)user-agent: splat-rpc-python.*accept-encoding: gzip")

        self.each_client(check, response("Content-Encoding: gzip\r\n", gzip.compress(ANSWER, mtime=0)), response())


class Cancelling(unittest.TestCase):
    def test_a_task_that_is_cancelled_at_any_moment_leaves_no_stream_open(self) -> None:
        async def follow(shop: shop_api.AsyncShopApiClient) -> None:
            async for _ in shop.watch("cancelled at any moment"):
                pass

        async def cancel_many(scheme: str) -> None:
            async with shop_api.AsyncShopApiClient(url(scheme, "QUIET")) as shop:
                await shop.metadata()
                tasks = []
                for step in range(200):
                    tasks.append(asyncio.create_task(follow(shop)))
                    await asyncio.sleep(step % 20 / 5000)
                    tasks[-1].cancel()
                await asyncio.wait(tasks)
                for _ in range(500):
                    if not await shop.openStreams():
                        break
                    await asyncio.sleep(0.01)
                self.assertEqual(await shop.openStreams(), 0)

        gc.disable()
        self.addCleanup(gc.enable)
        for scheme in ("http", "tcp"):
            asyncio.run(cancel_many(scheme))
