"""What a Python server answers over HTTP. The test that runs this has started one, beside the Java servers."""

import gzip
import http.client
import json
import unittest
from typing import Any, Optional

import served
from ports import port
from shop_api import ShopApiDispatcher


def send(
    server: str, body: Any, path: str = "/", method: str = "POST", **headers: str
) -> tuple[http.client.HTTPResponse, bytes]:
    connection = http.client.HTTPConnection("127.0.0.1", port(server), timeout=20)
    try:
        named = {name.replace("_", "-"): value for name, value in {"authorization": "Bearer secret", **headers}.items()}
        connection.request(method, path, body.encode() if isinstance(body, str) else body, named)
        response = connection.getresponse()
        return response, response.read()
    finally:
        connection.close()


def request(method: str, params: str) -> str:
    return f'{{"jsonrpc":"2.0","id":1,"method":"{method}","params":{params}}}'


def answer(body: Any, path: str = "/", **headers: str) -> Any:
    return json.loads(send("PYTHON", body, path, **headers)[1])


def error_of(server: str, body: str, path: str) -> tuple[int, Optional[dict[str, Any]]]:
    error = json.loads(send(server, body, path)[1])["error"]
    return error["code"], error.get("data")


class AsJava(unittest.TestCase):
    def assert_refused_alike(self, path: str, *bodies: str) -> None:
        for body in bodies:
            with self.subTest(body[:100]):
                self.assertEqual(error_of("PYTHON", body, path), error_of("OPEN", body, "/"))

    def test_arguments_that_do_not_fit(self) -> None:
        calls = [
            ("repeat", '["a"]'),
            ("repeat", '["a",1,2]'),
            ("repeat", '{"text":"a","text":"b","times":1}'),
            ("repeat", '{"txet":"a","times":1}'),
            ("repeat", '{"*":1}'),
            ("again", '{"*":["a",1],"count":1}'),
            ("repeat", "[null,1]"),
            ("repeat", "[1,1]"),
            ("repeat", '["a",2147483648]'),
            ("repeat", '["a",1.5]'),
            ("repeat", '["a",true]'),
            ("search", '["q",1,"a",2]'),
            ("search", '{"query":"q","tags":"a"}'),
            ("search", '{"*":["q",1,"a"],"tags":["b"]}'),
            ("describe", '[{"first":"a"},{"source":"s","destination":"d"}]'),
            ("describe", '[{"first":"a","last":[]},{}]'),
            ("size", '[["a",1]]'),
            ("size", '[[],"not base64"]'),
            ("whole", '{"count":1}'),
            ("describe", '[{"first":"a","first":"b"},{}]'),
            ("search", '{"query":"q","year":{"a":1,"a":2}}'),
        ]
        self.assert_refused_alike("/", *(request(*call) for call in calls))
        typed = [
            ("twice", "[9223372036854775808]"),
            ("stage", '["no"]'),
            ("isFine", '[[{"instant":"2026-01-31T09:00:00"}]]'),
        ]
        self.assert_refused_alike("/types", *(request(*call) for call in typed))

    def test_messages_that_are_no_call_or_pass_a_limit(self) -> None:
        self.assert_refused_alike(
            "/",
            *("", "{", "[]", "1", '{"jsonrpc":"2.0","id":1}', '{"jsonrpc":"2.0","id":[],"method":"metadata"}'),
            request("repeat", '["a",NaN]'),
            request("repeat", '"a"'),
            request("absent", "[]"),
            request("count", "[1]"),
            request("total", '[{"token":1}]'),
            request("search", '{"query":"q","deep":' + "[" * 127 + "]" * 127 + "}"),
            request("search", '{"query":"q","deep":' + "[" * 100_000 + "]" * 100_000 + "}"),
            request("search", '{"query":"q","long":' + "1" * 1001 + "}"),
            request("search", '{"query":"q","vast":1e1001}'),
            "[" + ",".join([request("metadata", "[]")] * 1001) + "]",
        )
        self.assertIn("result", answer(request("search", '{"query":"q","deep":' + "[" * 126 + "]" * 126 + "}")))


