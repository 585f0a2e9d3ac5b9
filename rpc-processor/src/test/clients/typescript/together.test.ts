// The services of one package work together, and with what front ends put around them.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { reactive, ref } from "@vue/reactivity";
import { CustomersClient, RpcError } from "./customers.js";
import { NotFound, OrdersClient } from "./orders.js";
import { all, url } from "./ports.js";
import { ShopApiClient } from "./shop-api.js";

test("types and errors are declared once", async () => {
  const [customers, orders] = [new CustomersClient(url("http")), new OrdersClient(url("http"))];
  assert.equal(await orders.place(await customers.get(1)), "for Zoë");
  await assert.rejects(customers.get(2), (error) => error instanceof NotFound && error.id === 2n);
  await assert.rejects(new ShopApiClient(url("http")).crash(), (error) => error instanceof RpcError);
  assert.deepEqual([(await customers.customerNote()).text, (await orders.orderNote()).priority], ["likes tea", 7]);
});

for (const scheme of ["http", "ws"]) {
  test(`a client works inside Vue's proxies, over ${scheme}`, async () => {
    const held = ref(new ShopApiClient(url(scheme)));
    const store = reactive({ shop: held.value, tags: ["a"] });
    const unwrapped: ShopApiClient = store.shop;
    assert.equal((await held.value.search("q", { tags: store.tags }))[0]?.title, "q 20 [a] false {}");
    assert.deepEqual(await all(unwrapped.count(2)), [0, 1]);
    store.shop.close();
    await assert.rejects(held.value.metadata(), { code: RpcError.CANCELLED });
  });
}

test("bytes from another realm are bytes", async () => {
  assert.equal(await new ShopApiClient(url("http")).size([], { bytes: runInNewContext("new Uint8Array(3)") }), 3);
});

test("a server that answers an upgrade with the wrong key is refused", async (t) => {
  const server = createServer().listen(0, "127.0.0.1");
  server.on("upgrade", (_, socket) => {
    socket.on("error", () => {});
    socket.end(
      "HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Accept: d3Jvbmc=\r\n\r\n",
    );
  });
  t.after(() => server.close());
  await once(server, "listening");
  const client = new ShopApiClient(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
  await assert.rejects(client.metadata(), {
    message: "WebSocket" in globalThis ? /No answer/ : /Sec-WebSocket-Accept/,
  });
});
