"""What a Python server does over stdio and under WSGI when calls are cut short, and what a client reads from it."""

import asyncio
import json
import subprocess
import sys
import threading
import unittest
from collections.abc import Callable, Iterable
from typing import Any
from wsgiref.simple_server import WSGIRequestHandler, make_server

import served
from shop_api import Hit, RpcCall, RpcError, ShopApiClient, ShopApiDispatcher

WORKER_THREADS = 200

# It has no authenticator, because that would need one of the threads too.
SERVER = """
import served, shop_api
shop_api.ShopApiDispatcher(served.Shop(), authorizer=served.permits, max_message_bytes=8 << 20).serve_stdio()
"""


class OverStdio(unittest.TestCase):
    def setUp(self) -> None:
        child = subprocess.Popen([sys.executable, "-c", SERVER], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.addCleanup(child.communicate)
        self.addCleanup(child.kill)
        assert child.stdin and child.stdout
        self.input, self.output = child.stdin, child.stdout

    def send(self, **message: Any) -> None:
        request = {"jsonrpc": "2.0", **message}
        self.input.write(json.dumps(request, separators=(",", ":")).encode() + b"\n")
        self.input.flush()

    def receive(self) -> Any:
        return json.loads(self.output.readline())

    def ask(self, question: str) -> Any:
        """Calls an `async def`, which needs no thread."""
        self.send(id=question, method="reached", params=[question])
        return self.receive()["result"]

    def test_a_call_that_is_too_large_is_refused_by_its_id(self) -> None:
        self.send(id=7, method="repeat", params=["a" * (9 << 20), 1])
        refusal = self.receive()
        self.assertEqual((refusal["id"], refusal["error"]["code"]), (7, RpcError.LIMIT_EXCEEDED))
        self.send(id=8, method="repeat", params=["a", 2])
        self.assertEqual(self.receive()["result"], "aa")

    def test_a_cancelled_def_counts_against_the_threads_until_it_returns(self) -> None:
        for number in range(WORKER_THREADS):
            self.send(id=number, method="repeat", params=["block", 1])
        while self.ask("how many block") != str(WORKER_THREADS):
            pass
        for number in range(WORKER_THREADS):
            self.send(method="$/cancelRequest", params={"id": number})
            self.assertEqual(self.receive()["error"]["code"], RpcError.CANCELLED)
        self.send(id="one more", method="repeat", params=["block", 1])
        for _ in range(50):
            self.assertEqual(self.ask("how many block"), str(WORKER_THREADS))
        self.send(id="unblock", method="reached", params=["unblock"])
        self.assertEqual({self.receive()["result"] for _ in range(2)}, {"unblock", "block"})


class Quiet(WSGIRequestHandler):
    def log_message(self, format: str, *args: Any) -> None:
        pass


class UnderWsgi(unittest.TestCase):
    def client_of(self, application: Callable[..., Iterable[bytes]]) -> ShopApiClient:
        server = make_server("127.0.0.1", 0, application, handler_class=Quiet)
        threading.Thread(target=server.serve_forever).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        client = ShopApiClient(f"http://127.0.0.1:{server.server_port}")
        self.addCleanup(client.close)
        return client

    def test_a_task_that_a_handler_leaves_running_is_cancelled(self) -> None:
        class Leaving(served.Shop):
            async def whole(self, hit: Hit) -> Hit:
                self.task = asyncio.create_task(self.hang("task"))
                return await super().whole(hit)

        def permits(call: RpcCall, permission: str) -> bool:
            return False

        shop = Leaving()
        self.client_of(ShopApiDispatcher(shop, authorizer=permits).wsgi).whole(Hit("h"))
        self.assertEqual(shop.marks, {"task", "task cancelled"})

    def test_a_client_reads_a_member_under_its_former_name(self) -> None:
        results = iter([{"name": "old"}, {"name": "old", "title": "new"}])

        def old_server(environ: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
            request = json.loads(environ["wsgi.input"].read(int(environ["CONTENT_LENGTH"])))
            start_response("200 OK", [("Content-Type", "application/json")])
            return [json.dumps({"jsonrpc": "2.0", "id": request["id"], "result": next(results)}).encode()]

        client = self.client_of(old_server)
        self.assertEqual(client.whole(Hit("h")), Hit("old"))
        with self.assertRaisesRegex(RpcError, "title.*repeated"):
            client.whole(Hit("h"))
