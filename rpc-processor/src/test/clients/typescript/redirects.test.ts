// What follows a redirect, and what does not.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { after, test } from "node:test";
import { url } from "./ports.js";
import { RpcError, ShopApiClient } from "./shop-api.js";

const options = { token: "hush", headers: { "splat-secret": "hush" } };

/** Starts a server that gives every request one response, and keeps the headers that it is sent. */
async function answering(status: number, headers: Record<string, string>, body = "") {
  const seen: IncomingHttpHeaders[] = [];
  const server = createServer((request, response) => {
    seen.push(request.headers);
    response.writeHead(status, { ...headers, connection: "close" }).end(body);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  server.unref();
  return { seen, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}

test("no header follows a 307 to another origin", async () => {
  const home = await answering(307, { location: url("http", "OPEN") });
  const metadata = await new ShopApiClient(home.address, options).metadata();
  assert.match(JSON.stringify(home.seen), /hush/);
  assert.doesNotMatch(JSON.stringify(metadata), /hush/);
});

for (const status of [302, 307]) {
  test(`a notification that a ${status} sends to a login page fails`, async () => {
    const login = await answering(200, { "content-type": "text/html" }, "<h1>Log in</h1>");
    const home = await answering(status, { location: login.address });
    await assert.rejects(new ShopApiClient(home.address, options).reach("mark"), { code: RpcError.UNAVAILABLE });
    assert.doesNotMatch(JSON.stringify(login.seen), /hush/);
  });
}

test("a call cannot overrule a header of its WebSocket", async () => {
  const client = new ShopApiClient(url("ws", "OPEN"), { headers: { tenant: "a" } });
  after(() => client.close());
  await assert.rejects(client.metadata({ headers: { tenant: "b" } }), /tenant is a header of the upgrade/);
});
