"""Signatures, errors, options and bad days."""

import asyncio
import concurrent.futures
import inspect
import pickle
import socket
import ssl
import subprocess
import sys
import unittest
from collections.abc import Callable
from typing import Any

from ports import fresh_mark, read_post, url
from shop_api import UNSET, AsyncShopApiClient, Hit, Name, Reverted, RpcError, ShopApiClient, SoldOut, Transfer


class OverTcp(unittest.TestCase):
    scheme = "tcp"
    secure = "tcp+tls"

    def setUp(self) -> None:
        self.shop = self.client("OPEN")

    def client(self, server: str, **options: Any) -> ShopApiClient:
        client = ShopApiClient(url(self.secure if server == "TLS" else self.scheme, server), **options)
        self.addCleanup(client.close)
        return client

    def failure(self, call: Callable[[], object]) -> RpcError:
        with self.assertRaises(RpcError) as caught:
            call()
        return caught.exception

    def test_arguments_bind(self) -> None:
        self.assertEqual(self.shop.search("q"), [Hit("q 20 [] false {}", 2)])
        self.assertEqual(
            self.shop.search("q", 5, "a", "b", exact=True, z=1, a=2)[0].title, "q 5 [a, b] true {z=1, a=2}"
        )
        self.assertEqual([self.shop.late(b=2), self.shop.late(3, 4)], ["1 2", "3 4"])
        self.assertEqual(
            [self.shop.patch(), self.shop.patch(UNSET), self.shop.patch(None)], ["absent", "absent", "given null"]
        )
        self.assertEqual(self.shop.whole(Hit("h")), Hit("h", 1))
        self.assertEqual(self.shop.row(2, "b", 3, 4), "2 Optional[b] [3, 4]")
        with self.assertRaisesRegex(TypeError, "missing a required argument: 'b'"):
            self.shop.late(1)
        for taken in ("tags", "*"):
            filters: dict[str, Any] = {taken: ["x"]}
            self.assertEqual(self.failure(lambda: self.shop.search("q", **filters)).data["reason"], "duplicate")  # noqa: B023

    def test_members_by_position_are_in_javas_order(self) -> None:
        transfer = Transfer("here", "there")
        self.assertEqual(self.shop.describe(Name("a", "b", "c"), transfer), "Name[first=a, middle=b, last=c] to there")
        self.assertIn("middle=M, last=c", self.shop.describe(Name("a", last="c"), transfer))
        self.assertEqual(self.failure(lambda: self.shop.describe(Name("a"), transfer)).data["path"], "name.last")

    def test_any_sequence_is_a_list_but_text_is_not_bytes(self) -> None:
        texts: list[str] = ["a", "b"]
        self.assertEqual([self.shop.size(texts), self.shop.size(("a",), b"bc")], [2, 3])
        self.assertEqual(self.failure(lambda: self.shop.size([b"a"])).data["path"], "texts[0]")  # type: ignore[list-item]
        self.assertEqual(self.failure(lambda: self.shop.size([], "abcd")).data["path"], "bytes")  # type: ignore[arg-type]

    def test_what_is_left_out_is_not_sent(self) -> None:
        mirror = self.client("MIRROR")
        self.assertEqual(self.failure(lambda: mirror.search("q")).data["kwargs"], {"query": "q"})
        self.assertEqual(self.failure(lambda: mirror.search("q", 20)).data["kwargs"], {"query": "q", "limit": 20})
        self.assertEqual(self.failure(lambda: mirror.row(2)).data, {"args": [2], "kwargs": {}})
        self.assertEqual(self.failure(lambda: mirror.row(b="b")).data["path"], "a")

    def test_errors(self) -> None:
        with self.assertRaises(SoldOut) as sold:
            self.shop.buy(1)
        copy = pickle.loads(pickle.dumps(sold.exception))
        self.assertEqual((type(copy), copy.code, copy.message, copy.left), (SoldOut, 409, "only a few left", 2**63 - 1))
        with self.assertRaises(Reverted) as reverted:
            self.shop.revert()
        self.assertEqual(reverted.exception.data_, "0x2a")
        odd = self.failure(self.shop.misfit)
        self.assertEqual((type(odd), odd.data), (RpcError, {"left": "many"}))
        self.assertIn("data.left does not fit SoldOut", str(odd.__cause__))
        self.assertEqual(self.failure(self.shop.crash).code, RpcError.INTERNAL_ERROR)

    def test_the_nearest_timeout_is_sent(self) -> None:
        slow = self.client("OPEN", timeout=9)
        sent = [self.shop.metadata(), slow.metadata(), slow.brief(), slow.with_options(timeout=8).brief()]
        self.assertEqual([each.get("splat-timeout-ms") for each in sent], [None, "9000", "7000", "8000"])

    def test_a_timeout_ends_the_call_at_both_ends(self) -> None:
        mark = fresh_mark()
        self.assertEqual(self.failure(lambda: self.shop.with_options(timeout=0.5).hang(mark)).code, -32051)
        self.assertEqual(self.shop.reached(mark + " cancelled"), mark + " cancelled")

    def test_a_server_that_never_answers_times_out(self) -> None:
        with socket.create_server(("127.0.0.1", 0)) as deaf:
            with ShopApiClient(f"{self.scheme}://127.0.0.1:{deaf.getsockname()[1]}", timeout=0.05) as client:
                self.assertEqual(self.failure(client.metadata).code, RpcError.DEADLINE_EXCEEDED)

    def test_a_server_that_is_not_there(self) -> None:
        with socket.socket() as unused:
            unused.bind(("127.0.0.1", 0))
            with ShopApiClient(f"{self.scheme}://127.0.0.1:{unused.getsockname()[1]}") as client:
                self.assertEqual(self.failure(client.metadata).code, RpcError.UNAVAILABLE)

    def test_headers_and_tokens(self) -> None:
        seen = self.client("OPEN", headers={"X-Team": "a"}).with_options(headers={"x-b": "b"}).metadata()
        self.assertEqual((seen["x-team"], seen["x-b"]), ("a", "b"))
        self.assertEqual(self.failure(self.client("GUARDED").whoami).code, RpcError.UNAUTHENTICATED)
        self.assertEqual(self.client("GUARDED", token="secret").whoami(), "admin")
        renewing = self.client("GUARDED", token=iter(["stale", "secret"]).__next__)
        self.assertEqual((self.failure(renewing.whoami).code, renewing.whoami()), (-32052, "admin"))
        with ShopApiClient(url(self.scheme, "GUARDED").replace("//", "//ann:p%40ss@")) as login:
            self.assertEqual(login.whoami(), "ann")
        bad: list[Any] = [{"token": "hunter2\r\nx: y"}, {"headers": {"a": "hunter2\n"}}, {"headers": {"Host": "x"}}]
        for options in bad:
            with self.assertRaises(ValueError) as refused:
                self.client("OPEN", **options).metadata()
            self.assertNotIn("hunter2", str(refused.exception))

    def test_tls(self) -> None:
        trusting = self.client("TLS", ssl_context=ssl.create_default_context(cafile="certificate.pem"))
        self.assertEqual(trusting.repeat("a", 2), "aa")
        self.assertIn("CERTIFICATE_VERIFY_FAILED", self.failure(self.client("TLS").metadata).message)

    def test_large_messages(self) -> None:
        self.assertEqual(self.shop.repeat("é" * 300_000, 3), "é" * 900_000)
        self.assertEqual(self.failure(lambda: self.shop.repeat("x" * (5 << 20), 0)).code, RpcError.LIMIT_EXCEEDED)
        self.assertEqual(self.shop.repeat("a", 2), "aa")

    def test_threads_share_a_client(self) -> None:
        with concurrent.futures.ThreadPoolExecutor(8) as pool:
            self.assertEqual(list(pool.map(self.shop.repeat, "x" * 200, range(200))), ["x" * n for n in range(200)])

    def test_a_connection_that_the_server_has_closed_is_replaced(self) -> None:
        impatient = self.client("IMPATIENT")
        for pause in range(30, 90, 6):
            self.assertEqual(impatient.repeat("a", 2), "aa")
            asyncio.run(asyncio.sleep(pause / 1000))

    def test_close_fails_the_calls_that_wait(self) -> None:
        mark, other = fresh_mark(), self.client("OPEN")
        with concurrent.futures.ThreadPoolExecutor(1) as pool:
            waiting = pool.submit(other.hang, mark)
            self.shop.reached(mark)
            other.close()
            self.assertEqual(self.failure(waiting.result).code, RpcError.CANCELLED)
        self.assertEqual(self.failure(other.metadata).code, RpcError.CANCELLED)

    def test_a_program_that_forks_notifies_and_never_closes(self) -> None:
        program = """if True:
            import os, sys, shop_api
            shop = shop_api.ShopApiClient(sys.argv[1])
            shop.metadata()
            if os.fork():
                os.wait()
                shop.reach(sys.argv[2] + " parent")
            else:
                shop.reach(sys.argv[2] + " child")"""
        mark = fresh_mark()
        ran = subprocess.run([sys.executable, "-c", program, url(self.scheme), mark], capture_output=True, text=True)
        self.assertEqual((ran.returncode, "Traceback" in ran.stderr), (0, False), ran.stderr)
        for who in (" child", " parent"):
            self.assertEqual(self.shop.reached(mark + who), mark + who)

    def test_a_call_by_host_name_while_python_exits(self) -> None:
        program = """if True:
            import atexit, sys, shop_api
            shop = shop_api.ShopApiClient(sys.argv[1])
            atexit.register(lambda: print(shop.repeat("a", 2)))"""
        address = url(self.scheme).replace("127.0.0.1", "localhost")
        ran = subprocess.run([sys.executable, "-c", program, address], capture_output=True, text=True)
        self.assertEqual((ran.stdout, ran.stderr), ("aa\n", ""))

    def test_cancelling_a_task_cancels_its_call(self) -> None:
        async def start_and_cancel() -> None:
            async with AsyncShopApiClient(url(self.scheme)) as shop:
                task = asyncio.create_task(shop.hang(mark))
                await shop.reached(mark)
                task.cancel()
                # Well before the call's own deadline would cancel it.
                self.assertEqual(await shop.with_options(timeout=15).reached(f"{mark} cancelled"), f"{mark} cancelled")

        mark = fresh_mark()
        asyncio.run(start_and_cancel())

    def test_asyncio(self) -> None:
        shop = AsyncShopApiClient(url(self.scheme))

        async def first_loop() -> None:
            texts = await asyncio.gather(*(shop.repeat("x", n) for n in range(300)))
            self.assertEqual(texts, ["x" * n for n in range(300)])

        async def second_loop() -> None:
            async with shop:
                with self.assertRaises(SoldOut):
                    await shop.buy(1)

        asyncio.run(first_loop())
        asyncio.run(second_loop())


