// Arguments, errors, options and bad days.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { type AddressInfo, createServer } from "node:net";
import { json } from "node:stream/consumers";
import { after, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { url } from "./ports.js";
import { Reverted, RpcError, type RpcOptions, ShopApiClient, SoldOut } from "./shop-api.js";

for (const scheme of ["http", "ws"]) {
  describe(`over ${scheme}`, () => {
    const clients: ShopApiClient[] = [];
    const at = (address: string, options: RpcOptions = {}): ShopApiClient => {
      const made = new ShopApiClient(address, options);
      clients.push(made);
      return made;
    };
    const client = (server: string, options: RpcOptions = {}) => at(url(scheme, server), options);
    const shop = client("OPEN");
    after(() => {
      for (const each of clients) each.close();
    });

    test("arguments bind", async () => {
      assert.deepEqual(await shop.search("q"), [{ title: "q 20 [] false {}", count: 2 }]);
      const [hit] = await shop.search("q", { limit: 5, tags: ["a", "b"], exact: true, filters: { z: 1, a: 2 } });
      assert.equal(hit?.title, "q 5 [a, b] true {z=1, a=2}");
      assert.deepEqual([await shop.late(2), await shop.late(4, { a: 3 })], ["1 2", "3 4"]);
      assert.deepEqual([await shop.patch(), await shop.patch({ name: null })], ["absent", "given null"]);
      assert.deepEqual(await shop.whole({ title: "h" }), { title: "h", count: 1 });
      assert.equal(await shop.row({ a: 2, rest: [3, 4] }), "2 Optional.empty [3, 4]");
    });

    test("a call that cannot be meant is refused", async () => {
      await assert.rejects(shop.search("q", { filters: { limit: 1 } }), /that name is taken/);
      await assert.rejects(shop.row({ rest: [1] }), /without 'a'/);
      // @ts-expect-error: no such option
      await assert.rejects(shop.search("q", { limt: 1 }), /unknown option 'limt'/);
      // @ts-expect-error: not by position
      await assert.rejects(shop.search("q", 5), /in an object/);
      // @ts-expect-error: it is required
      await assert.rejects(shop.search(), /missing the argument 'query'/);
    });

    test("a result has the members that an argument may leave out", async () => {
      const count: number = (await shop.whole({ title: "h" })).count;
      assert.equal(count, 1);
    });

    test("text is not bytes", async () => {
      // @ts-expect-error: not text
      await assert.rejects(shop.size([Uint8Array.of(1)]), /'texts\[0\]': expected a string/);
      // @ts-expect-error: not bytes
      await assert.rejects(shop.size([], { bytes: "abcd" }), /'bytes': expected a Uint8Array/);
    });

    test("an untyped argument may have toJSON", async () => {
      const [hit] = await shop.search("q", { filters: { at: new Date(0), link: new URL("http://localhost/a") } });
      assert.equal(hit?.title, "q 20 [] false {at=1970-01-01T00:00:00.000Z, link=http://localhost/a}");
    });

    test("what is left out is not sent", async () => {
      const mirror = client("MIRROR");
      await assert.rejects(mirror.search("q", { limit: undefined }), { data: { args: [], kwargs: { query: "q" } } });
      await assert.rejects(mirror.row({ a: 2 }), { data: { args: [2], kwargs: {} } });
    });

    test("errors are typed", async () => {
      await assert.rejects(shop.buy(1), (error) => error instanceof SoldOut && error.left === 2n ** 63n - 1n);
      await assert.rejects(shop.buy(1), { name: "SoldOut", code: 409, message: "only a few left" });
      await assert.rejects(shop.revert(), (error) => error instanceof Reverted && error.data_ === "0x2a");
      await assert.rejects(shop.misfit(), { name: "RpcError", code: 409, data: { left: "many" } });
      await assert.rejects(shop.crash(), { code: RpcError.INTERNAL_ERROR });
    });

    test("the nearest timeout is sent, and ends the call at both ends", async () => {
      const slow = client("OPEN", { timeoutMs: 9000 });
      const sent = await Promise.all([shop.metadata(), slow.metadata(), slow.brief(), slow.brief({ timeoutMs: 8000 })]);
      assert.deepEqual(
        sent.map((each) => each["splat-timeout-ms"]),
        [undefined, "9000", "7000", "8000"],
      );
      const mark = crypto.randomUUID();
      await assert.rejects(shop.hang(mark, { timeoutMs: 500 }), { code: RpcError.DEADLINE_EXCEEDED });
      await shop.reached(`${mark} cancelled`);
    });

    test("a signal or close() ends a call", async () => {
      const [mark, control, other] = [crypto.randomUUID(), new AbortController(), client("OPEN")];
      const aborted = assert.rejects(shop.hang(mark, { signal: control.signal }), { name: "AbortError" });
      const closed = assert.rejects(other.hang(`${mark}2`), { code: RpcError.CANCELLED });
      await Promise.all([shop.reached(mark), shop.reached(`${mark}2`)]);
      control.abort();
      other.close();
      await Promise.all([aborted, closed]);
      if (scheme === "ws") await Promise.all([shop.reached(`${mark} cancelled`), shop.reached(`${mark}2 cancelled`)]);
      await assert.rejects(shop.metadata({ signal: control.signal }), { name: "AbortError" });
      await assert.rejects(other.metadata(), { code: RpcError.CANCELLED });
    });

    test("a server that never answers, and then is not there", async () => {
      const deaf = createServer((socket) => socket.unref()).listen(0, "127.0.0.1");
      await once(deaf, "listening");
      const address = `${scheme}://127.0.0.1:${(deaf.address() as AddressInfo).port}`;
      await assert.rejects(at(address).metadata({ timeoutMs: 50 }), { code: RpcError.DEADLINE_EXCEEDED });
      deaf.close();
      const gone = createServer().listen(0, "127.0.0.1");
      await once(gone, "listening");
      const client = at(`${scheme}://127.0.0.1:${(gone.address() as AddressInfo).port}`);
      await once(gone.close(), "close");
      await assert.rejects(client.metadata(), { code: RpcError.UNAVAILABLE });
    });

    test("headers, tokens and TLS", async () => {
      const seen = await client("OPEN", { headers: { "X-Team": "a" } }).metadata({ headers: { "x-b": "b" } });
      assert.deepEqual([seen["x-team"], seen["x-b"]], ["a", "b"]);
      // A platform's own WebSocket does not say why it was refused.
      const mute = scheme === "ws" && "WebSocket" in globalThis;
      await assert.rejects(client("GUARDED").whoami(), {
        code: mute ? RpcError.UNAVAILABLE : RpcError.UNAUTHENTICATED,
      });
      await assert.rejects(at(url(scheme, "GUARDED").replace("//", "//ann:100%@")).whoami(), RpcError);
      assert.equal(await client("GUARDED", { token: "secret" }).whoami(), "admin");
      assert.equal(await client("GUARDED", { token: async () => "secret" }).whoami(), "admin");
      assert.equal(await at(url(scheme, "GUARDED").replace("//", "//ann:p%40ss@")).whoami(), "ann");
      const discreet = (error: unknown) => error instanceof TypeError && !error.message.includes("hunter2");
      await assert.rejects(client("OPEN", { token: "hunter2\r\nx: y" }).metadata(), discreet);
      assert.equal(await at(url(`${scheme}s`, "TLS")).repeat("a", 2), "aa");
      await assert.rejects(at(`${url(scheme)}/nowhere`).metadata(), { code: RpcError.UNAVAILABLE });
    });

    test("messages of every size, many at once", async () => {
      const sizes = [0, 20, 40, 60, 32_700, 32_800, 900_000];
      const texts = sizes.map((size) => "é".repeat(size));
      assert.deepEqual(await Promise.all(texts.map((text) => shop.repeat(text, 1))), texts);
      await assert.rejects(shop.repeat("x".repeat(5 << 20), 0), { code: RpcError.LIMIT_EXCEEDED });
      assert.equal(await shop.repeat("a", 2), "aa");
    });

    test("a connection that the server has closed is replaced", async () => {
      const impatient = client("IMPATIENT");
      for (let pause = 30; pause < 90; pause += 6) {
        assert.equal(await impatient.repeat("a", 2), "aa");
        await sleep(pause);
      }
    });

    test("a notification outlives close()", async () => {
      const [mark, other] = [crypto.randomUUID(), client("OPEN")];
      await other.reach(mark);
      other.close();
      assert.equal(await shop.reached(mark), mark);
    });
  });
}

test("a member of a result is read under its former name", async (context) => {
  const results = [{ name: "old" }, { name: "old", title: "new" }];
  const server = createHttpServer(async (request, response) => {
    const { id } = (await json(request)) as { id: number };
    response.setHeader("Connection", "close").end(JSON.stringify({ jsonrpc: "2.0", id, result: results.shift() }));
  });
  context.after(() => server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const shop = new ShopApiClient(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  assert.deepEqual(await shop.whole({ title: "h" }), { title: "old", count: 1 });
  await assert.rejects(shop.whole({ title: "h" }), /title.*repeated/);
});
