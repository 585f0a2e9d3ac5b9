// Streams. These clients have http:// URLs and are never closed, so their sockets must end by themselves.

import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { all, url } from "./ports.js";
import { RpcError, ShopApiClient, SoldOut } from "./shop-api.js";

const shop = new ShopApiClient(url("http"));

test("items come in order, and then the error", async () => {
  assert.deepEqual(await all(shop.count(10_000)), [...Array(10_000).keys()]);
  assert.deepEqual(await all(shop.count(0)), []);
  const seen: number[] = [];
  await assert.rejects(all(shop.count(3, { fail: true }), seen), SoldOut);
  assert.deepEqual(seen, [0, 1, 2]);
});

for (const scheme of ["http", "ws"]) {
  test(`a break or a signal ends a stream over ${scheme}`, async (t) => {
    const [mark, control, client] = [crypto.randomUUID(), new AbortController(), new ShopApiClient(url(scheme))];
    t.after(() => client.close());
    for await (const _ of client.watch(mark)) break;
    await shop.reached(`${mark} cancelled`);
    for (const pulling of [true, false]) {
      const signal = pulling ? control.signal : AbortSignal.timeout(500);
      const stream = client.watch(`${mark}${pulling}`, { signal });
      assert.equal((await stream.next()).value, "first");
      const failed = pulling && assert.rejects(stream.next(), { name: "AbortError" });
      control.abort();
      await Promise.all([failed, shop.reached(`${mark}${pulling} cancelled`)]);
    }
  });
}

test("a quiet stream outlives its timeout and the server's pings", async () => {
  const [mark, watched] = [crypto.randomUUID(), new ShopApiClient(url("http", "WATCHFUL"), { timeoutMs: 1000 })];
  const stream = watched.watch(mark);
  await stream.next();
  await sleep(1300);
  await watched.reach(`${mark} go`);
  assert.equal((await stream.next()).value, "second");
  await stream.return();
});

test("a lost connection is an error, and the next call works", async (t) => {
  let cut = (): void => {};
  const relay = createServer((near) => {
    const far = connect(Number(new URL(url("http")).port), "127.0.0.1");
    near.pipe(far).pipe(near);
    cut = () => void [near.destroy(), far.destroy()];
  }).listen(0, "127.0.0.1");
  await once(relay, "listening");
  const client = new ShopApiClient(`ws://127.0.0.1:${(relay.address() as AddressInfo).port}`);
  t.after(() => void [client.close(), relay.close(), cut()]);
  const stream = client.watch(crypto.randomUUID());
  await stream.next();
  cut();
  await assert.rejects(stream.next(), { code: RpcError.UNAVAILABLE });
  assert.equal(await client.repeat("a", 2), "aa");
});

test("a stream argument", async () => {
  function* failing(): Generator<number> {
    yield 1;
    throw new Error("mine");
  }
  assert.deepEqual([await shop.total([1, 2]), await shop.total(shop.count(100))], [3n, 4950n]);
  await assert.rejects(shop.total(failing()), { message: "mine" });
  await assert.rejects(shop.total([1, Number.NaN]), { code: -32602, data: { reason: "invalid", path: "numbers" } });
});

test("only a timeout that was set ends an upload that moves", async (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  function* slowly(): Generator<number> {
    for (const number of [1, 2, 3]) {
      t.mock.timers.tick(20_000);
      yield number;
    }
  }
  assert.equal(await shop.total(slowly()), 6n);
  await assert.rejects(shop.total(slowly(), { timeoutMs: 30_000 }), { code: RpcError.DEADLINE_EXCEEDED });
});

test("a stream over HTTP needs no WebSocket", async () => {
  const client = new ShopApiClient(url("http"), { openSocket: () => assert.fail("it opened one") });
  assert.deepEqual(await all(client.count(3)), [0, 1, 2]);
});

test("events that are cut short are no whole stream", async () => {
  for (const rest of ["", "data: 2", "event: end\ndata: {}\n"]) {
    const headers = { "content-type": "text/event-stream" };
    const fetch = async (): Promise<Response> => new Response(`: hello\r\n\r\ndata:1\r\n\r\n${rest}`, { headers });
    const seen: number[] = [];
    await assert.rejects(all(new ShopApiClient(url("http"), { fetch }).count(9), seen), { code: RpcError.UNAVAILABLE });
    assert.deepEqual(seen, [1]);
  }
});

test("a server of version 0.2.0 streams on a WebSocket", async () => {
  const message = "Streams and calls back need a two-way transport such as tcp://, splat:// or ws://, not HTTP";
  const fetch = async (): Promise<Response> =>
    Response.json({ jsonrpc: "2.0", id: 1, error: { code: -32600, message } });
  assert.deepEqual(await all(new ShopApiClient(url("http"), { fetch }).count(3)), [0, 1, 2]);
});