class OverHttp(OverTcp):
    scheme = "http"
    secure = "https"

    def test_an_answer_that_is_no_json_rpc(self) -> None:
        with ShopApiClient(url("http") + "/nowhere") as client:
            self.assertRegex(self.failure(client.metadata).message, "HTTP 404 .*No endpoint has this path")

    def test_a_proxy_that_answers_in_chunks(self) -> None:
        answer = (
            b"HTTP/1.1 103 Early Hints\r\n\r\nHTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n"
            b'b;x=y\r\n{"result":"\r\n3\r\na"}\r\n0\r\nTrailer: t\r\n\r\n'
        )
        with socket.create_server(("127.0.0.1", 0)) as server, concurrent.futures.ThreadPoolExecutor(1) as pool:
            with ShopApiClient(f"http://127.0.0.1:{server.getsockname()[1]}") as client:
                both = pool.submit(lambda: [client.repeat("a", 1), client.repeat("a", 1)])
                with server.accept()[0] as connection:
                    for _ in range(2):
                        read_post(connection)
                        connection.sendall(answer)
                    self.assertEqual(both.result(), ["a", "a"])

    def test_a_stream_says_what_it_needs(self) -> None:
        self.assertIn("needs a tcp:// URL", self.failure(lambda: self.shop.total([1])).message)


class Signatures(unittest.TestCase):
    def test_the_signature_is_the_interfaces(self) -> None:
        self.assertEqual(
            str(inspect.signature(ShopApiClient.search)).replace("'", ""),
            "(self, query: str, limit: int = 20, *tags: str, exact: bool = False, **filters: Any) -> list[Hit]",
        )
        self.assertEqual(inspect.getdoc(ShopApiClient.search), "Searches the shop.\n\nArgs:\n    limit: the most hits")

    def test_bad_options_are_refused_at_once(self) -> None:
        for bad in ("127.0.0.1:9000", "splat://127.0.0.1:1", "tcp://127.0.0.1", "tcp://127.0.0.1:1/admin"):
            with self.assertRaises(ValueError):
                ShopApiClient(bad)
        with self.assertRaises(ValueError):
            ShopApiClient(url("http"), timeout=0)


def what_mypy_must_refuse(shop: ShopApiClient) -> None:
    shop.search(1)  # type: ignore[arg-type]
    shop.search("q", 1, 2)  # type: ignore[arg-type]
    shop.search("q")[0].titel  # type: ignore[attr-defined]  # noqa: B018
    next(shop.count(1)).upper()  # type: ignore[attr-defined]
