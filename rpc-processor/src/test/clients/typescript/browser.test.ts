// The compiled clients in Chromium, on a page of another origin than the server's.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename } from "node:path";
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

test("calls, streams and every type work in a browser", async (t) => {
  const site = createServer(async ({ url: path = "" }, response) => {
    const isScript = path.endsWith(".js");
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(isScript ? await readFile(basename(path)) : "<!doctype html>");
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
});
