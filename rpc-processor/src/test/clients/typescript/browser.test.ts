// The compiled clients in Chromium, on a page of another origin than the server's.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { url } from "./ports.js";

async function inPage(addresses: string[]): Promise<unknown[]> {
  const { sample } = await import("./sample.js");
  const { ShopApiClient, SoldOut } = await import("./shop-api.js");
  const { TypesClient } = await import("./types.js");
  const seen: unknown[] = [];
  for (const address of addresses) {
    const [types, shop] = [new TypesClient(address), new ShopApiClient(address, { token: "t", timeoutMs: 20_000 })];
    const numbers: number[] = [];
    for await (const number of shop.count(3)) numbers.push(number);
    seen.push({
      sent: await types.differences(sample),
      echoed: await types.differences(await types.sample()),
      numbers,
      total: String(await shop.total(numbers)),
      token: (await shop.metadata())["authorization"],
      typed: await shop.buy(1).catch((error: unknown) => error instanceof SoldOut),
      aborted: await shop.hang("page", { signal: AbortSignal.timeout(20) }).catch((error: Error) => error.name),
    });
  }
  return seen;
}

async function underPolyfills(address: string): Promise<unknown[]> {
  const { ShopApiClient } = await import("./shop-api.js");
  const shop = new ShopApiClient(address.replace("//", "//ann:p%C3%A9@"));
  const [numbers, control]: [number[], AbortController] = [[], new AbortController()];
  for await (const number of shop.count(2)) numbers.push(number);
  setTimeout(() => control.abort(), 20);
  return Promise.all([
    shop.repeat("a", 2),
    numbers,
    shop.hang("polyfill", { timeoutMs: 20 }).catch((error: { code: number }) => error.code),
    shop.hang("polyfill", { signal: control.signal }).catch((error: Error) => error.name),
  ]);
}

test("calls, streams and every type work in a browser", async (t) => {
  const site = createServer(async ({ url: path = "" }, response) => {
    const isScript = path.endsWith(".js");
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(isScript ? await readFile(join(".", path)) : "<!doctype html>");
  }).listen(0, "127.0.0.1");
  t.after(() => site.close());
  await once(site, "listening");
  const browser = await chromium.launch({
    executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${(site.address() as AddressInfo).port}/`);
  const each = {
    sent: [],
    echoed: [],
    numbers: [0, 1, 2],
    total: "3",
    token: "Bearer t",
    typed: true,
    aborted: "TimeoutError",
  };
  assert.deepEqual(await page.evaluate(inPage, [url("http"), url("ws")]), [each, each]);

  // As in React Native: no streams in fetch, no reasons in signals, and no TextDecoder.
  await page.reload();
  await page.evaluate(() => {
    const missing = "fetch Headers Request Response AbortController AbortSignal ReadableStream TextDecoder TextEncoder";
    for (const name of missing.split(" ")) Reflect.deleteProperty(globalThis, name);
    Object.assign(globalThis, { process: { env: {}, versions: {}, getBuiltinModule: () => ({}) } });
  });
  for (const script of ["whatwg-fetch/dist/fetch.umd.js", "abort-controller/dist/abort-controller.umd.js"])
    await page.addScriptTag({ path: join("..", "node_modules", script) });
  assert.deepEqual(await page.evaluate(underPolyfills, url("http")), ["aa", [0, 1], -32051, "AbortError"]);
});
