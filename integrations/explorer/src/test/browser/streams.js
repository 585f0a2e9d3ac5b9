import assert from "node:assert/strict";
import { HOSTED, MARKUP, SITE, scenario, serverSees } from "./visit.js";

const ITEMS = ".response .pane:nth-of-type(2) pre";

scenario("a stream shows live, and can be stopped", `${SITE}#watch`, async (visit, page) => {
  await visit.press("Call");
  assert.equal(await page.locator(ITEMS).textContent(), JSON.stringify(MARKUP));
  await visit.choose("search");
  await visit.choose("watch");
  assert.equal(await page.locator(".status").textContent(), "Live");
  await page.keyboard.press("Escape");
  assert.equal(await visit.status(), "Stopped");
  await serverSees("[unwatched]");
});

scenario("a stream ends, fails, or goes on within bounds", `${SITE}#count`, async (visit, page) => {
  await visit.fill({ to: "3" });
  assert.equal(await visit.call(), "Ended");
  assert.deepEqual(await page.locator(ITEMS).allTextContents(), ["1", "2", "3"]);

  await visit.control("fail").selectOption("true");
  assert.equal(await visit.call(), "Error 500");
  assert.deepEqual(await page.locator(ITEMS).allTextContents(), ["1", "2", "3"]);
  assert.match(await visit.result(), /Out of numbers$/);

  await visit.fill({ to: "9223372036854775807" });
  await visit.press("Call");
  await page.locator(".time", { hasText: /\d,\d{3} items/ }).waitFor();
  await page.keyboard.press("Escape");
  assert.equal(await visit.status(), "Stopped");
  const count = (await page.locator(".time").textContent())?.replace(/,| items.*/g, "");
  const kept = await page.locator(ITEMS).allTextContents();
  assert.equal(kept.length, 200);
  assert.equal(kept.at(-1), count);

  await visit.choose("gather");
  for (const number of ["4", "5"]) {
    await visit.press("Add item to numbers");
    await page.keyboard.insertText(number);
  }
  await visit.call();
  assert.equal(await visit.result(), '"[[4, 5]]"');
});

scenario(
  "a hosted endpoint under a prefix has streams too",
  `${HOSTED}#count`,
  async (visit, page) => {
    await visit.fill({ to: "3" });
    assert.equal(await visit.call(), "Ended");
    assert.deepEqual(await page.locator(ITEMS).allTextContents(), ["1", "2", "3"]);
  },
);