class OverHttp(unittest.TestCase):
    def test_bodies_as_people_send_them(self) -> None:
        call = request("repeat", '["é",2]')
        for body in (call.encode("utf-8-sig"), call.encode("utf-16"), iter([call[:9].encode(), call[9:].encode()])):
            self.assertEqual(answer(body)["result"], "éé")
        self.assertEqual(answer(gzip.compress(call.encode()), content_encoding="gzip")["result"], "éé")
        self.assertIn("not UTF-8", answer(call.encode("latin-1"))["error"]["message"])

    def test_a_body_that_is_cut_short_is_not_run(self) -> None:
        cut = gzip.compress(request("repeat", '["a",2]').encode())[:-4]
        self.assertEqual(answer(cut, content_encoding="gzip")["error"]["code"], -32700)

    def test_no_handler_ends_the_server(self) -> None:
        for call in (request("repeat", '["exit",1]'), request("reached", '["cancelled within"]')):
            self.assertEqual(answer(call)["error"]["code"], -32603)

    def test_former_names_are_read(self) -> None:
        self.assertEqual(answer(request("again", '{"text":"a","count":2}'))["result"], "aa")
        described = answer(request("describe", '[{"given":"a","last":"b"},{"source":"s","destination":"d"}]'))
        self.assertIn("first='a'", described["result"])

    def test_the_limit_on_size(self) -> None:
        bomb = gzip.compress(b" " * (9 << 20))
        for refused in (
            answer(bomb, content_encoding="gzip"),
            answer("", content_length=str(9 << 20)),
            answer(request("repeat", '["a",9000000]')),
        ):
            self.assertEqual(refused["error"]["data"], {"limit": "MESSAGE_BYTES"})

    def test_only_errors_that_are_meant_for_the_caller_reach_it(self) -> None:
        self.assertEqual(
            answer(request("brief", "[]"))["error"], {"code": 7, "message": "on purpose", "data": {"why": 1}}
        )
        for method in ("crash", "misfit"):
            self.assertEqual(answer(request(method, "[]"))["error"], {"code": -32603, "message": "Internal error"})
        self.assertEqual(
            answer(request("doomsday", "[]"), "/types")["error"]["message"],
            "The result could not be written, at 'result'",
        )

    def test_a_key_that_only_python_has_taken(self) -> None:
        self.assertEqual(answer(request("search", '{"query":"q","self":1}'))["error"]["data"]["reason"], "duplicate")

    def test_guards_and_discovery(self) -> None:
        self.assertEqual(answer(request("whoami", "[]"), authorization="Bearer guest")["error"]["code"], -32053)
        self.assertEqual(answer(request("rpc.discover", "[]"), authorization="")["error"]["code"], -32052)
        self.assertEqual(answer(request("rpc.health", "[]"), authorization="")["result"], {"status": "serving"})
        self.assertEqual(send("PYTHON", None, "/health", "GET")[1], b"serving\n")
        for token, sees in (("secret", True), ("guest", False)):
            document = answer(request("rpc.discover", "[]"), authorization=f"Bearer {token}")["result"]
            self.assertEqual("whoami" in [method["name"] for method in document["methods"]], sees)
            self.assertIn("Hit", document["components"]["schemas"])
        with self.assertRaisesRegex(TypeError, "needs an authorizer"):
            ShopApiDispatcher(served.Shop())
        with self.assertRaisesRegex(TypeError, "lacks the methods"):
            ShopApiDispatcher(object())  # type: ignore[arg-type]

    def test_pages_may_call_only_if_they_are_named(self) -> None:
        for origin in ("https://evil.example", "null", f"http://127.0.0.1:{port('PYTHON')}"):
            self.assertEqual(send("PYTHON", request("metadata", "[]"), origin=origin)[0].status, 403)
        for method in ("OPTIONS", "POST"):
            response, _ = send("PYTHON", request("metadata", "[]"), method=method, origin="https://app.example")
            self.assertEqual(response.getheader("access-control-allow-origin"), "https://app.example")

    def test_a_notification_and_a_stream(self) -> None:
        self.assertEqual(send("PYTHON", '{"jsonrpc":"2.0","method":"reach","params":["m"]}')[0].status, 204)
        _, events = send("PYTHON", request("count", "[2]"), accept="text/event-stream")
        self.assertEqual(
            events, b':\n\ndata: 0\n\ndata: 1\n\nevent: end\ndata: {"jsonrpc":"2.0","id":1,"result":null}\n\n'
        )
        self.assertEqual(answer(request("total", '[{"values":[1,2]}]'))["result"], 3)
